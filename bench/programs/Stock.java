public class Stock {
    /*@ spec_public @*/ int onHand;
    /*@ spec_public @*/ int reserved;
    /*@ spec_public @*/ int onOrder;
    //@ public invariant 0 <= reserved && reserved <= onHand && onHand <= 500 && 0 <= onOrder && onOrder <= 500;

    //@ requires 0 <= wanted && wanted <= 100;
    //@ ensures \result == Math.min(wanted, \old(onHand - reserved)) && reserved == \old(reserved) + \result;
    public int reserve(int wanted) {
        int free = onHand - reserved;
        int granted = wanted <= free ? wanted : free; // BROKEN int granted = wanted <= onHand ? wanted : 0;
        reserved += granted;
        return granted;
    }

    //@ requires 0 <= target && target <= 400;
    //@ old int lacking = Math.max(0, target - (onHand - reserved + onOrder));
    //@ ensures \result % 12 == 0 && lacking <= \result && \result < lacking + 12;
    public int toOrder(int target) {
        int position = onHand - reserved + onOrder; // BROKEN int position = onHand;
        int lacking = target - position;
        if (lacking <= 0) {
            return 0;
        }
        int cartons = (lacking + 11) / 12;
        return cartons * 12;
    }
}
