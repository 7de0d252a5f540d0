/** Letters, digits and spaces are known for ASCII only. */
final class Character {
    char value;

    private Character() {}

    static Character valueOf(char a) {
        Character box = new Character();
        box.value = a;
        return box;
    }

    char charValue() { return value; }
    int hashCode() { return hashCode(value); }
    String toString() { return String.valueOf(value); }
    /*@ pure @*/ int compareTo(Character other) { return compare(value, other.value); }
    /*@ pure @*/ boolean equals(Object other) { return other instanceof Character box && value == box.value; }

    static String toString(char a) { return String.valueOf(a); }
    static int hashCode(char a) { return a; }
    static int compare(char a, char b) { return a - b; }

    static boolean isDigit(char c) { assert c < 128; return '0' <= c && c <= '9'; }
    static boolean isUpperCase(char c) { assert c < 128; return 'A' <= c && c <= 'Z'; }
    static boolean isLowerCase(char c) { assert c < 128; return 'a' <= c && c <= 'z'; }
    static boolean isWhitespace(char c) { assert c < 128; return 9 <= c && c <= 13 || 28 <= c && c <= 32; }
    static boolean isLetter(char c) { return isUpperCase(c) || isLowerCase(c); }
    static boolean isLetterOrDigit(char c) { return isLetter(c) || isDigit(c); }
    static boolean isAlphabetic(int c) { assert c < 128; return c >= 0 && isLetter((char) c); }
    static int getNumericValue(char c) { return isDigit(c) ? c - '0' : isLetter(c) ? toLowerCase(c) - 'a' + 10 : -1; }
    static boolean isSpaceChar(char c) { assert c < 128; return c == ' '; }
    static boolean isDigit(int c) { return isDigit(narrow(c)); }
    static boolean isLetter(int c) { return isLetter(narrow(c)); }
    static boolean isLetterOrDigit(int c) { return isLetterOrDigit(narrow(c)); }
    static boolean isUpperCase(int c) { return isUpperCase(narrow(c)); }
    static boolean isLowerCase(int c) { return isLowerCase(narrow(c)); }
    static boolean isWhitespace(int c) { return isWhitespace(narrow(c)); }
    static int toUpperCase(int c) { return c < 0 ? c : toUpperCase(narrow(c)); }
    static int toLowerCase(int c) { return c < 0 ? c : toLowerCase(narrow(c)); }
    static char toUpperCase(char c) { return isLowerCase(c) ? (char) (c - 32) : c; }
    static char toLowerCase(char c) { return isUpperCase(c) ? (char) (c + 32) : c; }

    static int digit(char c, int radix) {
        if (radix < MIN_RADIX || radix > MAX_RADIX) return -1;
        int value = getNumericValue(c);
        return value < radix ? value : -1;
    }

    static char forDigit(int digit, int radix) {
        return MIN_RADIX <= radix && radix <= MAX_RADIX && 0 <= digit && digit < radix ? Numerals.digit(digit) : 0;
    }

    /** A negative number becomes the character 0, since neither is a letter, a digit or a space. */
    private static char narrow(int c) {
        assert c < 128;
        return (char) Math.max(c, 0);
    }
}
