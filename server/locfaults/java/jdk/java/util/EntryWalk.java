final class EntryWalk<K, V> extends MapWalk<K, V, Map.Entry<K, V>> {
    EntryWalk(AbstractMap<K, V> map, int[] order) { super(map, order); }

    Map.Entry<K, V> element(int index) { return new LiveEntry<K, V>(map, index); }
}
