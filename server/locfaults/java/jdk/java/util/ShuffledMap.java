/** What `Map.of` has inside. */
final class ShuffledMap<K, V> extends HashMap<K, V> {
    ShuffledMap() {}

    int[] order() { return Hashing.anyOrder(this, keys.length); }
}
