final class LocalDate {
    private static final int LAST_YEAR = 999_999_999;
    private static final int DAYS_IN_400_YEARS = 146_097;
    /** From 0000-03-01. A year that starts in March has its leap day at the end. */
    private static final int DAYS_BEFORE_1970 = 719_468;

    static final LocalDate EPOCH = of(1970, 1, 1);
    static final LocalDate MIN = of(-LAST_YEAR, 1, 1);
    static final LocalDate MAX = of(LAST_YEAR, 12, 31);

    int year, month, day;

    private LocalDate() {}

    static LocalDate of(int year, int month, int day) {
        LocalDate date = unchecked(year, month, day);
        if (!date.isWellFormed()) throw new DateTimeException("");
        return date;
    }

    static LocalDate of(int year, Month month, int day) {
        checkYear(year);
        return of(year, month.getValue(), day);
    }

    static LocalDate now() {
        LocalDate today = unchecked(yearNow(), monthNow(), dayNow());
        boolean exists = today.isWellFormed();
        //@ assume exists;
        return today;
    }

    static LocalDate ofEpochDay(long days) {
        if (days < -366L * LAST_YEAR || days > 366L * LAST_YEAR) throw new DateTimeException("");
        long cycles = Math.floorDiv(days + DAYS_BEFORE_1970, DAYS_IN_400_YEARS);
        int rest = (int) (days + DAYS_BEFORE_1970 - cycles * DAYS_IN_400_YEARS);
        int centuries = Math.min(rest / 36_524, 3);
        rest -= 36_524 * centuries;
        int fours = rest / 1_461;
        rest %= 1_461;
        int years = Math.min(rest / 365, 3);
        rest -= 365 * years;
        int months = (5 * rest + 2) / 153;
        long year = 400 * cycles + 100 * centuries + 4 * fours + years + (months < 10 ? 0 : 1);
        return unchecked(checkYear(year), months < 10 ? months + 3 : months - 9, rest - daysIn(months) + 1);
    }

    static LocalDate parse(CharSequence given) {
        String text = given.toString();
        if (text.startsWith("+") || text.startsWith("-")) return signedYear();
        boolean isShaped = text.length() == 10;
        for (int i = 0; isShaped && i < 10; i++) {
            isShaped = i == 4 || i == 7 ? text.value[i] == '-' : '0' <= text.value[i] && text.value[i] <= '9';
        }
        LocalDate date = isShaped ? unchecked(100 * pair(text, 0) + pair(text, 2), pair(text, 5), pair(text, 8)) : null;
        if (date == null || !date.isWellFormed()) throw new java.time.format.DateTimeParseException("", "", 0);
        return date;
    }

    // Parts

    int getYear() { return year; }
    int getMonthValue() { return month; }
    Month getMonth() { return Month.of(month); }
    int getDayOfMonth() { return day; }
    int getDayOfYear() { return (month <= 2 ? 31 * (month - 1) : daysIn(month - 3) + lengthOfYear() - 306) + day; }
    DayOfWeek getDayOfWeek() { return DayOfWeek.THURSDAY.plus(toEpochDay()); }
    boolean isLeapYear() { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }
    int lengthOfYear() { return isLeapYear() ? 366 : 365; }
    int lengthOfMonth() { return month == 2 ? lengthOfYear() - 337 : 30 + (month + month / 8) % 2; }

    long toEpochDay() {
        long years = month <= 2 ? year - 1 : year;
        long leapDays = (years >> 2) - Math.floorDiv(years, 100) + Math.floorDiv(years, 400);
        return 365 * years + leapDays + daysIn(month <= 2 ? month + 9 : month - 3) + day - 1 - DAYS_BEFORE_1970;
    }

    // Other dates

    LocalDate plusDays(long days) { return ofEpochDay(Math.addExact(toEpochDay(), days)); }
    LocalDate plusWeeks(long weeks) { return plusDays(Math.multiplyExact(weeks, 7L)); }
    LocalDate plusYears(long years) { return nearest(year + years, month); }
    LocalDate minusDays(long days) { return plusDays(opposite(days)); }
    LocalDate minusWeeks(long weeks) { return plusWeeks(opposite(weeks)); }
    LocalDate minusMonths(long months) { return plusMonths(opposite(months)); }
    LocalDate minusYears(long years) { return plusYears(opposite(years)); }
    LocalDate withYear(int other) { return nearest(other, month); }
    LocalDate withMonth(int other) { return nearest(year, of(year, other, 1).month); }
    LocalDate withDayOfMonth(int other) { return of(year, month, other); }

    LocalDate plusMonths(long months) {
        long count = monthCount() + months;
        return nearest(Math.floorDiv(count, 12), Math.floorMod(count, 12) + 1);
    }

    // Comparing

    boolean isBefore(java.time.chrono.ChronoLocalDate other) { return compareTo(other) < 0; }
    boolean isAfter(java.time.chrono.ChronoLocalDate other) { return compareTo(other) > 0; }
    boolean isEqual(java.time.chrono.ChronoLocalDate other) { return compareTo(other) == 0; }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof LocalDate date && compareTo(date) == 0; }
    int hashCode() { return year & ~0x7ff ^ (year << 11) + (month << 6) + day; }

    /*@ pure @*/ int compareTo(java.time.chrono.ChronoLocalDate other) {
        LocalDate date = iso(other);
        return year != date.year ? year - date.year : month != date.month ? month - date.month : day - date.day;
    }

    String toString() {
        String digits = String.valueOf(Math.abs(year));
        if (digits.length() < 4) digits = "000".substring(digits.length() - 1) + digits;
        return (year < 0 ? "-" : year > 9999 ? "+" : "") + digits + twoDigits(month) + twoDigits(day);
    }

    private boolean isWellFormed() {
        boolean isMonth = -LAST_YEAR <= year && year <= LAST_YEAR && 1 <= month && month <= 12;
        return isMonth && 1 <= day && day <= lengthOfMonth();
    }

    private static LocalDate unchecked(int year, int month, int day) {
        LocalDate date = new LocalDate();
        date.year = year;
        date.month = month;
        date.day = day;
        return date;
    }

    private static int checkYear(long year) {
        if (year < -LAST_YEAR || year > LAST_YEAR) throw new DateTimeException("");
        return (int) year;
    }

    /** This day of another month, or else its last one. */
    private LocalDate nearest(long otherYear, int otherMonth) {
        LocalDate date = unchecked(checkYear(otherYear), otherMonth, day);
        date.day = Math.min(day, date.lengthOfMonth());
        return date;
    }

    private long monthCount() { return 12L * year + month - 1; }

    /** The whole months from this date to another, rounded toward zero. */
    private long monthsUntil(LocalDate end) { return (32 * (end.monthCount() - monthCount()) + end.day - day) / 32; }

    /** The number of days in so many months, counted from March. */
    private static int daysIn(int months) { return (153 * months + 2) / 5; }

    private static long opposite(long count) { return count == Long.MIN_VALUE ? Long.MAX_VALUE : -count; }
    private static int pair(String text, int at) { return 10 * (text.value[at] - '0') + text.value[at + 1] - '0'; }
    private static String twoDigits(int number) { return (number < 10 ? "-0" : "-") + number; }

    private static LocalDate iso(Object given) {
        return Objects.requireNonNull(given) instanceof LocalDate date ? date : otherKind();
    }

    private static native int yearNow();
    private static native int monthNow();
    private static native int dayNow();

    // Not analyzed
    private static LocalDate signedYear();
    private static LocalDate otherKind();
}
