/** It reads and writes its map for as long as that has its key. */
final class LiveEntry<K, V> extends FixedEntry<K, V> {
    AbstractMap<K, V> map;
    int index;
    int changes;

    LiveEntry(AbstractMap<K, V> map, int index) {
        super(map.keys[index], map.values[index]);
        this.map = map;
        this.index = index;
        changes = map.changes;
    }

    public V getValue() {
        int at = find();
        return at < 0 ? value : map.values[at];
    }

    public V setValue(V other) {
        V old = getValue();
        int at = find();
        if (at >= 0) map.store(at, other);
        value = other;
        return old;
    }

    private int find() { return changes == map.changes ? index : map.find(key); }
}
