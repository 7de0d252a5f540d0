import java.util.*;

/** Nested, local and anonymous classes, and the names that they hide. */
class Classes<T extends Comparable<? super T>> implements Iterable<T> {
    interface Named { default String name() { return "n"; } int SIZE = 2; }

    interface Titled extends Named { default String name() { return Named.super.name() + SIZE; } }

    sealed interface Shape permits Round, Square {}
    record Round(double radius) implements Shape { Round { radius = Math.abs(radius); } }
    record Square(int side) implements Shape { Square() { this(1); } }

    enum Sign implements Titled {
        @Deprecated PLUS(1) { int apply(int n) { return n * factor; } }, MINUS(-1L);
        final int factor;
        Sign(int factor) { this.factor = factor; }
        Sign(long factor) { this((int) factor); }
        int apply(int n) { return values().length + ordinal() + valueOf("PLUS").compareTo(this); }
    }

    class Node {
        T value;
        Node next;
        class Mark<M> { M mark; T owner() { return value; } }
    }

    static class Base { protected long count; static int total; Number get() { return 1; } }
    static class Derived extends Base { short count; Integer get() { return super.get().intValue() + count + (int) super.count; } }

    Node first;
    int count;

    public Iterator<T> iterator() {
        String count = "hides the field";
        return new Iterator<>() {
            Node at = first;
            public boolean hasNext() { return at != Classes.this.first && count.isEmpty(); }
            public T next() { return (at = at.next).value; }
        };
    }

    <U extends Base & Named> void uses(Classes<String> other, U both, List<? extends T> items, Classes raw, Shape shape) {
        Classes<String>.Node node = other.new Node();
        var mark = node.new Mark<Integer>();
        int size = mark.owner().length() + mark.mark + both.name().length() + both.get().intValue() + Derived.total;
        for (var item : items) item.compareTo(first.value);
        Object value = raw.first.value;
        class Counter { int n = size; Counter twice() { return new Counter(); } }
        var counted = new Counter().twice().n + new Object() { byte own; }.own;
        if (!(shape instanceof Round round) || round.radius() < 1) return;
        var area = switch (Sign.PLUS) { case PLUS -> round.radius(); case MINUS -> { yield 1; } };
        try (Scanner in = new Scanner("")) {
            in.nextInt();
        } catch (IllegalStateException | NoSuchElementException error) {
            error.getMessage();
        }
        assert count > 0 : "count is " + count;
    }
}
