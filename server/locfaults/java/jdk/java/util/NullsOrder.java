/** What `nullsFirst` and `nullsLast` give. No comparator that follows it sees a null, not even to break a tie. */
final class NullsOrder<T> implements Comparator<T> {
    /** How null compares with any other value. */
    final int sign;
    /** Null if all other values are equal. */
    final Comparator<T> others;

    NullsOrder(int sign, Comparator<? super T> others) {
        this.sign = sign;
        this.others = (Comparator<T>) others;
    }

    public int compare(T a, T b) {
        if (a == null || b == null) return a == b ? 0 : a == null ? sign : -sign;
        return others == null ? 0 : others.compare(a, b);
    }

    public Comparator<T> reversed() { return new NullsOrder<T>(-sign, others == null ? null : others.reversed()); }

    public Comparator<T> thenComparing(Comparator<? super T> next) {
        Objects.requireNonNull(next);
        return new NullsOrder<T>(sign, others == null ? (Comparator<T>) next : others.thenComparing(next));
    }
}
