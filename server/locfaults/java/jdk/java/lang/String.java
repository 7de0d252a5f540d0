final class String implements Comparable<String> {
    char[] value;

    String() { value = new char[0]; }
    String(char[] chars) { value = chars.clone(); }
    String(String other) { value = other.value; }

    int length() { return value.length; }
    boolean isEmpty() { return value.length == 0; }
    char[] toCharArray() { return value.clone(); }
    String toString() { return this; }

    char charAt(int index) {
        if (index < 0 || index >= value.length) throw new StringIndexOutOfBoundsException();
        return value[index];
    }

    boolean equals(Object other) {
        return other instanceof String text && value.length == text.value.length && startsWith(text);
    }

    int compareTo(String other) {
        for (int i = 0; i < value.length && i < other.value.length; i++) {
            if (value[i] != other.value[i]) return value[i] - other.value[i];
        }
        return value.length - other.value.length;
    }

    int hashCode() {
        int hash = 0;
        for (char c : value) hash = 31 * hash + c;
        return hash;
    }

    boolean startsWith(String prefix) { return startsWith(prefix, 0); }
    boolean endsWith(String suffix) { return startsWith(suffix, value.length - suffix.value.length); }
    boolean contains(String part) { return indexOf(part) >= 0; }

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

    int lastIndexOf(int c) {
        assert c <= Character.MAX_VALUE;
        for (int i = value.length - 1; i >= 0; i--) if (value[i] == c) return i;
        return -1;
    }

    int indexOf(String part) { return indexOf(part, 0); }

    int indexOf(String part, int from) {
        int last = value.length - part.value.length;
        for (int i = Math.min(Math.max(from, 0), value.length); i <= last; i++) if (startsWith(part, i)) return i;
        return -1;
    }

    int lastIndexOf(String part) {
        for (int i = value.length - part.value.length; i >= 0; i--) if (startsWith(part, i)) return i;
        return -1;
    }

    boolean isBlank() {
        for (char c : value) if (!Character.isWhitespace(c)) return false;
        return true;
    }

    String repeat(int count) {
        if (count < 0) throw new IllegalArgumentException();
        String result = "";
        for (int i = 0; i < count; i++) result = result.concat(this);
        return result;
    }

    String substring(int from) { return substring(from, value.length); }

    String substring(int from, int to) {
        if (from < 0 || from > to || to > value.length) throw new StringIndexOutOfBoundsException();
        return from == 0 && to == value.length ? this : new String(Arrays.copyOfRange(value, from, to));
    }

    String trim() {
        int from = 0;
        int to = value.length;
        while (from < to && value[from] <= ' ') from++;
        while (from < to && value[to - 1] <= ' ') to--;
        return substring(from, to);
    }

    String replace(char old, char replacement) {
        if (old == replacement || indexOf(old) < 0) return this;
        String result = new String(value);
        for (int i = 0; i < value.length; i++) if (value[i] == old) result.value[i] = replacement;
        return result;
    }

    String replace(String old, String replacement) {
        Objects.requireNonNull(replacement);
        String result = "";
        for (int i = 0; i <= value.length; ) {
            boolean isMatch = startsWith(old, i);
            if (isMatch) result += replacement;
            boolean keeps = !isMatch || old.isEmpty();
            if (keeps && i < value.length) result += value[i];
            i += keeps ? 1 : old.length();
        }
        return result;
    }

    String toUpperCase() {
        String result = new String(value);
        for (int i = 0; i < value.length; i++) result.value[i] = Character.toUpperCase(value[i]);
        return result;
    }

    String toLowerCase() {
        String result = new String(value);
        for (int i = 0; i < value.length; i++) result.value[i] = Character.toLowerCase(value[i]);
        return result;
    }

    boolean equalsIgnoreCase(String other) { return other != null && toLowerCase().equals(other.toLowerCase()); }
    String concat(String other) { return other.isEmpty() ? this : plus(this, other); }

    /** The operator `+`. */
    private static String plus(String left, String right) {
        char[] first = valueOf(left).value;
        char[] second = valueOf(right).value;
        char[] both = new char[first.length + second.length];
        for (int i = 0; i < first.length; i++) both[i] = first[i];
        for (int i = 0; i < second.length; i++) both[first.length + i] = second[i];
        return new String(both);
    }

    static String valueOf(String text) { return text == null ? "null" : text; }
    static String valueOf(boolean b) { return b ? "true" : "false"; }
    static String valueOf(char c) { return new String(new char[] {c}); }
    static String valueOf(char[] chars) { return new String(chars); }

    static String valueOf(long number) {
        int length = number < 0 ? 2 : 1;
        for (long rest = number / 10; rest != 0; rest /= 10) length++;
        char[] digits = new char[length];
        for (long rest = number; length > 0; rest /= 10) digits[--length] = (char) ('0' + Math.abs(rest % 10));
        if (number < 0) digits[0] = '-';
        return new String(digits);
    }
}
