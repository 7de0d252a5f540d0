final class Duration {
    private static final long BILLION = 1_000_000_000;

    static final Duration ZERO = of(0);

    long seconds;
    int nanos;

    private Duration() {}

    static Duration ofDays(long days) { return of(0).plusDays(days); }
    static Duration ofHours(long hours) { return of(0).plusHours(hours); }
    static Duration ofMinutes(long minutes) { return of(0).plusMinutes(minutes); }
    static Duration ofSeconds(long seconds) { return of(0).plusSeconds(seconds); }
    static Duration ofMillis(long millis) { return of(0).plusMillis(millis); }
    static Duration ofNanos(long nanos) { return of(nanos); }

    static Duration between(java.time.temporal.Temporal first, java.time.temporal.Temporal last) {
        if (first instanceof LocalTime start && last instanceof LocalTime end) return of(end.nanos - start.nanos);
        return betweenOthers();
    }

    private static Duration of(Exact total) {
        Exact rest = (total % BILLION + BILLION) % BILLION, whole = (total - rest) / BILLION;
        if (whole != (long) whole) throw new ArithmeticException();
        Duration made = new Duration();
        made.seconds = (long) whole;
        made.nanos = (int) rest;
        return made;
    }

    Duration plus(Duration other) { return of(total() + other.total()); }
    Duration plusDays(long days) { return plusSeconds(Math.multiplyExact(days, 86_400)); }
    Duration plusHours(long hours) { return plusSeconds(Math.multiplyExact(hours, 3_600)); }
    Duration plusMinutes(long minutes) { return plusSeconds(Math.multiplyExact(minutes, 60)); }
    Duration plusMillis(long millis) { return of(total() + (Exact) millis * 1_000_000); }
    Duration minus(Duration other) { return of(total() - other.total()); }
    Duration minusDays(long days) { return plusDays(opposite(days)); }
    Duration minusHours(long hours) { return plusHours(opposite(hours)); }
    Duration minusMinutes(long minutes) { return plusMinutes(opposite(minutes)); }
    Duration minusSeconds(long seconds) { return plusSeconds(opposite(seconds)); }
    Duration multipliedBy(long factor) { return of(total() * factor); }
    Duration dividedBy(long divisor) { return of(total() / divisor); }
    Duration negated() { return of(-total()); }
    Duration abs() { return isNegative() ? negated() : this; }

    Duration plusSeconds(long more) {
        Duration made = new Duration();
        made.seconds = Math.addExact(seconds, more);
        made.nanos = nanos;
        return made;
    }

    long getSeconds() { return seconds; }
    int getNano() { return nanos; }
    long toDays() { return seconds / 86_400; }
    long toHours() { return seconds / 3_600; }
    long toMinutes() { return seconds / 60; }
    long toSeconds() { return seconds; }
    long toMillis() { return exactly(total() / 1_000_000); }
    long toNanos() { return exactly(total()); }
    int toHoursPart() { return (int) (toHours() % 24); }
    int toMinutesPart() { return (int) (toMinutes() % 60); }
    int toSecondsPart() { return (int) (seconds % 60); }
    boolean isZero() { return seconds == 0 && nanos == 0; }
    boolean isNegative() { return seconds < 0; }
    int hashCode() { return Long.hashCode(seconds) + 51 * nanos; }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Duration that && compareTo(that) == 0; }

    /*@ pure @*/ int compareTo(Duration other) {
        return seconds == other.seconds ? nanos - other.nanos : Long.compare(seconds, other.seconds);
    }

    String toString() {
        if (isZero()) return "PT0S";
        Exact total = total();
        long whole = (long) (total / BILLION), hours = whole / 3_600, minutes = whole / 60 % 60;
        String text = "PT" + (hours == 0 ? "" : hours + "H") + (minutes == 0 ? "" : minutes + "M");
        if (nanos == 0) return whole % 60 == 0 ? text : text + whole % 60 + "S";
        String fraction = String.valueOf(BILLION + Math.abs((long) (total % BILLION))).substring(1);
        while (fraction.endsWith("0")) fraction = fraction.substring(0, fraction.length() - 1);
        return text + (isNegative() ? "-" : "") + Math.abs(whole % 60) + "." + fraction + "S";
    }

    /*@ helper @*/ Exact total() { return (Exact) seconds * BILLION + nanos; }

    private static long opposite(long number) {
        coverOnly(number != Long.MIN_VALUE);
        return -number;
    }

    private static long exactly(Exact number) {
        if (number != (long) number) throw new ArithmeticException();
        return (long) number;
    }

    private boolean isWellFormed() { return 0 <= nanos && nanos < BILLION; }

    private static native void coverOnly(boolean condition);

    // Not analyzed
    private static Duration betweenOthers();
}
