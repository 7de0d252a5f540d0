/** Kahan's compensated summation, which gives the same bits as the JVM's sums of streams. */
final class DoubleSum {
    double sum;
    /** By how much `sum` is too large. */
    double excess;
    /** The sum without compensation, which stays infinite where the other becomes NaN. */
    double plain;
    long count;

    DoubleSum() {}

    void add(double value) {
        double corrected = value - excess;
        double next = sum + corrected;
        excess = (next - sum) - corrected;
        sum = next;
        plain += value;
        count++;
    }

    double total() {
        double total = sum - excess;
        return Double.isNaN(total) && Double.isInfinite(plain) ? plain : total;
    }
}
