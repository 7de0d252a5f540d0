final class Short extends Number {
    short value;

    private Short() {}

    static Short valueOf(short a) {
        Short box = new Short();
        box.value = a;
        return box;
    }

    short shortValue() { return value; }
    int intValue() { return value; }
    long longValue() { return value; }
    float floatValue() { return value; }
    double doubleValue() { return value; }
    int hashCode() { return hashCode(value); }
    String toString() { return String.valueOf(value); }
    /*@ pure @*/ int compareTo(Short other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Short box && value == box.value; }

    static String toString(short a) { return String.valueOf(a); }
    static int hashCode(short a) { return a; }
    static int compare(short a, short b) { return a - b; }
    static int toUnsignedInt(short a) { return a & 0xffff; }

    static short parseShort(String text) throws NumberFormatException {
        return (short) Numerals.parse(text, 10, MIN_VALUE, MAX_VALUE);
    }
}
