final class Byte extends Number {
    byte value;

    private Byte() {}

    static Byte valueOf(byte a) {
        Byte box = new Byte();
        box.value = a;
        return box;
    }

    byte byteValue() { return value; }
    int intValue() { return value; }
    long longValue() { return value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    int hashCode() { return hashCode(value); }
    String toString() { return String.valueOf(value); }
    /*@ pure @*/ int compareTo(Byte other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Byte box && value == box.value; }

    static String toString(byte a) { return String.valueOf(a); }
    static int hashCode(byte a) { return a; }
    static int compare(byte a, byte b) { return a - b; }
    static int toUnsignedInt(byte a) { return a & 0xff; }

    static byte parseByte(String text) throws NumberFormatException {
        return (byte) Numerals.parse(text, 10, MIN_VALUE, MAX_VALUE);
    }
}
