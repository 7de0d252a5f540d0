final class Double {
    double value;

    private Double() {}

    static Double valueOf(double a) {
        Double box = new Double();
        box.value = a;
        return box;
    }

    double doubleValue() { return value; }
}
