class Quantified {
    //@ requires (\forall int i; 0 <= i < a.length; (\forall int j; i < j < a.length; a[i] <= a[j]));
    //@ ensures \result >= 0 ? a[\result] == x : (\forall int k; 0 <= k < a.length; a[k] != x);
    static int search(int[] a, int x) {
        int low = 0, high = a.length - 1;
        //@ loop_invariant 0 <= low && low <= high + 1 && high < a.length;
        //@ loop_invariant (\forall int k; 0 <= k < a.length; a[k] == x ==> low <= k && k <= high);
        //@ decreases high - low;
        while (low <= high) {
            int mid = low + (high - low) / 2;
            if (a[mid] < x) low = mid + 1;
            else if (a[mid] > x) high = mid - 1;
            else return mid;
        }
        return -1;
    }

    //@ ensures (\forall int k; 0 <= k < a.length; a[k] == \old(a[a.length - 1 - k]));
    static void reverse(int[] a) {
        //@ loop_invariant 0 <= i && i <= a.length / 2;
        //@ loop_invariant (\forall int k; 0 <= k < a.length; i <= k && k < a.length - i ? a[k] == \old(a[k]) : a[k] == \old(a[a.length - 1 - k]));
        for (int i = 0; i < a.length / 2; i++) {
            int held = a[i];
            a[i] = a[a.length - 1 - i];
            a[a.length - 1 - i] = held;
        }
    }

    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static long sum(int[] a) {
        long total = 0;
        //@ loop_invariant 0 <= i && i <= a.length && total == (\sum int k; 0 <= k < i; a[k]);
        for (int i = 0; i < a.length; i++) total += a[i];
        return total;
    }

    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static long wrongSum(int[] a) {
        long total = 0;
        //@ loop_invariant 0 <= i && i <= a.length && total == (\sum int k; 0 <= k < i; a[k]);
        for (int i = 0; i < a.length; i++) total += i == 5000 ? 0 : a[i];
        return total;
    }

    //@ ensures \result == (\num_of int k; 0 <= k < a.length; a[k] == x);
    static int count(int[] a, int x) {
        int found = 0;
        //@ loop_invariant -1 <= i && i < a.length && found == (\num_of int k; i < k < a.length; a[k] == x);
        for (int i = a.length - 1; i >= 0; i--) if (a[i] == x) found++;
        return found;
    }

    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) == 3 * a.length;
    static void fill(int[] a) {
        //@ loop_invariant 0 <= i && i <= a.length && (\sum int k; 0 <= k < i; a[k]) == 3 * i;
        for (int i = 0; i < a.length; i++) a[i] = 3;
    }

    //@ requires a.length > 1000;
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) == \old((\sum int k; 0 <= k < a.length; a[k]));
    static void wrongSumAfterWrite(int[] a) { a[500] = 0; }

    //@ requires a.length > 0;
    //@ ensures \result == (\max int k; 0 <= k < a.length; a[k]);
    static int max(int[] a) {
        int best = a[0];
        //@ loop_invariant 1 <= i && i <= a.length && best == (\max int k; 0 <= k < i; a[k]);
        for (int i = 1; i < a.length; i++) if (a[i] > best) best = a[i];
        return best;
    }

    //@ ensures (\min int k; 0 <= k < a.length; a[k]) <= Integer.MAX_VALUE;
    static void wrongForEmptyRange(int[] a) {}

    //@ ensures (\forall int k; 0 <= k <= a.length; a[k] == a[k]);
    static void wrongAsIllDefined(int[] a) {}

    //@ requires (\forall int k; 0 <= k < n; a[k] > 0);
    //@ ensures n <= a.length;
    static void definedOnItsRange(int[] a, int n) {}

    // A run stops at the first witness, so the range may go on past the array.
    //@ requires n > 1000 && (\exists int k; 0 <= k < n; a[k] == 0);
    //@ ensures n <= a.length;
    static void wrongBeyondTheWitness(int[] a, int n) {}

    //@ ensures \result <==> (\exists int half; n == 2 * half + 1);
    static boolean odd(int n) { return n % 2 != 0; }

    //@ ensures \result <==> (\exists int half; n == 2 * half + 1);
    static boolean wrongOdd(int n) { return n % 2 == 1; }

    //@ requires 0 <= i && i < a.length;
    //@ ensures (\exists int k; 0 <= k < a.length; a[k] == x);
    static void put(int[] a, int i, int x) { a[i] = x; }

    //@ requires m.length > 0 && (\forall int i; 0 <= i < m.length; m[i].length == 3);
    //@ requires (\forall int i, j; 0 <= i < m.length && 0 <= j < 3; m[i][j] > 0);
    //@ ensures \result > 0;
    static int corner(int[][] m) { return m[m.length - 1][2]; }

    //@ requires (\forall int k; 0 <= k < a.length; new int[k].length == k);
    //@ ensures a.length < 2;
    static void wrongWithObjectsForEachValue(int[] a) {}

    //@ requires n >= 0;
    //@ ensures \result == (\sum int k; 1 <= k <= n; k);
    static long triangle(int n) {
        long total = 0;
        //@ loop_invariant 0 <= i && i <= n && total == (\sum int k; 1 <= k <= i; k) && 2 * total == i * (i + 1);
        for (int i = 0; i < n; i++) total += i + 1;
        return total;
    }

    //@ requires 0 <= i < a.length && 0 <= j < a.length;
    //@ ensures (\forall int v; (\num_of int k; 0 <= k < a.length; a[k] == v) == \old((\num_of int k; 0 <= k < a.length; a[k] == v)));
    static void swapKeepsCounts(int[] a, int i, int j) { int held = a[i]; a[i] = a[j]; a[j] = held; }

    //@ requires 0 <= i < a.length && 0 <= j < a.length && i != j && a[i] >= n && n > 0 && a[j] < 1000 && n < 1000;
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) == \old((\sum int k; 0 <= k < a.length; a[k]));
    static void transfer(int[] a, int i, int j, int n) { a[i] -= n; a[j] += n; }

    //@ requires (\forall int k; 0 <= k < a.length; 0 <= a[k]) && (\sum int k; 0 <= k < a.length; a[k]) <= Integer.MAX_VALUE;
    //@ ensures \result == (\sum int k; 0 <= k < a.length; a[k]);
    static int totalFits(int[] a) {
        int s = 0;
        //@ loop_invariant 0 <= i <= a.length && s == (\sum int k; 0 <= k < i; a[k]);
        for (int i = 0; i < a.length; i++) s += a[i];
        return s;
    }

    //@ requires t.length() > 0;
    //@ ensures \result >= 0 ==> \result + t.length() <= s.length() && (\forall int k; 0 <= k < t.length(); s.charAt(\result + k) == t.charAt(k));
    //@ ensures \result < 0 ==> (\forall int p; 0 <= p <= s.length() - t.length(); (\exists int k; 0 <= k < t.length(); s.charAt(p + k) != t.charAt(k)));
    static int find(String s, String t) {
        //@ loop_invariant 0 <= i && (\forall int p; 0 <= p < i && p <= s.length() - t.length(); (\exists int k; 0 <= k < t.length(); s.charAt(p + k) != t.charAt(k)));
        for (int i = 0; i <= s.length() - t.length(); i++) {
            int j = 0;
            //@ loop_invariant 0 <= j <= t.length() && (\forall int k; 0 <= k < j; s.charAt(i + k) == t.charAt(k));
            while (j < t.length() && s.charAt(i + j) == t.charAt(j)) j++;
            if (j == t.length()) return i;
        }
        return -1;
    }

    //@ requires 0 <= i < a.length && 0 <= j < a.length && a[i] > 0 && a[j] < 1000;
    //@ ensures (\sum int k; 0 <= k < a.length; a[k]) == \old((\sum int k; 0 <= k < a.length; a[k]));
    static void wrongTransferToItself(int[] a, int i, int j) { int from = a[i], to = a[j]; a[i] = from - 1; a[j] = to + 1; }

    //@ requires n >= 0;
    //@ ensures (\sum int i; 0 <= i <= n; (\sum int j; 0 <= j < i; 1)) == (\sum int i; 0 <= i < n; (\sum int j; 0 <= j < i; 1)) + n;
    static void nested(int n) {}

    static /*@ pure @*/ boolean spins(int k) { while (k == 5000) {} return true; }

    //@ requires (\exists int k; 0 <= k < n; spins(k));
    //@ ensures n <= 5000;
    static void wrongBeforeAnEndlessValue(int n) {}

    // As a tree, the divisor has more than 10^12 nodes.
    //@ ensures true;
    static void sharedTermBesideATrigger(int[] a, int x, int y) {
        //@ ghost \bigint p = x, q = y;
        for (int i = 0; i < 10; i++)
            for (int j = 0; j < 6; j++) { /*@ assume q != 0; ghost \bigint r = p % q; set p = q; set q = r; @*/ }
        //@ assume q > 0 && (\forall int k; 0 <= k < a.length; a[k] == k % q);
        //@ assert a.length == 0 || a[0] == 0;
    }
}
