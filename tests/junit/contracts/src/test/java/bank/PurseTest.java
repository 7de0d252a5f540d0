package bank;

import org.junit.Test;

public class PurseTest {
    final Purse purse = new Purse();

    @Test public void passes() { purse.add(5); purse.take(); purse.count(); }
    @Test public void postcondition() { purse.add(60); }
    @Test public void precondition() { purse.add(-1); }
    @Test public void invariant() { purse.take(); }
    @Test public void overflow() { Purse.times(65536, 65536); }
    @Test public void nullness() { Purse.length(null); }
}
