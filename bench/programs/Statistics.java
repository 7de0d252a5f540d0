public class Statistics {
    //@ requires 0 < a.length && a.length <= 5 && (\forall int i; 0 <= i && i < a.length; -100 <= a[i] && a[i] <= 100);
    //@ ensures \result == (\max int i; 0 <= i && i < a.length; a[i]) - (\min int i; 0 <= i && i < a.length; a[i]);
    static int spread(int[] a) {
        int low = a[0]; // BROKEN int low = a.length;
        int high = a[0];
        for (int i = 1; i < a.length; i++) {
            if (a[i] < low) {
                low = a[i];
            }
            if (a[i] > high) { // BROKEN if (a[i] - a[i - 1] > 0) {
                high = a[i];
            }
        }
        return high - low;
    }

    //@ requires a.length <= 5;
    //@ ensures \result == (\num_of int i; 1 <= i && i < a.length - 1; a[i - 1] < a[i] && a[i] > a[i + 1]);
    static int peaks(int[] a) {
        int count = 0;
        for (int i = 1; i + 1 < a.length; i++) {
            boolean rises = a[i - 1] < a[i];
            boolean falls = a[i] > a[i + 1]; // BROKEN boolean falls = a[i + 1] < 0;
            if (rises && falls) {
                count++;
            }
        }
        return count;
    }
}
