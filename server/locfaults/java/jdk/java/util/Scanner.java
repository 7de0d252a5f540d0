/**
 * A scanner on a string reads it exactly. Any other gives any value, and throws only where the program reads what a
 * `hasNext` method has said is not there. So malformed input that the program never asks about is left out.
 */
final class Scanner {
    private static final int NOTHING = 0, LINE = 1, WORD = 2, DOUBLE = 3, LONG = 4, INT = 5;

    /** The string that it reads, if it reads one. */
    String text;
    /** The place in that string. Without one, it is 1 inside a line, and 0 at its start. -1 once it is closed. */
    int at;
    /** What is known to come next, and what is known not to. Each kind is a special case of those before it. */
    int present, absent;

    Scanner(java.io.InputStream source) { Objects.requireNonNull(source); }
    Scanner(String source) { text = Objects.requireNonNull(source); }

    boolean hasNextLine() { return has(LINE); }
    boolean hasNext() { return has(WORD); }
    boolean hasNextDouble() { return has(DOUBLE); }
    boolean hasNextLong() { return has(LONG); }
    boolean hasNextInt() { return has(INT); }
    void close() { setState(-1, NOTHING, NOTHING); }

    int nextInt() {
        require(INT);
        return text != null ? Integer.parseInt(takeWord()) : (int) taken(anyInt());
    }

    long nextLong() {
        require(LONG);
        if (text != null) return Long.parseLong(takeWord());
        long number = present == INT ? anyInt() : anyLong();
        //@ assume absent != INT || number < Integer.MIN_VALUE || number > Integer.MAX_VALUE;
        return taken(number);
    }

    double nextDouble() {
        require(DOUBLE);
        if (text != null) return Double.parseDouble(takeWord());
        double number = present > DOUBLE ? nextLong() : anyDouble();
        taken(0);
        return number;
    }

    String next() {
        require(WORD);
        if (text != null) return takeWord();
        String word = typed(true);
        taken(0);
        return word;
    }

    String nextLine() {
        require(LINE);
        if (text == null) {
            boolean isInside = at == 1;
            String line = absent == WORD ? "" : typed(false);
            if (isInside && !line.isEmpty()) line = " " + line;
            setState(0, NOTHING, absent == WORD ? WORD : NOTHING);
            return line;
        }
        int from = at, to = at;
        while (to < text.length() && ascii(to) != '\n' && ascii(to) != '\r') to++;
        setState(Math.min(to + (text.startsWith("\r\n", to) ? 2 : 1), text.length()), NOTHING, NOTHING);
        return part(from, to);
    }

    private boolean has(int kind) {
        if (at < 0) throw new IllegalStateException();
        if (text != null) return kind == LINE ? at < text.length() : isOfKind(part(wordStart(), wordEnd()), kind);
        if (kind <= present || absent != NOTHING && kind >= absent) return kind <= present;
        boolean answer = anyAnswer();
        setState(at, answer ? kind : present, answer ? absent : kind);
        return answer;
    }

    private void require(int kind) {
        if (at < 0) throw new IllegalStateException();
        if (text == null && (absent == NOTHING || kind < absent)) expectInput();
        else if (!has(kind)) {
            if (text != null) setState(wordStart(), NOTHING, NOTHING); // A read that fails has skipped the whitespace.
            if (kind <= WORD || !has(WORD)) throw new NoSuchElementException();
            throw new InputMismatchException();
        }
    }

    // Reading the environment

    private long taken(long number) {
        setState(1, NOTHING, NOTHING);
        return number;
    }

    /** It agrees with what the program has been told of it. What is known to be no number starts with a letter. */
    private String typed(boolean isWord) {
        if (present > WORD) return number();
        String typed = "";
        for (char c = anyCharacter(); c >= ' '; c = anyCharacter()) {
            //@ assume c != ' ' || !isWord;
            typed += c;
        }
        char first = typed.isEmpty() ? ' ' : typed.charAt(0);
        //@ assume first != ' ' || !isWord && present < WORD && absent == NOTHING;
        //@ assume absent == NOTHING || 'a' <= first && first <= 'z';
        return typed;
    }

    private String number() { return present == DOUBLE ? String.valueOf(anyDouble()) : String.valueOf(nextLong()); }

    // Reading a string

    private String takeWord() {
        int from = wordStart(), to = wordEnd();
        setState(to, NOTHING, NOTHING);
        return part(from, to);
    }

    private int wordStart() {
        int from = at;
        while (from < text.length() && Character.isWhitespace(text.charAt(from))) from++;
        return from;
    }

    private int wordEnd() {
        int to = wordStart();
        while (to < text.length() && !Character.isWhitespace(text.charAt(to))) to++;
        return to;
    }

    private char ascii(int index) {
        assert text.charAt(index) < 128;
        return text.charAt(index);
    }

    private String part(int from, int to) { return from == to ? "" : new String(text.substring(from, to)); }

    private static boolean isOfKind(String word, int kind) {
        if (kind == WORD || word.isEmpty()) return !word.isEmpty();
        if (word.indexOf(',') >= 0 || kind == DOUBLE && word.matches(".*[xXNI].*")) return unusualNumber();
        if (kind == DOUBLE) return word.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
        return kind == INT ? Numerals.fits(word, 10, Integer.MIN_VALUE, Integer.MAX_VALUE)
            : Numerals.fits(word, 10, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private native void setState(int at, int present, int absent);
    private native void expectInput();
    private native boolean anyAnswer();
    private native char anyCharacter();
    private native int anyInt();
    private native long anyLong();
    private native double anyDouble();

    // Not analyzed
    private static boolean unusualNumber();
}
