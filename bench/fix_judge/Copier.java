package judge;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.*;
import sun.reflect.ReflectionFactory;

/** A deep copy that keeps aliases. Given a class loader, it makes the user's objects from that loader's classes. */
class Copier {
    private final ClassLoader loader;
    protected final Map<Object, Object> copies = new IdentityHashMap<>();

    Copier(ClassLoader loader) {
        this.loader = loader;
    }

    Object copy(Object value) {
        return copy(value, "");
    }

    /** The path names the place of the value, without indexes. */
    @SuppressWarnings("unchecked")
    protected Object copy(Object value, String path) {
        if (copies.containsKey(value)) return copies.get(value);
        if (Values.parts(value) == null) return value;
        List<Object> parts = parts(value, path);
        try {
            if (value instanceof Map) {
                Map<Object, Object> map = made(value, value instanceof SortedMap ? new TreeMap<>() : new HashMap<>());
                for (Object entry : parts) {
                    List<Object> pair = (List<Object>) entry;
                    map.put(copy(pair.get(0), path + "<"), copy(pair.get(1), path + ">"));
                }
                return map;
            }
            if (value instanceof Collection) {
                Collection<Object> like = value instanceof Set ? new HashSet<>() : new ArrayList<>();
                if (value instanceof Deque || value instanceof Stack || value instanceof SortedSet) {
                    like = (Collection<Object>) value.getClass().getConstructor().newInstance();
                }
                made(value, like);
                for (Object part : parts) like.add(copy(part, path + "["));
                return like;
            }
            Class<?> type = loader == null ? value.getClass() : Class.forName(value.getClass().getName(), true, loader);
            if (type.isArray()) {
                Object array = made(value, Array.newInstance(type.getComponentType(), parts.size()));
                for (int i = 0; i < parts.size(); i++) Array.set(array, i, copy(parts.get(i), path + "["));
                return array;
            }
            var blank = ReflectionFactory.getReflectionFactory()
                    .newConstructorForSerialization(type, Object.class.getConstructor());
            Object object = made(value, blank.newInstance());
            List<Field> fields = Values.fields(type);
            for (int i = 0; i < fields.size(); i++) fields.get(i).set(object, copy(parts.get(i), fields.get(i).getName()));
            return object;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    protected List<Object> parts(Object value, String path) {
        return Values.parts(value);
    }

    private <T> T made(Object original, T copy) {
        copies.put(original, copy);
        return copy;
    }
}
