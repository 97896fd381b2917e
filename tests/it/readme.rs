//! The README shows real output.

use crate::support::Sandbox;

#[test]
fn the_example_gives_the_report_that_the_readme_shows() {
    let folder = Sandbox::folder();
    folder.write("examples/Settings.java", include_str!("../../examples/Settings.java"));
    folder.fixonce(&["check", "examples", "--fail-on", "never", "--output", "report.txt"]).exits(0);
    let report = folder.read("report.txt");
    assert!(include_str!("../../README.md").contains(&format!("```text\n{report}```")), "the report is now:\n{report}");
}
