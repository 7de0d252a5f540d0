enum DayOfWeek {
    MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY;

    static DayOfWeek of(int number) {
        if (number < 1 || number > 7) throw new DateTimeException("");
        return at(number - 1);
    }

    int getValue() { return ordinal() + 1; }
    DayOfWeek plus(long days) { return at(Math.floorMod(days % 7 + ordinal(), 7)); }
    DayOfWeek minus(long days) { return plus(-(days % 7)); }

    private static native DayOfWeek at(int ordinal);
}
