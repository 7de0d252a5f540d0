class StringReader {
    String text;
    boolean isTaken;

    StringReader(String text) { this.text = Objects.requireNonNull(text); }

    /*@ helper @*/ Scanner takeLines() {
        assert !isTaken;
        isTaken = true;
        return new Scanner(text);
    }
}
