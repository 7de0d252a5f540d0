/** `lower/code/library/messages.py` fills these fields. What the JVM or the JDK throws has no known message. */
class Throwable {
    String message;
    Throwable cause;
    boolean hasKnownMessage, hasKnownCause;

    String getMessage() { return hasKnownMessage ? message : messageOfTheJdk(); }
    String getLocalizedMessage() { return getMessage(); }
    Throwable getCause() { return hasKnownCause ? cause : causeOfTheJdk(); }

    // Not analyzed
    private String messageOfTheJdk();
    private Throwable causeOfTheJdk();
}
