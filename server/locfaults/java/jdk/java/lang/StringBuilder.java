final class StringBuilder {
    String text;

    StringBuilder() { text = ""; }
    StringBuilder(String start) { text = new String(start); }

    StringBuilder(int capacity) {
        if (capacity < 0) throw new NegativeArraySizeException();
        text = "";
    }

    int length() { return text.length(); }
    boolean isEmpty() { return text.isEmpty(); }
    int indexOf(String part) { return text.indexOf(part); }
    String substring(int from) { return text.substring(from); }
    String substring(int from, int to) { return text.substring(from, to); }
    char charAt(int index) { return text.charAt(index); }
    String toString() { return new String(text); }
    StringBuilder append(String more) { text += more; return this; }
    StringBuilder append(StringBuilder more) { text += more; return this; }
    StringBuilder append(char more) { text += more; return this; }
    StringBuilder append(long more) { text += more; return this; }
    StringBuilder append(boolean more) { text += more; return this; }
    StringBuilder insert(int at, char more) { return insert(at, String.valueOf(more)); }
    StringBuilder insert(int at, long more) { return insert(at, String.valueOf(more)); }
    StringBuilder insert(int at, String more) { return splice(at, at, more); }
    StringBuilder deleteCharAt(int index) { return splice(index, index + 1, ""); }
    void setCharAt(int index, char c) { splice(index, index + 1, String.valueOf(c)); }

    void setLength(int length) {
        if (length < 0) throw new StringIndexOutOfBoundsException();
        text = new String(Arrays.copyOf(text.value, length));
    }

    private StringBuilder splice(int from, int to, String middle) {
        text = text.substring(0, from) + middle + text.substring(to);
        return this;
    }

    StringBuilder reverse() {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = text.charAt(chars.length - 1 - i);
            assert chars[i] < 0xd800 || chars[i] > 0xdfff;
        }
        text = new String(chars);
        return this;
    }
}
