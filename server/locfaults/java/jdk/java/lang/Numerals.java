/** Numbers to text and back. */
final class Numerals {
    static long parse(String text, int radix, long least, long most) {
        long negated = negatedSize(text, radix, least, most);
        if (negated > 0) throw new NumberFormatException();
        return text.value[0] == '-' ? negated : -negated;
    }

    static boolean fits(String text, int radix, long least, long most) {
        return negatedSize(text, radix, least, most) <= 0;
    }

    /** Minus the number's absolute value, which always fits in a `long`, or 1 if the text is no number in the range. */
    private static long negatedSize(String text, int radix, long least, long most) {
        if (text == null || text.isEmpty() || radix < 2 || radix > 36) return 1;
        char[] chars = text.value;
        boolean isNegative = chars[0] == '-';
        long limit = isNegative ? least : -most;
        long sum = 0;
        for (int i = chars.length > 1 && (isNegative || chars[0] == '+') ? 1 : 0; i < chars.length; i++) {
            int digit = Character.digit(chars[i], radix);
            if (digit < 0 || sum < limit / radix || sum * radix < limit + digit) return 1;
            sum = sum * radix - digit;
        }
        return sum;
    }

    static String signed(long number, int radix) {
        if (radix < 2 || radix > 36) radix = 10;
        int length = number < 0 ? 2 : 1;
        for (long rest = number / radix; rest != 0; rest /= radix) length++;
        char[] digits = new char[length];
        for (long rest = number; length > 0; rest /= radix) digits[--length] = digit((int) Math.abs(rest % radix));
        if (number < 0) digits[0] = '-';
        return new String(digits);
    }

    /** Each digit stands for so many bits. */
    static String unsigned(long number, int bits) {
        int length = 1;
        for (long rest = number >>> bits; rest != 0; rest >>>= bits) length++;
        char[] digits = new char[length];
        for (long rest = number; length > 0; rest >>>= bits) digits[--length] = digit((int) rest & (1 << bits) - 1);
        return new String(digits);
    }

    static char digit(int value) { return (char) (value < 10 ? '0' + value : 'a' + value - 10); }

    static String checkDecimal(String text) {
        if (!isDecimal(text)) throw new NumberFormatException();
        return text;
    }

    static native String ofDouble(double number);
    static native String ofFloat(float number);
    static native double toDouble(String text);
    static native float toFloat(String text);
    private static native boolean isDecimal(String text);
}
