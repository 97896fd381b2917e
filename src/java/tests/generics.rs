//! Type arguments through call chains, inference and lambda parameters.

use super::{statements, test_method};

/// The simple name of the type of `x`, given some generic variables.
#[track_caller]
fn check(code: &str, expected: &str) {
    let method = statements(&format!("List<String> names; Map<File, List<? extends Number>> map; List raw; {code}"));
    assert_eq!(method.type_of("x").rsplit('.').next(), Some(expected), "{code}");
}

#[test]
fn through_chains() {
    check("var x = map.entrySet().iterator().next().getKey();", "File");
    check("var x = map.get(null).get(0);", "Number");
    check("for (var x : map.keySet()) {}", "File");
    check("var x = raw.get(0);", "Object");
    check("var x = names.toArray(new String[0]);", "String[]");
    check("var x = new File(\"\").getClass().getConstructor().newInstance();", "File");
}

#[test]
fn from_arguments() {
    check("var x = Optional.of(1).get();", "Integer");
    check("var x = Arrays.asList(\"a\", \"b\").get(0);", "String");
    check("var x = new ArrayList<>(names).get(0);", "String");
    check("var x = Collections.<File>emptyList().get(0);", "File");
    check("var x = Objects.requireNonNullElse(new EOFException(), new FileNotFoundException());", "IOException");
    check("var x = Objects.requireNonNull(missing);", "?");
}

#[test]
fn into_and_out_of_lambdas() {
    check("map.forEach((x, y) -> {});", "File");
    check("var x = names.stream().map(n -> new File(n)).filter(File::exists).findAny().get();", "File");
    check(
        "var x = names.stream().map(n -> { if (n == null) return null; return n.length(); }).toList().get(0);",
        "Integer",
    );
    check("var x = names.stream().map(File::new).flatMap(f -> Stream.of(f.toPath())).findAny().get();", "Path");
    check("var x = names.stream().collect(Collectors.groupingBy(n -> n.length())).get(1).get(0);", "String");
    check("names.sort(Comparator.comparing(x -> x.length()));", "String");
    check("Comparator.comparing(File::getName).thenComparing(x -> x.length());", "File");
    check("Supplier<Consumer<File>> s = () -> x -> {};", "File");
    check("Object o = (Consumer<File> & Serializable) x -> {};", "File");
    check("missing(x -> x.run());", "?");
}

#[test]
fn operators_conditionals_and_switches() {
    check("var x = names.size() * 2L;", "long");
    check("var x = missing + \"\";", "String");
    check("var x = missing + 1;", "?");
    check("var x = missing ? null : 1;", "Integer");
    check("var x = missing ? 'a' : 0;", "char");
    check("var x = missing ? names : new ArrayList<>();", "List");
    check("var x = switch (1) { case 1 -> new File(\"\"); default -> null; };", "File");
}

#[test]
fn a_variable_has_the_members_of_all_its_bounds() {
    let method = test_method(
        "class Box<T extends Number> { T value; } class Longs extends Box<Long> {}
         <R extends Runnable & AutoCloseable> void test(R r, Box<?> any, Longs longs) { r.close(); var a = any.value; var b = longs.value; }",
    );
    assert_eq!(method.owners(), "java.lang.AutoCloseable.close");
    assert_eq!(
        ["r", "a", "b"].map(|local| method.type_of(local)),
        ["java.lang.Runnable", "java.lang.Number", "java.lang.Long"]
    );
}

#[test]
fn a_thrown_variable_is_inferred() {
    let calls = statements("Optional.empty().orElseThrow(IOException::new);").calls;
    assert!(calls[2].0.throws[0].is("java.io.IOException"));
}
