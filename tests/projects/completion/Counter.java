class Counter {
    int ceiling;

    //@ requires amount >= 0;
    int capped(int amount) {
        if (amount < ceiling) {
            return ceiling;
        }
        return amount;
    }
}
