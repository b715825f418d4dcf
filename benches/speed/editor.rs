//! The language server: the time from sending a change to having read its diagnostics.

use crate::measure::{Bench, Timing, fa_program};
use crate::table::row;
use crate::workloads::{dfa_block, mutated, random_table};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::time::Instant;

const LINES: usize = 200;
const CHANGES: usize = 101;

/// Homework: pairs of DFAs with six states and assertions about them. So many have a slip.
fn script(slips: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "alphabet {a, b}\n".to_owned();
    for index in 0.. {
        if text.lines().count() >= LINES {
            break;
        }
        let right = random_table(&mut rng, 6);
        text += &dfa_block(
            &format!("A{index}"),
            &mutated(&right, usize::from(index < slips), &mut rng),
        );
        text += &dfa_block(&format!("B{index}"), &right);
        text += &format!(
            "assert A{index} == minimize(B{index})\n\
             assert B{index} & ends_with(\"abb\") <= /(a|b)*b/\n"
        );
    }
    text
}

fn send(input: &mut impl Write, message: Value) {
    let body = message.to_string();
    let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    input.write_all(framed.as_bytes()).expect("the server is listening");
}

fn receive(output: &mut impl BufRead) -> Value {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        assert!(output.read_line(&mut header).expect("a header") > 0, "the server has ended");
    }
    let length = header.split_whitespace().nth(1).and_then(|length| length.parse().ok());
    serde_json::from_reader(output.take(length.expect("a length"))).expect("a message")
}

fn time_changes(bench: &Bench, text: &str) {
    let mut command = bench.command(&fa_program());
    command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut server = command.spawn().expect("fa has been built");
    let mut input = server.stdin.take().expect("a pipe");
    let mut output = BufReader::new(server.stdout.take().expect("a pipe"));
    send(&mut input, json!({ "id": 0, "method": "initialize", "params": {} }));
    receive(&mut output);
    let params = json!({ "textDocument": { "uri": "untitled:1", "version": 0, "text": text } });
    send(&mut input, json!({ "method": "textDocument/didOpen", "params": params }));
    let mut published = receive(&mut output);

    let mut times = Vec::new();
    for version in 1..=CHANGES {
        let params = json!({
            "textDocument": { "uri": "untitled:1", "version": version },
            "contentChanges": [{ "text": format!("let Typed = {version}\n{text}") }],
        });
        let began = Instant::now();
        send(&mut input, json!({ "method": "textDocument/didChange", "params": params }));
        published = receive(&mut output);
        times.push(1e3 * began.elapsed().as_secs_f64());
        assert_eq!(published["params"]["version"], version);
    }
    drop(input);
    server.wait().expect("the server ends");

    times.sort_by(f64::total_cmp);
    let diagnostics = published["params"]["diagnostics"].as_array().expect("a list");
    let errors: Vec<_> = diagnostics.iter().filter(|own| own["severity"] != 2).collect();
    let is_failure = |own: &&Value| own["code"] == "assertion";
    assert!(errors.iter().all(is_failure), "not all of the script was run: {errors:?}");
    let name = format!("a change to {} lines, {} failing", text.lines().count(), errors.len());
    row(
        &name,
        &Timing { milliseconds: times[CHANGES / 2], megabytes: None, output: String::new() },
        None,
    );
}

pub fn run(bench: &Bench) {
    for slips in [0, 1, 4] {
        time_changes(bench, &script(slips));
    }
}
