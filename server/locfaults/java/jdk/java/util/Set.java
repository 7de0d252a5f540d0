interface Set<E> {
    static <E> Set<E> of() { return ReadOnlySet.of(new Object[] {}); }
    static <E> Set<E> of(E a) { return ReadOnlySet.of(new Object[] {a}); }
    static <E> Set<E> of(E a, E b) { return ReadOnlySet.of(new Object[] {a, b}); }
    static <E> Set<E> of(E a, E b, E c) { return ReadOnlySet.of(new Object[] {a, b, c}); }
    static <E> Set<E> of(E a, E b, E c, E d) { return ReadOnlySet.of(new Object[] {a, b, c, d}); }
    static <E> Set<E> of(E a, E b, E c, E d, E e) { return ReadOnlySet.of(new Object[] {a, b, c, d, e}); }
    static <E> Set<E> of(E a, E b, E c, E d, E e, E f) { return ReadOnlySet.of(new Object[] {a, b, c, d, e, f}); }
    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g) {
        return ReadOnlySet.of(new Object[] {a, b, c, d, e, f, g});
    }
    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g, E h) {
        return ReadOnlySet.of(new Object[] {a, b, c, d, e, f, g, h});
    }
    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i) {
        return ReadOnlySet.of(new Object[] {a, b, c, d, e, f, g, h, i});
    }
    static <E> Set<E> of(E a, E b, E c, E d, E e, E f, E g, E h, E i, E j) {
        return ReadOnlySet.of(new Object[] {a, b, c, d, e, f, g, h, i, j});
    }

    static <E> Set<E> of(E... elements) { return ReadOnlySet.of(elements); }

    static <E> Set<E> copyOf(Collection<? extends E> other) {
        if (other instanceof ReadOnlySet<?> set && set.rejectsNull) return (Set<E>) set;
        return ReadOnlySet.of(new LinkedHashSet<E>(other).toArray());
    }
}
