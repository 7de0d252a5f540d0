package bank;

public class Account {
    private int balance;
    private int fees;

    public void deposit(int amount) {
        balance += amount;
    }

    public boolean withdraw(int amount) {
        if (amount >= balance) {
            return false;
        }
        balance -= amount;
        return true;
    }

    public void charge(int fee) {
        fees -= fee;
    }

    public int balance() { return balance; }
    public int fees() { return fees; }
}
