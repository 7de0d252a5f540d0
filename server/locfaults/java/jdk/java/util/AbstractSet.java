abstract class AbstractSet<E> {
    AbstractSet() {}

    /*@ pure @*/ boolean equals(Object other) {
        if (other == this) return true;
        if (!(other instanceof Set<?> set) || set.size() != size()) return false;
        try {
            return containsAll(set);
        } catch (ClassCastException | NullPointerException cannotBeInside) {
            return false;
        }
    }

    int hashCode() {
        int sum = 0;
        for (Object each : members()) sum += Objects.hashCode(each);
        return sum;
    }

    /** Which of the two is asked whether it has an element is documented, and matters if their orders differ. */
    boolean removeAll(Collection<?> other) {
        if (size() <= other.size()) return removeBy(other, true);
        boolean changed = false;
        for (Object each : Cells.members(other)) changed |= remove(each);
        return changed;
    }
}
