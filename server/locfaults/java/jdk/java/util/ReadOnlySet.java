class ReadOnlySet<E> extends ReadOnlyCollection<E> implements Set<E> {
    ReadOnlySet(Set<? extends E> set, boolean rejectsNull) { super(set, rejectsNull); }

    static <E> Set<E> of(Object[] elements) {
        Set<E> set = new ShuffledSet<E>();
        for (Object each : elements) {
            if (!set.add((E) Objects.requireNonNull(each))) throw new IllegalArgumentException();
        }
        return new ReadOnlySet<E>(set, true);
    }

    public boolean equals(Object other) { return other == this || inner.equals(other); }
    public int hashCode() { return inner.hashCode(); }
}
