import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** Reads lines of a class's name and the arguments of its method `run`, and prints each result or exception. */
public class Judge {
    public static void main(String[] unused) throws Exception {
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
        StringBuilder answers = new StringBuilder();
        for (String line; (line = lines.readLine()) != null; ) answers.append(answer(line.split(" "))).append('\n');
        System.out.print(answers);
    }

    private static Object answer(String[] words) throws Exception {
        for (Method method : Class.forName(words[0]).getDeclaredMethods()) {
            if (!method.getName().equals("run")) continue;
            Class<?>[] types = method.getParameterTypes();
            Object[] arguments = new Object[types.length];
            for (int i = 0; i < types.length; i++) arguments[i] = boxed(Long.parseLong(words[i + 1]), types[i]);
            try {
                return method.invoke(null, arguments);
            } catch (InvocationTargetException thrown) {
                return thrown.getCause().getClass().getSimpleName();
            }
        }
        throw new NoSuchMethodException(words[0] + ".run");
    }

    private static Object boxed(long value, Class<?> type) {
        if (type == boolean.class) return value != 0;
        if (type == byte.class) return (byte) value;
        if (type == short.class) return (short) value;
        if (type == char.class) return (char) value;
        if (type == int.class) return (int) value;
        return value;
    }
}
