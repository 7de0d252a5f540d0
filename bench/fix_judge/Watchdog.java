package judge;

import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;

/** Ends a call that takes too much processor time. Reading that clock can be slow, so only the watcher does it. */
final class Watchdog {
    private static final Thread WORKER = Thread.currentThread();
    private static volatile long millis;
    private static long allowed = Long.MAX_VALUE, started;
    private static boolean isNew;

    static void start() {
        Thread watcher = new Thread(() -> {
            while (true) {
                LockSupport.parkNanos(20_000_000);
                millis = ManagementFactory.getThreadMXBean().getThreadCpuTime(WORKER.getId()) / 1_000_000;
                check();
            }
        });
        watcher.setDaemon(true);
        watcher.start();
    }

    static long millis() {
        return millis;
    }

    /** What the call returns or throws. */
    static Object run(long most, Callable<Object> call) {
        try {
            try {
                allow(most);
                return call.call();
            } finally {
                allow(Long.MAX_VALUE);
            }
        } catch (Throwable thrown) {
            Thread.interrupted(); // Stopping a thread interrupts it too, which would close the next file that it reads.
            return thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
        }
    }

    private static synchronized void allow(long most) {
        allowed = most;
        isNew = true;
    }

    @SuppressWarnings("deprecation")
    private static synchronized void check() {
        if (isNew) started = millis;
        isNew = false;
        if (millis - started > allowed) {
            allowed = Long.MAX_VALUE;
            WORKER.stop();
        }
    }
}
