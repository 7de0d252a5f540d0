/** `String.format`, in a locale that writes 1,234.5 and on a system whose lines end in a line feed. */
final class Formats {
    private static final int LEFT = 1, ZEROS = 2, PLUS = 4, SPACE = 8, GROUPS = 16, PARENTHESES = 32, PREFIX = 64;

    static String format(String format, Object[] values) {
        int[] parts = parse(format);
        if (parts.length == 1 && parts[0] == 0) throw new UnknownFormatConversionException("");
        if (parts.length == 1 && parts[0] == 1) throw new MissingFormatWidthException("");
        if (parts.length == 1) throw new IllegalFormatPrecisionException(0);
        String result = "";
        int from = 0;
        for (int i = 0; i < parts.length; i += 7) {
            char conversion = (char) parts[i + 2];
            int index = parts[i + 3], flags = parts[i + 4], width = parts[i + 5];
            String text = conversion == 'n' ? "\n" : "%";
            if (conversion != 'n' && conversion != '%') {
                if (index < 0 || values != null && index >= values.length) throw new MissingFormatArgumentException("");
                text = convert(values == null ? null : values[index], conversion, flags, width, parts[i + 6]);
            }
            if (conversion <= 'Z') text = text.toUpperCase();
            if (width > 0) text = (flags & LEFT) == 0 ? fill(' ', text, width) + text : text + fill(' ', text, width);
            result = result + format.substring(from, parts[i]) + text;
            from = parts[i + 1];
        }
        result += format.substring(from);
        return result.isEmpty() ? "" : result;
    }

    private static String convert(Object value, char conversion, int flags, int width, int precision) {
        int kind = conversion | 32;
        if (kind == 'b') return cut(String.valueOf(value instanceof Boolean truth ? truth : value != null), precision);
        if (value == null) return cut("null", precision);
        if (kind == 's') return cut(value instanceof Formattable ? formatTo() : value.toString(), precision);
        if (kind == 'c' && value instanceof Character c) return String.valueOf(c.value);
        if (kind == 'f' || kind == 'e') {
            if (value instanceof Double d) return floating(d.value, conversion, flags, width, precision);
            if (value instanceof Float f) return floating(f.value, conversion, flags, width, precision);
        } else if (value instanceof Integer i) return integer(i.value, 0xffffffffL, kind, flags, width);
        else if (value instanceof Long l && kind != 'c') return integer(l.value, -1, kind, flags, width);
        else if (value instanceof Short s) return integer(s.value, 0xffff, kind, flags, width);
        else if (value instanceof Byte b) return integer(b.value, 0xff, kind, flags, width);
        if (value instanceof java.math.BigInteger big && kind == 'd') {
            return signed(big.signum() < 0, big.abs().toString(), flags, width);
        }
        if (value instanceof java.math.BigInteger || value instanceof java.math.BigDecimal) return largeNumber();
        throw new IllegalFormatConversionException(conversion, null);
    }

    private static String integer(long number, long mask, int kind, int flags, int width) {
        if (kind == 'd') {
            String text = String.valueOf(number);
            return flags <= LEFT ? text : signed(number < 0, number < 0 ? text.substring(1) : text, flags, width);
        }
        if (kind == 'c') {
            if (number < 0 || number > Character.MAX_CODE_POINT) throw new IllegalFormatCodePointException(0);
            assert number <= Character.MAX_VALUE;
            return String.valueOf((char) number);
        }
        String prefix = (flags & PREFIX) == 0 ? "" : kind == 'x' ? "0x" : "0";
        return around(prefix, Numerals.unsigned(number & mask, kind == 'x' ? 4 : 3), "", flags, width);
    }

    private static String floating(double number, char conversion, int flags, int width, int precision) {
        if (number != number) return "NaN";
        boolean isNegative = Double.compare(number, 0) < 0;
        if (Double.isInfinite(number)) return signed(isNegative, "Infinity", flags & ~ZEROS & ~GROUPS, width);
        return signed(isNegative, decimal(number, conversion, precision < 0 ? 6 : precision), flags, width);
    }

    private static String signed(boolean isNegative, String digits, int flags, int width) {
        if ((flags & GROUPS) != 0) {
            int point = digits.indexOf('.');
            for (int at = (point < 0 ? digits.length() : point) - 3; at > 0; at -= 3) {
                digits = digits.substring(0, at) + "," + digits.substring(at);
            }
        }
        if (isNegative && (flags & PARENTHESES) != 0) return around("(", digits, ")", flags, width);
        String sign = isNegative ? "-" : (flags & PLUS) != 0 ? "+" : (flags & SPACE) != 0 ? " " : "";
        return around(sign, digits, "", flags, width);
    }

    private static String around(String before, String digits, String after, int flags, int width) {
        if ((flags & ZEROS) != 0) digits = fill('0', digits, width - before.length() - after.length()) + digits;
        return before + digits + after;
    }

    /** The padding that brings a text to this width. */
    private static String fill(char c, String text, int width) {
        char[] chars = new char[Math.max(width - text.length(), 0)];
        for (int i = 0; i < chars.length; i++) chars[i] = c;
        return new String(chars);
    }

    private static String cut(String text, int precision) {
        if (text == null) return nullText();
        return 0 <= precision && precision < text.length() ? text.substring(0, precision) : text;
    }

    private static native int[] parse(String format);
    private static native String decimal(double number, char conversion, int precision);

    // Not analyzed
    private static String formatTo();
    private static String largeNumber();
    private static String nullText();
}
