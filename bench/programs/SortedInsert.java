public class SortedInsert {
    //@ requires 0 <= size && size < a.length && a.length <= 5;
    //@ requires (\forall int i; 0 < i && i < size; a[i - 1] <= a[i]);
    //@ ensures 0 <= \result && \result <= size && a[\result] == value;
    //@ ensures (\forall int i; 0 <= i && i < \result; a[i] == \old(a[i]) && a[i] <= value);
    //@ ensures (\forall int i; \result < i && i <= size; a[i] == \old(a[i - 1]) && a[i] > value);
    static int insert(int[] a, int size, int value) {
        int at = size;
        while (at > 0 && a[at - 1] > value) { // BROKEN while (at > 1 && a[at] > value) {
            a[at] = a[at - 1]; // BROKEN a[at - 1] = a[at];
            at--;
        }
        a[at] = value;
        return at;
    }
}
