enum RoundingMode {
    UP, DOWN, CEILING, FLOOR, HALF_UP, HALF_DOWN, HALF_EVEN, UNNECESSARY;

    /** The quotient, rounded to a whole number. */
    /*@ helper @*/ final Exact divide(Exact dividend, Exact divisor) {
        Exact quotient = dividend / divisor, rest = dividend % divisor;
        if (rest == 0) return quotient;
        if (this == UNNECESSARY) throw new ArithmeticException();
        boolean isNegative = dividend < 0 != divisor < 0;
        Exact pastHalf = 2 * (rest < 0 ? -rest : rest) - (divisor < 0 ? -divisor : divisor);
        boolean movesOut = this == UP || this == (isNegative ? FLOOR : CEILING)
            || this == HALF_UP && pastHalf >= 0
            || this == HALF_DOWN && pastHalf > 0
            || this == HALF_EVEN && (pastHalf > 0 || pastHalf == 0 && quotient % 2 != 0);
        return !movesOut ? quotient : isNegative ? quotient - 1 : quotient + 1;
    }

    /** For the constants of `BigDecimal`, such as `ROUND_HALF_UP`. */
    static RoundingMode valueOf(int number) {
        if (number < 0 || number > 7) throw new IllegalArgumentException();
        return at(number);
    }

    private static native RoundingMode at(int ordinal);
}
