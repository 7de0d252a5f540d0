interface Iterable<T> {
    default void forEach(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        for (Iterator<T> each = iterator(); each.hasNext(); ) action.accept(each.next());
    }
}
