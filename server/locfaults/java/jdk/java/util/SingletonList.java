final class SingletonList<E> extends ConstantList<E> {
    SingletonList(E element) { super((E[]) new Object[] {element}); }

    public boolean removeIf(Predicate<? super E> filter) { throw new UnsupportedOperationException(); }
    public void replaceAll(UnaryOperator<E> operator) { throw new UnsupportedOperationException(); }
    public void sort(Comparator<? super E> comparator) {}

    boolean removeBy(Collection<?> other, boolean ifContained) {
        return super.removeIf(each -> other.contains(each) == ifContained);
    }
}
