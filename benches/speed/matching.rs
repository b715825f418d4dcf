//! `fa match` on 100 MB of made-up prose, beside grep and ripgrep.

use crate::measure::Bench;
use crate::table::row;
use crate::workloads::prose;

const BYTES: usize = 100 << 20;

fn compare(bench: &Bench, name: &str, ours: &[&str], peer: &str, theirs: &[&str]) {
    let ours = bench.fa(ours, 3);
    let theirs = bench.time(peer, theirs, 3);
    let agree = theirs.as_ref().is_none_or(|theirs| theirs.output == ours.output);
    assert!(agree, "{peer} selects other lines for {name}");
    row(name, &ours, theirs);
}

pub fn whole_lines(bench: &Bench) {
    for (shape, words_in_line) in [("a word", 1), ("12 words", 12)] {
        bench.write("text.txt", prose(BYTES, words_in_line));
        for pattern in ["[a-z]*ing", "ka.*", ".*stro.*ed", ".*a.*e.*i.*o.*u.*"] {
            let name = format!("`{pattern}`, {shape} a line");
            let ours = ["match", &format!("/{pattern}/"), "text.txt"];
            compare(bench, &name, &ours, "grep", &["-Ex", pattern, "text.txt"]);
        }
    }
}

pub fn search(bench: &Bench) {
    bench.write("text.txt", prose(BYTES, 12));
    for pattern in [
        "kabuchi",
        "Holmes|Watson|Sherlock",
        "kabuchi|dupeko|lomibu",
        "[Ss][Tt][Rr]",
        "[a-z]+(kubuly|dupeing)",
    ] {
        let ours = ["match", "--search", "-c", &format!("/{pattern}/"), "text.txt"];
        let theirs = ["--count", "--include-zero", pattern, "text.txt"];
        compare(bench, &format!("`{pattern}`"), &ours, "rg", &theirs);
    }
}
