class Byte {
    static final byte MIN_VALUE = -128;
    static final byte MAX_VALUE = 127;
    static final int SIZE = 8;
    static final int BYTES = 1;

    static int compare(byte a, byte b) { return a - b; }
    static int toUnsignedInt(byte a) { return a & 0xff; }
}
