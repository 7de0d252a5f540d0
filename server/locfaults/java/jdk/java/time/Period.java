final class Period {
    int years, months, days;

    private Period() {}

    static Period of(int years, int months, int days) {
        Period period = new Period();
        period.years = years;
        period.months = months;
        period.days = days;
        return period;
    }

    static Period between(LocalDate start, LocalDate end) {
        long months = start.monthsUntil(end);
        boolean isBack = end.isBefore(start);
        long days = isBack ? end.day - start.day - (end.day > start.day ? end.lengthOfMonth() : 0)
            : end.day >= start.day ? end.day - start.day : end.toEpochDay() - start.plusMonths(months).toEpochDay();
        return of(Math.toIntExact(months / 12), (int) (months % 12), (int) days);
    }

    int getYears() { return years; }
    int getMonths() { return months; }
    int getDays() { return days; }
    long toTotalMonths() { return 12L * years + months; }
    boolean isZero() { return years == 0 && months == 0 && days == 0; }
    boolean isNegative() { return years < 0 || months < 0 || days < 0; }

    /*@ pure @*/ boolean equals(Object other) {
        return other instanceof Period that && years == that.years && months == that.months && days == that.days;
    }
}
