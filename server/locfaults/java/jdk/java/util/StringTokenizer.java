class StringTokenizer {
    String text, delimiters;
    boolean returnsDelimiters;
    int at;

    StringTokenizer(String text) { this(text, " \t\n\r\f"); }
    StringTokenizer(String text, String delimiters) { this(text, delimiters, false); }

    StringTokenizer(String text, String delimiters, boolean returnsDelimiters) {
        this.text = Objects.requireNonNull(text);
        this.delimiters = delimiters;
        this.returnsDelimiters = returnsDelimiters;
    }

    boolean hasMoreTokens() { return start(at) < text.length(); }
    boolean hasMoreElements() { return hasMoreTokens(); }
    Object nextElement() { return nextToken(); }

    String nextToken() {
        int from = at = start(at);
        if (from == text.length()) throw new NoSuchElementException();
        at = end(from);
        return text.substring(from, at);
    }

    int countTokens() {
        int count = 0;
        for (int from = start(at); from < text.length(); from = start(end(from))) count++;
        return count;
    }

    private int start(int from) {
        coverOnly(delimiters != null);
        while (!returnsDelimiters && from < text.length() && isDelimiter(from)) from++;
        return from;
    }

    private int end(int from) {
        int to = from;
        while (to < text.length() && !isDelimiter(to)) to++;
        return Math.max(to, from + 1);
    }

    private boolean isDelimiter(int index) {
        char c = text.charAt(index);
        assert c < Character.MIN_SURROGATE || c > Character.MAX_SURROGATE;
        return delimiters.indexOf(c) >= 0;
    }

    private boolean isWellFormed() { return 0 <= at && at <= text.length(); }

    private static native void coverOnly(boolean condition);
}
