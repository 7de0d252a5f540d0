class IntSummaryStatistics {
    long count;
    long sum;
    int min;
    int max;

    IntSummaryStatistics() {
        min = Integer.MAX_VALUE;
        max = Integer.MIN_VALUE;
    }

    void accept(int value) {
        count++;
        sum += value;
        min = Math.min(min, value);
        max = Math.max(max, value);
    }

    long getCount() { return count; }
    long getSum() { return sum; }
    int getMin() { return min; }
    int getMax() { return max; }
    double getAverage() { return count == 0 ? 0.0 : (double) sum / count; }
}
