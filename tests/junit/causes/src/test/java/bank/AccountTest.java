package bank;

import static org.junit.jupiter.api.Assertions.*;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountTest {
    final Account account = new Account();

    @BeforeEach void open() { account.deposit(100); }

    @Test void startsWithTheDeposit() { assertEquals(100, account.balance()); }
    @Test void startsWithoutFees() { assertEquals(0, account.fees()); }
    @Test void canBeEmptied() { assertTrue(account.withdraw(100)); }

    @ParameterizedTest
    @CsvSource({"30, 70", "100, 0", "101, 100"})
    void withdraws(int amount, int left) {
        account.withdraw(amount);
        assertEquals(left, account.balance());
    }

    @Test void charges() {
        account.charge(3);
        account.charge(4);
        assertEquals(account.fees(), 7);
    }
}
