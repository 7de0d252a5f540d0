/** With one thread it differs from a `StringBuilder` only in name, so one of those makes each change. */
final class StringBuffer {
    String text;

    StringBuffer() { take(new StringBuilder()); }
    StringBuffer(String start) { take(new StringBuilder(start)); }
    StringBuffer(CharSequence start) { take(new StringBuilder(start)); }
    StringBuffer(int capacity) { take(new StringBuilder(capacity)); }

    int length() { return text.length(); }
    char charAt(int index) { return text.charAt(index); }
    int indexOf(String part) { return text.indexOf(part); }
    int indexOf(String part, int from) { return text.indexOf(part, from); }
    int lastIndexOf(String part) { return text.lastIndexOf(part); }
    /*@ pure @*/ int compareTo(StringBuffer other) { return text.compareTo(other.text); }
    String toString() { return builder().toString(); }
    String substring(int from) { return builder().substring(from); }
    String substring(int from, int to) { return builder().substring(from, to); }

    StringBuffer append(Object more) { return append(textOf(more)); }
    StringBuffer append(Element more) { return take(builder().append(more)); }
    StringBuffer append(char[] more) { return take(builder().append(more)); }
    StringBuffer append(CharSequence more) { return take(builder().append(more)); }
    StringBuffer append(String more) { return take(builder().append(more)); }
    StringBuffer append(StringBuffer more) { return take(builder().append(more)); }
    StringBuffer insert(int at, Object more) { return insert(at, textOf(more)); }
    StringBuffer insert(int at, Element more) { return take(builder().insert(at, more)); }
    StringBuffer insert(int at, String more) { return take(builder().insert(at, more)); }
    StringBuffer delete(int from, int to) { return take(builder().delete(from, to)); }
    StringBuffer replace(int from, int to, String by) { return take(builder().replace(from, to, by)); }
    StringBuffer deleteCharAt(int index) { return take(builder().deleteCharAt(index)); }
    StringBuffer reverse() { return take(builder().reverse()); }
    void setCharAt(int index, char c) { take(builder().deleteCharAt(index).insert(index, c)); }

    void setLength(int length) {
        StringBuilder changed = builder();
        changed.setLength(length);
        take(changed);
    }

    private StringBuilder builder() { return new StringBuilder(text); }

    /** Given itself as an `Object`, the JDK's goes on to give its old text. */
    private String textOf(Object more) {
        coverOnly(more != this);
        return String.valueOf(more);
    }

    private StringBuffer take(StringBuilder changed) {
        text = changed.text;
        return this;
    }

    private static native void coverOnly(boolean condition);
}
