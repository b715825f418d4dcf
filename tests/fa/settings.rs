//! What a statement means depends on the alphabet and notation in force, and on nothing else before
//! it.

use crate::support::{for_seeds, run};
use fastrand::Rng;

const ALPHABETS: [&str; 4] =
    ["alphabet {0, 1}", "alphabet {0, 1, 2}", "alphabet {0..3}", "alphabet none"];
const NOTATIONS: [&str; 2] = ["notation unix", "notation textbook"];

/// Few enough that each is written again and again, under different settings.
const OPERANDS: [&str; 14] = [
    "/0+1/",
    "/0.1/",
    "/[^0]*/",
    "/Σ0/",
    "/1*/",
    "\"01\"",
    "any",
    "{0, 1}",
    "count_mod(\"1\", 2, 0)",
    "count_mod(Early, 2, 1)",
    "contains(Early)",
    "multiples(3)",
    "{ w : value(w) % 4 == 1 }",
    "{ w : length(w) <= 2 }",
];

fn expression(rng: &mut Rng) -> String {
    let [left, right] = [(); 2].map(|()| rng.choice(OPERANDS).unwrap());
    match rng.u8(..6) {
        0 => format!("~{left}"),
        1 => format!("{left} . {right}"),
        2 => format!("~({left} | {right})"),
        3 => format!("~({left} over any)"),
        4 => format!("regex(minimize({left}))"),
        _ => left.to_owned(),
    }
}

/// All that a script prints, or `None` if it is refused.
fn output(script: &str) -> Option<String> {
    let report = run(&format!("let Early = /0/\n{script}"));
    (report["ok"] == true).then(|| report["output"].as_str().unwrap().to_owned())
}

#[test]
fn earlier_statements_and_unused_definitions_change_no_result() {
    for_seeds(60, |rng| {
        let mut script = String::new();
        let mut outputs = String::new();
        for index in 0..10 {
            let setting =
                format!("{}\n{}\n", rng.choice(ALPHABETS).unwrap(), rng.choice(NOTATIONS).unwrap());
            let value = expression(rng);
            let questions = format!(
                "print count({value}, 3)\nprint states(minimize({value}))\nprint {value}\n"
            );
            let Some(alone) = output(&format!("{setting}{questions}")) else { continue };
            script += &setting;
            if rng.bool() {
                script += &format!("let Unused{index} = {value}\n");
            } else {
                script += &questions;
                outputs += &alone;
            }
        }
        assert_eq!(output(&script), Some(outputs), "{script}");
    });
}
