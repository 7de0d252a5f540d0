public class IncomeTax {
    //@ requires 0 <= income && income <= 200000 && 0 <= children && children <= 6;
    //@ old int taxable = Math.max(0, income - 9000 - 1500 * children);
    //@ ensures taxable <= 30000 ==> \result == taxable / 5;
    //@ ensures taxable > 30000 ==> \result == 6000 + (taxable - 30000) / 2;
    static int due(int income, int children) {
        int allowance = 9000 + 1500 * children; // BROKEN int allowance = children > 0 ? 10500 : 9000;
        int taxable = income - allowance;
        if (taxable < 0) {
            taxable = 0;
        }
        int basic = Math.min(taxable, 30000);
        int higher = taxable - basic; // BROKEN int higher = taxable > 30000 ? income : 0;
        int tax = basic / 5;
        tax += higher / 2;
        return tax;
    }
}
