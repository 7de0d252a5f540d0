public class Digits {
    //@ requires 0 <= n && n <= 999;
    //@ ensures n < 10 ==> \result == n;
    //@ ensures 10 <= n && n < 100 ==> \result == n % 10 * 10 + n / 10;
    //@ ensures 100 <= n ==> \result == n % 10 * 100 + n / 10 % 10 * 10 + n / 100;
    static int reversed(int n) {
        int result = 0;
        int rest = n;
        while (rest > 0) {
            int digit = rest % 10;
            result = result * 10 + digit; // BROKEN result = (result + digit) * 10;
            rest = rest / 10;
        }
        return result;
    }

    //@ requires digits.length <= 4 && (\forall int i; 0 <= i && i < digits.length; 0 <= digits[i] && digits[i] <= 9);
    //@ ensures 0 <= \result && \result <= 9;
    //@ ensures ((\sum int i; 0 <= i && i < digits.length; digits[i] * (i % 2 == 0 ? 1 : 3)) + \result) % 10 == 0;
    static int checkDigit(int[] digits) {
        int sum = 0;
        for (int i = 0; i < digits.length; i++) {
            int weight = i % 2 == 0 ? 1 : 3; // BROKEN int weight = i + 1;
            sum += weight * digits[i];
        }
        int last = sum % 10;
        return (10 - last) % 10;
    }
}
