//! Languages that explode unless their parts are reduced first, and built-ins with large arguments.

use crate::measure::Bench;
use crate::table::row;

fn print(bench: &Bench, name: &str, script: &str, answer: Option<&str>) {
    let timing = bench.fa(&["-e", script], 3);
    assert!(
        answer.is_none_or(|answer| timing.output.trim() == answer),
        "{name}: {}",
        timing.output
    );
    row(name, &timing, None);
}

fn joined(parts: impl Iterator<Item = String>, operator: &str) -> String {
    Vec::from_iter(parts).join(operator)
}

pub fn explosions(bench: &Bench) {
    // An `a` with at least n symbols after it: n + 2 states, but 2^n subsets.
    let early_a = (20..36).map(|n| format!("/(a|b)*a(a|b){{{n},}}/"));
    let script = format!("print empty({} & /b*(a|b){{0,35}}/)", joined(early_a, " & "));
    print(bench, "17 NFAs with no word in common", &script, Some("true"));

    let from_the_end = [("a", 25), ("b", 30), ("c", 35)].into_iter();
    let marks = from_the_end.map(|(mark, n)| format!("/[a-c]*{mark}[a-c]{{{n}}}/"));
    let script = format!("print empty({})", joined(marks, " & "));
    print(bench, "3 NFAs with a word in common, and no small DFAs", &script, Some("false"));

    let mut rng = fastrand::Rng::with_seed(1);
    let mut word = |length| String::from_iter((0..length).map(|_| rng.char('a'..='z')));
    let rules: Vec<_> = (0..8).map(|_| [word(3), word(3)]).collect();
    let broken = rules
        .iter()
        .map(|[cause, effect]| format!("(contains(\"{cause}\") - contains(\"{effect}\"))"));
    let kept = rules
        .iter()
        .map(|[cause, effect]| format!("(~contains(\"{cause}\") | contains(\"{effect}\"))"));
    let script = format!(
        "alphabet ascii\nprint ~({}) == {}",
        joined(broken.take(5), " | "),
        joined(kept.take(5), " & ")
    );
    print(bench, "a Boolean law on 20 automata", &script, Some("true"));

    let signatures = (0..6).map(|index| format!(".*{}.{{{},}}", word(4), 20 + index));
    let script = format!("alphabet ascii\nprint states(minimize(/{}/))", joined(signatures, "|"));
    print(bench, "`minimize` of 6 patterns like `.*word.{20,}`", &script, None);

    let script = "print states(minimize(/(a|b)*a(a|b){17}/ - /(a|b)*b(a|b){16}/))";
    print(bench, "`minimize(A - B)`, where both have large DFAs", script, None);
    let script = "print states(minimize(/(a|ba)*b?/ - /(a|b)*a(a|b){25}/))";
    print(bench, "`minimize(A - B)`, where `A` needs only a part of `B`'s DFA", script, None);
}

pub fn growth(bench: &Bench) {
    for call in [
        "words(/a*/, 2000)",
        "words(/a*b*/, 30000)",
        "sample(/(a|b)*abb/, 100000)",
        "count(/(a|b)*abb/, 1000000)",
        "learn(/a{1500}/)",
    ] {
        print(bench, &format!("`{call}`"), &format!("print {call}"), None);
    }
}
