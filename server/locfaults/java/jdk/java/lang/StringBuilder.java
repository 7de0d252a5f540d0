final class StringBuilder {
    String text;

    StringBuilder() { text = ""; }
    StringBuilder(String start) { text = Objects.requireNonNull(start); }
    StringBuilder(CharSequence start) { text = start.toString(); }

    StringBuilder(int capacity) {
        if (capacity < 0) throw new NegativeArraySizeException();
        text = "";
    }

    int length() { return text.length(); }
    char charAt(int index) { return text.charAt(index); }
    int indexOf(String part) { return text.indexOf(part); }
    int indexOf(String part, int from) { return text.indexOf(part, from); }
    int lastIndexOf(String part) { return text.lastIndexOf(part); }
    /*@ pure @*/ int compareTo(StringBuilder other) { return text.compareTo(other.text); }
    String toString() { return copy(text); }
    String substring(int from) { return copy(text.substring(from)); }
    String substring(int from, int to) { return copy(text.substring(from, to)); }

    StringBuilder append(Element more) { return append(String.valueOf(more)); }
    StringBuilder append(char[] more) { return append(String.valueOf(more)); }
    StringBuilder append(CharSequence more) { return append(String.valueOf(more)); }
    StringBuilder append(StringBuffer more) { return append(String.valueOf(more)); }

    StringBuilder append(String more) {
        text = String.plus(text, more);
        return this;
    }

    StringBuilder insert(int at, Element more) { return insert(at, String.valueOf(more)); }
    StringBuilder insert(int at, String more) { return splice(at, at, more == null ? "null" : more); }
    StringBuilder delete(int from, int to) { return replace(from, to, ""); }
    StringBuilder replace(int from, int to, String by) { return splice(from, Math.min(to, length()), by); }
    StringBuilder deleteCharAt(int index) { return splice(index, index + 1, ""); }

    void setCharAt(int index, char c) {
        text.checkRange(index, index + 1);
        char[] chars = text.toCharArray();
        chars[index] = c;
        text = new String(chars);
    }

    void setLength(int length) {
        if (length < 0) throw new StringIndexOutOfBoundsException();
        text = new String(Arrays.copyOf(text.value, length));
    }

    /** The JDK keeps the two halves of a surrogate pair in their order, which is not modelled. */
    StringBuilder reverse() {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = text.value[chars.length - 1 - i];
            assert chars[i] < 0xd800 || chars[i] > 0xdfff;
        }
        text = new String(chars);
        return this;
    }

    private StringBuilder splice(int from, int to, String middle) {
        text.checkRange(from, to);
        char[] old = text.value;
        int end = from + middle.length();
        char[] chars = new char[end + old.length - to];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = i < from ? old[i] : i < end ? middle.value[i - from] : old[i - end + to];
        }
        text = new String(chars);
        return this;
    }

    /** A builder hands out no string that it was given. */
    private static String copy(String part) { return part.isEmpty() ? "" : new String(part); }
}
