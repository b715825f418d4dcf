//! Comparisons of NFAs whose subsets explode. foma does not finish these, so it is not run.

use crate::measure::Bench;
use crate::table::row;
use crate::workloads::RandomNfa;

#[derive(Clone, Copy)]
enum Family {
    Universal,
    Unrelated,
    Bisimilar,
    /// The same language, but bisimilar neither forwards nor backwards.
    Equal,
}

fn ten_questions(bench: &Bench, family: Family, states: usize, density: f64) {
    let load = |name: String, nfa: &RandomNfa| {
        bench.write(&name, nfa.to_mata());
        format!("load(\"{name}\")")
    };
    let question = |seed| {
        let nfa = RandomNfa::new(states, density, seed);
        let left = load(format!("left{seed}.mata"), &nfa);
        let right = |other: RandomNfa| load(format!("right{seed}.mata"), &other);
        match family {
            Family::Universal => format!("print universal({left})\n"),
            Family::Unrelated => {
                format!("print {left} == {}\n", right(RandomNfa::new(states, density, seed + 100)))
            }
            Family::Bisimilar => format!("assert {left} == {}\n", right(nfa.split(seed))),
            Family::Equal => {
                let both_ways = nfa.reversed().split(seed).reversed().split(seed);
                format!("assert {left} == {}\n", right(both_ways))
            }
        }
    };
    let name = match family {
        Family::Universal => "universal?",
        Family::Unrelated => "two unrelated NFAs,",
        Family::Bisimilar => "two equal NFAs, bisimilar,",
        Family::Equal => "two equal NFAs, not bisimilar,",
    };
    let script = String::from_iter((0..10).map(question));
    row(&format!("{name} {states} states, {density} edges"), &bench.fa(&["-e", &script], 3), None);
}

pub fn run(bench: &Bench) {
    let either = "/(a|b)*a(a|b){99}|(a|b)*b(a|b){99}/";
    let anything = "/(a|b)*(a|b){100}/";
    for (name, claim) in [
        (
            "`(a|b)*a(a|b){100}` equals a rewriting of it",
            "/(a|b)*a(a|b){100}/ == /(b*a)(b*a)*(a|b){100}/".to_owned(),
        ),
        ("Bonchi and Pous's family, n = 100, `==`", format!("{either} == {anything}")),
        ("the same, `<=`", format!("{anything} <= {either}")),
    ] {
        row(name, &bench.fa(&["-e", &format!("assert {claim}")], 21), None);
    }
    for (family, states, density) in [
        (Family::Universal, 300, 1.25),
        (Family::Universal, 1000, 2.0),
        (Family::Unrelated, 300, 2.0),
        (Family::Bisimilar, 100, 1.25),
        (Family::Bisimilar, 300, 2.0),
        (Family::Equal, 30, 1.25),
        (Family::Equal, 100, 1.25),
    ] {
        ten_questions(bench, family, states, density);
    }
}
