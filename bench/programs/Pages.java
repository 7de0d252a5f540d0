public class Pages {
    //@ requires 0 <= items && items <= 500 && 1 <= perPage && perPage <= 20 && 1 <= page && page <= 600;
    //@ ensures \result == Math.max(0, Math.min(perPage, items - (page - 1) * perPage));
    static int itemsOn(int items, int perPage, int page) {
        int first = (page - 1) * perPage; // BROKEN int first = page + perPage;
        if (first >= items) {
            return 0;
        }
        int end = first + perPage;
        if (end > items) {
            end = items; // BROKEN end = perPage * 2;
        }
        return end - first;
    }
}
