/** Without a seed, it gives any value. With one, it gives those of the generator that its documentation specifies. */
class Random {
    private static final long MULTIPLIER = 0x5DEECE66DL, MASK = (1L << 48) - 1;

    boolean isSeeded;
    long seed;

    Random() {}
    Random(long seed) { setState(true, (seed ^ MULTIPLIER) & MASK); }

    void setSeed(long seed) { setState(true, (seed ^ MULTIPLIER) & MASK); }
    boolean nextBoolean() { return isSeeded ? bits(1) != 0 : anyBoolean(); }
    int nextInt() { return isSeeded ? bits(32) : any(Integer.MIN_VALUE, Integer.MAX_VALUE); }
    long nextLong() { return isSeeded ? ((long) bits(32) << 32) + bits(32) : any(Long.MIN_VALUE, Long.MAX_VALUE); }
    float nextFloat() { return isSeeded ? bits(24) * 0x1p-24f : anyFloat(); }
    double nextDouble() { return isSeeded ? (((long) bits(26) << 27) + bits(27)) * 0x1p-53 : anyDouble(); }

    int nextInt(int bound) {
        if (bound <= 0) throw new IllegalArgumentException();
        if (!isSeeded) return any(0, bound - 1);
        if (Integer.lowestOneBit(bound) == bound) return (int) ((long) bound * bits(31) >> 31);
        int drawn = bits(31);
        while ((long) drawn - drawn % bound + bound > 1L << 31) drawn = bits(31);
        return drawn % bound;
    }

    int nextInt(int origin, int bound) {
        if (origin >= bound) throw new IllegalArgumentException();
        return isSeeded ? (int) seededRange() : any(origin, bound - 1);
    }

    long nextLong(long bound) { return nextLong(0, bound); }

    long nextLong(long origin, long bound) {
        if (origin >= bound) throw new IllegalArgumentException();
        return isSeeded ? seededRange() : any(origin, bound - 1);
    }

    private int bits(int count) {
        setState(true, seed * MULTIPLIER + 11 & MASK);
        return (int) (seed >>> 48 - count);
    }

    private native void setState(boolean isSeeded, long seed);
    private native int any(int least, int greatest);
    private native long any(long least, long greatest);
    private native boolean anyBoolean();
    private native float anyFloat();
    private native double anyDouble();

    // Not analyzed
    private long seededRange();
}
