final class Short implements Comparable<Short> {
    static final short MIN_VALUE = -32768;
    static final short MAX_VALUE = 32767;
    static final int SIZE = 16;
    static final int BYTES = 2;

    short value;

    short shortValue() { return value; }
    int intValue() { return value; }
    long longValue() { return value; }
    int hashCode() { return value; }
    int compareTo(Short other) { return compare(value, other.value); }
    boolean equals(Object other) { return other instanceof Short box && value == box.value; }
    String toString() { return String.valueOf(value); }

    static Short valueOf(short a) { return a; }
    static int compare(short a, short b) { return a - b; }
    static int toUnsignedInt(short a) { return a & 0xffff; }
}
