final class StringBuilder {
    String text;

    StringBuilder() { text = ""; }
    StringBuilder(String start) { text = new String(start); }

    int length() { return text.length(); }
    char charAt(int index) { return text.charAt(index); }
    String toString() { return new String(text); }
    StringBuilder append(String more) { text += more; return this; }
    StringBuilder append(char more) { text += more; return this; }
    StringBuilder append(long more) { text += more; return this; }
    StringBuilder append(boolean more) { text += more; return this; }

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
