final class KeyWalk<K, V> extends MapWalk<K, V, K> {
    KeyWalk(AbstractMap<K, V> map) { super(map); }

    K element(int index) { return map.keys[index]; }
}
