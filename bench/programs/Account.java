public class Account {
    /*@ spec_public @*/ int balance;
    /*@ spec_public @*/ int overdraft;
    //@ public invariant 0 <= overdraft && overdraft <= 5000 && -overdraft <= balance && balance <= 1000000;

    //@ requires other != this && 0 < amount && amount <= 10000 && other.balance <= 900000;
    //@ old int fee = amount > 1000 ? 5 + amount / 1000 : 0;
    //@ ensures \result <==> \old(balance) - amount - fee >= -overdraft;
    //@ ensures \result ==> balance == \old(balance) - amount - fee && other.balance == \old(other.balance) + amount;
    //@ ensures !\result ==> balance == \old(balance) && other.balance == \old(other.balance);
    public boolean transfer(Account other, int amount) {
        int fee = 0;
        if (amount > 1000) {
            fee = 5 + amount / 1000; // BROKEN fee = amount / 200;
        }
        int cost = amount + fee;
        if (balance + overdraft < cost) { // BROKEN if (balance < amount) {
            return false;
        }
        balance -= cost;
        other.balance += amount; // BROKEN other.balance = balance + cost;
        return true;
    }
}
