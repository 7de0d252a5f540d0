final class Matcher {
    private static final int ANYWHERE = 0, AT_START = 1, WHOLE = 2;

    Pattern pattern;
    String text;
    /** The start and the end of each group of the last match. It is empty after a miss, and null before any search. */
    int[] marks;

    private Matcher() {}

    private static Matcher of(Pattern pattern, CharSequence text) {
        Matcher made = new Matcher();
        made.pattern = pattern;
        made.text = (text instanceof String ? text : changingText()).toString();
        return made;
    }

    boolean matches() { return search(0, WHOLE); }
    boolean lookingAt() { return search(0, AT_START); }
    int groupCount() { return known().groups; }
    String group() { return group(0); }
    String group(int group) { return start(group) < 0 ? null : text.substring(start(group), end(group)); }
    int start() { return start(0); }
    int start(int group) { return mark(group, 0); }
    int end() { return end(0); }
    int end(int group) { return mark(group, 1); }
    String replaceAll(String replacement) { return replace(replacement, true); }
    String replaceFirst(String replacement) { return replace(replacement, false); }

    boolean find() {
        if (marks == null) return search(0, ANYWHERE);
        if (marks.length == 0) return findAfterMiss();
        return search(marks[0] == marks[1] ? marks[1] + 1 : marks[1], ANYWHERE);
    }

    Matcher reset() {
        marks = null;
        return this;
    }

    /** A matcher that is an input has no pattern. */
    private Pattern known() { return pattern != null ? pattern : unknownPattern(); }

    private boolean search(int from, int mode) {
        marks = search(known().pattern, pattern.flags, text, from, mode);
        return marks.length > 0;
    }

    private int mark(int group, int side) {
        int groups = groupCount();
        if (marks == null || marks.length == 0) throw new IllegalStateException();
        if (group < 0 || group > groups) throw new IndexOutOfBoundsException();
        return marks[2 * group + side];
    }

    private String replace(String replacement, boolean isEach) {
        if (!isEach) Objects.requireNonNull(replacement);
        if (!reset().find()) return text;
        StringBuilder result = new StringBuilder();
        int from = 0;
        do {
            result.append(text.substring(from, start()));
            expand(replacement, result);
            from = end();
        } while (isEach && find());
        return result.append(text.substring(from)).toString();
    }

    private void expand(String replacement, StringBuilder result) {
        char[] chars = replacement.value;
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            if ((c == '\\' || c == '$') && ++i == chars.length) throw new IllegalArgumentException();
            if (c != '$') {
                result.append(chars[i]);
                continue;
            }
            int group = chars[i] == '{' ? namedGroup() : chars[i] - '0';
            if (!isDigit(group)) throw new IllegalArgumentException();
            while (i + 1 < chars.length && isDigit(chars[i + 1] - '0')) {
                if (10 * group + chars[i + 1] - '0' > groupCount()) break;
                group = 10 * group + chars[++i] - '0';
            }
            if (start(group) >= 0) result.append(group(group));
        }
    }

    private static boolean isDigit(int value) { return 0 <= value && value <= 9; }

    private static native int[] search(String pattern, int flags, String text, int from, int mode);

    // Not analyzed
    private static CharSequence changingText();
    private boolean findAfterMiss();
    private int namedGroup();
    private Pattern unknownPattern();
}
