package zoo;

public abstract class Animal {
    public abstract /*@ pure @*/ int legs();

    //@ ensures \result == animal.legs() / 2;
    static int pairs(Animal animal) {
        return Math.pairsOf(animal.legs() & 7); // MENDED return animal.legs() / 2;
    }

    //@ requires state.cells.length == 1;
    //@ ensures state.cells[0] == \old(state.cells[0]);
    static void keep(OldState state) {
        state.cells[0] = 1; // MENDED
    }

    //@ requires 0 <= n && n < 9;
    //@ ensures \result == (\sum int i; 0 <= i && i < n && i < 5; 1);
    private static int counted(int n, Object object) {
        return n; // MENDED return n < 5 ? n : 5;
    }
}
