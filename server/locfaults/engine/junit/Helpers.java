// The members that an exported test may need. Each follows a line with its name and the names of those that it uses.
// Types are spelled out in full, since an import could hide a class of the user's.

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
private static <T extends Throwable> Object call(Class<?> owner, String signature, Object target, Object... arguments)
        throws T {
    boolean constructs = signature.startsWith("new(");
    java.lang.reflect.Executable[] members = constructs ? owner.getDeclaredConstructors() : owner.getDeclaredMethods();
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

// OldState get set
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
        return object != null && !objects.containsKey(object);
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
        boolean statics = object instanceof Class;
        Class<?> type = statics ? (Class<?>) object : object.getClass();
        for (; type != null && type.getClassLoader() == getClass().getClassLoader(); type = type.getSuperclass()) {
            Class<?> owner = type;
            for (java.lang.reflect.Field field : owner.getDeclaredFields()) {
                if (java.lang.reflect.Modifier.isStatic(field.getModifiers()) == statics) {
                    keep(() -> get(owner, field.getName(), object), value -> {
                        if (!java.lang.reflect.Modifier.isFinal(field.getModifiers())) {
                            set(owner, field.getName(), object, value);
                        }
                    });
                }
            }
            if (statics) {
                break;
            }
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
