package judge;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.*;

/** Reads any value of a program under judgment. */
final class Values {
    /** Equal values have equal texts, whichever class loader they come from. Fractions are rounded. */
    static String text(Object value) {
        return text(value, new IdentityHashMap<>());
    }

    private static String text(Object value, Map<Object, Integer> seen) {
        if (value instanceof Double || value instanceof Float) return "%.9g".formatted(((Number) value).doubleValue() + 0.0);
        if (value instanceof CharSequence) return "\"" + value + "\"";
        List<?> parts = parts(value);
        if (parts == null) return String.valueOf(value);
        if (isUsers(value) && seen.putIfAbsent(value, seen.size()) != null) return "#" + seen.get(value);
        boolean isUnordered = value instanceof Set || value instanceof Map;
        List<String> texts = new ArrayList<>();
        for (Object part : parts) texts.add(text(part, isUnordered ? new IdentityHashMap<>(seen) : seen));
        if (isUnordered) Collections.sort(texts);
        return texts.toString();
    }

    /** Cells, elements, entries or fields. Null for a value that has none. */
    static List<Object> parts(Object value) {
        List<Object> parts = new ArrayList<>();
        if (value instanceof Collection<?> collection) parts.addAll(collection);
        else if (value instanceof Map<?, ?> map) map.forEach((key, held) -> parts.add(Arrays.asList(key, held)));
        else if (value != null && value.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(value); i++) parts.add(Array.get(value, i));
        } else if (isUsers(value)) fields(value.getClass()).forEach(field -> parts.add(get(field, value)));
        else return null;
        return parts;
    }

    static boolean isUsers(Object value) {
        return value != null && !value.getClass().isArray() && value.getClass().getClassLoader() != null;
    }

    static List<Field> fields(Class<?> type) {
        return Arrays.stream(type.getDeclaredFields())
                .filter(each -> !Modifier.isStatic(each.getModifiers()) && each.trySetAccessible())
                .toList();
    }

    static Object get(Field field, Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
