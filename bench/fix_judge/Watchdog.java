package judge;

import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.Callable;

/** Ends a call that takes too much processor time. */
final class Watchdog {
    private static final Thread WORKER = Thread.currentThread();
    private static long deadline = Long.MAX_VALUE;

    @SuppressWarnings("deprecation")
    static void start() {
        Thread watcher = new Thread(() -> {
            while (true) {
                java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
                synchronized (Watchdog.class) {
                    if (millis() > deadline) {
                        deadline = Long.MAX_VALUE;
                        WORKER.stop();
                    }
                }
            }
        });
        watcher.setDaemon(true);
        watcher.start();
    }

    static long millis() {
        return ManagementFactory.getThreadMXBean().getThreadCpuTime(WORKER.getId()) / 1_000_000;
    }

    /** What the call returns or throws. */
    static Object run(long millis, Callable<Object> call) {
        try {
            try {
                setDeadline(millis() + millis);
                return call.call();
            } finally {
                setDeadline(Long.MAX_VALUE);
            }
        } catch (Throwable thrown) {
            return thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
        }
    }

    private static synchronized void setDeadline(long value) {
        deadline = value;
    }
}
