public class Intervals {
    record Range(int from, int to) {}

    //@ requires 0 <= a.from() && a.from() < a.to() && a.to() <= 1000;
    //@ requires 0 <= b.from() && b.from() < b.to() && b.to() <= 1000;
    //@ ensures \result == Math.max(0, Math.min(a.to(), b.to()) - Math.max(a.from(), b.from()));
    static int shared(Range a, Range b) {
        boolean overlap = a.from() < b.to() && b.from() < a.to(); // BROKEN boolean overlap = a.from() <= b.from() && b.to() <= a.to();
        if (!overlap) {
            return 0;
        }
        int start = a.from() > b.from() ? a.from() : b.from(); // BROKEN int start = b.from();
        int end = a.to() < b.to() ? a.to() : b.to();
        return end - start;
    }
}
