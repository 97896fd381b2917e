import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.classfile.*;
import java.lang.classfile.attribute.InnerClassInfo;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Collectors;

/**
 * Writes the table of the running JDK's public API that fixonce embeds. Needs JDK 25 or later:
 *
 * <pre>java tools/JdkTable.java src/java/declarations/jdk.bin</pre>
 *
 * The format is described in src/java/declarations/jdk.rs. The same JDK always gives the same bytes.
 */
public class JdkTable {
    static final int VISIBLE = ClassFile.ACC_PUBLIC | ClassFile.ACC_PROTECTED;

    /** Every named class of the JDK, by canonical name. */
    final Map<String, ClassModel> classes = new HashMap<>();
    final Map<String, ModuleDescriptor> modules = new HashMap<>();
    final Set<String> api = new HashSet<>();
    final SortedMap<String, String> records = new TreeMap<>();
    List<String> keys;

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 1) {
            System.err.println("usage: java tools/JdkTable.java OUTPUT");
            System.exit(2);
        }
        Files.write(Path.of(arguments[0]), new JdkTable().build());
    }

    byte[] build() throws IOException {
        for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
            read(module);
        }
        Set<String> exported = new HashSet<>();
        for (String module : modules.keySet()) {
            Set<String> packages = importedBy(module);
            exported.addAll(packages);
            records.put("module " + module, String.join(" ", packages));
        }
        exported.forEach(name -> records.put("package " + name, ""));
        classes.forEach((name, model) -> {
            if (exported.contains(model.thisClass().asSymbol().packageName()) && isVisible(model)) {
                include(name);
            }
        });
        api.forEach(name -> records.put(name, ""));
        keys = List.copyOf(records.keySet());
        api.forEach(name -> records.put(name, describe(name)));
        return serialize();
    }

    void read(ModuleReference module) throws IOException {
        modules.put(module.descriptor().name(), module.descriptor());
        try (var reader = module.open()) {
            for (String entry : reader.list().filter(name -> name.endsWith(".class")).toList()) {
                try (var stream = reader.open(entry).orElseThrow()) {
                    ClassModel model = ClassFile.of().parse(stream.readAllBytes());
                    if (model.findAttribute(Attributes.enclosingMethod()).isEmpty()) {
                        classes.put(canonical(model.thisClass()), model);
                    }
                }
            }
        }
    }

    /** The packages that {@code import module} brings into scope. */
    Set<String> importedBy(String module) {
        Set<String> packages = new TreeSet<>();
        modules.get(module).exports().stream().filter(e -> !e.isQualified()).forEach(e -> packages.add(e.source()));
        modules.get(module).requires().stream()
                .filter(r -> r.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE))
                .forEach(r -> packages.addAll(importedBy(r.name())));
        return packages;
    }

    /** Hidden supertypes come along, since public methods are inherited from them. */
    void include(String name) {
        if (api.add(name)) {
            classes.get(name).superclass().ifPresent(parent -> include(canonical(parent)));
            classes.get(name).interfaces().forEach(parent -> include(canonical(parent)));
        }
    }

    boolean isVisible(ClassModel model) {
        var outer = nesting(model).flatMap(InnerClassInfo::outerClass).map(entry -> classes.get(canonical(entry)));
        return (flags(model) & VISIBLE) != 0 && outer.map(this::isVisible).orElse(true);
    }

    static List<InnerClassInfo> innerClasses(ClassModel model) {
        return model.findAttribute(Attributes.innerClasses()).map(a -> a.classes()).orElse(List.of());
    }

    static Optional<InnerClassInfo> nesting(ClassModel model) {
        return innerClasses(model).stream().filter(info -> info.innerClass().equals(model.thisClass())).findAny();
    }

    static int flags(ClassModel model) {
        return nesting(model).map(InnerClassInfo::flagsMask).orElse(model.flags().flagsMask());
    }

    static String canonical(ClassEntry entry) {
        return canonical(entry.asInternalName());
    }

    static String canonical(String internalName) {
        return internalName.replace('/', '.').replace('$', '.');
    }

    static boolean isApi(AccessFlags flags) {
        return (flags.flagsMask() & VISIBLE) != 0 && (flags.flagsMask() & ClassFile.ACC_SYNTHETIC) == 0;
    }

    String describe(String name) {
        ClassModel model = classes.get(name);
        String members = innerClasses(model).stream()
                .flatMap(info -> info.innerName().stream())
                .map(Object::toString)
                .filter(member -> api.contains(name + "." + member))
                .distinct().sorted().collect(Collectors.joining(" "));
        int flags = isVisible(model) ? flags(model) : flags(model) & ~VISIBLE;
        List<String> lines = new ArrayList<>(List.of(line(members, flags, signature(model))));
        for (FieldModel field : model.fields()) {
            if (isApi(field.flags())) {
                String type = signatureOf(field).orElse(field.fieldType().stringValue());
                lines.add(line(field.fieldName().stringValue(), field.flags().flagsMask(), type) + constant(field));
            }
        }
        for (MethodModel method : model.methods()) {
            if (isApi(method.flags())) {
                lines.add(line(method.methodName().stringValue(), method.flags().flagsMask(), signature(model, method)));
            }
        }
        return String.join("\n", lines);
    }

    String line(String name, int flags, String signature) {
        return name + "\t" + Integer.toString(flags, 36) + "\t" + abbreviate(signature);
    }

    static Optional<String> signatureOf(AttributedElement element) {
        return element.findAttribute(Attributes.signature()).map(a -> a.signature().stringValue());
    }

    static String signature(ClassModel model) {
        List<ClassEntry> parents = new ArrayList<>(model.superclass().stream().toList());
        parents.addAll(model.interfaces());
        return signatureOf(model).orElse(descriptors("", parents));
    }

    static String signature(ClassModel owner, MethodModel method) {
        boolean takesOuter = method.methodName().equalsString("<init>")
                && nesting(owner).isPresent() && (flags(owner) & ClassFile.ACC_STATIC) == 0;
        var type = method.methodTypeSymbol();
        String text = signatureOf(method).orElse((takesOuter ? type.dropParameterTypes(0, 1) : type).descriptorString());
        var thrown = method.findAttribute(Attributes.exceptions()).map(a -> a.exceptions()).orElse(List.of());
        return text.contains("^") ? text : text + descriptors("^", thrown);
    }

    static String descriptors(String prefix, List<ClassEntry> types) {
        return types.stream().map(type -> prefix + type.asSymbol().descriptorString()).collect(Collectors.joining());
    }

    /** Replaces the name of each class in the table by {@code #} and its record's number. */
    String abbreviate(String signature) {
        return java.util.regex.Pattern.compile("L([a-z]\\w*/[\\w/$]+)(?=[;<])").matcher(signature).replaceAll(match -> {
            int index = Collections.binarySearch(keys, canonical(match.group(1)));
            return index < 0 ? "$0" : "L#" + Integer.toString(index, 36);
        });
    }

    static String constant(FieldModel field) {
        return field.findAttribute(Attributes.constantValue()).map(a -> "\t" + switch (a.constant().constantValue()) {
            case String text -> text.chars().mapToObj(JdkTable::escape).collect(Collectors.joining("", "\"", "\""));
            case Float number -> "f" + Double.doubleToLongBits(number);
            case Double number -> "f" + Double.doubleToLongBits(number);
            case Object number -> number.toString();
        }).orElse("");
    }

    static String escape(int unit) {
        return unit < ' ' || unit > '~' || unit == '\\' || unit == '"' ? "\\u%04x".formatted(unit) : Character.toString(unit);
    }

    byte[] serialize() throws IOException {
        var table = new ByteArrayOutputStream();
        var header = new DataOutputStream(table);
        var names = new ByteArrayOutputStream();
        var bodies = new ByteArrayOutputStream();
        int namesStart = 4 + 8 * (keys.size() + 1);
        int bodiesStart = namesStart + keys.stream().mapToInt(key -> key.getBytes(StandardCharsets.UTF_8).length).sum();
        header.writeInt(keys.size());
        for (int i = 0; i <= keys.size(); i++) {
            header.writeInt(namesStart + names.size());
            header.writeInt(bodiesStart + bodies.size());
            if (i < keys.size()) {
                names.write(keys.get(i).getBytes(StandardCharsets.UTF_8));
                bodies.write(records.get(keys.get(i)).getBytes(StandardCharsets.UTF_8));
            }
        }
        names.writeTo(table);
        bodies.writeTo(table);
        return table.toByteArray();
    }
}
