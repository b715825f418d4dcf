//! Whatever text a help line proposes must work: each fix in the snapshots' scripts is applied.

use crate::support::{files_under, project, run};
use serde_json::Value;

fn offset(text: &str, line: &Value, column: &Value) -> usize {
    let [line, column] = [line, column].map(|number| number.as_u64().unwrap() as usize - 1);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
}

pub fn applied(script: &str, fix: &[Value]) -> String {
    let place = |edit: &Value| {
        offset(script, &edit["line"], &edit["column"])
            ..offset(script, &edit["end_line"], &edit["end_column"])
    };
    let mut edits: Vec<_> =
        fix.iter().map(|edit| (place(edit), edit["text"].as_str().unwrap())).collect();
    edits.sort_by_key(|(place, _)| place.start);
    let mut fixed = script.to_owned();
    for (place, text) in edits.into_iter().rev() {
        fixed.replace_range(place, text);
    }
    fixed
}

/// Its diagnostics and failed assertions.
fn complaints(script: &str) -> Vec<Value> {
    let report = run(script);
    let all =
        ["diagnostics", "assertions"].map(|key| report[key].as_array().unwrap().clone()).concat();
    all.into_iter().filter(|report| report["passed"] != true).collect()
}

/// Applies the fixes of its line, one after another, and gives the errors that no fix is offered
/// for.
fn errors_left(mut script: String, line: &Value) -> Vec<Value> {
    const MAX_ROUNDS: usize = 6;
    let on_line = |script: &str| {
        let is_error = |report: &Value| report["line"] == *line && report["severity"] == "error";
        Vec::from_iter(complaints(script).into_iter().filter(is_error))
    };
    for _ in 0..MAX_ROUNDS {
        let errors = on_line(&script);
        match errors.iter().find_map(|error| error["fix"].as_array().filter(|fix| !fix.is_empty()))
        {
            Some(fix) => script = applied(&script, fix),
            None => break,
        }
    }
    on_line(&script)
}

#[test]
fn a_fix_that_would_leave_its_error_is_not_offered() {
    // As a regex, the second text would end at its own slash.
    for (script, is_offered) in
        [("print lenght(\"a\")", true), ("let x = 1\nprint r\"a/b\"", false)]
    {
        let fix = &complaints(script)[0]["fix"];
        assert_eq!(!fix.as_array().unwrap().is_empty(), is_offered, "{script}: {fix}");
    }
}

#[test]
fn every_fix_ends_its_complaint_and_brings_no_new_error() {
    let mut count = 0;
    let mut faults = Vec::new();
    for file in files_under(&project("tests/cases"), "txt") {
        let cases = std::fs::read_to_string(file).unwrap();
        for (header, script) in cases.split("=== ").filter_map(|case| case.split_once('\n')) {
            // Those with arguments or other files need more than a session.
            if header.contains(' ')
                || script.contains("\n--- ")
                || script.contains("save ")
                || script.contains("load(")
            {
                continue;
            }
            let before = complaints(script);
            for complaint in &before {
                let Some(fix) = complaint["fix"].as_array().filter(|fix| !fix.is_empty()) else {
                    continue;
                };
                let fixed = applied(script, fix);
                let like_it = |all: &[Value]| {
                    all.iter().filter(|report| report["message"] == complaint["message"]).count()
                };
                let is_new =
                    |report: &Value| before.iter().all(|old| old["message"] != report["message"]);
                let new_errors =
                    errors_left(fixed.clone(), &complaint["line"]).into_iter().filter(is_new);
                let new_errors: Vec<_> = new_errors.map(|error| error["message"].clone()).collect();
                if like_it(&complaints(&fixed)) >= like_it(&before) || !new_errors.is_empty() {
                    faults.push(format!("{header}: {}\n{fixed}{new_errors:?}", complaint["help"]));
                }
                count += 1;
            }
        }
    }
    assert!(faults.is_empty() && count > 60, "of {count}:\n{}", faults.join("\n\n"));
}
