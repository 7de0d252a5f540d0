abstract class Reader {
    Reader() {}

    /** Hands all that is left to read over to a `BufferedReader`. */
    /*@ helper @*/ Scanner takeLines();
}
