//! SARIF 2.1.0, within what GitHub code scanning accepts and shows.
//!
//! Left out on purpose: `automationDetails`, which would override the upload's category, and the fingerprint
//! `primaryLocationLineHash`, which the upload computes and warns about if ours differs.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use serde_sarif::sarif::{
    self, ArtifactLocation, Invocation, Location, MultiformatMessageString, Notification, PhysicalLocation,
    PropertyBag, Region, ReportingConfiguration, ReportingDescriptor, ResultLevel, Run, Sarif, ToolComponent,
};

use super::escape::{cut, harmless};
use super::{Report, markdown, pretty_json, wording};
use crate::detect::{Finding, Label, Skip};
use crate::rule::{Detector, Level, Rule};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

// GitHub rejects a file with more results, and keeps no more of the others.
const MAX_RESULTS: usize = 25_000;
const MAX_RELATED: usize = 99;
const MAX_TAGS: usize = 10;
const MAX_NAME: usize = 255;
const MAX_DESCRIPTION: usize = 1024;

pub fn render(report: &Report) -> String {
    let mut findings = report.gravest(MAX_RESULTS);
    findings.sort_by_key(|finding| (&finding.path, finding.place.start));
    let rules: BTreeMap<&str, &Rule> = findings.iter().map(|finding| (&*finding.rule.id, &*finding.rule)).collect();
    let ids: Vec<&str> = rules.keys().copied().collect();
    let results = findings.iter().map(|finding| result(finding, ids.partition_point(|id| *id < &*finding.rule.id)));

    let mut notifications: Vec<_> = report.skipped.iter().map(skip).collect();
    if report.findings.len() > findings.len() {
        let text = format!("Only the gravest {MAX_RESULTS} of {} findings are listed.", report.findings.len());
        notifications.push(Notification::builder().level("warning").message(&text).build());
    }
    let driver = ToolComponent::builder()
        .name(env!("CARGO_PKG_NAME"))
        .version(env!("CARGO_PKG_VERSION"))
        .semantic_version(env!("CARGO_PKG_VERSION"))
        .rules(rules.into_values().map(descriptor).collect::<Vec<_>>())
        .build();
    let invocation =
        Invocation::builder().execution_successful(true).tool_execution_notifications(notifications).build();
    let run = Run::builder()
        .tool(driver)
        .column_kind("unicodeCodePoints")
        .invocations([invocation])
        .results(results.collect::<Vec<_>>())
        .build();
    pretty_json(&Sarif::builder().schema(SCHEMA).version("2.1.0").runs([run]).build())
}

fn descriptor(rule: &Rule) -> ReportingDescriptor {
    let title = if rule.title.trim().is_empty() { rule.id.clone() } else { harmless(&rule.title) };
    let why = wording::why(rule).unwrap_or_else(|| title.clone());
    let fixed = wording::fixed_example(rule).map(|java| format!("\n\nFixed example:\n{java}")).unwrap_or_default();
    // Help is shown as it stands, so its braces stay single.
    let help = MultiformatMessageString::builder().text(why.clone() + &fixed).markdown(markdown::help(rule)).build();
    let mut descriptor = ReportingDescriptor::builder()
        .id(&rule.id)
        .name(cut(&pascal_case(&rule.id), MAX_NAME))
        .short_description(&cut(&title, MAX_DESCRIPTION))
        .full_description(&cut(&why, MAX_DESCRIPTION))
        .help(help)
        .default_configuration(ReportingConfiguration::builder().level(rule.level.name()).build())
        .properties(rule_properties(rule))
        .build();
    descriptor.help_uri = markdown::web_address(rule).map(str::to_owned);
    descriptor
}

fn rule_properties(rule: &Rule) -> PropertyBag {
    let severity = rule.security_severity.filter(|severity| *severity > 0.0 && *severity <= 10.0);
    let mut tags = vec![if severity.is_some() { "security" } else { "correctness" }.to_owned()];
    for tag in &rule.tags {
        if tags.len() < MAX_TAGS && !tag.is_empty() && !tags.contains(tag) {
            tags.push(tag.clone());
        }
    }
    let precision = if rule.detector == Detector::Structure { "high" } else { "medium" };
    let problem = if rule.level == Level::Note { "recommendation" } else { rule.level.name() };
    let mut properties = keyed([("precision", json!(precision)), ("problem.severity", json!(problem))]);
    properties.extend(severity.map(|severity| ("security-severity".to_owned(), json!(format!("{severity:?}")))));
    PropertyBag::builder().tags(tags).additional_properties(properties).build()
}

fn result(finding: &Finding, rule_index: usize) -> sarif::Result {
    let mut message = message_text(&finding.message);
    let mut related = Vec::new();
    // GitHub shows a related location only if the message links to it.
    for (label, id) in finding.related.iter().take(MAX_RELATED).zip(1..) {
        let text = if label.text.is_empty() { "related code".to_owned() } else { message_text(&label.text) };
        let link = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
        message += &format!("{} [{link}]({id}).", if message.ends_with('.') { "" } else { "." });
        let place = physical(&finding.path, Some(region(label)));
        related.push(Location::builder().id(id as i64).physical_location(place).message(&text).build());
    }
    let level = match finding.level {
        Level::Error => ResultLevel::Error,
        Level::Warning => ResultLevel::Warning,
        Level::Note => ResultLevel::Note,
    };
    let properties = keyed([("method", json!(finding.method)), ("also", json!(finding.also))]);
    sarif::Result::builder()
        .rule_id(&finding.rule.id)
        .rule_index(rule_index as i64)
        .level(level)
        .message(&message)
        .locations([location(&finding.path, Some(region(&finding.place)))])
        .related_locations(related)
        .partial_fingerprints([("fixonce/v1".to_owned(), finding.fingerprint.clone())])
        .properties(PropertyBag::builder().additional_properties(properties).build())
        .build()
}

fn skip(skip: &Skip) -> Notification {
    let region = skip.line.map(|line| Region::builder().start_line(line.max(1)).build());
    let text = message_text(&format!("Not checked: {}", wording::skip_reason(skip)));
    Notification::builder().level("warning").message(&text).locations([location(&skip.path, region)]).build()
}

fn location(path: &str, region: Option<Region>) -> Location {
    Location::builder().physical_location(physical(path, region)).build()
}

fn physical(path: &str, region: Option<Region>) -> PhysicalLocation {
    let file = ArtifactLocation::builder().uri(uri(path)).build();
    PhysicalLocation { region, ..PhysicalLocation::builder().artifact_location(file).build() }
}

/// Always one line: a pull request shows an alert only if it changes every line of the region.
fn region(label: &Label) -> Region {
    Region::builder()
        .start_line(label.start.line)
        .end_line(label.start.line)
        .start_column(label.start.column)
        .end_column(label.end_column.max(label.start.column))
        .build()
}

fn uri(path: &str) -> String {
    let kept = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    let encoded =
        path.bytes().map(|byte| if kept(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") });
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    [scheme.to_owned()].into_iter().chain(encoded).collect()
}

/// In a message, braces mark placeholders and `[text](target)` is a link.
fn message_text(text: &str) -> String {
    harmless(text).replace('{', "{{").replace('}', "}}").replace("](", "] (")
}

fn keyed<const N: usize>(pairs: [(&str, Value); N]) -> BTreeMap<String, Value> {
    pairs.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn pascal_case(id: &str) -> String {
    let words = id.split(['-', '_', '.']);
    words.flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1))).collect()
}
