class Loops {
    //@ assignable cells[*];
    //@ ensures (\forall int k; 0 <= k < cells.length; cells[k] == \old(cells[0]));
    static void spread(int[] cells) {
        //@ loop_invariant 1 <= i;
        //@ decreases cells.length - i;
        for (int i = 1; i < cells.length; i++) cells[i] = cells[0];
    }
}
