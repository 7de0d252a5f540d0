package zoo;

/** It hides the class of `java.lang` from the tests of this package. */
class Math {
    static int pairsOf(int n) { return n / 2; }
}
