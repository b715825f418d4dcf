//! Times the release binary on workloads that it makes itself, beside foma, grep and ripgrep where
//! they are on PATH. `cargo bench -- build match` runs only those groups.

mod build;
mod coursework;
mod decide;
mod editor;
mod matching;
mod measure;
mod notation;
mod reduce;
mod table;
mod workloads;

use measure::Bench;

/// A name, the peer, and the workloads.
type BenchGroup = (&'static str, Option<&'static str>, fn(&Bench));

const GROUPS: [BenchGroup; 11] = [
    ("build", Some("foma"), build::run),
    ("decide", None, decide::run),
    ("reduce", None, reduce::explosions),
    ("growth", None, reduce::growth),
    ("notation", None, notation::run),
    ("match", Some("grep"), matching::whole_lines),
    ("search", Some("ripgrep"), matching::search),
    ("pictures", None, coursework::pictures),
    ("repair", None, coursework::repair),
    ("grade", None, coursework::grade),
    ("editor", None, editor::run),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names = GROUPS.map(|group| group.0);
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no group `{unknown}`; the groups are {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, peer, run) in GROUPS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            table::header(name, peer);
            run(&Bench::new());
        }
    }
}
