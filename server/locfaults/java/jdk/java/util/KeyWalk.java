final class KeyWalk<K, V> extends MapWalk<K, V, K> {
    KeyWalk(AbstractMap<K, V> map, int[] order) { super(map, order); }

    K element(int index) { return map.keys[index]; }
}
