abstract class Number {
    Number() {}

    /*@ pure @*/ abstract int intValue();
    /*@ pure @*/ abstract long longValue();
    /*@ pure @*/ abstract float floatValue();
    /*@ pure @*/ abstract double doubleValue();

    byte byteValue() { return (byte) intValue(); }
    short shortValue() { return (short) intValue(); }
}
