//! Scripts with their right results, from `tests/verdicts`.

use crate::support::{Desk, project};
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// A diagnostic that must be reported.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    line: Option<u64>,
    column: Option<u64>,
    #[serde(default)]
    says: String,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    source: String,
    files: BTreeMap<String, String>,
    exit: i32,
    output: Option<String>,
    output_has: String,
    report_says: String,
    report_lacks: Option<String>,
    error: Option<Expected>,
    warning: Option<Expected>,
    warnings_allowed: bool,
}

fn check_case(name: &str, case: &Case) {
    let desk = Desk::new();
    for (file, text) in &case.files {
        desk.write(file, text);
    }
    let plain = desk.write("case.fa", &case.source).fa(&["case.fa"]);
    let json = desk.fa(&["--json", "case.fa"]).json();
    let context = format!("{name}: {}{}", plain.out, plain.err);
    let diagnostics = json["diagnostics"].as_array().unwrap();
    assert!(case.report_lacks.as_ref().is_none_or(|text| !plain.err.contains(text)), "{context}");
    assert_eq!(plain.status, case.exit, "{context}");
    assert!(case.output.as_ref().is_none_or(|output| *output == plain.out), "{context}");
    assert!(
        plain.out.contains(&case.output_has) && plain.err.contains(&case.report_says),
        "{context}"
    );
    for (severity, expected) in [("error", &case.error), ("warning", &case.warning)] {
        let Some(Expected { line, column, says }) = expected else { continue };
        let is_it = |diagnostic: &Value| {
            diagnostic["severity"] == severity
                && line.is_none_or(|line| diagnostic["line"] == line)
                && column.is_none_or(|column| diagnostic["column"] == column)
        };
        assert!(diagnostics.iter().any(is_it) && plain.err.contains(says), "{context}");
    }
    if case.exit == 0 && case.warning.is_none() && !case.warnings_allowed {
        assert!(diagnostics.is_empty(), "{context}");
    }
}

fn check(group: &str) {
    let text = std::fs::read_to_string(project(&format!("tests/verdicts/{group}.toml"))).unwrap();
    let cases: BTreeMap<String, Case> = toml::from_str(&text).unwrap();
    assert!(!cases.is_empty());
    cases.iter().for_each(|(name, case)| check_case(name, case));
}

#[test]
fn what_students_type() {
    check("typed");
}

#[test]
fn what_sheets_ask() {
    check("sheets");
}

#[test]
fn quirks_of_files() {
    check("files");
}

#[test]
fn what_was_released() {
    check("released");
}

#[test]
fn constructions_by_hand() {
    check("constructions");
}

#[test]
fn what_textbooks_write() {
    check("notation");
}
