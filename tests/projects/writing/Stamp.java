class Stamp {
    //@ ensures \result > 0;
    static int price() {
        return 0;
    }
}
