enum ChronoUnit {
    NANOS, MICROS, MILLIS, SECONDS, MINUTES, HOURS, HALF_DAYS, DAYS, WEEKS, MONTHS, YEARS, DECADES, CENTURIES,
    MILLENNIA, ERAS, FOREVER;

    long between(Temporal first, Temporal last) {
        java.time.LocalDate start = java.time.LocalDate.iso(first), end = java.time.LocalDate.iso(last);
        if (this == DAYS || this == WEEKS) return (end.toEpochDay() - start.toEpochDay()) / (this == DAYS ? 1 : 7);
        if (this == MONTHS || this == YEARS) return start.monthsUntil(end) / (this == MONTHS ? 1 : 12);
        return otherUnit();
    }

    // Not analyzed
    private long otherUnit();
}
