final class ValueWalk<K, V> extends MapWalk<K, V, V> {
    ValueWalk(AbstractMap<K, V> map, int[] order) { super(map, order); }

    V element(int index) { return map.values[index]; }
}
