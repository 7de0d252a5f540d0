/** A view of a range of the keys of a `TreeSet` or a `TreeMap`. */
abstract class SetRange<E> extends AbstractSet<E> implements NavigableSet<E> {
    KeyRange range;

    SetRange(KeyRange range) { this.range = range; }

    abstract E[] keys();
    abstract SetRange<E> over(KeyRange other);

    public int size() { return range.size(keys()); }
    public boolean contains(Object wanted) { return range.find(keys(), wanted) >= 0; }
    public boolean remove(Object unwanted) { return deleteIfFound(range.find(keys(), unwanted)); }
    public Comparator<? super E> comparator() { return range.order(); }
    public Iterator<E> descendingIterator() { return descendingSet().iterator(); }

    public E first() { return keys()[KeyRange.present(range.first(keys()))]; }
    public E last() { return keys()[KeyRange.present(range.last(keys()))]; }
    public E pollFirst() { return poll(range.first(keys())); }
    public E pollLast() { return poll(range.last(keys())); }
    public E lower(E bound) { return orNull(range.before(keys(), bound, false)); }
    public E floor(E bound) { return orNull(range.before(keys(), bound, true)); }
    public E ceiling(E bound) { return orNull(range.after(keys(), bound, true)); }
    public E higher(E bound) { return orNull(range.after(keys(), bound, false)); }

    public NavigableSet<E> descendingSet() { return over(range.reversed()); }
    public NavigableSet<E> headSet(E to, boolean included) { return over(range.head(to, included)); }
    public NavigableSet<E> tailSet(E from, boolean included) { return over(range.tail(from, included)); }

    public NavigableSet<E> subSet(E from, boolean withFrom, E to, boolean withTo) {
        return over(range.part(from, withFrom, to, withTo));
    }

    public SortedSet<E> headSet(E to) { return headSet(to, false); }
    public SortedSet<E> tailSet(E from) { return tailSet(from, true); }
    public SortedSet<E> subSet(E from, E to) { return subSet(from, true, to, false); }

    Object[] items() { return Cells.inOrder(keys(), range.indexes(keys())); }

    private E orNull(int at) { return at < 0 ? null : keys()[at]; }
    private E poll(int at) { return at < 0 ? null : delete(at); }

    static final class OfSet<E> extends SetRange<E> {
        TreeSet<E> set;

        OfSet(TreeSet<E> set, KeyRange range) {
            super(range);
            this.set = set;
        }

        public boolean add(E element) { return set.add(range.admitted(element)); }
        public Iterator<E> iterator() { return new CellWalk<E>(set, range.indexes(set.cells)); }

        E[] keys() { return set.cells; }
        E delete(int at) { return set.delete(at); }
        SetRange<E> over(KeyRange other) { return new OfSet<E>(set, other); }
    }

    static final class OfMap<K, V> extends SetRange<K> {
        TreeMap<K, V> map;

        OfMap(TreeMap<K, V> map, KeyRange range) {
            super(range);
            this.map = map;
        }

        public Iterator<K> iterator() { return new KeyWalk<K, V>(map, range.indexes(map.keys)); }

        K[] keys() { return map.keys; }
        SetRange<K> over(KeyRange other) { return new OfMap<K, V>(map, other); }

        K delete(int at) {
            K key = map.keys[at];
            map.delete(at);
            return key;
        }
    }
}
