public class Board {
    static int distance(int a, int b) {
        int difference = a - b;
        return difference < 0 ? -difference : difference; // BROKEN return difference & 7;
    }

    //@ requires 0 <= from && from < 64 && 0 <= to && to < 64;
    //@ old int across = Math.abs(from % 8 - to % 8);
    //@ old int along = Math.abs(from / 8 - to / 8);
    //@ ensures \result <==> from != to && (across == 0 || along == 0 || across == along);
    static boolean queenReaches(int from, int to) {
        int files = distance(from % 8, to % 8);
        int ranks = distance(from / 8, to / 8); // BROKEN int ranks = distance(from, to) / 8;
        boolean straight = files == 0 || ranks == 0;
        boolean diagonal = files == ranks; // BROKEN boolean diagonal = (from - to) % 9 == 0;
        if (from == to) {
            return false;
        }
        return straight || diagonal;
    }
}
