final class Pattern {
    String pattern;
    int flags;
    int groups;

    private Pattern() {}

    static Pattern compile(String pattern) { return compile(pattern, 0); }

    static Pattern compile(String pattern, int flags) {
        Pattern made = new Pattern();
        made.pattern = pattern;
        made.flags = flags;
        made.groups = countGroups(pattern, flags);
        if (made.groups < 0) throw new PatternSyntaxException("", "", 0);
        return made;
    }

    static boolean matches(String pattern, CharSequence text) { return compile(pattern).matcher(text).matches(); }

    static String quote(String text) { return "\\Q" + text.replace("\\E", "\\E\\\\E\\Q") + "\\E"; }

    String pattern() { return pattern; }
    String toString() { return pattern; }
    Matcher matcher(CharSequence text) { return Matcher.of(this, text); }
    String[] split(CharSequence text) { return split(text, 0); }

    String[] split(CharSequence given, int limit) {
        Matcher matcher = matcher(given);
        String text = matcher.text;
        String[] parts = new String[text.length() + 2];
        int count = 0;
        int from = 0;
        while ((limit <= 0 || count < limit - 1) && matcher.find()) {
            if (matcher.end() > 0) parts[count++] = text.substring(from, matcher.start());
            from = matcher.end();
        }
        return text.withLastPart(parts, count, from, limit);
    }

    private boolean isWellFormed() { return pattern != null && groups == countGroups(pattern, flags) && groups >= 0; }

    private static native int countGroups(String pattern, int flags);
}
