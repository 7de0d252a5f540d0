final class StringJoiner {
    String separator, prefix, suffix;
    /** The parts so far, with separators. */
    String joined;
    boolean hasParts;

    StringJoiner(CharSequence separator) { this(separator, "", ""); }

    StringJoiner(CharSequence separator, CharSequence prefix, CharSequence suffix) {
        this.separator = separator.toString();
        this.prefix = prefix.toString();
        this.suffix = suffix.toString();
        joined = "";
    }

    StringJoiner add(CharSequence part) {
        joined = (hasParts ? joined + separator : "") + part;
        hasParts = true;
        return this;
    }

    int length() { return toString().length(); }
    String toString() { return prefix + (hasParts ? joined : "") + suffix; }
}
