final class Byte implements Comparable<Byte> {
    static final byte MIN_VALUE = -128;
    static final byte MAX_VALUE = 127;
    static final int SIZE = 8;
    static final int BYTES = 1;

    byte value;

    byte byteValue() { return value; }
    int intValue() { return value; }
    long longValue() { return value; }
    int hashCode() { return value; }
    int compareTo(Byte other) { return compare(value, other.value); }
    boolean equals(Object other) { return other instanceof Byte box && value == box.value; }
    String toString() { return String.valueOf(value); }

    static Byte valueOf(byte a) { return a; }
    static int compare(byte a, byte b) { return a - b; }
    static int toUnsignedInt(byte a) { return a & 0xff; }
}
