package shop;

public abstract class OldBase {
    int inherited;

    @org.junit.Before public void first() { inherited = 1; }
    @org.junit.Test public void holdsWhenInherited() { org.junit.Assert.assertEquals(1, inherited); }
}
