import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.PrintWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import javax.tools.*;
import org.junit.platform.launcher.core.*;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/**
 * Compiles and runs many exported tests in one JVM. junit_runs.py writes the folders and reads the report.
 *
 * <p>Each folder has the sources of one program in `code`, and its tests in `tests`. Programs are compiled apart, since
 * they may have classes of one name, and each test has its own class loader, so that it finds the static fields fresh.
 */
public class Runner {
    static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    static final StandardJavaFileManager FILES = COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8);
    static PrintWriter report;

    /** Takes the report's path, and a list with a folder, a test class and whether the test may hang on each line. */
    public static void main(String[] arguments) throws Exception {
        report = new PrintWriter(arguments[0], StandardCharsets.UTF_8);
        var compiled = new HashMap<Path, Boolean>();
        var hanging = new ArrayList<Callable<Object>>();
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            String[] words = line.split("\t");
            Path folder = Path.of(words[0]);
            if (!compiled.containsKey(folder)) {
                compiled.put(folder, compile(folder));
            }
            Callable<Object> test = () -> run(folder, words[1]);
            if (compiled.get(folder) && words[2].equals("hangs")) {
                hanging.add(test);
            } else if (compiled.get(folder)) {
                test.call();
            }
        }
        // These leave their threads spinning, so they come last, and wait for their timeouts together.
        for (Future<Object> each : Executors.newCachedThreadPool().invokeAll(hanging)) {
            each.get();
        }
        report.close();
        Runtime.getRuntime().halt(0);
    }

    static boolean compile(Path folder) throws Exception {
        var sources = new ArrayList<JavaFileObject>();
        try (var paths = Files.walk(folder)) {
            for (Path path : paths.filter(Files::isRegularFile).sorted().toList()) {
                sources.add(source(path));
            }
        }
        FILES.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(folder));
        var found = new DiagnosticCollector<JavaFileObject>();
        boolean compiles = COMPILER.getTask(null, FILES, found, List.of("-proc:none"), null, sources).call();
        for (var each : found.getDiagnostics()) {
            if (each.getKind() == Diagnostic.Kind.ERROR) {
                write("error", folder, Path.of(each.getSource().toUri()).getParent().getFileName(), each);
            }
        }
        return compiles;
    }

    /** A fixture's public class need not have the name of its file. */
    static JavaFileObject source(Path path) throws Exception {
        String text = Files.readString(path);
        return new SimpleJavaFileObject(path.toUri(), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoresErrors) {
                return text;
            }

            @Override
            public boolean isNameCompatible(String name, Kind kind) {
                return !name.endsWith("-info");
            }
        };
    }

    static Object run(Path folder, String name) throws Exception {
        var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()});
        var request = LauncherDiscoveryRequestBuilder.request().selectors(selectClass(loader.loadClass(name))).build();
        var listener = new SummaryGeneratingListener();
        LauncherFactory.create().execute(request, listener);
        if (listener.getSummary().getTestsSucceededCount() == 1) {
            write("passed", folder, name);
        }
        for (var failure : listener.getSummary().getFailures()) {
            Throwable thrown = failure.getException();
            var frames = new StringJoiner(" ");
            for (Throwable each = thrown; each != null; each = each.getCause()) {
                for (StackTraceElement frame : each.getStackTrace()) {
                    frames.add(frame.getFileName() + ":" + frame.getLineNumber());
                }
            }
            write("failed", folder, name, thrown.getClass().getName(), thrown.getMessage(), frames);
        }
        return null;
    }

    static synchronized void write(Object... words) {
        var line = new StringJoiner("\t");
        for (Object each : words) {
            line.add(String.valueOf(each).replaceAll("[\t\r\n]", " "));
        }
        report.println(line);
    }
}
