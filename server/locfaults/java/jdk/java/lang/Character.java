/** Classes of characters are known for ASCII only. An `assert` in this library is a bound: it cuts the run short. */
final class Character implements Comparable<Character> {
    static final char MIN_VALUE = 0;
    static final char MAX_VALUE = 0xffff;
    static final int SIZE = 16;

    char value;

    char charValue() { return value; }
    int hashCode() { return value; }
    int compareTo(Character other) { return compare(value, other.value); }
    boolean equals(Object other) { return other instanceof Character box && value == box.value; }
    String toString() { return String.valueOf(value); }

    static Character valueOf(char a) { return a; }
    static int compare(char a, char b) { return a - b; }
    static String toString(char c) { return String.valueOf(c); }
    static boolean isDigit(char c) { assert c < 128; return '0' <= c && c <= '9'; }
    static boolean isUpperCase(char c) { assert c < 128; return 'A' <= c && c <= 'Z'; }
    static boolean isLowerCase(char c) { assert c < 128; return 'a' <= c && c <= 'z'; }
    static boolean isWhitespace(char c) { assert c < 128; return 9 <= c && c <= 13 || 28 <= c && c <= 32; }
    static boolean isLetter(char c) { return isUpperCase(c) || isLowerCase(c); }
    static boolean isLetterOrDigit(char c) { return isLetter(c) || isDigit(c); }
    static boolean isAlphabetic(char c) { return isLetter(c); }
    static int getNumericValue(char c) { return isDigit(c) ? c - '0' : isLetter(c) ? toLowerCase(c) - 'a' + 10 : -1; }
    static char toUpperCase(char c) { return isLowerCase(c) ? (char) (c - 32) : c; }
    static char toLowerCase(char c) { return isUpperCase(c) ? (char) (c + 32) : c; }
}
