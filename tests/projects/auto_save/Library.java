public class Library {
    public static class Member {
        public int loans;
        public int owed;
    }

    private /*@ spec_public @*/ int copies;
    private /*@ spec_public @*/ int lent;
    //@ public invariant 0 <= lent && lent <= copies;

    //@ requires 0 < copies;
    //@ ensures this.copies == copies && lent == 0;
    public Library(int copies) {
        this.copies = copies;
    }

    //@ ensures \result == copies - lent;
    public /*@ pure @*/ int available() {
        return copies - lent;
    }

    //@ requires 0 <= member.loans && member.loans <= 5;
    //@ ensures \result ==> lent == \old(lent) + 1;
    //@ ensures !\result ==> lent == \old(lent);
    public boolean lend(Member member) {
        if (member.loans == 5 || member.owed > 0) {
            return false;
        }
        if (available() >= 0) {
            lent++;
            member.loans++;
            return true;
        }
        return false;
    }

    //@ requires lent > 0 && member.loans > 0;
    //@ requires 0 <= member.owed && member.owed <= 1000;
    //@ requires 0 <= days && days <= 365;
    //@ ensures days <= 14 ==> member.owed == \old(member.owed);
    //@ ensures days > 14 ==> member.owed == \old(member.owed) + 2 * (days - 14);
    public void takeBack(Member member, int days) {
        lent--;
        member.loans--;
        int late = 0;
        if (days > 14) {
            late = days - 14;
        }
        member.owed = member.owed - 2 * late;
    }

    //@ requires 0 < more && more <= 100 && copies <= 10000;
    //@ ensures available() == \old(available()) + more;
    public void buy(int more) {
        copies += more;
    }
}
