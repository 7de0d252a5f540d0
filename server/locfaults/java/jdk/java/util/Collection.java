interface Collection<E> {
    default boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter);
        boolean removed = false;
        for (Iterator<E> each = iterator(); each.hasNext(); ) {
            if (filter.test(each.next())) {
                each.remove();
                removed = true;
            }
        }
        return removed;
    }

    default Stream<E> stream() { return Pipeline.over(this); }
    default <T> T[] toArray(IntFunction<T[]> maker) { return toArray(maker.apply(0)); }
}
