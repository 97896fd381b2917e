//! The running example of Nielebock et al. (arXiv 2207.06665, Figure 1) as a `distance` rule: drawn, and at work.

use serde_json::json;

use super::items;
use crate::support::Sandbox;

const RULE: &str = include_str!("example.toml");
const FIXED: &str = include_str!("java/AUGSample.java");

fn project() -> Sandbox {
    let sandbox = Sandbox::folder();
    sandbox.write("rules/example.toml", RULE).write("Fixed.java", FIXED);
    sandbox
}

#[test]
fn the_added_check_is_drawn_as_coming_from_epsilon() {
    let sandbox = project();
    let draw = |format| sandbox.fixonce(&["rules", "show", "example", "--format", format]).exits(0);
    draw("dot").prints("n17 [label=\"ε\", shape=circle]").prints("n17 -> n11 [label=\"transform\"");
    draw("mermaid").prints("n17((\"ε\"))").prints("n17 ==>|\"transform\"| n11");
    let change = &draw("json").json()["changes"][0];
    let added: Vec<_> = items(&change["transforms"]).filter(|transform| transform["misuse"].is_null()).collect();
    // A label, a receiver, a guard, and order with the four other actions.
    assert_eq!(added, [&json!({"misuse": null, "fix": 3, "cost": 7})]);
    assert_eq!(change["fix"]["nodes"][3]["label"], "Baz.hasCharacteristic()");
}

#[test]
fn a_near_copy_is_flagged_at_the_unguarded_call_within_the_threshold() {
    let sandbox = project();
    sandbox.write("Near.java", FIXED.replace("if (bazObj.hasCharacteristic())", "").replace("getResult", "size"));
    let findings = |options: &[&str]| {
        let report =
            sandbox.fixonce(&[&["check", "--no-builtin", "--format", "json"], options].concat()).exits(0).json();
        items(&report["findings"]).map(|it| json!([it["path"], it["line"], it["distance"]])).collect::<Vec<_>>()
    };
    let [finding] = &findings(&[])[..] else { panic!("not one finding: {:?}", findings(&[])) };
    assert_eq!((&finding[0], &finding[1]), (&json!("Near.java"), &json!(13)));
    assert!((0.1..0.4).contains(&finding[2].as_f64().unwrap()), "{finding}");
    assert!(findings(&["--threshold", "0.1"]).is_empty());
    assert_ne!(findings(&["--distance", "ExasVectorL1Norm"])[0][2], finding[2]);
}
