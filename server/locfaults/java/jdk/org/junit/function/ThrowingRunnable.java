public interface ThrowingRunnable {
    void run() throws Throwable;
}
