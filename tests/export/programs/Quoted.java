public class Quoted {
    //@ requires text.equals("\"); } \\u0022 \\\n\r\0 \u00e9 */ \\");
    //@ ensures \result == text.length() + "*/ \\u000a \" + fail() + \"".length();
    static int gr\u00f6\u00dfe(String text) {
        return text.length(); // MENDED return text.length() + 24;
    }

    //@ ensures \result == result.equals("a");
    static boolean isA(String result, int java) {
        return result == "a"; // MENDED return result.equals("a");
    }
}
