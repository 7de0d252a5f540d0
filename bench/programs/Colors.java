public class Colors {
    //@ requires 0 <= red && red < 256 && 0 <= green && green < 256 && 0 <= blue && blue < 256;
    //@ ensures \result == red / 8 * 2048 + green / 4 * 32 + blue / 8;
    static int pack565(int red, int green, int blue) {
        int high = (red >> 3) << 11;
        int middle = (green >> 2) << 5; // BROKEN int middle = (green & 63) << 6;
        int low = blue >> 3; // BROKEN int low = blue & 31;
        return high | middle | low;
    }

    //@ requires 0 <= level && level < 256 && -300 <= change && change <= 300;
    //@ ensures \result == Math.max(0, Math.min(255, level + change));
    static int brighten(int level, int change) {
        int wanted = level + change;
        int floored = wanted < 0 ? 0 : wanted;
        int capped = floored > 255 ? 255 : floored; // BROKEN int capped = floored % 256;
        return capped;
    }
}
