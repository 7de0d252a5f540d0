abstract class MapWalk<K, V, E> extends Walk<E> {
    AbstractMap<K, V> map;

    MapWalk(AbstractMap<K, V> map, int[] order) {
        super(order, map.keys.length, map.changes);
        this.map = map;
    }

    int changes() { return map.changes; }
    boolean isOverTree() { return map instanceof TreeMap; }
    void delete(int index) { map.delete(index); }

    void check() {
        if (changes() == expectedChanges) return;
        if (map instanceof EnumMap) iterationAfterChange();
        throw new ConcurrentModificationException();
    }
}
