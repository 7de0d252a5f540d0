final class ValueWalk<K, V> extends MapWalk<K, V, V> {
    ValueWalk(AbstractMap<K, V> map) { super(map); }

    V element(int index) { return map.values[index]; }
}
