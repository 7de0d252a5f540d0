class Rates {
    static int discount(int cents) {
        if (cents > 5000) {
            return 500;
        }
        return 0;
    }
}
