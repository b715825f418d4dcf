//! `proves` and `regular` against a plain search for counterexamples.

use crate::support::{for_seeds, printed, run};
use fastrand::Rng;

/// The plain search tries p and j up to this.
const LAST_TRIED: usize = 7;

/// The lengths of the two blocks, if the word is in `a*b*`.
fn blocks(word: &str) -> Option<(usize, usize)> {
    let rest = word.trim_start_matches('a');
    (!rest.contains('a')).then_some((word.len() - rest.len(), rest.len()))
}

fn is_palindrome(word: &str) -> bool {
    word.chars().rev().eq(word.chars())
}

type Language = (&'static str, fn(&str) -> bool);

const LANGUAGES: [Language; 10] = [
    ("{ a^n b^n : n >= 0 }", |w| blocks(w).is_some_and(|(n, m)| n == m)),
    ("{ a^n b^m : n > m }", |w| blocks(w).is_some_and(|(n, m)| n > m)),
    ("{ a^n b^m : n <= m <= 2n }", |w| blocks(w).is_some_and(|(n, m)| n <= m && m <= 2 * n)),
    ("{ a^n b^m : n != m }", |w| blocks(w).is_some_and(|(n, m)| n != m)),
    ("{ a^n b^m : n + m is even }", |w| blocks(w).is_some() && w.len() % 2 == 0),
    ("{ w : #a(w) = #b(w) }", |w| 2 * w.matches('a').count() == w.len()),
    ("{ w : #a(w) < 2 #b(w) }", |w| w.matches('a').count() < 2 * w.matches('b').count()),
    ("{ w : w = w^R }", is_palindrome),
    ("{ ww^R : w in Σ* }", |w| is_palindrome(w) && w.len() % 2 == 0),
    ("{ ww : w in Σ* }", |w| w[..w.len() / 2] == w[w.len() / 2..]),
];

/// Blocks, each with its base and the factor and constant of its exponent.
struct Family(Vec<(&'static str, usize, usize)>);

impl Family {
    fn random(rng: &mut Rng, bases: &[&'static str]) -> Family {
        Family(
            bases
                .iter()
                .map(|&base| {
                    (base, [0, 1, 1, 1, 1, 1, 1, 2][rng.usize(..8)], usize::from(rng.u8(..5) == 0))
                })
                .collect(),
        )
    }

    fn text(&self, variable: &str) -> String {
        self.0
            .iter()
            .map(|(base, factor, more)| format!(" ({base})^{{{factor}{variable} + {more}}}"))
            .collect()
    }

    fn word(&self, value: usize) -> String {
        self.0.iter().map(|(base, factor, more)| base.repeat(factor * value + more)).collect()
    }
}

/// The report of `assert proves(P, …)`, or `None` if it holds. It must have a verdict.
fn failure(block: &str, language: &str) -> Option<String> {
    let json = run(&format!("alphabet {{a, b}}\n{block}\nassert proves(P, {language})"));
    assert_eq!(json["diagnostics"].as_array().map(Vec::len), Some(0), "{block} {language} {json}");
    (json["assertions"][0]["passed"] != true).then(|| json["assertions"][0].to_string())
}

#[test]
fn pumping_proofs_fail_at_the_first_length_that_a_plain_search_finds() {
    let mut proved = 0;
    for_seeds(200, |rng| {
        let (language, has) = LANGUAGES[rng.usize(..LANGUAGES.len())];
        let shapes: [&[_]; 4] = [&["a", "b"], &["a", "b"], &["a", "bb", "a"], &["ab", "b"]];
        let shape = shapes[rng.usize(..4)];
        let family = Family::random(rng, shape);
        let (text, counts): (_, &[usize]) =
            [("0", &[0][..]), ("2", &[2]), ("0, 3", &[0, 3])][rng.usize(..3)];
        let fails = |&p: &usize| {
            let word = family.word(p);
            let stays = |x: usize, end: usize| {
                counts.iter().all(|&count| {
                    has(&format!("{}{}{}", &word[..x], word[x..end].repeat(count), &word[end..]))
                })
            };
            !has(&word) || word.len() < p || (0..p).any(|x| (x + 1..=p).any(|end| stays(x, end)))
        };
        let block = format!("pumping P {{ word {}; pump {text} }}", family.text("p"));
        match ((1..=LAST_TRIED).find(fails), failure(&block, language)) {
            (Some(p), Some(report)) if report.contains(&format!("for p = {p},")) => {}
            (None, None) => proved += 1,
            other => panic!("{block} {language}: {other:?}"),
        }
    });
    assert!(proved >= 10, "only {proved} proofs were right");
}

#[test]
fn fooling_sets_fail_at_the_first_pair_that_a_plain_search_finds() {
    let mut proved = 0;
    for_seeds(200, |rng| {
        let (language, has) = LANGUAGES[rng.usize(..LANGUAGES.len())];
        let words = Family::random(rng, &["a"]);
        let shapes: [&[_]; 3] = [&["b"], &["b"], &["b", "a"]];
        let shape = shapes[rng.usize(..3)];
        let (suffix, uses_j) = (Family::random(rng, shape), rng.bool());
        let fails = |&(i, j): &(usize, usize)| {
            let suffix = suffix.word(if uses_j { j } else { i });
            has(&(words.word(i) + &suffix)) == has(&(words.word(j) + &suffix))
        };
        let block = format!(
            "fooling P {{ words {}; suffix {} }}",
            words.text("i"),
            suffix.text(if uses_j { "j" } else { "i" })
        );
        let mut pairs = (1..=LAST_TRIED).flat_map(|j| (0..j).map(move |i| (i, j)));
        match (pairs.find(fails), failure(&block, language)) {
            (Some((i, j)), Some(report))
                if report.contains(&format!("for i = {i} and j = {j},")) => {}
            (None, None) => proved += 1,
            other => panic!("{block} {language}: {other:?}"),
        }
    });
    assert!(proved >= 10, "only {proved} proofs were right");
}

#[test]
fn the_classic_languages_are_decided() {
    for (language, _) in LANGUAGES {
        let verdict = printed(&format!("alphabet {{a, b}}\nprint regular({language})"));
        assert_eq!(verdict == "true\n", language.contains("even"), "{language}");
    }
}

#[test]
fn a_tested_proof_of_a_regular_language_is_false() {
    let json = run(
        "pumping P { word a^{p^2}; pump 2 }\nassert proves(P, /a{1700}a*/ | words({ a^{k^2} : k >= 0 }, 42))",
    );
    assert_eq!(json["assertions"][0]["passed"], false, "{json}");
}

#[test]
fn a_long_word_does_not_pass_for_a_growing_one() {
    for (word, finding) in
        [("a^{10000}", "for p = 10001,"), ("a^{10000 + 0p^2}", "is shorter than p")]
    {
        let report =
            failure(&format!("pumping P {{ word {word}; pump 2 }}"), "{ a^{n^2} : n >= 0 }");
        assert!(report.unwrap().contains(finding), "{word}");
    }
}

#[test]
fn the_words_of_proofs_are_not_reserved() {
    printed(
        "let pumping = /a/; let fooling = pumping; let regular(L) = L; let proves = regular(fooling)\nassert proves == /a/\npumping | fooling",
    );
}

#[test]
fn a_large_modulus_is_decided_and_not_tested() {
    for (block, values) in [
        ("pumping P { word w = a^p b^p; pump 2 }", "for p = 1013,"),
        ("fooling P { words a^i; suffix b^i }", "for i = 0 and j = 1013,"),
    ] {
        for claim in ["n ≡ m (mod 1013)", "n mod 1013 = m mod 1013"] {
            let report = failure(block, &format!("{{ a^n b^m : {claim} }}"));
            assert!(report.unwrap().contains(values), "{block}");
        }
    }
}
