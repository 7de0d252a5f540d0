/** It reads a string exactly. From a stream it gives any lines, as a `Scanner` does, and the stream may end. */
class BufferedReader {
    Scanner lines;

    BufferedReader(Reader source) { lines = source.takeLines(); }

    BufferedReader(Reader source, int size) {
        this(source);
        if (size <= 0) throw new IllegalArgumentException();
    }

    String readLine() throws IOException {
        if (lines.at < 0) throw new IOException();
        return lines.hasNextLine() ? lines.nextLine() : null;
    }

    void close() throws IOException { lines.close(); }
}
