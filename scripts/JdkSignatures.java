import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;
import javax.tools.ToolProvider;

/**
 * Writes the signatures of the JDK's public classes, as the compiler of the running JDK sees them.
 *
 * <p>Run {@code java scripts/JdkSignatures.java server/locfaults/java/jdk/signatures} with JDK 17.
 */
public class JdkSignatures {
    private static final String PACKAGES = """
            java.io java.lang java.lang.annotation java.lang.constant java.lang.invoke java.lang.ref java.lang.reflect
            java.math java.net java.nio java.nio.charset java.nio.file java.security java.text java.time
            java.time.chrono java.time.format java.time.temporal java.util java.util.concurrent
            java.util.concurrent.atomic java.util.concurrent.locks java.util.function java.util.logging
            java.util.random java.util.regex java.util.stream""";
    private static final Set<Modifier> SHOWN = EnumSet.of(
            Modifier.PUBLIC, Modifier.PROTECTED, Modifier.ABSTRACT, Modifier.DEFAULT, Modifier.STATIC, Modifier.FINAL);

    private final Elements elements;
    private final Types types;
    private final String packageName;
    private final StringBuilder out = new StringBuilder();

    private JdkSignatures(JavacTask task, String packageName) {
        this.elements = task.getElements();
        this.types = task.getTypes();
        this.packageName = packageName;
    }

    public static void main(String[] arguments) throws IOException {
        JavacTask task = (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, null, null, null, null);
        task.getElements().getTypeElement("java.lang.Object"); // Loads the modules.
        for (String name : PACKAGES.split("\\s+")) {
            JdkSignatures writer = new JdkSignatures(task, name);
            writer.classes(task.getElements().getPackageElement(name));
            Files.writeString(Path.of(arguments[0], name + ".txt"), writer.out);
        }
    }

    private void classes(Element parent) {
        ElementFilter.typesIn(parent.getEnclosedElements()).stream()
                .filter(JdkSignatures::isVisible)
                .sorted(Comparator.comparing(each -> each.getSimpleName().toString()))
                .forEach(this::write);
    }

    private static boolean isVisible(Element element) {
        return !Collections.disjoint(element.getModifiers(), Set.of(Modifier.PUBLIC, Modifier.PROTECTED));
    }

    /** As in the documentation, the members of a hidden superclass appear as the class's own. */
    private void write(TypeElement type) {
        List<TypeMirror> interfaces = new ArrayList<>();
        Map<String, String> members = new TreeMap<>();
        TypeMirror parent = type.asType();
        do {
            TypeElement part = (TypeElement) types.asElement(parent);
            interfaces.addAll(part.getInterfaces());
            for (Element member : part.getEnclosedElements()) {
                if (isVisible(member) && member instanceof ExecutableElement method) {
                    members.putIfAbsent(method.toString(), method(type, method));
                } else if (isVisible(member) && member instanceof VariableElement field) {
                    members.putIfAbsent(field.toString(), field(field));
                }
            }
            parent = part.getSuperclass();
        } while (parent instanceof DeclaredType hidden && !isVisible(hidden.asElement())
                && hidden.getTypeArguments().isEmpty());

        boolean isInterface = type.getKind().isInterface();
        boolean hasParent = parent.getKind() != TypeKind.NONE && !parent.toString().equals("java.lang.Object");
        out.append(shortened(modifiers(type) + (isInterface ? "interface " : "class ") + type.getQualifiedName()
                + parameters(type) + (hasParent ? " extends " + parent : "")
                + list(isInterface ? " extends " : " implements ", interfaces.stream().distinct().toList(), "")));
        out.append('\n');
        members.values().forEach(line -> out.append('\t').append(shortened(line)).append('\n'));
        classes(type);
    }

    private String method(TypeElement owner, ExecutableElement method) {
        List<String> parameters = new ArrayList<>();
        for (VariableElement each : method.getParameters()) {
            String type = each.asType().toString().replace("...", "[]");
            boolean gathers = method.isVarArgs() && parameters.size() == method.getParameters().size() - 1;
            parameters.add((gathers ? type.replaceAll("\\[]$", "...") : type) + " " + (char) ('a' + parameters.size()));
        }
        String name = method.getKind() == ElementKind.CONSTRUCTOR
                ? owner.getSimpleName().toString()
                : method.getReturnType() + " " + method.getSimpleName();
        return modifiers(method) + (parameters(method) + " ").stripLeading() + name
                + "(" + String.join(", ", parameters) + ")" + list(" throws ", method.getThrownTypes(), "");
    }

    private String field(VariableElement field) {
        Object value = field.getConstantValue();
        String initializer = value == null ? "" : " = " + elements.getConstantExpression(value);
        return modifiers(field) + field.asType() + " " + field + initializer;
    }

    /** `public` goes without saying. */
    private static String modifiers(Element element) {
        return element.getModifiers().stream()
                .filter(each -> SHOWN.contains(each) && each != Modifier.PUBLIC)
                .map(each -> each + " ")
                .collect(Collectors.joining());
    }

    private static String parameters(Parameterizable generic) {
        return list("<", generic.getTypeParameters().stream().map(each -> {
            String bounds = each.getBounds().stream().map(Object::toString).collect(Collectors.joining(" & "));
            return each + (bounds.equals("java.lang.Object") ? "" : " extends " + bounds);
        }).toList(), ">");
    }

    private static String list(String before, List<?> items, String after) {
        return items.isEmpty() ? "" : items.stream().map(Object::toString).collect(Collectors.joining(", ", before, after));
    }

    /** Classes of this package and of `java.lang` go by their simple names. */
    private String shortened(String text) {
        return text.replaceAll("\\b(java\\.lang|" + packageName.replace(".", "\\.") + ")\\.(?=[A-Z])", "");
    }
}
