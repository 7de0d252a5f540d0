class ThreadLocalRandom extends Random {
    private ThreadLocalRandom() {}

    static ThreadLocalRandom current() { return new ThreadLocalRandom(); }

    void setSeed(long seed) { throw new UnsupportedOperationException(); }
}
