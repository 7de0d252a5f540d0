package judge;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.*;
import java.util.function.Supplier;

/** For each line of its input, says whether a fixed program agrees with its author's. fix_judge.py writes the lines. */
public final class FixJudge {
    record Call(String method, Object[] arguments) {}

    private static final long AUTHOR_MILLIS = 60, FIXED_MILLIS = 2_000, CASE_MILLIS = 3_000;
    private static List<Call> recorded;

    public static void main(String[] arguments) throws Exception {
        PrintStream out = System.out;
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        Watchdog.start();
        for (String line; (line = in.readLine()) != null; ) {
            String verdict = judge(List.of(line.split("\t")), Integer.parseInt(arguments[0]));
            out.println(verdict.replaceAll("[^ -~]", " "));
        }
    }

    /** The author's static methods call this first. Only the calls that come from outside their class count. */
    public static void record(String method, Object[] arguments) {
        if (recorded == null) return;
        List<String> classes = StackWalker.getInstance().walk(s -> s.limit(3).map(f -> f.getClassName()).toList());
        if (!classes.get(2).split("\\$")[0].equals(classes.get(1))) {
            recorded.add(new Call(method, (Object[]) new Copier(null).copy(arguments)));
        }
    }

    private static String judge(List<String> job, int wanted) throws Exception {
        Program author = Program.compile(Path.of(job.get(0), "author"), job.get(1));
        Program fixed = Program.compile(Path.of(job.get(0), "fixed"), job.get(1));
        if (author == null) return "unjudged since the author's program does not compile";
        if (fixed == null) return "uncompilable";
        List<String> rest = job.subList(3, job.size());
        Supplier<Call> calls;
        if (job.get(2).equals("range")) {
            calls = new RangeInputs(rest.get(0), rest.stream().skip(1).map(Integer::valueOf).toList());
        } else {
            List<Call> seeds = callsOfTests(author, rest);
            if (seeds.isEmpty()) return "unjudged since no test calls a static method";
            calls = new Mutations(seeds);
        }
        return compare(author, fixed, calls, wanted);
    }

    private static List<Call> callsOfTests(Program author, List<String> classes) throws Exception {
        List<Call> calls = recorded = new ArrayList<>();
        for (String name : classes) {
            Class<?> type = author.loader().loadClass(name);
            Method[] methods = type.getMethods();
            Arrays.sort(methods, Comparator.comparing(Method::getName));
            for (Method test : methods) {
                if (Arrays.stream(test.getAnnotations()).anyMatch(a -> a.annotationType().getName().endsWith(".Test"))) {
                    Watchdog.run(FIXED_MILLIS, () -> test.invoke(type.getConstructor().newInstance()));
                }
            }
        }
        recorded = null;
        return calls;
    }

    private static String compare(Program author, Program fixed, Supplier<Call> calls, int wanted) {
        Set<String> seen = new HashSet<>();
        int agreed = 0;
        long end = Watchdog.millis() + CASE_MILLIS;
        for (int tried = 0; agreed < wanted && tried < 30 * wanted && Watchdog.millis() < end; tried++) {
            Call call = calls.get();
            String input = call.method() + Values.text(call.arguments());
            if (!seen.add(input)) continue;
            if (!(Watchdog.run(AUTHOR_MILLIS, () -> author.call(call)) instanceof String expected)) continue;
            Object actual = Watchdog.run(FIXED_MILLIS, () -> fixed.call(call));
            if (!expected.equals(actual)) {
                return "differs on %.200s: %.80s for %.80s, after %d inputs".formatted(input, actual, expected, agreed);
            }
            agreed++;
        }
        return agreed == 0 ? "unjudged since the author's program takes no input" : "agrees on " + agreed + " inputs";
    }
}
