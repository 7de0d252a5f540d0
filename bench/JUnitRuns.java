import java.io.*;
import java.net.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;
import javax.tools.ToolProvider;
import org.jacoco.core.analysis.*;
import org.jacoco.core.data.*;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.runtime.*;
import org.junit.platform.engine.*;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.*;
import org.junit.platform.launcher.core.*;

/**
 * Compiles Maven layouts and runs their tests with JUnit, under JaCoCo, all in one JVM. See maven_layouts.py.
 *
 * The arguments are the seconds that a test may take, a scratch folder, and the layouts. The output has a line for each
 * test and then one for its layout, with tabs between the fields. It stops endless tests, which needs a JDK before 20.
 */
public class JUnitRuns {
    static final PrintStream OUT = System.out;
    static final Launcher LAUNCHER = LauncherFactory.create();
    static final RuntimeData PROBES = new RuntimeData();
    static final IRuntime RUNTIME = new LoggerRuntime();

    public static void main(String[] arguments) throws Exception {
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        RUNTIME.startup(PROBES);
        for (int i = 2; i < arguments.length; i++) {
            long start = System.nanoTime();
            Path classes = Files.createTempDirectory(Path.of(arguments[1]), "classes");
            boolean compiles = run(Path.of(arguments[i]), classes, (long) (1000 * Double.parseDouble(arguments[0])));
            OUT.println(String.join("\t", "layout", arguments[i], "" + compiles, "" + (System.nanoTime() - start) / 1e9));
        }
        System.exit(0);
    }

    static boolean run(Path layout, Path classes, long limit) throws Exception {
        Path main = classes.resolve("main"), tests = classes.resolve("test");
        if (!compile(layout.resolve("src/main"), main, main) || !compile(layout.resolve("src/test"), tests, main)) return false;
        List<byte[]> originals = new ArrayList<>();
        for (Path file : files(main, ".class")) {
            originals.add(Files.readAllBytes(file));
            Files.write(file, new Instrumenter(RUNTIME).instrument(Files.readAllBytes(file), file.toString()));
        }
        try (URLClassLoader loader = new URLClassLoader(new URL[] {main.toUri().toURL(), tests.toUri().toURL()})) {
            loader.setDefaultAssertionStatus(true);
            Thread.currentThread().setContextClassLoader(loader);
            TestPlan plan = LAUNCHER.discover(request(DiscoverySelectors.selectClasspathRoots(Set.of(tests)).get(0)));
            for (TestIdentifier root : plan.getRoots()) {
                for (TestIdentifier test : plan.getDescendants(root)) {
                    if (!(test.getSource().orElse(null) instanceof MethodSource source)) continue;
                    String outcome = execute(test, limit), name = source.getClassName() + "." + source.getMethodName();
                    OUT.println(String.join("\t", "test", name, outcome, covered(originals)));
                }
            }
        }
        return true;
    }

    static boolean compile(Path sources, Path target, Path main) throws IOException {
        Files.createDirectories(target);
        String path = System.getProperty("java.class.path") + File.pathSeparator + main;
        Stream<String> flags = Stream.of("-nowarn", "-proc:none", "-encoding", "ISO-8859-1", "-cp", path, "-d", "" + target);
        String[] words = Stream.concat(flags, files(sources, ".java").stream().map(Path::toString)).toArray(String[]::new);
        return ToolProvider.getSystemJavaCompiler().run(null, null, OutputStream.nullOutputStream(), words) == 0;
    }

    static List<Path> files(Path folder, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(each -> each.toString().endsWith(ending)).sorted().toList();
        }
    }

    static LauncherDiscoveryRequest request(DiscoverySelector selector) {
        return LauncherDiscoveryRequestBuilder.request().selectors(selector).build();
    }

    /** A parameterized test fails if one of its cases does. JUnit leaves the thread of a test that timed out running. */
    @SuppressWarnings({"deprecation", "removal"})
    static String execute(TestIdentifier test, long limit) throws InterruptedException {
        Set<TestExecutionResult.Status> seen = Collections.synchronizedSet(new HashSet<>());
        TestExecutionListener listener = new TestExecutionListener() {
            @Override public void executionFinished(TestIdentifier done, TestExecutionResult result) {
                if (done.isTest() || result.getStatus() == TestExecutionResult.Status.FAILED) seen.add(result.getStatus());
            }
        };
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Thread thread = new Thread(() -> LAUNCHER.execute(request(DiscoverySelectors.selectUniqueId(test.getUniqueId())), listener));
        thread.setUncaughtExceptionHandler((dead, error) -> seen.add(TestExecutionResult.Status.FAILED));
        thread.start();
        thread.join(limit);
        boolean failed = thread.isAlive() || seen.contains(TestExecutionResult.Status.FAILED);
        String outcome = failed ? "failed" : seen.contains(TestExecutionResult.Status.SUCCESSFUL) ? "passed" : "skipped";
        for (Thread each : Thread.getAllStackTraces().keySet()) {
            if (before.contains(each)) continue;
            each.join(20);
            each.stop();
            each.join(limit);
        }
        return outcome;
    }

    /** The lines that have run since the last call, as `File.java:12`. */
    static String covered(List<byte[]> originals) throws IOException {
        ExecutionDataStore data = new ExecutionDataStore();
        PROBES.collect(data, new SessionInfoStore(), false);
        CoverageBuilder coverage = new CoverageBuilder();
        for (byte[] each : originals) new Analyzer(data, coverage).analyzeClass(each, "");
        PROBES.reset();
        List<String> lines = new ArrayList<>();
        for (ISourceFileCoverage file : coverage.getSourceFiles()) {
            for (int line = file.getFirstLine(); line <= file.getLastLine(); line++) {
                if (file.getLine(line).getInstructionCounter().getCoveredCount() > 0) lines.add(file.getName() + ":" + line);
            }
        }
        return String.join(" ", lines);
    }
}
