import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Reads lines such as `P1.run 4 -2`, calls that static method, and prints a line with its result or exception. */
public class Judge {
    private static final Map<String, Method> METHODS = new HashMap<>();

    public static void main(String[] unused) throws Exception {
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = lines.readLine()) != null; ) System.out.println(answer(line.split(" ")));
    }

    private static Object answer(String[] words) throws Exception {
        Method method = find(words[0]);
        Class<?>[] types = method.getParameterTypes();
        Object[] arguments = new Object[types.length];
        for (int i = 0; i < types.length; i++) arguments[i] = boxed(Long.parseLong(words[i + 1]), types[i]);
        try {
            Object result = method.invoke(null, arguments);
            return method.getReturnType().isPrimitive() ? result : describe(result, new IdentityHashMap<>());
        } catch (InvocationTargetException thrown) {
            return thrown.getCause().getClass().getSimpleName();
        }
    }

    private static Method find(String name) throws ClassNotFoundException {
        if (!METHODS.containsKey(name)) {
            String owner = name.substring(0, name.indexOf('.'));
            for (Method each : Class.forName(owner).getDeclaredMethods()) METHODS.put(owner + "." + each.getName(), each);
        }
        return METHODS.get(name);
    }

    private static Object boxed(long value, Class<?> type) {
        if (type == boolean.class) return value != 0;
        if (type == byte.class) return (byte) value;
        if (type == short.class) return (short) value;
        if (type == char.class) return (char) value;
        if (type == int.class) return (int) value;
        return value;
    }

    /** `describe` in `jvm_edge_calls.py` gives the same text for the interpreter's objects. */
    private static String describe(Object value, Map<Object, Integer> numbers) {
        if (value == null) return "null";
        Class<?> type = value.getClass();
        String name = type.getSimpleName();
        if (content(value) != null) return name + "(" + content(value) + ")";
        if (value instanceof Enum<?> constant) return name + "(" + constant.ordinal() + ")";
        if (numbers.containsKey(value)) return "#" + numbers.get(value);
        numbers.put(value, numbers.size());
        StringJoiner parts = new StringJoiner(" ", "#" + numbers.get(value) + "=" + name + "(", ")");
        if (value instanceof String || value instanceof StringBuilder || value instanceof StringBuffer) {
            for (char c : value.toString().toCharArray()) parts.add("" + (int) c);
        }
        for (int i = 0; type.isArray() && i < Array.getLength(value); i++) {
            Object cell = Array.get(value, i);
            parts.add(type.getComponentType().isPrimitive() ? "" + content(cell) : describe(cell, numbers));
        }
        return parts.toString();
    }

    /** What a box holds, as the integer that the interpreter keeps for it. */
    private static Long content(Object value) {
        if (value instanceof Boolean truth) return truth ? 1L : 0L;
        if (value instanceof Character c) return (long) c;
        if (value instanceof Float number) return rank(Float.floatToIntBits(number), 0x7f800000, 0x7fffffff);
        if (value instanceof Double number) return rank(Double.doubleToLongBits(number), 0x7ffL << 52, Long.MAX_VALUE);
        boolean isBox = value instanceof Number && value.getClass().getPackageName().equals("java.lang");
        return isBox ? ((Number) value).longValue() : null;
    }

    /** The place of a floating-point number in the order of `compare`, where NaN comes just after infinity. */
    private static long rank(long bits, long infinity, long allButSign) {
        return bits < 0 ? bits ^ allButSign : Math.min(bits, infinity + 1);
    }
}
