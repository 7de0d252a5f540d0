/** Where the JDK returns the receiver itself, or the literal `""`, so does the model: `==` can tell. */
final class String {
    char[] value;

    String() { value = new char[0]; }
    String(char[] chars) { value = chars.clone(); }
    String(char[] chars, int from, int count) { value = part(chars, from, count); }
    private String(char[] chars, boolean areOurs) { value = chars; }
    String(String other) { value = other.value; }
    String(StringBuilder builder) { value = builder.text.value; }
    String(StringBuffer buffer) { value = buffer.text.value; }

    int length() { return value.length; }
    boolean isEmpty() { return value.length == 0; }
    char[] toCharArray() { return value.clone(); }
    String toString() { return this; }
    java.util.stream.IntStream chars() { return java.util.stream.IntStream.range(0, length()).map(i -> value[i]); }

    char charAt(int index) {
        if (index < 0 || index >= value.length) throw new StringIndexOutOfBoundsException();
        return value[index];
    }

    int codePointAt(int index) {
        assert charAt(index) < Character.MIN_SURROGATE || charAt(index) > Character.MAX_SURROGATE;
        return value[index];
    }

    // Comparing

    /*@ pure @*/ boolean equals(Object other) {
        return other instanceof String text && value.length == text.value.length && startsWith(text, 0);
    }

    boolean equalsIgnoreCase(String other) {
        if (other == null || value.length != other.value.length) return false;
        for (int i = 0; i < value.length; i++) {
            if (Character.toLowerCase(value[i]) != Character.toLowerCase(other.value[i])) return false;
        }
        return true;
    }

    /*@ pure @*/ int compareTo(String other) {
        char[] others = other.value;
        for (int i = 0; i < value.length && i < others.length; i++) {
            if (value[i] != others[i]) return value[i] - others[i];
        }
        return value.length - others.length;
    }

    int compareToIgnoreCase(String other) {
        char[] others = other.value;
        for (int i = 0; i < value.length && i < others.length; i++) {
            int difference = Character.toLowerCase(value[i]) - Character.toLowerCase(others[i]);
            if (difference != 0) return difference;
        }
        return value.length - others.length;
    }

    boolean contentEquals(CharSequence other) { return equals(other.toString()); }

    int hashCode() {
        int hash = 0;
        for (char c : value) hash = 31 * hash + c;
        return hash;
    }

    // Searching

    boolean contains(CharSequence part) { return indexOf(part.toString()) >= 0; }
    boolean startsWith(String prefix) { return startsWith(prefix, 0); }
    boolean endsWith(String suffix) { return startsWith(suffix, value.length - suffix.value.length); }

    boolean startsWith(String prefix, int at) {
        if (at < 0 || at > value.length - prefix.value.length) return false;
        for (int i = 0; i < prefix.value.length; i++) if (value[at + i] != prefix.value[i]) return false;
        return true;
    }

    int indexOf(int c) { return indexOf(c, 0); }

    int indexOf(int c, int from) {
        assert c <= Character.MAX_VALUE;
        for (int i = Math.max(from, 0); i < value.length; i++) if (value[i] == c) return i;
        return -1;
    }

    int lastIndexOf(int c) { return lastIndexOf(c, value.length); }

    int lastIndexOf(int c, int from) {
        assert c <= Character.MAX_VALUE;
        for (int i = Math.min(from, value.length - 1); i >= 0; i--) if (value[i] == c) return i;
        return -1;
    }

    int indexOf(String part) { return indexOf(part, 0); }

    int indexOf(String part, int from) {
        int last = value.length - part.value.length;
        for (int i = Math.min(Math.max(from, 0), value.length); i <= last; i++) if (startsWith(part, i)) return i;
        return -1;
    }

    int lastIndexOf(String part) { return lastIndexOf(part, value.length); }

    int lastIndexOf(String part, int from) {
        for (int i = Math.min(from, value.length - part.value.length); i >= 0; i--) if (startsWith(part, i)) return i;
        return -1;
    }

    boolean isBlank() {
        for (char c : value) if (!Character.isWhitespace(c)) return false;
        return true;
    }

    // Regular expressions

    boolean matches(String regex) { return java.util.regex.Pattern.matches(regex, this); }

    String replaceAll(String regex, String by) {
        return java.util.regex.Pattern.compile(regex).matcher(this).replaceAll(by);
    }

    String replaceFirst(String regex, String by) {
        return java.util.regex.Pattern.compile(regex).matcher(this).replaceFirst(by);
    }

    String[] split(String regex) { return split(regex, 0); }

    /** A separator of one plain character needs no matcher, so the solver can follow it. */
    String[] split(String regex, int limit) {
        int length = regex.length();
        boolean isEscaped = length == 2 && regex.value[0] == '\\';
        if (length != 1 && !isEscaped || isOperator(regex.value[length - 1]) != isEscaped) {
            return java.util.regex.Pattern.compile(regex).split(this, limit);
        }
        String[] parts = new String[value.length + 1];
        int count = 0;
        int from = 0;
        for (int i = 0; i < value.length && (limit <= 0 || count < limit - 1); i++) {
            if (value[i] == regex.value[length - 1]) {
                parts[count++] = substring(from, i);
                from = i + 1;
            }
        }
        return withLastPart(parts, count, from, limit);
    }

    private static boolean isOperator(char c) {
        return c == '.' || c == '|' || c == '$' || c == '^' || c == '?' || c == '[' || c == '{' || c == '\\'
            || '(' <= c && c <= '+' || Character.MIN_SURROGATE <= c && c <= Character.MAX_SURROGATE;
    }

    private String[] withLastPart(String[] parts, int count, int from, int limit) {
        parts[count++] = substring(from);
        while (limit == 0 && from > 0 && count > 0 && parts[count - 1].isEmpty()) count--;
        return Arrays.copyOf(parts, count);
    }

    // Making other strings

    static String format(String format, Object... values) { return Formats.format(format, values); }
    String formatted(Object... values) { return Formats.format(this, values); }
    CharSequence subSequence(int from, int to) { return substring(from, to); }
    String strip() { return isEmpty() ? "" : stripLeading().stripTrailing(); }

    String stripLeading() {
        int from = 0;
        while (from < value.length && Character.isWhitespace(value[from])) from++;
        return substring(from);
    }

    String stripTrailing() {
        int to = value.length;
        while (to > 0 && Character.isWhitespace(value[to - 1])) to--;
        return substring(0, to);
    }

    static String join(CharSequence separator, CharSequence... parts) {
        String between = separator.toString();
        String result = new String();
        for (int i = 0; i < parts.length; i++) result = (i == 0 ? result : result + between) + parts[i];
        return result;
    }

    static String join(CharSequence separator, Iterable<? extends CharSequence> parts) {
        String between = separator.toString();
        String result = null;
        for (CharSequence each : parts) result = (result == null ? "" : result + between) + each;
        return result == null ? new String() : result;
    }

    String concat(String other) { return other.isEmpty() ? this : plus(this, other); }
    String substring(int from) { return substring(from, value.length); }

    String substring(int from, int to) {
        checkRange(from, to);
        if (from == 0 && to == value.length) return this;
        return from == to ? "" : new String(Arrays.copyOfRange(value, from, to), true);
    }

    String trim() {
        int from = 0;
        int to = value.length;
        while (from < to && value[from] <= ' ') from++;
        while (from < to && value[to - 1] <= ' ') to--;
        return substring(from, to);
    }

    String repeat(int count) {
        if (count < 0) throw new IllegalArgumentException();
        if (count == 1) return this;
        if (count == 0 || value.length == 0) return "";
        char[] chars = new char[(int) Math.min((long) count * value.length, Integer.MAX_VALUE)];
        for (int i = 0, at = 0; i < chars.length; i++, at = at + 1 == value.length ? 0 : at + 1) chars[i] = value[at];
        return new String(chars);
    }

    String replace(char old, char replacement) {
        char[] chars = value.clone();
        for (int i = 0; i < chars.length; i++) if (chars[i] == old) chars[i] = replacement;
        return withChars(chars);
    }

    String replace(CharSequence old, CharSequence replacement) {
        String removed = old.toString();
        String added = replacement.toString();
        if (removed.length() == 1 && removed.equals(added) || indexOf(removed) < 0) return this;
        String result = "";
        for (int i = 0; i <= value.length; ) {
            boolean isMatch = startsWith(removed, i);
            if (isMatch) result = result.concat(added);
            boolean keeps = !isMatch || removed.isEmpty();
            if (keeps && i < value.length) result = plus(result, valueOf(value[i]));
            i += keeps ? 1 : removed.length();
        }
        return result;
    }

    String toUpperCase() {
        char[] chars = value.clone();
        for (int i = 0; i < chars.length; i++) chars[i] = Character.toUpperCase(chars[i]);
        return withChars(chars);
    }

    String toLowerCase() {
        char[] chars = value.clone();
        for (int i = 0; i < chars.length; i++) chars[i] = Character.toLowerCase(chars[i]);
        return withChars(chars);
    }

    static String valueOf(Object object) { return object == null ? "null" : object.toString(); }
    static String valueOf(boolean b) { return b ? "true" : "false"; }
    static String valueOf(char c) { return new String(new char[] {c}, true); }
    static String valueOf(char[] chars) { return new String(chars); }
    static String valueOf(char[] chars, int from, int count) { return new String(chars, from, count); }
    static String copyValueOf(char[] chars) { return new String(chars); }
    static String valueOf(double number) { return Numerals.ofDouble(number); }
    static String valueOf(float number) { return Numerals.ofFloat(number); }
    static String valueOf(int number) { return valueOf((long) number); }

    static String valueOf(long number) {
        int length = number < 0 ? 2 : 1;
        for (long rest = number / 10; rest != 0; rest /= 10) length++;
        char[] digits = new char[length];
        for (long rest = number; length > 0; rest /= 10) digits[--length] = (char) ('0' + Math.abs(rest % 10));
        if (number < 0) digits[0] = '-';
        return new String(digits, true);
    }

    /** The operator `+`. Unlike `concat`, it takes null and always makes a new string. */
    private static String plus(String left, String right) {
        char[] first = (left == null ? "null" : left).value;
        char[] second = (right == null ? "null" : right).value;
        char[] both = new char[first.length + second.length];
        copyIntoNew(first, 0, both, 0, first.length);
        copyIntoNew(second, 0, both, first.length, second.length);
        return new String(both, true);
    }

    private static native void copyIntoNew(char[] from, int start, char[] to, int at, int count);

    /** This string itself, if it has these characters. */
    private String withChars(char[] chars) { return Arrays.equals(chars, value) ? this : new String(chars); }

    private static char[] part(char[] chars, int from, int count) {
        if (count > chars.length - from || from < 0 || count < 0) throw new StringIndexOutOfBoundsException();
        return Arrays.copyOfRange(chars, from, from + count);
    }

    private void checkRange(int from, int to) {
        if (from < 0 || from > to || to > value.length) throw new StringIndexOutOfBoundsException();
    }
}
