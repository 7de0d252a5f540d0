class Patterns {
    sealed interface Shape permits Square, Strip {}
    record Square(byte side) implements Shape {}
    record Strip(byte length, byte width) implements Shape {}
    record Box<T>(/*@ nullable @*/ T content) {}

    //@ ensures shape instanceof Square s ==> \result == 2 * s.side();
    //@ ensures shape instanceof Strip(byte length, byte width) ==> \result == length + width;
    static int halfPerimeter(Shape shape) { // HOLDS
        return switch (shape) {
            case Square(byte side) -> side + side;
            case Strip strip when strip.width() == 0 -> strip.length();
            case Strip(var length, var width) -> length + width;
        };
    }

    //@ ensures \result == (shape instanceof Strip s && s.length() > s.width());
    static boolean isLong(Shape shape) { // FAILS postcondition
        switch (shape) {
            case Strip strip
                when strip.length() >= strip.width(): // FAULT
                return true;
            default:
                return false;
        }
    }

    //@ ensures \result >= 0;
    static int sides(/*@ nullable @*/ Shape shape) { // FAILS null-dereference
        return switch (shape) {
            case Square square -> 4;
            case Strip strip -> 2;
        };
    }

    //@ ensures \result == (n == null ? -1 : n == 0 ? 0 : n > 0 ? 1 : 2);
    static int sign(/*@ nullable @*/ Integer n) { // HOLDS
        return switch (n) {
            case null -> -1;
            case 0 -> 0;
            case Integer positive when positive > 0 -> 1;
            default -> 2;
        };
    }

    // A component of the declared type matches null, and one of a narrower type does not.
    //@ ensures \result == 1;
    static int empty() { // HOLDS
        Box<Shape> box = new Box<>(null);
        if (box instanceof Box(Square square)) return 0;
        return box instanceof Box(Shape shape) ? 1 : 2;
    }

    static final int side = 7;

    // The variable of a pattern ends with its arm, and the field is seen again.
    //@ ensures \result == (shape instanceof Square ? 0 : 7);
    static int scoped(Shape shape) { // HOLDS
        switch (shape) {
            case Square(byte side):
                int twice = 2 * side;
                return twice - side - side;
            default:
                twice = 2 * side;
                return twice - side;
        }
    }
}
