import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.tools.*;

/**
 * Compares the declaring type that fixonce gives each call with the one that javac gives it. Needs JDK 25 or later.
 *
 * <pre>java tools/TypeOracle.java FIXONCE FOLDER [JAVAC OPTION...]</pre>
 *
 * Run it in the root of the project that FOLDER belongs to. The totals go to stdout, and each call that is wrong or
 * has no type to stderr. The exit status is 1 if under 95% of the calls have a type or over 0.5% a wrong one.
 */
public class TypeOracle extends TreePathScanner<Void, Void> {
    final JavacTask task;
    final Trees trees;
    /** Our declaring types, by path, line and column. */
    final Map<String, String> ours = new HashMap<>();
    String path;
    String text;
    int calls;
    int untyped;
    int wrong;

    TypeOracle(JavacTask task) {
        this.task = task;
        this.trees = Trees.instance(task);
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length < 2) {
            fail("usage: java tools/TypeOracle.java FIXONCE FOLDER [JAVAC OPTION...]");
        }
        List<String> options = new ArrayList<>(List.of(arguments).subList(2, arguments.length));
        options.addAll(List.of("-proc:none", "-nowarn"));
        var compiler = ToolProvider.getSystemJavaCompiler();
        var problems = new DiagnosticCollector<JavaFileObject>();
        var files = compiler.getStandardFileManager(problems, null, StandardCharsets.UTF_8);
        var sources = files.getJavaFileObjectsFromPaths(javaFiles(Path.of(arguments[1])));
        var oracle = new TypeOracle((JavacTask) compiler.getTask(null, files, problems, options, null, sources));
        oracle.readOurs(arguments[0], arguments[1]);
        var units = oracle.task.parse();
        oracle.task.analyze();
        problems.getDiagnostics().stream()
                .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
                .findFirst().ifPresent(error -> fail("javac cannot compile the folder: " + error));
        for (CompilationUnitTree unit : units) {
            oracle.compare(unit);
        }
        System.exit(oracle.report() ? 0 : 1);
    }

    static void fail(String message) {
        System.err.println(message);
        System.exit(2);
    }

    static List<Path> javaFiles(Path folder) throws IOException {
        try (var walk = Files.walk(folder)) {
            return walk.filter(file -> file.toString().endsWith(".java") && !file.endsWith("module-info.java")).toList();
        }
    }

    void readOurs(String fixonce, String folder) throws IOException, InterruptedException {
        var process = new ProcessBuilder(fixonce, "calls", folder).redirectError(ProcessBuilder.Redirect.INHERIT).start();
        process.inputReader(StandardCharsets.UTF_8).lines().map(line -> line.split("\t"))
                .forEach(call -> ours.put(call[0] + ":" + call[1] + ":" + call[2], call[4]));
        if (process.waitFor() != 0) {
            fail("fixonce calls failed");
        }
    }

    void compare(CompilationUnitTree unit) throws IOException {
        path = Path.of("").toAbsolutePath().relativize(Path.of(unit.getSourceFile().toUri())).normalize().toString();
        text = unit.getSourceFile().getCharContent(true).toString();
        scan(unit, null);
    }

    boolean report() {
        double typedShare = 100.0 * (calls - untyped) / calls;
        double wrongShare = 100.0 * wrong / calls;
        System.out.printf("%d calls, %d with a type (%.2f%%), %d wrong (%.3f%%)%n", calls, calls - untyped, typedShare, wrong, wrongShare);
        return typedShare >= 95 && wrongShare <= 0.5;
    }

    @Override
    public Void visitMethodInvocation(MethodInvocationTree call, Void unused) {
        judge(call.getMethodSelect());
        return super.visitMethodInvocation(call, unused);
    }

    @Override
    public Void visitNewClass(NewClassTree creation, Void unused) {
        boolean isEnumConstant = trees.getElement(getCurrentPath().getParentPath()) instanceof VariableElement variable
                && variable.getKind() == ElementKind.ENUM_CONSTANT;
        if (!isEnumConstant) {
            judge(creation.getIdentifier());
        }
        return super.visitNewClass(creation, unused);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree reference, Void unused) {
        if (reference.getMode() == MemberReferenceTree.ReferenceMode.INVOKE) {
            judge(reference);
        } else if (reference.getQualifierExpression().getKind() != Tree.Kind.ARRAY_TYPE) {
            judge(reference.getQualifierExpression());
        }
        return super.visitMemberReference(reference, unused);
    }

    /** A call that fixonce does not list at all counts as having no type. */
    void judge(Tree name) {
        var unit = getCurrentPath().getCompilationUnit();
        int end = (int) trees.getSourcePositions().getEndPosition(unit, name);
        if (end < 0) {
            return; // The compiler added this call.
        }
        Element declarer = trees.getElement(getCurrentPath()).getEnclosingElement();
        long line = unit.getLineMap().getLineNumber(end);
        String place = path + ":" + line + ":" + (1 + text.codePointCount((int) unit.getLineMap().getStartPosition(line), end));
        String answer = ours.getOrDefault(place, "absent");
        calls++;
        if (answer.equals("?") || answer.equals("absent")) {
            untyped++;
            System.err.println("untyped\t" + place + "\t" + answer + "\t" + nameOf(declarer));
        } else if (!isRight(answer, (TypeElement) declarer)) {
            wrong++;
            System.err.println("wrong\t" + place + "\t" + answer + "\t" + nameOf(declarer));
        }
    }

    /** A compiled class that is not public may be named by a public heir, and javac declares clone() in "Array". */
    boolean isRight(String answer, TypeElement declarer) {
        if (answer.equals(nameOf(declarer)) || (answer.endsWith("[]") && nameOf(declarer).equals("Array"))) {
            return true;
        }
        var types = task.getTypes();
        TypeElement heir = task.getElements().getTypeElement(answer);
        return heir != null && !declarer.getModifiers().contains(Modifier.PUBLIC) && trees.getTree(declarer) == null
                && types.isSubtype(types.erasure(heir.asType()), types.erasure(declarer.asType()));
    }

    /** As fixonce names classes: an anonymous one by its supertype, and a local one as if it were a member. */
    static String nameOf(Element element) {
        if (!(element instanceof TypeElement type)) {
            return nameOf(element.getEnclosingElement());
        }
        if (type.getEnclosingElement().getKind() == ElementKind.OTHER) {
            return type.getSimpleName().toString();
        }
        return switch (type.getNestingKind()) {
            case TOP_LEVEL -> type.getQualifiedName().toString();
            case MEMBER -> nameOf(type.getEnclosingElement()) + "." + type.getSimpleName();
            case LOCAL -> nameOf(namedClassAround(type)) + "." + type.getSimpleName();
            case ANONYMOUS -> {
                TypeMirror base = type.getInterfaces().isEmpty() ? type.getSuperclass() : type.getInterfaces().getFirst();
                yield nameOf(((DeclaredType) base).asElement());
            }
        };
    }

    static Element namedClassAround(Element element) {
        Element outer = element.getEnclosingElement();
        return outer instanceof TypeElement type && type.getNestingKind() != NestingKind.ANONYMOUS ? outer : namedClassAround(outer);
    }
}
