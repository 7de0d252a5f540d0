enum Month {
    JANUARY, FEBRUARY, MARCH, APRIL, MAY, JUNE, JULY, AUGUST, SEPTEMBER, OCTOBER, NOVEMBER, DECEMBER;

    static Month of(int number) {
        if (number < 1 || number > 12) throw new DateTimeException("");
        return at(number - 1);
    }

    int getValue() { return ordinal() + 1; }
    int length(boolean isLeapYear) { return LocalDate.of(isLeapYear ? 2000 : 2001, getValue(), 1).lengthOfMonth(); }
    Month plus(long months) { return at(Math.floorMod(months % 12 + ordinal(), 12)); }
    Month minus(long months) { return plus(-(months % 12)); }

    private static native Month at(int ordinal);
}
