//! Minimal DFAs of large inputs, beside foma.

use crate::measure::{Bench, Timing};
use crate::table::row;
use crate::workloads;

fn foma(bench: &Bench, commands: &[&str], runs: usize) -> Option<Timing> {
    let script = commands.iter().chain(&["print size"]).flat_map(|command| ["-e", command]);
    bench.time("foma", &Vec::from_iter(["-q"].into_iter().chain(script).chain(["-s"])), runs)
}

/// foma leaves the dead state out and keeps unreachable ones, so the counts agree only roughly.
fn minimize(bench: &Bench, name: &str, language: &str, commands: &[&str]) {
    let ours = bench.fa(&["-e", &format!("print states(minimize({language}))")], 5);
    let theirs = foma(bench, commands, 3);
    let states: usize = ours.output.trim().parse().expect("a number of states");
    if let Some(Timing { output, .. }) = &theirs {
        let count =
            output.split(" states").next().and_then(|front| front.rsplit(' ').next()?.parse().ok());
        assert!(
            count.is_some_and(|count: usize| (count * 3 / 4..=count + 1).contains(&states)),
            "{name}: {states} against {output}"
        );
    }
    row(name, &ours, theirs);
}

pub fn run(bench: &Bench) {
    for (scale, exponent, moduli) in [(1, 20, [97, 101, 103]), (10, 17, [43, 47, 49])] {
        let tail = exponent - 1;
        minimize(
            bench,
            &format!("2^{exponent} subsets"),
            &format!("/(a|b)*a(a|b){{{tail}}}/"),
            &[&format!("regex [a|b]* a [a|b]^{tail};")],
        );
        let from_file = |name: String, text: String| {
            bench.write("table.att", text);
            minimize(bench, &name, "load(\"table.att\")", &["read att table.att", "minimize net"]);
        };
        for (states, symbols) in [(1_000_000 / scale, 2), (100_000 / scale, 26)] {
            from_file(
                format!("random DFA, {states} × {symbols}"),
                workloads::random_dfa(states, symbols),
            );
        }
        from_file(
            format!("chain of {} states", 1_000_000 / scale),
            workloads::chain(1_000_000 / scale),
        );
        for (symbol, modulus) in moduli.into_iter().enumerate() {
            bench.write(&format!("{symbol}.att"), workloads::counter(modulus, symbol));
        }
        let name = format!("product of {} states", moduli.iter().product::<usize>());
        minimize(
            bench,
            &name,
            "load(\"0.att\") & load(\"1.att\") & load(\"2.att\")",
            &["read att 0.att", "read att 1.att", "read att 2.att", "intersect net"],
        );
        bench.write("words.txt", workloads::word_list(100_000 / scale));
        minimize(
            bench,
            &format!("{} words", 100_000 / scale),
            "load(\"words.txt\")",
            &["read text words.txt"],
        );
    }
    let theirs = foma(bench, &["regex [a b]* a;", "regex a [b a]*;", "test equivalent"], 201);
    row(
        "start-up and a small comparison",
        &bench.fa(&["-e", "assert /(ab)*a/ == /a(ba)*/"], 201),
        theirs,
    );
}
