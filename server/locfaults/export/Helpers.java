// The members that an exported test may need. Each follows a line with its name and the names of those that it uses.
// Only the classes of java.lang may have simple names here.

// type
private static Class<?> type(String name) {
    try {
        return Class.forName(name);
    } catch (ClassNotFoundException error) {
        throw new AssertionError(error);
    }
}

// allocate
/** An instance whose fields are all zero or null, made without a constructor. */
private static <T> T allocate(Class<T> type) throws Exception {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    java.lang.reflect.Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    return type.cast(unsafe.getMethod("allocateInstance", Class.class).invoke(instance.get(null), type));
}

// proxy
/** An instance of an interface whose methods do nothing, and return zero or null. */
private static <T> T proxy(Class<T> type) {
    java.lang.reflect.InvocationHandler handler = (self, method, arguments) -> {
        Class<?> result = method.getReturnType() == void.class ? Object.class : method.getReturnType();
        return java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(result, 1), 0);
    };
    Class<?>[] interfaces = {type};
    return type.cast(java.lang.reflect.Proxy.newProxyInstance(type.getClassLoader(), interfaces, handler));
}

// let
private static <T> Object let(T value, java.util.function.Function<T, Object> body) {
    return body.apply(value);
}

// get
private static Object get(Class<?> owner, String name, Object target) {
    try {
        java.lang.reflect.Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return field.get(target);
    } catch (ReflectiveOperationException error) {
        throw new AssertionError(error);
    }
}

// set
private static void set(Class<?> owner, String name, Object target, Object value) {
    try {
        java.lang.reflect.Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        field.set(target, value);
    } catch (ReflectiveOperationException error) {
        throw new AssertionError(error);
    }
}

// call
/** Calls the method or the constructor with a signature like "f(int, String)", and throws what that throws. */
@SuppressWarnings("unchecked")
private static <T extends Throwable> Object call(
        Class<?> owner, String signature, Object target, Object... arguments) throws T {
    boolean constructs = signature.startsWith("new(");
    var members = constructs ? owner.getDeclaredConstructors() : owner.getDeclaredMethods();
    for (java.lang.reflect.Executable member : members) {
        var found = new java.util.StringJoiner(", ", (constructs ? "new" : member.getName()) + "(", ")");
        for (Class<?> parameter : member.getParameterTypes()) {
            found.add(parameter.getSimpleName());
        }
        if (found.toString().equals(signature)) {
            member.setAccessible(true);
            try {
                return constructs
                        ? ((java.lang.reflect.Constructor<?>) member).newInstance(arguments)
                        : ((java.lang.reflect.Method) member).invoke(target, arguments);
            } catch (java.lang.reflect.InvocationTargetException error) {
                throw (T) error.getCause();
            } catch (ReflectiveOperationException error) {
                throw new AssertionError(error);
            }
        }
    }
    throw new AssertionError(owner.getName() + " has no " + signature);
}

// fields
/** The instance fields that the user's classes declare for an object. */
private static java.util.List<java.lang.reflect.Field> fields(Object object) {
    var found = new java.util.ArrayList<java.lang.reflect.Field>();
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
        // The JDK's own fields are closed to reflection.
        if (type.getModule().getLayer() == null || type.getClassLoader() == ClassLoader.getSystemClassLoader()) {
            found.addAll(java.util.List.of(type.getDeclaredFields()));
        }
    }
    found.removeIf(field -> java.lang.reflect.Modifier.isStatic(field.getModifiers()));
    return found;
}

// contents
/** What an array, a collection, a map or an optional holds. Those of the user's own classes do not count. */
private static java.util.List<Object> contents(Object object) {
    var found = new java.util.ArrayList<Object>();
    boolean library = object.getClass().getClassLoader() == null;
    if (object instanceof Object[]) {
        found.addAll(java.util.Arrays.asList((Object[]) object));
    } else if (library && object instanceof java.util.Collection) {
        found.addAll((java.util.Collection<?>) object);
    } else if (library && object instanceof java.util.Map) {
        ((java.util.Map<?, ?>) object).forEach((key, value) -> java.util.Collections.addAll(found, key, value));
    } else if (object instanceof java.util.Optional) {
        ((java.util.Optional<?>) object).ifPresent(found::add);
    }
    return found;
}

// instances contents fields get
/** The instances of a class among the roots, in their contents, and up to `depth` fields below them. */
private static java.util.List<Object> instances(Class<?> type, int depth, Object... roots) {
    var found = new java.util.ArrayList<Object>();
    var below = new java.util.ArrayList<Object>();
    var seen = new java.util.IdentityHashMap<Object, Object>();
    var pending = new java.util.LinkedList<Object>(java.util.Arrays.asList(roots));
    while (!pending.isEmpty()) {
        Object next = pending.removeFirst();
        if (next == null || seen.put(next, next) != null) {
            continue;
        }
        pending.addAll(contents(next));
        if (depth > 0) {
            fields(next).forEach(field -> below.add(get(field.getDeclaringClass(), field.getName(), next)));
        }
        if (type.isInstance(next)) {
            found.add(next);
        }
    }
    if (depth > 0) {
        found.addAll(instances(type, depth - 1, below.toArray()));
    }
    return found;
}

// OldState contents fields get set
/** The fields and cells of some objects, and the static fields of some classes, as they were when it was made. */
private static final class OldState {
    private final java.util.Map<Object, Object> objects = new java.util.IdentityHashMap<>();
    private final java.util.List<Runnable> swaps = new java.util.ArrayList<>();

    OldState(Object... roots) {
        for (Object root : roots) {
            visit(root);
        }
    }

    boolean isFresh(Object object) {
        // A literal is interned, so interning a copy of it gives the literal back.
        boolean literal = object instanceof String && new String((String) object).intern() == object;
        return object != null && !objects.containsKey(object) && !literal && !(object instanceof Enum);
    }

    /** Computes a value in the old state, then returns to the present. */
    <T> T value(java.util.function.Supplier<T> expression) {
        swaps.forEach(Runnable::run);
        try {
            return expression.get();
        } finally {
            swaps.forEach(Runnable::run);
        }
    }

    private void visit(Object object) {
        if (object == null || objects.put(object, object) != null) {
            return;
        }
        for (int i = 0; object.getClass().isArray() && i < java.lang.reflect.Array.getLength(object); i++) {
            int at = i;
            keep(() -> java.lang.reflect.Array.get(object, at), cell -> java.lang.reflect.Array.set(object, at, cell));
        }
        contents(object).forEach(this::visit);
        // A view or an immutable collection has no public class, and no contents of its own that could change.
        boolean owns = java.lang.reflect.Modifier.isPublic(object.getClass().getModifiers());
        if (owns && (object instanceof java.util.Collection || object instanceof java.util.Map)) {
            keep(() -> contents(object).toArray(), held -> refill(object, (Object[]) held));
        }
        if (object instanceof StringBuilder) {
            StringBuilder builder = (StringBuilder) object;
            keep(builder::toString, text -> builder.replace(0, builder.length(), (String) text));
        }
        if (object instanceof Class) {
            for (java.lang.reflect.Field field : ((Class<?>) object).getDeclaredFields()) {
                if (java.lang.reflect.Modifier.isStatic(field.getModifiers())) {
                    keep(field, null);
                }
            }
        }
        fields(object).forEach(field -> keep(field, object));
    }

    @SuppressWarnings("unchecked")
    private static void refill(Object container, Object[] held) {
        Object[] now = contents(container).toArray();
        if (java.util.Arrays.equals(now, held, (a, b) -> a == b ? 0 : 1)) {
            return;
        }
        if (container instanceof java.util.Map) {
            ((java.util.Map<?, ?>) container).clear();
            for (int i = 0; i < held.length; i += 2) {
                ((java.util.Map<Object, Object>) container).put(held[i], held[i + 1]);
            }
        } else {
            ((java.util.Collection<?>) container).clear();
            java.util.Collections.addAll((java.util.Collection<Object>) container, held);
        }
    }

    private void keep(java.lang.reflect.Field field, Object target) {
        Class<?> owner = field.getDeclaringClass();
        if (java.lang.reflect.Modifier.isFinal(field.getModifiers())) {
            visit(get(owner, field.getName(), target));
        } else {
            keep(() -> get(owner, field.getName(), target), value -> set(owner, field.getName(), target, value));
        }
    }

    private void keep(java.util.function.Supplier<Object> read, java.util.function.Consumer<Object> write) {
        Object[] other = {read.get()};
        swaps.add(() -> {
            Object now = read.get();
            write.accept(other[0]);
            other[0] = now;
        });
        visit(other[0]);
    }
}
