import java.util.*;

/** Promotions, boxing and constant expressions. */
class Numbers {
    static final int WRAPPED = Integer.MAX_VALUE + 1, SHIFTED = -17 >>> 28 << 33, QUOTIENT = -7 / 2 * 2 + -7 % 2;
    static final long WIDE = 1L << 65 | 0xFFFFFFFF & ~0L >>> 1;
    static final char LETTER = 'a' + 2;
    static final byte NARROWED = (byte) (int) 1e10;
    static final float ROUNDED = 16777217 + 0.1f * 3, TIE = 1.00000017881393432617187499f;
    static final double ODD = 0.0 / 0, SIGNED = -0.0 * 1 % 2, ENDLESS = -1 / 0.0;
    static final String TEXT = "n" + LETTER + 1 + true + 2.5 + 0.1f + (char) (LETTER + 1) + (WRAPPED < 0 ? "a" : "b");
    static final boolean SAME = "ab" == "a" + "b" && ODD != ODD ^ 1 > 2L;
    static final Integer BOXED = 1;
    final int own = 3;

    void promotions(byte b, char c, Short s, Long l, float f, Character k, boolean flag, List<Integer> list, int[][] grid) {
        final int local = own + Numbers.WRAPPED;
        var all = List.of(b + c, -s, l >> b, b << l, f * l, ~k, flag ? b : s, flag ? c : 0, flag ? c : local, flag ? k : b);
        var mixed = Arrays.asList(flag ? 1 : 2.0, flag ? null : 0, flag ? s : "s", flag ? BOXED : l, this.own);
        b += 1.5;
        k++;
        grid[c][b] >>>= l;
        Byte small = 'a';
        list.remove(c);
        list.remove(BOXED);
        new StringBuilder().append(b).append(k).append(s).append(c + 1).append(new char[] {65}).append(grid.clone().length);
        long far = (long) k + (int) (Object) 1 + Math.round(f) + Math.max(b, l);
    }
}
