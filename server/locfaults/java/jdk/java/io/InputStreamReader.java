class InputStreamReader {
    InputStreamReader(InputStream source) { Objects.requireNonNull(source); }

    /*@ helper @*/ Scanner takeLines() { return new Scanner(System.in); }
}
