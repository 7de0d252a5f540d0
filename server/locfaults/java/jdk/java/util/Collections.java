class Collections {
    static <T> List<T> emptyList() { return new ConstantList<T>(Cells.none()); }
    static <T> Set<T> emptySet() { return new ConstantSet<T>(Cells.none()); }
    static <K, V> Map<K, V> emptyMap() { return new ConstantMap<K, V>(new LinkedHashMap<K, V>()); }
    static <T> List<T> singletonList(T element) { return new SingletonList<T>(element); }
    static <T> Set<T> singleton(T element) { return new ConstantSet<T>((T[]) new Object[] {element}); }

    static <K, V> Map<K, V> singletonMap(K key, V value) {
        Map<K, V> map = new LinkedHashMap<K, V>();
        map.put(key, value);
        return new ConstantMap<K, V>(map);
    }

    static <T> List<T> nCopies(int count, T element) {
        if (count < 0) throw new IllegalArgumentException();
        Object[] copies = new Object[count];
        for (int i = 0; i < count; i++) copies[i] = element;
        return new ConstantList<T>((T[]) copies);
    }

    static <T> Collection<T> unmodifiableCollection(Collection<? extends T> all) {
        return new ReadOnlyCollection<T>(all, false);
    }

    static <T> List<T> unmodifiableList(List<? extends T> list) { return new ReadOnlyList<T>(list, false); }
    static <T> Set<T> unmodifiableSet(Set<? extends T> set) { return new ReadOnlySet<T>(set, false); }

    static <K, V> Map<K, V> unmodifiableMap(Map<? extends K, ? extends V> map) {
        return new ReadOnlyMap<K, V>(map, false);
    }

    static <T> Comparator<T> reverseOrder() { return (a, b) -> Sorting.compare(null, b, a); }
    static <T> Comparator<T> reverseOrder(Comparator<T> order) { return (a, b) -> Sorting.compare(order, b, a); }

    static <T extends Comparable<? super T>> void sort(List<T> list) { list.sort(null); }
    static <T> void sort(List<T> list, Comparator<? super T> comparator) { list.sort(comparator); }

    static <T extends Object & Comparable<? super T>> T max(Collection<? extends T> c) { return extreme(c, null, 1); }
    static <T extends Object & Comparable<? super T>> T min(Collection<? extends T> c) { return extreme(c, null, -1); }
    static <T> T max(Collection<? extends T> all, Comparator<? super T> order) { return extreme(all, order, 1); }
    static <T> T min(Collection<? extends T> all, Comparator<? super T> order) { return extreme(all, order, -1); }

    static <T> int binarySearch(List<? extends Comparable<? super T>> list, T key) {
        return binarySearch((List<T>) list, key, null);
    }

    static <T> int binarySearch(List<? extends T> list, T key, Comparator<? super T> comparator) {
        return Arrays.binarySearch((T[]) Cells.members(list), key, comparator);
    }

    static int frequency(Collection<?> all, Object wanted) {
        int count = 0;
        for (Object each : Cells.members(all)) if (Cells.matches(wanted, each)) count++;
        return count;
    }

    /** A set is asked, since it may have its own idea of what it contains. */
    static boolean disjoint(Collection<?> a, Collection<?> b) {
        boolean asksFirst = a instanceof Set || !(b instanceof Set) && a.size() > b.size();
        Collection<?> asked = Objects.requireNonNull(asksFirst ? a : b);
        for (Object each : Cells.members(asksFirst ? b : a)) if (asked.contains(each)) return false;
        return true;
    }

    static <T> boolean addAll(Collection<? super T> all, T... more) {
        boolean changed = false;
        for (T each : more) changed |= all.add(each);
        return changed;
    }

    static <T> void fill(List<? super T> list, T element) {
        for (int i = 0; i < list.size(); i++) list.set(i, element);
    }

    static void swap(List<?> list, int i, int j) {
        List<Object> cells = (List<Object>) list;
        cells.set(i, cells.set(j, cells.get(i)));
    }

    static void reverse(List<?> list) {
        for (int i = 0, j = list.size() - 1; i < j; i++, j--) swap(list, i, j);
    }

    static void shuffle(List<?> list) { shuffle(list, new Random()); }

    static void shuffle(List<?> list, Random random) {
        for (int i = list.size() - 1; i > 0; i--) swap(list, i, random.nextInt(i + 1));
    }

    /** The first of the greatest elements, or of the least for a `sign` of -1. */
    private static <T> T extreme(Collection<? extends T> all, Comparator comparator, int sign) {
        Object[] items = all.toArray();
        if (items.length == 0) throw new NoSuchElementException();
        Object best = items[0];
        for (int i = 1; i < items.length; i++) {
            int order = Sorting.compare(comparator, items[i], best);
            if (sign > 0 ? order > 0 : order < 0) best = items[i];
        }
        return (T) best;
    }
}
