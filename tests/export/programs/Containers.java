import java.util.*;

public class Containers {
    record Point(int x, int y) {}

    static class Account {
        int balance;
        //@ invariant balance >= 0;
    }

    private final List<Integer> history = new ArrayList<>();

    //@ requires history.size() == 2;
    //@ ensures history.size() == \old(history.size()) + 1;
    //@ ensures (\forall int i; 0 <= i && i < 2; history.get(i).equals(\old(history.get(i))));
    void record(int amount) {
        history.add(0, amount); // MENDED history.add(amount);
    }

    //@ requires stock.containsKey(name) && 0 < stock.get(name) && stock.get(name) < 9;
    //@ ensures stock.get(name) == \old(stock.get(name)) - 1;
    static void take(Map<String, Integer> stock, String name) {
        stock.put(name, 9); // MENDED stock.put(name, stock.get(name) - 1);
    }

    //@ requires points.size() == 2;
    //@ ensures (\forall Point p; points.contains(p); p.x() <= \result);
    static int rightmost(Set<Point> points) {
        return points.stream().mapToInt(Point::x).min().getAsInt(); // MENDED return points.stream().mapToInt(Point::x).max().getAsInt();
    }

    //@ requires marks.size() == 3;
    //@ ensures (\forall String name; marks.containsKey(name); \result.compareTo(name) <= 0);
    static String first(TreeMap<String, Integer> marks) {
        return marks.lastKey(); // MENDED return marks.firstKey();
    }

    //@ requires waiting.size() == 3;
    //@ ensures waiting.stream().allMatch(each -> each >= \result);
    static int next(PriorityQueue<Integer> waiting) {
        return Collections.max(waiting); // MENDED return waiting.peek();
    }

    //@ ensures \result == (given.isPresent() ? given.get().x() : fallback.orElse(1));
    static int chosen(Optional<Point> given, OptionalInt fallback) {
        return given.map(Point::x).orElse(1); // MENDED return given.map(Point::x).orElse(fallback.orElse(1));
    }

    //@ requires accounts.size() == 1;
    static void overdraw(Deque<Account> accounts) {
        accounts.peek().balance = -1; // MENDED accounts.peek().balance = 0;
    }

    //@ ensures \result == 0;
    static int size(List<String> names) {
        return names.get(0).length() * 0; // MENDED return 0;
    }
}
