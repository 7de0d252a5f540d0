class Short {
    static final short MIN_VALUE = -32768;
    static final short MAX_VALUE = 32767;
    static final int SIZE = 16;
    static final int BYTES = 2;

    static int compare(short a, short b) { return a - b; }
    static int toUnsignedInt(short a) { return a & 0xffff; }
}
