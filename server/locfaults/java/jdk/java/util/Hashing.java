/** How a hash table finds a key, and in which order the JVM gives the keys. A model keeps them as they arrive. */
final class Hashing {
    /** The index of the key, or else `-1 - keys.length`. */
    static int find(Object[] keys, Object key) {
        //@ loop_invariant 0 <= i && (\forall int k; 0 <= k < i;
        //@     !(Objects.equals(key, keys[k]) && (key == keys[k] || hashesAgree(key, keys[k]))));
        //@ decreases keys.length - i;
        for (int i = 0; i < keys.length; i++) {
            if (Objects.equals(key, keys[i]) && (key == keys[i] || hashesAgree(key, keys[i]))) return i;
        }
        return -1 - keys.length;
    }

    /** A class that overrides `equals` and not `hashCode` loses its keys. */
    private static boolean hashesAgree(Object a, Object b) {
        return a instanceof String || a instanceof Integer || a instanceof Character || a instanceof Long
            || a.hashCode() == b.hashCode();
    }

    static boolean areDistinct(Object[] keys) {
        //@ decreases keys.length - i;
        for (int i = 1; i < keys.length; i++) {
            //@ decreases i - j;
            for (int j = 0; j < i; j++) if (Objects.equals(keys[i], keys[j])) return false;
        }
        return true;
    }

    /** The number of buckets that a requested capacity gives. */
    static int buckets(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException();
        return capacity <= 1 ? 1 : 2 * Integer.highestOneBit(Math.min(capacity - 1, 1 << 29));
    }

    /** The table started with so many buckets, or 16 for 0, and has doubled until `load` keys fill at most 3 in 4. */
    static int[] order(Object[] keys, int buckets, int load) {
        if (keys.length < 2) return null;
        if (buckets == 0) buckets = 16;
        while (load > buckets - (buckets + 3 >> 2)) buckets *= 2;
        int[] places = new int[keys.length];
        for (int i = 0; i < places.length; i++) {
            int hash = Objects.hashCode(keys[i]);
            places[i] = (hash ^ hash >>> 16) & buckets - 1;
        }
        return sorted(places);
    }

    /** The order of `Set.of` and `Map.of`, which changes from one start of the JVM to the next. */
    static int[] anyOrder(Object owner, int size) {
        if (size < 2) return null;
        int[] places = new int[size];
        for (int i = 0; i < size; i++) places[i] = place(owner, i) * size + i;
        return sorted(places);
    }

    /** The indexes by their places, and in their own order within one. */
    private static int[] sorted(int[] places) {
        int[] order = new int[places.length];
        for (int i = 0; i < places.length; i++) {
            int before = 0;
            int beside = 0;
            for (int j = 0; j < places.length; j++) {
                if (places[j] < places[i] || places[j] == places[i] && j < i) before++;
                if (places[j] == places[i]) beside++;
            }
            if (beside >= 8) orderInCrowdedBucket();
            order[before] = i;
        }
        return order;
    }

    /** A number from 0 to 15 that the environment chooses. */
    private static native int place(Object owner, int index);

    /** It has no body, so a run that needs it is cut. The JVM rearranges a bucket with 8 keys or more. */
    private static void orderInCrowdedBucket();
}
