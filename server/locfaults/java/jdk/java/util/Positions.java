/** Where an iterator of these models stands. A proof asks that of the iterator of a for-each, which JML cannot name. */
final class Positions {
    /** Whether it has given so many elements, and none was removed. */
    static boolean isAt(Iterator<?> iterator, int count) {
        if (iterator instanceof ListCursor<?> cursor) return cursor.at == count && count <= cursor.list.count();
        return iterator instanceof Walk<?> walk && walk.visited == count && count <= walk.count;
    }

    public static int at(Iterator<?> iterator) {
        if (iterator instanceof ListCursor<?> cursor) return cursor.at;
        return iterator instanceof Walk<?> walk ? walk.visited : 0;
    }

    static int left(Iterator<?> iterator) {
        if (iterator instanceof ListCursor<?> cursor) return cursor.list.count() - cursor.at;
        return iterator instanceof Walk<?> walk ? walk.count - walk.visited : 0;
    }
}
