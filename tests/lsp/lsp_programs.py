"""The Java that the server's tests open."""

SHIPPING = """\
class Shipping {
    //@ requires 0 <= grams && grams <= 30000;
    //@ ensures grams <= 500 ==> \\result == 4;
    //@ ensures 500 < grams && grams <= 2000 ==> \\result == 7;
    //@ ensures 2000 < grams ==> \\result == 12;
    static int price(int grams) {
        int band = 0;
        if (grams > 500) {
            band = 1;
        }
        if (grams >= 2000) {
            band = 2;
        }
        int price = 4;
        if (band == 1) {
            price = 7;
        } else if (band == 2) {
            price = 12;
        }
        return price;
    }

    //@ ensures \\result == x;
    static int same(int x) {
        return x;
    }
}
"""
FAULT, MENDED = "grams >= 2000", "grams > 2000"

# Two faults: `total` skips the first mark, and `passes` fails a mark of 50.
GRADES = """\
public class Grades {
    public int[] marks = new int[0];
    //@ public invariant marks.length <= 3;
    //@ public invariant (\\forall int k; 0 <= k && k < marks.length; 0 <= marks[k] && marks[k] <= 100);

    //@ ensures \\result == (\\sum int k; 0 <= k && k < marks.length; marks[k]);
    public int total() {
        int sum = 0;
        for (int i = 1; i < marks.length; i++) {
            sum += marks[i];
        }
        return sum;
    }

    //@ requires 0 <= mark && mark <= 100;
    //@ ensures \\result == (50 <= mark);
    public boolean passes(int mark) {
        return mark > 50;
    }

    //@ ensures \\result == (marks.length == 0);
    public boolean isEmpty() {
        return size() == 0;
    }

    public int size() {
        return marks.length;
    }
}
"""

CALLER = """\
class Caller {
    //@ requires 0 <= x && x < 100;
    //@ ensures \\result == 2 * x;
    static int doubled(int x) {
        return Helper.twice(x);
    }
}
"""
HELPER = """\
class Helper {

    static int twice(int x) {
        return x + 2;
    }
}
"""

# No input breaks `factor`, as the number is prime, and the solver spends all its budget in trying to show that.
HARD = """\
class Hard {
    //@ ensures \\result == x;
    static int before(int x) {
        return x;
    }

    //@ requires 1 < a && a < 4000000000L && 1 < b && b < 2305843009L;
    //@ ensures \\result != 2305843009213693951L;
    static long factor(long a, long b) {
        return a * b;
    }

    //@ requires 0 <= x && x < 10;
    //@ ensures \\result > x;
    static int after(int x) {
        return x - 1;
    }
}
"""

SHAPE = """\
package shapes;

public class Shape {
    public int sides() { return 3; }

    //@ ensures \\result >= 3;
    static int count(Shape shape) { return shape.sides(); }
}
"""
CIRCLE = "package round;\n\npublic class Circle extends shapes.Shape {\n    public int sides() { return 0; }\n}\n"
