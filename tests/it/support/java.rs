//! Small Java files and rules that many tests need.

/// The shipped rule that [`leaky`] breaks, at level error.
pub const LEAK: &str = "file-stream-not-closed";

/// A class whose members start on line 3.
pub fn class(name: &str, members: &str) -> String {
    format!("import java.io.*;\nclass {name} {{\n{}\n}}\n", members.trim_matches('\n'))
}

/// A class with a leak on line 4.
pub fn leaky(name: &str) -> String {
    class(name, &leaking_method("first"))
}

/// The same class without it.
pub fn tidy(name: &str) -> String {
    let body = "    try (InputStream in = new FileInputStream(file)) { return in.read(); }";
    class(name, &format!("int first(File file) throws IOException {{\n{body}\n}}"))
}

/// Four lines, with the leak on the second.
pub fn leaking_method(name: &str) -> String {
    format!(
        "int {name}(File file) throws IOException {{\n    InputStream in = new FileInputStream(file);\n    \
         return in.read();\n}}\n"
    )
}

/// A rule against `acme.Gate.pass()` without an `isOpen()` check.
pub fn gate_rule(id: &str, level: &str) -> String {
    format!(
        r#"format = 1
id = "{id}"
version = 1
level = "{level}"
title = "Gate.pass() without an isOpen() check"
anchor = ["acme.Gate.pass"]

[misuse]
java = '''
import acme.Gate;
void use(Gate gate) {{ gate.pass(); }}
'''

[[fix]]
java = '''
import acme.Gate;
void use(Gate gate) {{ if (gate.isOpen()) gate.pass(); }}
'''
"#
    )
}

/// A class that knows `acme.Gate`, and whose members start on line 3.
pub fn gate_user(name: &str, members: &str) -> String {
    class(name, members).replacen("java.io.*", "acme.Gate", 1)
}

/// A class that breaks [`gate_rule`] on line 3.
pub fn careless(name: &str) -> String {
    gate_user(name, "void enter(Gate gate) { gate.pass(); }")
}
