import com.sun.source.tree.*;
import com.sun.source.util.*;
import com.sun.tools.javac.code.BoundKind;
import com.sun.tools.javac.code.Type;
import com.sun.tools.javac.tree.JCTree;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.Types;
import javax.tools.*;

/**
 * Prints what javac knows of each expression, as one line of JSON for each file.
 *
 * <p>The standard input lists the files, and the arguments go to javac. A file that javac rejects is left out, and the
 * others are compiled again without it.
 */
public class TypeJudge extends TreePathScanner<Void, Void> {
    private static final PrintStream OUT = new PrintStream(System.out, false, StandardCharsets.UTF_8);
    private static final List<Class<?>> NO_VALUES = List.of(ParenthesizedTree.class, AnnotatedTypeTree.class,
            ArrayTypeTree.class, ParameterizedTypeTree.class, PrimitiveTypeTree.class, WildcardTree.class,
            UnionTypeTree.class, IntersectionTypeTree.class);

    private final Trees trees;
    private final Types types;
    private final CompilationUnitTree unit;
    private final List<String> facts = new ArrayList<>();

    private TypeJudge(JavacTask task, CompilationUnitTree unit) {
        this.trees = Trees.instance(task);
        this.types = task.getTypes();
        this.unit = unit;
    }

    public static void main(String[] arguments) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        manager.setLocation(StandardLocation.SOURCE_PATH, List.of());
        List<String> paths = new String(System.in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
        Set<JavaFileObject> files = new LinkedHashSet<>();
        manager.getJavaFileObjectsFromStrings(paths).forEach(files::add);
        List<String> options = new ArrayList<>(List.of(arguments));
        options.addAll(List.of("-proc:none", "-nowarn", "-Xmaxerrs", "1000000", "-XDallowStringFolding=false",
                "-XDshould-stop.ifError=FLOW"));
        while (!files.isEmpty()) {
            DiagnosticCollector<JavaFileObject> said = new DiagnosticCollector<>();
            JavacTask task = (JavacTask) compiler.getTask(null, manager, said, options, null, files);
            Iterable<? extends CompilationUnitTree> units = task.parse();
            if (reject(said, files)) continue;
            task.analyze();
            if (reject(said, files)) continue;
            for (CompilationUnitTree unit : units) {
                TypeJudge judge = new TypeJudge(task, unit);
                judge.scan(new TreePath(unit), null);
                OUT.println("{\"path\":" + quoted(unit.getSourceFile().getName()) + ",\"facts\":" + judge.facts + "}");
            }
            break;
        }
        OUT.flush();
    }

    private static boolean reject(DiagnosticCollector<JavaFileObject> said, Set<JavaFileObject> files) {
        Map<JavaFileObject, List<String>> errors = new LinkedHashMap<>();
        for (Diagnostic<? extends JavaFileObject> each : said.getDiagnostics()) {
            if (each.getKind() == Diagnostic.Kind.ERROR) {
                if (each.getSource() == null) throw new IllegalStateException(each.toString());
                errors.computeIfAbsent(each.getSource(), file -> new ArrayList<>())
                        .add(List.of(each.getLineNumber(), quoted(each.getMessage(Locale.ROOT))).toString());
            }
        }
        errors.forEach((file, all) -> OUT.println("{\"path\":" + quoted(file.getName()) + ",\"errors\":" + all + "}"));
        return files.removeAll(errors.keySet());
    }

    /** Annotations, imports and package names hold no code. */
    @Override
    public Void scan(Tree tree, Void nothing) {
        if (tree == null || tree instanceof AnnotationTree || tree instanceof ImportTree || tree instanceof PackageTree
                || getCurrentPath().getLeaf() instanceof MethodTree method && tree == method.getDefaultValue()) {
            return null;
        }
        if (tree instanceof ExpressionTree) describe(new TreePath(getCurrentPath(), tree));
        return super.scan(tree, nothing);
    }

    private void describe(TreePath path) {
        Tree tree = path.getLeaf(), parent = path.getParentPath().getLeaf(), place = tree;
        Element element = trees.getElement(path);
        boolean isName = tree instanceof IdentifierTree || tree instanceof MemberSelectTree;
        if (NO_VALUES.stream().anyMatch(each -> each.isInstance(tree))
                || isName && !(element instanceof VariableElement)) {
            return;
        }
        if (parent instanceof VariableTree
                && trees.getElement(path.getParentPath()).getKind() == ElementKind.ENUM_CONSTANT) {
            place = parent;
        }
        long start = place == tree ? trees.getSourcePositions().getStartPosition(unit, tree) : nameStart(parent);
        long end = trees.getSourcePositions().getEndPosition(unit, place);
        if (end < 0) return; // javac has made it up, as it does an implicit `super()`.
        if (tree instanceof NewClassTree made && made.getClassBody() != null) element = superConstructor(path, made);
        Type type = ((JCTree) tree).type;
        Object constant = type.constValue();
        // Before a dot or a `::`, javac captures a type only after it has stored it in the tree.
        Tree user = withParentheses(path).getParentPath().getLeaf();
        if (user instanceof MemberSelectTree || user instanceof MemberReferenceTree) type = (Type) types.capture(type);
        facts.add(Arrays.asList(start, end, type(type, new HashSet<>()), target(element),
                constant == null ? null : quoted(constant instanceof Float f ? "" + f.doubleValue() : "" + constant))
                .toString());
    }

    private long nameStart(Tree constant) {
        VariableTree variable = (VariableTree) constant;
        long start = trees.getSourcePositions().getStartPosition(unit, variable);
        for (Tree each : variable.getModifiers().getAnnotations()) {
            start = trees.getSourcePositions().getEndPosition(unit, each);
        }
        try {
            return unit.getSourceFile().getCharContent(true).toString().indexOf("" + variable.getName(), (int) start);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private static TreePath withParentheses(TreePath path) {
        return path.getParentPath().getLeaf() instanceof ParenthesizedTree ? withParentheses(path.getParentPath()) : path;
    }

    private Element superConstructor(TreePath path, NewClassTree made) {
        MethodTree constructor = (MethodTree) made.getClassBody().getMembers().get(0);
        Tree call = ((ExpressionStatementTree) constructor.getBody().getStatements().get(0)).getExpression();
        return trees.getElement(new TreePath(path, call));
    }

    /** The class, the name and the erased parameters. A class that is hidden in the JDK, or an array's, is null. */
    private String target(Element element) {
        if (element == null || !(element.getEnclosingElement() instanceof TypeElement owner)
                || !(element instanceof ExecutableElement || element.getKind().isField())
                || List.of("this", "super", "class").contains(element.getSimpleName().toString())) {
            return null;
        }
        boolean isHidden = owner.getEnclosingElement().getKind() == ElementKind.OTHER
                || name(owner).startsWith("java.") && !owner.getModifiers().contains(Modifier.PUBLIC);
        List<String> parts = new ArrayList<>(
                Arrays.asList(isHidden ? null : quoted(name(owner)), quoted(element.getSimpleName().toString())));
        if (element instanceof ExecutableElement method) {
            method.getParameters().forEach(each -> parts.add(type(types.erasure(each.asType()), new HashSet<>())));
        }
        return parts.toString();
    }

    /** A list of a name and the parts. `around` holds the types that this one is inside, since it may be cyclic. */
    private String type(TypeMirror type, Set<Object> around) {
        List<TypeMirror> parts = new ArrayList<>();
        String name = type.getKind().name().toLowerCase(Locale.ROOT);
        if (type instanceof Type.CapturedType captured) {
            name = "capture";
            // The wildcard may still name an inference variable, where the bound has its value.
            boolean hasLower = captured.lower.getKind() != TypeKind.NULL;
            Type.WildcardType written = captured.wildcard;
            Type upper = captured.getUpperBound();
            boolean isStale = written.getExtendsBound() != null && !types.isSubtype(upper, written.getExtendsBound());
            parts.add(hasLower ? new Type.WildcardType(captured.lower, BoundKind.SUPER, written.tsym)
                    : isStale ? new Type.WildcardType(upper, BoundKind.EXTENDS, written.tsym) : written);
        } else if (type.getKind() == TypeKind.TYPEVAR) {
            name = ((TypeVariable) type).asElement().getSimpleName().toString();
        } else if (type instanceof ArrayType array) {
            name = "[]";
            parts.add(array.getComponentType());
        } else if (type instanceof WildcardType wildcard) {
            TypeMirror upper = wildcard.getExtendsBound(), lower = wildcard.getSuperBound();
            name = upper != null ? "? extends" : lower != null ? "? super" : "?";
            if (upper != null || lower != null) parts.add(upper != null ? upper : lower);
        } else if (type.getKind() == TypeKind.INTERSECTION) {
            name = "&";
            parts.addAll(((IntersectionType) type).getBounds());
        } else if (type.getKind() == TypeKind.UNION) {
            return type(((Type.UnionClassType) type).tsym.type.isIntersection()
                    ? ((Type) type).tsym.type : types.erasure(type), around);
        } else if (type instanceof DeclaredType declared) {
            name = name((TypeElement) declared.asElement());
            parts.addAll(((Type) type).allparams());
        }
        if (!around.add(type)) return "[\"...\"]";
        String inner = parts.stream().map(each -> "," + type(each, around)).collect(Collectors.joining());
        around.remove(type);
        return "[" + quoted(name) + inner + "]";
    }

    private static String name(TypeElement type) {
        Element around = type.getEnclosingElement();
        while (around != null && !(around instanceof TypeElement || around instanceof PackageElement)) {
            around = around.getEnclosingElement();
        }
        String own = type.getSimpleName().isEmpty() ? "<anonymous>" : type.getSimpleName().toString();
        return around instanceof TypeElement outer ? name(outer) + "." + own : type.getQualifiedName().toString();
    }

    private static String quoted(String text) {
        StringBuilder out = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            out.append(c < ' ' || c > '~' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : c);
        }
        return out.append('"').toString();
    }
}
