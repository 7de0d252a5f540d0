abstract class EnumSet<E extends Enum<E>> extends AbstractSet<E> {
    /** The class or one constant tells which enum the set is of. A set that is an input has neither. */
    Class<E> type;
    E sample;

    private EnumSet() { cells = Cells.none(); }

    static <E extends Enum<E>> EnumSet<E> noneOf(Class<E> type) { return empty(Objects.requireNonNull(type), null); }
    static <E extends Enum<E>> EnumSet<E> allOf(Class<E> type) { return complementOf(noneOf(type)); }
    static <E extends Enum<E>> EnumSet<E> of(E a) { return empty(null, a).with(a); }
    static <E extends Enum<E>> EnumSet<E> of(E a, E b) { return of(a).with(b); }
    static <E extends Enum<E>> EnumSet<E> of(E a, E b, E c) { return of(a, b).with(c); }
    static <E extends Enum<E>> EnumSet<E> of(E a, E b, E c, E d) { return of(a, b, c).with(d); }
    static <E extends Enum<E>> EnumSet<E> of(E a, E b, E c, E d, E e) { return of(a, b, c, d).with(e); }

    static <E extends Enum<E>> EnumSet<E> of(E first, E... others) {
        EnumSet<E> made = of(first);
        for (E each : others) made.add(each);
        return made;
    }

    static <E extends Enum<E>> EnumSet<E> range(E first, E last) {
        if (first.compareTo(last) > 0) throw new IllegalArgumentException();
        EnumSet<E> made = of(first);
        for (E each : made.constants()) if (first.compareTo(each) < 0 && each.compareTo(last) <= 0) made.add(each);
        return made;
    }

    static <E extends Enum<E>> EnumSet<E> complementOf(EnumSet<E> other) {
        EnumSet<E> made = empty(other.type, other.sample());
        for (E each : other.constants()) if (!other.contains(each)) made.add(each);
        return made;
    }

    static <E extends Enum<E>> EnumSet<E> copyOf(EnumSet<E> other) { return other.clone(); }

    static <E extends Enum<E>> EnumSet<E> copyOf(Collection<E> other) {
        if (other instanceof EnumSet<E> set) return set.clone();
        if (other.isEmpty()) throw new IllegalArgumentException();
        EnumSet<E> made = empty(null, other.iterator().next());
        made.addAll(other);
        return made;
    }

    EnumSet<E> clone() {
        EnumSet<E> made = empty(type, sample());
        made.addAll(this);
        return made;
    }

    int size() { return members().length; }
    boolean contains(Object wanted) { return Ordinals.find(cells, wanted) >= 0; }
    boolean remove(Object unwanted) { return deleteIfFound(Ordinals.find(cells, unwanted)); }
    void clear() { replaceCells(Cells.none()); }
    Iterator<E> iterator() { return new LaxWalk<E>(this, Ordinals.order(cells)); }

    boolean add(E element) {
        boolean isNew = !contains(Objects.requireNonNull(element));
        if (isNew) insert(size(), element);
        return isNew;
    }

    /*@ helper @*/ Object[] items() { return Cells.inOrder(members(), Ordinals.order(cells)); }

    /** `cells` is no `Enum[]`, and would be cast to one wherever it is used as more than an `Object[]`. */
    /*@ helper @*/ Object[] members() { return cells; }

    private static <E extends Enum<E>> EnumSet<E> empty(Class<E> type, E sample) {
        EnumSet<E> made = new Made<E>();
        made.type = type;
        made.sample = sample;
        return made;
    }

    private EnumSet<E> with(E element) {
        add(element);
        return this;
    }

    private E sample() { return sample == null && size() > 0 ? (E) members()[0] : sample; }

    private E[] constants() {
        coverOnly(type != null || sample() != null);
        return (type != null ? type : (Class<E>) sample().getClass()).getEnumConstants();
    }

    private boolean isWellFormed() { return Ordinals.areDistinct(cells); }

    private static final class Made<E extends Enum<E>> extends EnumSet<E> {}

    private static native void coverOnly(boolean condition);
}
