//! Times the release binary on workloads that it makes itself, beside foma and grep where they are
//! on PATH. `cargo bench -- build match` runs only those groups.

mod measure;
mod workloads;

use measure::{Bench, Timing};
use workloads::{Nfa, dfa_block, random_table};

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let groups = [
        ("build", build as fn(&Bench)),
        ("decide", decide),
        ("match", matching),
        ("repair", repair),
        ("grade", grade),
    ];
    for (name, group) in groups {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!(
                "\n{name}\n{:<44}{:>10}{:>8}{:>10}{:>8}{:>8}",
                "", "fa ms", "MB", "peer ms", "MB", "ratio"
            );
            group(&Bench::new());
        }
    }
}

fn row(name: &str, ours: &Timing, theirs: Option<Timing>) {
    let megabytes =
        |timing: &Timing| timing.megabytes.map_or("-".to_owned(), |peak| format!("{peak:.0}"));
    let peer = theirs.map(|theirs| {
        format!(
            "{:>10.1}{:>8}{:>7.1}x",
            theirs.milliseconds,
            megabytes(&theirs),
            theirs.milliseconds / ours.milliseconds
        )
    });
    println!(
        "{name:<44}{:>10.1}{:>8}{}",
        ours.milliseconds,
        megabytes(ours),
        peer.unwrap_or_default()
    );
}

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

fn build(bench: &Bench) {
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

/// foma does not finish these, so it is not run.
fn decide(bench: &Bench) {
    for scale in [1, 10] {
        let n = 100 / scale;
        let m = 100 / scale - 1;
        let either = format!("/(a|b)*a(a|b){{{m}}}|(a|b)*b(a|b){{{m}}}/");
        let anything = format!("/(a|b)*(a|b){{{n}}}/");
        for (name, claim) in [
            ("rewritten regex", format!("/(a|b)*a(a|b){{{n}}}/ == /(b*a)(b*a)*(a|b){{{n}}}/")),
            ("Bonchi-Pous ==", format!("{either} == {anything}")),
            ("Bonchi-Pous <=", format!("{anything} <= {either}")),
        ] {
            row(
                &format!("{name}, n = {n}"),
                &bench.fa(&["-e", &format!("assert {claim}")], 21),
                None,
            );
        }
        for (question, states, density) in [
            ("universal", 300, 1.25),
            ("universal", 1000, 2.0),
            ("different", 300, 2.0),
            ("equal", 100, 1.25),
            ("equal", 300, 2.0),
        ] {
            let line = |seed| {
                let nfa = Nfa::random(states / scale, density, seed);
                let other = if question == "equal" {
                    nfa.with_states_split(seed)
                } else {
                    Nfa::random(states / scale, density, seed + 100)
                };
                let [left, right] = [("l", nfa), ("r", other)].map(|(side, nfa)| {
                    bench.write(&format!("{side}{seed}.mata"), nfa.to_mata());
                    format!("load(\"{side}{seed}.mata\")")
                });
                match question {
                    "universal" => format!("print universal({left})\n"),
                    "equal" => format!("assert {left} == {right}\n"),
                    _ => format!("print {left} == {right}\n"),
                }
            };
            row(
                &format!("10 random NFAs, {} × {density}: {question}", states / scale),
                &bench.fa(&["-e", &String::from_iter((0..10).map(line))], 5),
                None,
            );
        }
    }
}

fn matching(bench: &Bench) {
    for (shape, words_in_line) in [("a word", 1), ("12 words", 12)] {
        bench.write("text.txt", workloads::prose(100 << 20, words_in_line));
        for pattern in ["[a-z]*ing", "ka.*", ".*stro.*ed", ".*a.*e.*i.*o.*u.*"] {
            let ours = bench.fa(&["match", &format!("/{pattern}/"), "text.txt"], 3);
            let theirs = bench.time("grep", &["-Ex", pattern, "text.txt"], 3);
            assert!(
                theirs.as_ref().is_none_or(|theirs| theirs.output == ours.output),
                "grep selects other lines for {pattern}"
            );
            row(&format!("100 MB, {shape} a line: {pattern}"), &ours, theirs);
        }
    }
}

fn repair(bench: &Bench) {
    let mut rng = fastrand::Rng::with_seed(1);
    for slips in [1, 2] {
        let mut slowest = None::<Timing>;
        let mut wrong = 0;
        let mut mended = 0;
        for _ in 0..200 {
            let right = random_table(&mut rng, 10);
            let script = format!(
                "{}{}assert A == minimize(B)",
                dfa_block("A", &workloads::slipped(&right, slips, &mut rng)),
                dfa_block("B", &right)
            );
            let timing = bench.fa(&["--json", "-e", &script], 1);
            wrong += usize::from(timing.output.contains("\"passed\": false"));
            mended += usize::from(timing.output.contains("\"edits\""));
            slowest = slowest
                .filter(|slowest| slowest.milliseconds > timing.milliseconds)
                .or(Some(timing));
        }
        slowest.iter().for_each(|slowest| {
            row(&format!("slips: {slips}; {mended} of {wrong} mended; the slowest"), slowest, None)
        });
    }
}

fn grade(bench: &Bench) {
    for students in [1_000, 100] {
        let (key, submissions) = workloads::class(students);
        let paths: Vec<_> = (0..students).map(|student| format!("s{student}.fa")).collect();
        bench.write("key.fa", key);
        paths.iter().zip(submissions).for_each(|(path, text)| bench.write(path, text));
        let arguments = Vec::from_iter(
            ["grade", "--json", "key.fa"].into_iter().chain(paths.iter().map(String::as_str)),
        );
        let timing = bench.fa(&arguments, 3);
        let wrong = timing.output.matches("\"status\": \"wrong\"").count();
        row(&format!("{students} students × 10 problems, {wrong} wrong"), &timing, None);
    }
}
