package judge;

import java.io.OutputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import javax.tools.ToolProvider;

/** One version of a program, in a class loader of its own. */
final class Program {
    private final URL[] classes;
    private final String name;
    private final boolean hasState;
    private URLClassLoader loader;

    private Program(Path folder, String name) throws Exception {
        this.classes = new URL[] {folder.toUri().toURL()};
        this.name = name;
        this.loader = new URLClassLoader(classes);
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

    /** The text of the result, or without one of the arguments. Static fields start afresh. */
    String call(FixJudge.Call call) throws Exception {
        if (hasState) {
            loader.close();
            loader = new URLClassLoader(classes);
        }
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
