//! Results as Markdown tables, as `docs/performance.md` has them.

use crate::measure::Timing;

pub fn header(group: &str, peer: Option<&str>) {
    let columns = peer.map_or(String::new(), |peer| format!(" {peer} ms | MB |"));
    let rules = if peer.is_some() { "--:|--:|" } else { "" };
    println!("\n| `{group}` | `fa` ms | MB |{columns}\n|---|--:|--:|{rules}");
}

fn cells(timing: &Timing) -> String {
    let decimals = usize::from(timing.milliseconds < 10.0);
    let megabytes = timing.megabytes.map_or("-".to_owned(), |peak| format!("{peak:.0}"));
    format!(" {:.decimals$} | {megabytes} |", timing.milliseconds)
}

pub fn row(name: &str, ours: &Timing, theirs: Option<Timing>) {
    let theirs = theirs.as_ref().map(cells).unwrap_or_default();
    println!("| {} |{}{theirs}", name.replace('|', "\\|"), cells(ours));
}
