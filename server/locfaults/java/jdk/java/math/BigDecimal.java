/** Its value is `unscaled` divided by 10 to the `scale`. */
class BigDecimal {
    /** The JDK's arithmetic on scales overflows far beyond this, in ways that are not covered. */
    private static final int WIDEST_SCALE = 1_200;

    static final BigDecimal ZERO = new BigDecimal(0);
    static final BigDecimal ONE = new BigDecimal(1);
    static final BigDecimal TEN = new BigDecimal(10);

    Exact unscaled;
    int scale;
    /** Whether the JDK might have given an equal object that exists already: a cached one, or an operand. */
    boolean mayBeReused;

    private BigDecimal() {}

    BigDecimal(int number) { unscaled = number; }
    BigDecimal(long number) { unscaled = number; }
    BigDecimal(BigInteger number) { unscaled = number.value; }
    BigDecimal(double number) { this(exactText(number)); }

    BigDecimal(BigInteger number, int scale) {
        unscaled = number.value;
        this.scale = scale;
    }

    BigDecimal(String text) {
        if (!isNumeral(text)) throw new NumberFormatException();
        unscaled = unscaledOf(text);
        scale = scaleOf(text);
    }

    static BigDecimal valueOf(long number) { return valueOf(number, 0); }
    static BigDecimal valueOf(double number) { return new BigDecimal(String.valueOf(number)); }

    static BigDecimal valueOf(long number, int scale) {
        BigDecimal made = of(number, scale);
        made.mayBeReused = BigInteger.isSmall(number);
        return made;
    }

    private static BigDecimal of(Exact unscaled, long scale) {
        coverOnly(-WIDEST_SCALE <= scale && scale <= WIDEST_SCALE);
        BigDecimal made = new BigDecimal();
        made.unscaled = unscaled;
        made.scale = (int) scale;
        made.mayBeReused = true;
        return made;
    }

    private BigDecimal result(Exact number, long places, BigDecimal other) {
        BigDecimal made = of(number, places);
        made.mayBeReused = BigInteger.isSmall(number) | number == unscaled | number == other.unscaled;
        return made;
    }

    // Arithmetic

    BigDecimal subtract(BigDecimal other) { return add(other.negate()); }
    BigDecimal multiply(BigDecimal by) { return result(unscaled * by.unscaled, (long) scale + by.scale, by); }
    BigDecimal divide(BigDecimal other, RoundingMode mode) { return divide(other, scale, mode); }
    BigDecimal divide(BigDecimal other, int mode) { return divide(other, scale, mode); }
    BigDecimal divide(BigDecimal other, int to, int mode) { return divide(other, to, RoundingMode.valueOf(mode)); }
    BigDecimal negate() { return of(-unscaled, scale); }
    BigDecimal abs() { return unscaled < 0 ? negate() : this; }
    BigDecimal min(BigDecimal other) { return compareTo(other) <= 0 ? this : other; }
    BigDecimal max(BigDecimal other) { return compareTo(other) >= 0 ? this : other; }

    BigDecimal add(BigDecimal other) {
        int places = Math.max(scale, other.scale);
        return result(at(places) + other.at(places), places, other);
    }

    BigDecimal divide(BigDecimal other, int places, RoundingMode mode) {
        Objects.requireNonNull(mode);
        long shift = (long) places + other.scale - scale;
        return of(mode.divide(unscaled * ten(Math.max(shift, 0)), other.unscaled * ten(Math.max(-shift, 0))), places);
    }

    /** The exact quotient, with as few more places than the difference of the scales as it needs. */
    BigDecimal divide(BigDecimal other) {
        if (other.unscaled == 0) throw new ArithmeticException();
        int more = placesOfQuotient(unscaled, other.unscaled);
        if (more < 0) throw new ArithmeticException();
        return of(unscaled * ten(more) / other.unscaled, (long) scale - other.scale + more);
    }

    BigDecimal pow(int exponent) {
        if (exponent < 0 || exponent > 999_999_999) throw new ArithmeticException();
        return of(BigInteger.of(unscaled).pow(exponent).value, (long) scale * exponent);
    }

    // The scale

    int scale() { return scale; }
    int precision() { return BigInteger.of(unscaled).abs().toString().length(); }
    BigInteger unscaledValue() { return BigInteger.of(unscaled); }
    BigDecimal setScale(int places) { return setScale(places, RoundingMode.UNNECESSARY); }
    BigDecimal setScale(int places, int mode) { return setScale(places, RoundingMode.valueOf(mode)); }
    BigDecimal setScale(int places, RoundingMode mode) { return divide(of(1, 0), places, mode); }
    BigDecimal movePointLeft(int distance) { return moved(distance); }
    BigDecimal movePointRight(int distance) { return moved(-(long) distance); }

    BigDecimal stripTrailingZeros() {
        Exact rest = unscaled;
        long places = rest == 0 ? 0 : scale;
        for (; rest != 0 && rest % 10 == 0; places--) rest = rest / 10;
        return of(rest, places);
    }

    private BigDecimal moved(long distance) {
        if (distance == 0) return this;
        BigDecimal moved = of(unscaled, scale + distance);
        return moved.scale < 0 ? moved.setScale(0) : moved;
    }

    /** The unscaled value at a scale that is at least this one's. */
    private Exact at(int places) { return unscaled * ten((long) places - scale); }

    /** The solver can follow the loop, which serves the usual scales. */
    private static Exact ten(long exponent) {
        coverOnly(exponent <= 2 * WIDEST_SCALE);
        if (exponent > 18) return BigInteger.valueOf(10).pow((int) exponent).value;
        long power = 1;
        for (int i = 0; i < exponent; i++) power *= 10;
        return power;
    }

    // Comparing and converting

    int signum() { return unscaled < 0 ? -1 : unscaled > 0 ? 1 : 0; }
    /*@ pure @*/ int compareTo(BigDecimal other) { return subtract(other).signum(); }
    int hashCode() { return 31 * unscaledValue().hashCode() + scale; }
    int intValue() { return toBigInteger().intValue(); }
    long longValue() { return toBigInteger().longValue(); }
    int intValueExact() { return setScale(0).unscaledValue().intValueExact(); }
    long longValueExact() { return setScale(0).unscaledValue().longValueExact(); }
    float floatValue() { return Float.parseFloat(toString()); }
    double doubleValue() { return Double.parseDouble(toString()); }
    BigInteger toBigInteger() { return setScale(0, RoundingMode.DOWN).unscaledValue(); }
    String toString() { return text(unscaled, scale, false); }
    String toPlainString() { return text(unscaled, scale, true); }

    /*@ pure @*/ boolean equals(Object other) {
        return other instanceof BigDecimal that && unscaled == that.unscaled && scale == that.scale;
    }

    private static native boolean isNumeral(String text);
    private static native Exact unscaledOf(String text);
    private static native int scaleOf(String text);
    private static native String exactText(double number);
    private static native String text(Exact unscaled, int scale, boolean isPlain);

    /** The digits that the quotient has after the point, or -1 if they never end. */
    private static native int placesOfQuotient(Exact dividend, Exact divisor);

    private static native void coverOnly(boolean condition);
}
