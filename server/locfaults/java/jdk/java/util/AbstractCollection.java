/** The public methods need only `iterator` and `size`, so they serve a user's subclass too, which has no `cells`. */
abstract class AbstractCollection<E> {
    /** A change of size replaces the array, and no two collections share one. */
    E[] cells;
    /** Counts the changes that an iterator must notice. */
    int changes;

    AbstractCollection() {}

    boolean isEmpty() { return size() == 0; }
    boolean contains(Object wanted) { return Cells.indexOf(items(), wanted) >= 0; }
    Object[] toArray() { return Cells.copyOf(items()); }
    boolean add(E element) { throw new UnsupportedOperationException(); }

    <T> T[] toArray(T[] room) {
        Object[] items = items();
        T[] result = room.length >= items.length ? room : Arrays.blank(room, items.length);
        for (int i = 0; i < items.length; i++) result[i] = (T) items[i];
        if (result.length > items.length) result[items.length] = null;
        return result;
    }

    boolean containsAll(Collection<?> other) {
        for (Object each : Cells.members(other)) if (!contains(each)) return false;
        return true;
    }

    boolean addAll(Collection<? extends E> other) {
        boolean changed = false;
        for (Iterator<? extends E> each = other.iterator(); each.hasNext(); ) changed |= add(each.next());
        return changed;
    }

    boolean remove(Object unwanted) {
        for (Iterator<E> each = iterator(); each.hasNext(); ) {
            if (Cells.matches(unwanted, each.next())) {
                each.remove();
                return true;
            }
        }
        return false;
    }

    boolean removeAll(Collection<?> other) { return removeBy(Objects.requireNonNull(other), true); }
    boolean retainAll(Collection<?> other) { return removeBy(Objects.requireNonNull(other), false); }

    void clear() {
        for (Iterator<E> each = iterator(); each.hasNext(); each.remove()) each.next();
    }

    String toString() {
        Object[] items = items();
        String text = "[";
        for (int i = 0; i < items.length; i++) {
            if (i > 0) text += ", ";
            text += items[i] == this ? "(this Collection)" : items[i];
        }
        return items.length == 0 ? "[]" : text + "]";
    }

    // What a subclass may do its own way

    /** The elements in the order of the iterator. The array must not be changed. */
    /*@ helper @*/ Object[] items() {
        Object[] found = new Object[0];
        for (Iterator<E> each = iterator(); each.hasNext(); ) found = Cells.with(found, found.length, each.next());
        return found;
    }

    /** The elements in any order. */
    /*@ helper @*/ Object[] members() { return items(); }
    /*@ helper @*/ int changes() { return changes; }

    /*@ helper @*/ boolean removeBy(Collection<?> other, boolean ifContained) {
        return removeIf(each -> other.contains(each) == ifContained);
    }

    // For the subclasses that have `cells`

    /*@ helper @*/ final void replaceCells(E[] others) {
        cells = others;
        changes++;
    }

    /*@ helper @*/ final void insert(int at, E element) { replaceCells(Cells.with(cells, at, element)); }

    /*@ helper @*/ E delete(int at) {
        E old = cells[at];
        replaceCells(Cells.without(cells, at));
        return old;
    }

    /*@ helper @*/ final boolean deleteIfFound(int at) {
        if (at >= 0) delete(at);
        return at >= 0;
    }

    /*@ helper @*/ final E store(int at, E element) {
        E old = cells[at];
        cells = cells; // This write is the one that an `assignable` clause sees.
        Cells.store(cells, at, element);
        return old;
    }

    /** Every element is tested before the first is removed. */
    /*@ helper @*/ final boolean deleteMatches(Predicate<? super E> filter) {
        Objects.requireNonNull(filter);
        int expected = changes;
        E[] all = cells;
        Object[] kept = new Object[all.length];
        int count = 0;
        for (E each : all) if (!filter.test(each)) kept[count++] = each;
        if (changes != expected) throw new ConcurrentModificationException();
        if (count < all.length) replaceCells(Cells.slice(kept, 0, count));
        return count < all.length;
    }

    /** Unlike a loop, it notices a change that is made at the last element. */
    /*@ helper @*/ final void forEachChecked(Consumer<? super E> action) {
        Objects.requireNonNull(action);
        int expected = changes();
        for (Iterator<E> each = iterator(); each.hasNext(); ) {
            action.accept(each.next());
            if (changes() == expected) continue;
            if (each instanceof Walk<E> walk) walk.check();
            throw new ConcurrentModificationException();
        }
    }
}
