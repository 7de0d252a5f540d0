/** `Exact` is the name that models have for JML's `\bigint`. */
class BigInteger {
    static final BigInteger ZERO = new BigInteger(0);
    static final BigInteger ONE = new BigInteger(1);
    static final BigInteger TWO = new BigInteger(2);
    static final BigInteger TEN = new BigInteger(10);

    Exact value;
    /** Whether the JDK might have given an equal object that exists already: a cached one, or an operand. */
    boolean mayBeReused;

    private BigInteger() {}
    private BigInteger(long number) { value = number; }

    BigInteger(String text) { this(text, 10); }

    BigInteger(String text, int radix) {
        Objects.requireNonNull(text);
        if (radix < 2 || radix > 36 || !isNumeral(text, radix)) throw new NumberFormatException();
        value = parse(text, radix);
    }

    static BigInteger valueOf(long number) {
        BigInteger made = new BigInteger(number);
        made.mayBeReused = isSmall(number);
        return made;
    }

    /*@ helper @*/ static BigInteger of(Exact number) {
        BigInteger made = new BigInteger();
        made.value = number;
        made.mayBeReused = true;
        return made;
    }

    private BigInteger result(Exact number, BigInteger other) {
        BigInteger made = of(number);
        made.mayBeReused = isSmall(number) | number == value | number == other.value;
        return made;
    }

    /*@ helper @*/ static boolean isSmall(Exact number) { return -16 <= number & number <= 16; }

    // Arithmetic

    BigInteger add(BigInteger other) { return result(value + other.value, other); }
    BigInteger subtract(BigInteger other) { return result(value - other.value, other); }
    BigInteger multiply(BigInteger other) { return result(value * other.value, other); }
    BigInteger divide(BigInteger other) { return result(value / other.value, other); }
    BigInteger remainder(BigInteger other) { return result(value % other.value, other); }
    BigInteger[] divideAndRemainder(BigInteger other) { return new BigInteger[] {divide(other), remainder(other)}; }
    BigInteger negate() { return of(-value); }
    BigInteger abs() { return value < 0 ? negate() : this; }
    BigInteger min(BigInteger other) { return value < other.value ? this : other; }
    BigInteger max(BigInteger other) { return value > other.value ? this : other; }
    BigInteger gcd(BigInteger other) { return of(gcdOf(value, other.value)); }
    BigInteger modInverse(BigInteger modulus) { return modPow(of(-1), modulus); }
    boolean isProbablePrime(int certainty) { return certainty <= 0 || isPrime(abs().value); }

    BigInteger mod(BigInteger modulus) {
        if (modulus.value <= 0) throw new ArithmeticException();
        return result(floorMod(modulus.value), modulus);
    }

    BigInteger pow(int exponent) {
        if (exponent < 0) throw new ArithmeticException();
        return of(power(value, exponent));
    }

    BigInteger modPow(BigInteger exponent, BigInteger modulus) {
        if (modulus.value <= 0) throw new ArithmeticException();
        Exact result = powerModulo(value, exponent.value, modulus.value);
        if (result < 0) throw new ArithmeticException();
        return of(result);
    }

    BigInteger sqrt() {
        if (value < 0) throw new ArithmeticException();
        return of(rootOf(value));
    }

    // Bits

    BigInteger and(BigInteger other) { return of(value & other.value); }
    BigInteger or(BigInteger other) { return of(value | other.value); }
    BigInteger xor(BigInteger other) { return of(value ^ other.value); }
    BigInteger not() { return of(-value - 1); }
    BigInteger shiftLeft(int distance) { return shifted(distance); }
    BigInteger shiftRight(int distance) { return shifted(-(long) distance); }
    int bitLength() { return lengthOf(value < 0 ? -value - 1 : value); }
    int bitCount() { return onesOf(value < 0 ? -value - 1 : value); }

    boolean testBit(int place) {
        if (place < 0) throw new ArithmeticException();
        return shiftRight(place).value % 2 != 0;
    }

    private BigInteger shifted(long distance) {
        Exact factor = power(2, Math.abs(distance));
        return of(distance < 0 ? (value - floorMod(factor)) / factor : value * factor);
    }

    private Exact floorMod(Exact modulus) { return value % modulus < 0 ? value % modulus + modulus : value % modulus; }

    // Comparing and converting

    int signum() { return value < 0 ? -1 : value > 0 ? 1 : 0; }
    /*@ pure @*/ int compareTo(BigInteger other) { return value < other.value ? -1 : value > other.value ? 1 : 0; }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof BigInteger big && value == big.value; }
    int intValue() { return (int) value; }
    long longValue() { return (long) value; }
    float floatValue() { return (float) value; }
    double doubleValue() { return (double) value; }
    int intValueExact() { return Math.toIntExact(longValueExact()); }
    String toString() { return text(value, 10); }
    String toString(int radix) { return text(value, radix < 2 || radix > 36 ? 10 : radix); }

    long longValueExact() {
        if (value != (long) value) throw new ArithmeticException();
        return (long) value;
    }

    int hashCode() {
        int hash = 0;
        int weight = 1;
        for (Exact rest = abs().value; rest != 0; rest = rest / (1L << 32), weight *= 31) hash += weight * (int) rest;
        return hash * signum();
    }

    private static native Exact gcdOf(Exact a, Exact b);
    private static native Exact rootOf(Exact a);
    private static native Exact power(Exact base, long exponent);
    private static native Exact powerModulo(Exact base, Exact exponent, Exact modulus);
    private static native int lengthOf(Exact a);
    private static native int onesOf(Exact a);
    private static native boolean isPrime(Exact a);
    private static native boolean isNumeral(String text, int radix);
    private static native Exact parse(String text, int radix);
    private static native String text(Exact a, int radix);
}
