class StringReader {
    String text;
    boolean isTaken;

    StringReader(String text) { this.text = Objects.requireNonNull(text); }

    /*@ helper @*/ Scanner takeLines() {
        coverOnly(!isTaken);
        isTaken = true;
        return new Scanner(text);
    }

    private static native void coverOnly(boolean condition);
}
