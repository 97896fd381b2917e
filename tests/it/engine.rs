//! How matching reads kinds of rules that no shipped rule is an example of.

use crate::support::Sandbox;

/// Runs a rule about `acme.Shelf.at` on its own tests. Each argument is one or more methods.
#[track_caller]
fn assert_tells_apart(misuse: &str, fix: &str, fires: &str, silent: &str) {
    let [misuse, fix, fires, silent] =
        [misuse, fix, fires, silent].map(|java| format!("'''import acme.Shelf;\n{java}'''"));
    let rule = format!(
        "format = 1\nid = 'shelf'\nversion = 1\nlevel = 'warning'\ntitle = 'Shelf'\nanchor = ['acme.Shelf.at']\n\
         [misuse]\njava = {misuse}\n[[fix]]\njava = {fix}\n[[test]]\nfires = {fires}\nsilent = {silent}\n"
    );
    Sandbox::folder().write("rules/shelf.toml", rule).fixonce(&["rules", "test"]).exits(0).prints("1 rule: no faults");
}

#[test]
fn a_loop_that_steps_away_from_the_limit_keeps_its_bound() {
    assert_tells_apart(
        "void use(Shelf s, int i) { s.at(i); }",
        "void use(Shelf s, int i) { if (i < s.size()) s.at(i); }",
        "void upwards(Shelf s, int n) { for (int i = s.size() - 1; i < n; i++) s.at(i); }
         void fromSize(Shelf s) { for (int i = s.size(); i >= 0; i--) s.at(i); }",
        "void downwards(Shelf s) { for (int i = s.size() - 1; i >= 0; i--) s.at(i); }",
    );
}

#[test]
fn a_null_check_of_the_result_does_for_a_test_of_the_key() {
    assert_tells_apart(
        "Object use(Shelf s, String key) { return s.at(key); }",
        "Object use(Shelf s, String key) { return s.contains(key) ? s.at(key) : null; }",
        "String keyChecked(Shelf s, String key) { return key == null ? null : s.at(key).toString(); }",
        "String resultChecked(Shelf s, String key) { Object o = s.at(key); return o == null ? null : o.toString(); }",
    );
}
