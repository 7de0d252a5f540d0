package judge;

import java.io.File;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import javax.tools.ToolProvider;

/** One version of a program, in a class loader of its own. */
final class Program {
    private final Map<String, byte[]> classes = new HashMap<>();
    private final String name;
    private final boolean hasState;
    private ClassLoader loader = new Loader();

    private final class Loader extends ClassLoader {
        @Override
        protected Class<?> loadClass(String wanted, boolean resolve) throws ClassNotFoundException {
            byte[] code = classes.get(wanted);
            if (code == null) return super.loadClass(wanted, resolve);
            Class<?> known = findLoadedClass(wanted);
            return known != null ? known : defineClass(wanted, code, 0, code.length);
        }
    }

    private Program(Path folder, String name) throws Exception {
        try (var files = Files.walk(folder)) {
            for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
                String path = folder.relativize(file).toString().replace(File.separatorChar, '.');
                classes.put(path.substring(0, path.lastIndexOf('.')), Files.readAllBytes(file));
            }
        }
        this.name = name;
        this.hasState = Arrays.stream(loader.loadClass(name).getDeclaredFields())
                .anyMatch(f -> Modifier.isStatic(f.getModifiers())
                        && !(Modifier.isFinal(f.getModifiers()) && f.getType().isPrimitive()));
    }

    /** Null if it does not compile. */
    static Program compile(Path folder, String name) throws Exception {
        List<String> words = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8", "-d", folder.toString()));
        try (var files = Files.list(folder)) {
            files.forEach(each -> words.add(each.toString()));
        }
        OutputStream none = OutputStream.nullOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, none, none, words.toArray(String[]::new));
        return status == 0 ? new Program(folder, name) : null;
    }

    ClassLoader loader() {
        return loader;
    }

    /** The text of the result, or of the arguments after a `void` call. Static fields start afresh. */
    String call(FixJudge.Call call) throws Exception {
        if (hasState) loader = new Loader();
        Object[] arguments = (Object[]) new Copier(loader).copy(call.arguments());
        for (Method method : loader.loadClass(name).getDeclaredMethods()) {
            if (method.getName().equals(call.method()) && method.getParameterCount() == arguments.length) {
                method.setAccessible(true);
                Object result = method.invoke(null, arguments);
                return Values.text(method.getReturnType() == void.class ? arguments : result);
            }
        }
        throw new NoSuchMethodException(call.method());
    }
}
