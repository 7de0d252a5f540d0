abstract class Number {
    Number() {}

    /*@ pure @*/ abstract int intValue();
    /*@ pure @*/ abstract long longValue();

    byte byteValue() { return (byte) intValue(); }
    short shortValue() { return (short) intValue(); }
}
