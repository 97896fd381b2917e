//! `eval`: the three experiments on small made-up repositories.

use std::collections::BTreeMap;

use crate::support::{Run, Sandbox};

const NEXT: &str = "items.next();";
const GUARDED_NEXT: &str = "if (items.hasNext()) items.next();";

fn class(body: &str) -> String {
    format!(
        "import java.util.*;\nclass A {{\n  void f(Iterator<String> items, Optional<String> maybe) {{ {body} }}\n}}\n"
    )
}

/// A folder with clones under `clones/`, and the rows of a manifest.
struct Lab {
    sandbox: Sandbox,
    fixes: Vec<String>,
}

impl Lab {
    /// Two repositories fix the same mistake, a third fixes another, and a fourth changes only a comment.
    fn new() -> Self {
        let mut lab = Lab { sandbox: Sandbox::folder(), fixes: Vec::new() };
        lab.fix("o/a", "o+a", &class(NEXT), &class(GUARDED_NEXT));
        lab.fix("o/b", "o+b/repo", &class(NEXT), &class(GUARDED_NEXT));
        lab.fix("o/c", "o/c", &class("maybe.get();"), &class("if (maybe.isPresent()) maybe.get();"));
        lab.fix("o/d", "o+d", &class("System.gc();"), &class("System.gc(); /* yes */"));
        lab
    }

    fn fix(&mut self, repo: &str, folder: &str, before: &str, after: &str) {
        let clone = self.sandbox.at(&format!("clones/{folder}"));
        clone.git(&["init", "-q"]);
        clone.write("A.java", before).commit("Write");
        let commit = clone.write("A.java", after).commit("Mend");
        self.fixes.push(format!("{repo},{commit},A.java,\"f(Iterator, Optional)\""));
    }

    fn eval(&self, experiment: &str, options: &[&str]) -> Run {
        self.sandbox.write("fixes.csv", format!("repo,commit,path,method\n{}\n", self.fixes.join("\n")));
        self.sandbox.fixonce(&[&["eval", experiment, "fixes.csv", "--repos", "clones"], options].concat())
    }

    fn figures(&self, experiment: &str, options: &[&str]) -> Figures {
        let run = self.eval(experiment, &[options, &["--format", "csv"]].concat()).exits(0);
        Figures(csv::Reader::from_reader(run.stdout.as_bytes()).deserialize().map(Result::unwrap).collect())
    }
}

struct Figures(Vec<BTreeMap<String, String>>);

const DEFAULT: [&str; 3] = ["", "APIIndicatorExasVector", "0.4"];
const STRUCTURE: [&str; 3] = ["", "structure", ""];

impl Figures {
    #[track_caller]
    fn assert(&self, key: [&str; 3], expected: &[(&str, f64)]) {
        let row = self.0.iter().find(|row| [&row["without"], &row["detector"], &row["threshold"]] == key).unwrap();
        for &(column, value) in expected {
            assert_eq!(row[column].parse(), Ok(value), "{column} in {row:?}");
        }
    }
}

#[test]
fn fixes_on_fixes_counts_siblings_but_never_a_rules_own_fix() {
    let figures = Lab::new().figures("fixes", &["--without-repo", "o/b"]);
    assert_eq!(figures.0.len(), 2 * (12 * 11 + 1));
    for key in [DEFAULT, STRUCTURE] {
        // Two of three rules each find one of the three misuses that they meet.
        figures.assert(key, &[("fixes", 4.0), ("rules", 3.0), ("rule_yield", 0.75), ("firing_rules", 2.0)]);
        figures.assert(key, &[("relative_precision", 1.0), ("conservative_precision", 0.666667)]);
        figures.assert(key, &[("mean_recall", 0.222222), ("set_precision", 1.0), ("set_recall", 0.5)]);
        figures.assert(["o/b", key[1], key[2]], &[("fixes", 3.0), ("misuses", 3.0), ("flagged_misuses", 0.0)]);
    }
}

#[test]
fn fixes_on_usages_follow_the_labels() {
    let lab = Lab::new();
    let usage = |repo, revision, label| format!("{label},{repo},{revision},A.java,\"A.f(Iterator, Optional)\",any\n");
    let usages = [
        usage("o/b", "HEAD^", "misuse"),
        usage("o/b", "HEAD", "correct"),
        usage("o/c", "HEAD^", "correct"),
        usage("o/d", "HEAD", "misuse"),
    ];
    lab.sandbox.write("usages.csv", format!("label,repo,commit,path,method,remark\n{}", usages.concat()));
    let figures = lab.figures("usages", &["usages.csv"]);
    for key in [DEFAULT, STRUCTURE] {
        figures.assert(key, &[("misuses", 2.0), ("flagged_misuses", 1.0), ("flagged_correct", 1.0)]);
        figures.assert(key, &[("relative_precision", 0.666667), ("mean_recall", 0.333333), ("set_precision", 0.5)]);
    }
}

#[test]
fn cross_validation_keeps_a_repositorys_rules_from_its_own_methods() {
    let mut lab = Lab::new();
    lab.fix("o/c", "o/c", &class("maybe.get();"), &class("if (maybe.isPresent()) maybe.get();"));
    for key in [DEFAULT, STRUCTURE] {
        let only = ["--distance", DEFAULT[1]];
        lab.figures("fixes", &only).assert(key, &[("flagged_misuses", 4.0)]);
        lab.figures("cross-validation", &only).assert(key, &[("flagged_misuses", 2.0), ("misuses", 5.0)]);
    }
}

#[test]
fn the_table_shows_percentages_for_each_part_of_the_data() {
    let run = Lab::new().eval("fixes", &["--detector", "structure", "--without-repo", "o/b"]).exits(0);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn a_fix_is_followed_through_a_rename_other_parameters_and_a_namesake() {
    let mut lab = Lab::new();
    let with_namesake =
        |body| class(body).replace("class A {", "class A { class B { void f(Iterator i, Optional m) {} }");
    lab.fix("o/e", "o+e", &with_namesake(NEXT), &with_namesake(GUARDED_NEXT));
    lab.fix("o/f", "o+f", &class(NEXT).replace(", Optional<String> maybe", ""), &class(GUARDED_NEXT));
    let renamed = lab.sandbox.at("clones/o+a");
    renamed.write("A.java", class(NEXT)).commit("Break");
    renamed.git(&["mv", "A.java", "B.java"]);
    let commit = renamed.write("B.java", class(GUARDED_NEXT)).commit("Mend and move");
    lab.fixes.push(format!("o/a,{commit},B.java,\"f(T, U)\""));
    lab.figures("fixes", &["--detector", "distance"]).assert(DEFAULT, &[("rules", 6.0), ("flagged_misuses", 5.0)]);
}

#[test]
fn a_row_that_cannot_be_read_is_reported_and_lowers_the_yield() {
    let mut lab = Lab::new();
    lab.fixes.extend(["o/a,HEAD,A.java,g()", "o/a,HEAD,Z.java,f", "o/a,nowhere,A.java,f"].map(String::from));
    let run = lab.eval("fixes", &[]).exits(0).says("skipped o/a HEAD A.java g(): there is no such method");
    run.says("Z.java f before the fix: there is no such file").says("`nowhere` is not a commit");
    for key in [DEFAULT, STRUCTURE] {
        lab.figures("fixes", &[]).assert(key, &[("fixes", 7.0), ("rules", 3.0), ("misuses", 4.0)]);
    }
}

#[test]
fn bad_input_stops_the_run_with_a_remedy() {
    let mut lab = Lab::new();
    lab.eval("fixes", &["--without-repo", "o/typo"]).exits(2).says("no row has the repo o/typo");
    lab.eval("fixes", &["--distance", "Exas"]).exits(2).says("use one of ExasVectorL1Norm");
    lab.eval("usages", &["none.csv"]).exits(2).says("cannot read none.csv");
    lab.eval("usages", &["fixes.csv"]).exits(2).says("fixes.csv: ").says("missing field `label`");
    lab.sandbox.write("usages.csv", "repo,commit,path,method,label\no/a,HEAD,A.java,f,maybe\n");
    lab.eval("usages", &["usages.csv"]).exits(2).says("line: 2").says("expected `misuse` or `correct`");
    lab.fixes.truncate(1);
    lab.eval("cross-validation", &[]).exits(2).says("a cross-validation needs two");
    lab.fixes = vec!["o/gone,HEAD,A.java,f".into()];
    lab.eval("fixes", &[]).exits(2).says("there is no clone of o/gone");
    lab.fixes.clear();
    lab.eval("fixes", &[]).exits(2).says("fixes.csv has no rows");
}
