public class Clock {
    private /*@ spec_public @*/ int hour;
    private /*@ spec_public @*/ int minute;
    //@ public invariant 0 <= hour && hour < 24 && 0 <= minute && minute < 60;

    //@ requires 0 <= minutes && minutes <= 600;
    //@ ensures 60 * hour + minute == (\old(60 * hour + minute) + minutes) % 1440;
    public void advance(int minutes) {
        int total = minute + minutes;
        int carried = total / 60; // BROKEN int carried = total >= 60 ? 1 : 0;
        minute = total % 60;
        hour = (hour + carried) % 24; // BROKEN hour = Math.min(hour + carried, 23);
    }

    //@ ensures 1 <= \result && \result <= 12 && (hour - \result) % 12 == 0;
    public int dialHour() {
        int half = hour % 12;
        int shown = half == 0 ? 12 : half; // BROKEN int shown = hour > 12 ? half : hour;
        return shown;
    }
}
