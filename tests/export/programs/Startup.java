public class Startup {
    static int level = 1;

    static class Copy {
        static final int LEVEL = level;
    }

    //@ requires level == 5;
    //@ ensures \result == 5;
    static int current() {
        return Copy.LEVEL; // MENDED return level;
    }
}
