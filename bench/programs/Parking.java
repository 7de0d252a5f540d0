public class Parking {
    //@ requires 0 <= minutes && minutes <= 1440;
    //@ old int hours = minutes <= 15 ? 0 : (minutes + 59) / 60;
    //@ old int full = Math.min(hours * (weekend ? 150 : 250), 2000);
    //@ ensures \result == (resident ? full / 2 : full);
    static int fee(int minutes, boolean weekend, boolean resident) {
        if (minutes <= 15) {
            return 0;
        }
        int hours = (minutes + 59) / 60; // BROKEN int hours = Math.max(1, minutes / 60);
        int rate = weekend ? 150 : 250;
        int fee = hours * rate;
        if (fee > 2000) { // BROKEN if (hours >= 8 && !weekend) {
            fee = 2000;
        }
        if (resident) {
            fee = fee / 2; // BROKEN fee = fee - hours * 75;
        }
        return fee;
    }
}
