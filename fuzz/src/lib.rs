//! What the fuzz targets share. Any report is a good one: they look for panics, hangs and
//! allocations that escape the limits.

use finita::{Limits, Session};
use std::time::Duration;

fn session() -> Session {
    let mut limits = Limits::default();
    limits.max_states = 2_000;
    limits.max_memory = 16 << 20;
    limits.timeout = Some(Duration::from_millis(200));
    Session::new(limits)
}

/// Runs `script`, unless it could touch a file.
pub fn run(script: &str) {
    if !names_a_file(script) {
        session().run("fuzz.fa", script).to_json();
    }
}

/// Loads `bytes` as a file with this extension, and prints what it holds.
pub fn load(extension: &str, bytes: &[u8]) {
    // Content outranks the extension, so the file may be taken for a script, in any encoding.
    let ascii: String = bytes.iter().filter(|&&byte| byte != 0).map(|&byte| byte as char).collect();
    if names_a_file(&ascii) {
        return;
    }
    let file = tempfile::Builder::new().suffix(&format!(".{extension}")).tempfile();
    let file = file.expect("a temporary file can be made");
    std::fs::write(&file, bytes).expect("a temporary file can be written");
    let script = format!("let A = load({:?})\nprint A\nassert A == A\n", file.path());
    session().run("fuzz.fa", &script).to_json();
}

fn names_a_file(text: &str) -> bool {
    ["save", "load", "import"].iter().any(|word| text.contains(word))
}
