final class LocalTime {
    private static final long SECOND = 1_000_000_000, MINUTE = 60 * SECOND, HOUR = 60 * MINUTE, DAY = 24 * HOUR;

    static final LocalTime MIN = at(0);
    static final LocalTime MIDNIGHT = MIN;
    static final LocalTime NOON = at(12 * HOUR);
    static final LocalTime MAX = at(DAY - 1);

    /** Since midnight. */
    long nanos;

    private LocalTime() {}

    static LocalTime of(int hour, int minute) { return of(hour, minute, 0, 0); }
    static LocalTime of(int hour, int minute, int second) { return of(hour, minute, second, 0); }
    static LocalTime ofSecondOfDay(long seconds) { return at(below(seconds, 86_400) * SECOND); }
    static LocalTime now() { return at(nanosNow()); }

    static LocalTime of(int hour, int minute, int second, int nano) {
        long whole = below(hour, 24) * HOUR + below(minute, 60) * MINUTE + below(second, 60) * SECOND;
        return at(whole + below(nano, SECOND));
    }

    /** A fraction of a second is not covered. */
    static LocalTime parse(CharSequence given) {
        String text = given.toString();
        coverOnly(text.length() <= 8);
        boolean isShaped = text.length() == 5 || text.length() == 8;
        for (int i = 0; isShaped && i < text.length(); i++) {
            isShaped = i % 3 == 2 ? text.value[i] == ':' : '0' <= text.value[i] && text.value[i] <= '9';
        }
        try {
            if (isShaped) return of(pair(text, 0), pair(text, 3), text.length() == 8 ? pair(text, 6) : 0);
        } catch (DateTimeException outOfRange) {
        }
        throw new java.time.format.DateTimeParseException("", "", 0);
    }

    int getHour() { return (int) (nanos / HOUR); }
    int getMinute() { return (int) (nanos / MINUTE % 60); }
    int getSecond() { return (int) (nanos / SECOND % 60); }
    int getNano() { return (int) (nanos % SECOND); }
    int toSecondOfDay() { return (int) (nanos / SECOND); }
    long toNanoOfDay() { return nanos; }

    LocalTime withHour(int hour) { return of(hour, getMinute(), getSecond(), getNano()); }
    LocalTime withMinute(int minute) { return of(getHour(), minute, getSecond(), getNano()); }
    LocalTime withSecond(int second) { return of(getHour(), getMinute(), second, getNano()); }
    LocalTime plusHours(long hours) { return moved(hours % 24 * HOUR); }
    LocalTime plusMinutes(long minutes) { return moved(minutes % 1_440 * MINUTE); }
    LocalTime plusSeconds(long seconds) { return moved(seconds % 86_400 * SECOND); }
    LocalTime minusHours(long hours) { return plusHours(-(hours % 24)); }
    LocalTime minusMinutes(long minutes) { return plusMinutes(-(minutes % 1_440)); }
    LocalTime minusSeconds(long seconds) { return plusSeconds(-(seconds % 86_400)); }
    LocalTime plus(java.time.temporal.TemporalAmount amount) { return moved(withinDay(amount)); }
    LocalTime minus(java.time.temporal.TemporalAmount amount) { return moved(-withinDay(amount)); }

    boolean isBefore(LocalTime other) { return nanos < other.nanos; }
    boolean isAfter(LocalTime other) { return nanos > other.nanos; }
    /*@ pure @*/ int compareTo(LocalTime other) { return Long.compare(nanos, other.nanos); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof LocalTime that && nanos == that.nanos; }
    int hashCode() { return Long.hashCode(nanos); }

    String toString() {
        String text = digits(getHour(), 100) + ":" + digits(getMinute(), 100);
        if (nanos % MINUTE != 0) text += ":" + digits(getSecond(), 100);
        if (getNano() == 0) return text;
        int length = getNano() % 1_000_000 == 0 ? 3 : getNano() % 1_000 == 0 ? 6 : 9;
        return text + "." + digits(getNano(), SECOND).substring(0, length);
    }

    private static LocalTime at(long nanos) {
        LocalTime made = new LocalTime();
        made.nanos = nanos;
        return made;
    }

    private LocalTime moved(long distance) { return at(Math.floorMod(nanos + distance, DAY)); }
    private static int pair(String text, int at) { return 10 * (text.value[at] - '0') + text.value[at + 1] - '0'; }
    private static String digits(int number, long limit) { return String.valueOf(limit + number).substring(1); }

    private static long withinDay(java.time.temporal.TemporalAmount amount) {
        return Objects.requireNonNull(amount) instanceof Duration known ? (long) (known.total() % DAY) : otherAmount();
    }

    private static long below(long number, long limit) {
        if (number < 0 || number >= limit) throw new DateTimeException("");
        return number;
    }

    private boolean isWellFormed() { return 0 <= nanos && nanos < DAY; }

    private static native long nanosNow();
    private static native void coverOnly(boolean condition);

    // Not analyzed
    private static long otherAmount();
}
