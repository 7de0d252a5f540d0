interface Iterator<E> {
    default void remove() { throw new UnsupportedOperationException(); }

    default void forEachRemaining(Consumer<? super E> action) {
        Objects.requireNonNull(action);
        while (hasNext()) action.accept(next());
    }
}
