//! Set-builders and proofs, as courses write them.

use crate::measure::Bench;
use crate::table::row;

const FORMULAS: [&str; 10] = [
    "{ a^n b^m : n >= 2, m <= 3 }",
    r"\{ w \in \{a,b\}^* \mid |w|_a \equiv 1 \pmod 3 \wedge |w| \text{ is even} \}",
    "{ xy : xay in /(ab|ba)*/ }",
    "{ w : ww in /(a|b)*abb(a|b)*/ }",
    "{ vwv : |v| = 3 }",
    "{ a^n b^m : n >= 1, m >= 1, nm >= 3 }",
    "{ a^i b^j a^k : i = j or j = k }",
    "{ w : #a(w) = 2 #b(w) }",
    "{ ww^R : w in Σ* }",
    "{ uv : |u| = |v|, u != v }",
];

/// A language, and the lines of a proof.
const PROOFS: [(&str, &str); 8] = [
    ("{ a^n b^m : n > m }", "word a^{p+1} b^p; pump 0"),
    ("{ w : #a(w) = #b(w) }", "word (ab)^p; pump 0, 2"),
    ("{ ww : w in Σ* }", "word a^p b a^p b; pump 2"),
    ("{ w : w != w^R }", "complement; word a^p b a^p; pump 0"),
    ("{ a^n b^n : n <= 1000 }", "word a^p b^p; pump 2"),
    ("{ a^{n^2} : n >= 0 }", "word a^{p^2} a; pump 2"),
    ("{ w : #a(w) < 2 #b(w) }", "words a^{2i}; suffix b^{i+1}"),
    ("{ w : w = w^R, |w| mod 3 = 0 }", "words a^{3i}; suffix bbb a^{3i}"),
];

fn slowest(bench: &Bench, name: &str, scripts: impl Iterator<Item = String>) {
    let timings = scripts.map(|script| bench.fa(&["--alphabet", "a,b", "-e", &script], 5));
    let worst = timings.max_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
    worst.iter().for_each(|worst| row(name, worst, None));
}

pub fn run(bench: &Bench) {
    let counted = FORMULAS.iter().map(|formula| format!("print count({formula}, 10)"));
    slowest(bench, "reading 10 set-builders and counting their words; the slowest", counted);
    // `regular` has no verdict on the last.
    let decided = FORMULAS[..9].iter().map(|formula| format!("print regular({formula})"));
    slowest(bench, "`regular` of the 9 that it decides; the slowest", decided);
    let proved = PROOFS.iter().map(|(language, lines)| {
        let kind = if lines.contains("suffix") { "fooling" } else { "pumping" };
        format!("{kind} P {{ {lines} }}\nprint proves(P, {language})")
    });
    slowest(bench, "8 proofs, right and wrong; the slowest", proved);
    let numerals = "alphabet {0, 1}\nprint states(minimize({ w : value(w) < 4294967296 }))";
    row("`value(w) < 4294967296`", &bench.fa(&["-e", numerals], 5), None);
    for length in [20_000, 200_000] {
        let claim = "occurrences(p, \"a\") >= occurrences(p, \"b\")";
        let script = format!("print forall p in prefixes(\"ab\"{{{}}}): {claim}", length / 2);
        row(
            &format!("a claim on each prefix of {length} symbols"),
            &bench.fa(&["-e", &script], 3),
            None,
        );
    }
    let name = "T".repeat(20_000);
    bench.write(
        "long.fa",
        format!("grammar G {{ S -> {}{name}; {name} -> b }}", "ab".repeat(10_000)),
    );
    row("a grammar with a rule and a name of 20000 symbols", &bench.fa(&["long.fa"], 3), None);
}
