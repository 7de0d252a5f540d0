interface List<E> {
    static <E> List<E> of() { return ReadOnlyList.of(new Object[] {}); }
    static <E> List<E> of(E a) { return ReadOnlyList.of(new Object[] {a}); }
    static <E> List<E> of(E a, E b) { return ReadOnlyList.of(new Object[] {a, b}); }
    static <E> List<E> of(E a, E b, E c) { return ReadOnlyList.of(new Object[] {a, b, c}); }
    static <E> List<E> of(E a, E b, E c, E d) { return ReadOnlyList.of(new Object[] {a, b, c, d}); }
    static <E> List<E> of(E a, E b, E c, E d, E e) { return ReadOnlyList.of(new Object[] {a, b, c, d, e}); }
    static <E> List<E> of(E a, E b, E c, E d, E e, E f) { return ReadOnlyList.of(new Object[] {a, b, c, d, e, f}); }
    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g) {
        return ReadOnlyList.of(new Object[] {a, b, c, d, e, f, g});
    }
    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g, E h) {
        return ReadOnlyList.of(new Object[] {a, b, c, d, e, f, g, h});
    }
    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i) {
        return ReadOnlyList.of(new Object[] {a, b, c, d, e, f, g, h, i});
    }
    static <E> List<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i, E j) {
        return ReadOnlyList.of(new Object[] {a, b, c, d, e, f, g, h, i, j});
    }

    static <E> List<E> of(E... elements) { return ReadOnlyList.of(elements); }

    static <E> List<E> copyOf(Collection<? extends E> other) {
        if (other instanceof ReadOnlyList<?> list && list.rejectsNull) return (List<E>) list;
        return ReadOnlyList.of(other.toArray());
    }

    default void replaceAll(UnaryOperator<E> operator) {
        Objects.requireNonNull(operator);
        for (ListIterator<E> each = listIterator(); each.hasNext(); ) each.set(operator.apply(each.next()));
    }

    default void sort(Comparator<? super E> comparator) {
        Object[] sorted = toArray();
        Sorting.sort(sorted, 0, sorted.length, comparator);
        for (int i = 0; i < sorted.length; i++) set(i, (E) sorted[i]);
    }
}
