class Invoice {
    //@ requires 0 <= cents && cents <= 100000;
    //@ ensures cents >= 5000 ==> \result == cents - 500;
    //@ ensures cents < 5000 ==> \result == cents;
    static int total(int cents) {
        return cents - Rates.discount(cents);
    }
}
