//! Random expressions, through the whole pipeline, against sets of short words.

use crate::support::{Table, binary_words, for_seeds, printed, run};
use fastrand::Rng;
use std::collections::BTreeSet;

const LENGTH: usize = 5;

/// An expression, and its words up to [`LENGTH`].
#[derive(Clone)]
struct Sample {
    text: String,
    words: BTreeSet<String>,
}

fn all_words() -> Vec<String> {
    binary_words(LENGTH).iter().map(|word| word.replace('0', "a").replace('1', "b")).collect()
}

fn sample(text: String, has: impl Fn(&str) -> bool) -> Sample {
    Sample { text, words: all_words().into_iter().filter(|word| has(word)).collect() }
}

fn is_star(words: &BTreeSet<String>, word: &str) -> bool {
    word.is_empty()
        || (1..=word.len()).any(|cut| words.contains(&word[..cut]) && is_star(words, &word[cut..]))
}

fn is_concatenation(left: &Sample, right: &Sample, word: &str) -> bool {
    (0..=word.len())
        .any(|cut| left.words.contains(&word[..cut]) && right.words.contains(&word[cut..]))
}

fn random(rng: &mut Rng, depth: u32, automata: &[Sample]) -> Sample {
    if depth == 0 {
        return match rng.u8(..7) {
            0 => sample("eps".into(), str::is_empty),
            1 => sample("{}".into(), |_| false),
            2 => sample("\"ab\"".into(), |word| word == "ab"),
            3 => sample("/a*b?/".into(), |word| matches!(word.trim_start_matches('a'), "" | "b")),
            4 => sample("{a, b}".into(), |word| word.len() == 1),
            _ => rng.choice(automata).unwrap().clone(),
        };
    }
    let [a, b] = [depth - 1, rng.u32(..depth)].map(|depth| random(rng, depth, automata));
    let x = &a.text;
    let y = &b.text;
    let in_a = |word: &str| a.words.contains(word);
    let in_b = |word: &str| b.words.contains(word);
    match rng.u8(..13) {
        0 => sample(format!("({x} | {y})"), |word| in_a(word) || in_b(word)),
        1 => sample(format!("({x} & {y})"), |word| in_a(word) && in_b(word)),
        2 => sample(format!("({x} - {y})"), |word| in_a(word) && !in_b(word)),
        3 => sample(format!("symmetric_difference({x}, {y})"), |word| in_a(word) != in_b(word)),
        4 | 5 => sample(format!("({x} . {y})"), |word| is_concatenation(&a, &b, word)),
        6 => sample(format!("(~{x})"), |word| !in_a(word)),
        7 => sample(format!("{x}*"), |word| is_star(&a.words, word)),
        8 => sample(format!("{x}{{0,2}}"), |word| {
            word.is_empty() || in_a(word) || is_concatenation(&a, &a, word)
        }),
        9 => sample(format!("reverse({x})"), |word| in_a(&word.chars().rev().collect::<String>())),
        10 => {
            sample(format!("ends_with({x})"), |word| (0..=word.len()).any(|cut| in_a(&word[cut..])))
        }
        _ => {
            let keeps_words =
                ["minimize", "determinize", "trim", "complete", "remove_epsilon", "learn"];
            sample(format!("{}({x})", rng.choice(keeps_words).unwrap()), in_a)
        }
    }
}

/// The lines that define two random DFAs, and `N` expressions over them.
fn scenario<const N: usize>(rng: &mut Rng) -> (String, [Sample; N]) {
    let mut script = "alphabet {a, b}\n".to_owned();
    let mut automata = Vec::new();
    for name in ["D", "E"] {
        let table = Table::random(rng, 3);
        let end = |word: &str| {
            word.bytes()
                .fold(table.start, |state, letter| table.targets[state][usize::from(letter - b'a')])
        };
        script += &table.block(name, rng);
        automata.push(sample(name.into(), |word| table.accepting[end(word)]));
    }
    (script, [(); N].map(|()| random(rng, 3, &automata)))
}

#[test]
fn membership_and_counts_agree_with_the_words() {
    for_seeds(150, |rng| {
        let (mut script, [Sample { text, words }]) = scenario(rng);
        script += &format!("let L = {text}\n");
        for word in all_words() {
            script += &format!(
                "assert \"{word}\" {} L\n",
                if words.contains(&word) { "in" } else { "not in" }
            );
        }
        let count = words.iter().filter(|word| word.len() == LENGTH).count();
        assert_eq!(printed(&format!("{script}print count(L, {LENGTH})")), format!("{count}\n"));
    });
}

#[test]
fn verdicts_and_witnesses_agree_with_the_words() {
    for_seeds(200, |rng| {
        let (script, [left, right]) = scenario(rng);
        let report = run(&format!("{script}assert {} == {}", left.text, right.text));
        let assertion = &report["assertions"][0];
        let mut has_excess = Vec::new();
        for (key, holder, other) in [("only_left", &left, &right), ("only_right", &right, &left)] {
            let found = assertion[key].as_array().map(|symbols| {
                String::from_iter(symbols.iter().map(|symbol| symbol.as_str().unwrap()))
            });
            let first = all_words()
                .into_iter()
                .find(|word| holder.words.contains(word) && !other.words.contains(word));
            has_excess.push(found.is_some());
            assert_eq!(found.filter(|word| word.len() <= LENGTH), first, "{report}");
        }
        let relation = match has_excess[..] {
            [false, false] => "equal",
            [false, true] => "subset",
            [true, false] => "superset",
            _ => "incomparable",
        };
        assert_eq!(
            (&assertion["relation"], &assertion["passed"]),
            (&relation.into(), &(relation == "equal").into()),
            "{report}"
        );
    });
}

#[test]
fn printed_regexes_read_back_in_both_notations() {
    for_seeds(40, |rng| {
        let (script, [Sample { text, .. }]) = scenario(rng);
        for notation in ["unix", "textbook"] {
            let script = format!("{script}let L = {text}\nnotation {notation}\n");
            let regex = printed(&format!("{script}print regex(L)"));
            assert!(notation == "unix" || !regex.contains(['?', '{', '^', '|']), "{regex}");
            printed(&format!("{script}assert L == {regex}"));
        }
    });
}

#[test]
fn odd_symbols_in_printed_regexes_read_back() {
    let symbols = r"'/', '\\', '+', '.', '*', ' ', '\n', 'ε', '[', ']', '<', '{', '^', '-', '#', coin, 'a b', 'x/y'";
    for notation in ["unix", "textbook"] {
        let script = format!(
            "notation {notation}\nalphabet {{{symbols}}}\nlet L = [{symbols}] | any . ['/']* . \
             (any - ['^'])\n"
        );
        printed(&format!("{script}assert L == {}", printed(&format!("{script}print regex(L)"))));
    }
}

#[test]
fn printed_automata_read_back() {
    for_seeds(60, |rng| {
        let (script, [Sample { text, .. }]) = scenario(rng);
        let script = format!(
            "{script}let L = {}({text})\n",
            rng.choice(["determinize", "complete", "minimize"]).unwrap()
        );
        let table = printed(&format!("{script}print L")).replacen(" L {", " Copy {", 1);
        // A table has no way to say that there is no start state.
        if table.contains("->") {
            printed(&format!("{script}{table}assert Copy == L and states(Copy) == states(L)"));
        }
    });
}

#[test]
fn tables_with_no_symbols_or_with_word_edges_read_back() {
    for script in ["let L = minimize(eps)\n", "nfa L { start p; accept p; p -> p : [coin, go] }\n"]
    {
        let table = printed(&format!("{script}print L")).replacen(" L {", " Copy {", 1);
        printed(&format!("{script}{table}assert Copy == L"));
    }
}

#[test]
fn signs_pasted_from_typeset_maths_work() {
    printed(r#"alphabet \{a, b\}; assert \{a, b\} \{a} == "b" and \Sigma \cup \emptyset == any"#);
    printed("assert /a∣𝜀/ ∣ /𝜆b/ == {eps, \"a\", \"b\"}");
}

#[test]
fn the_faults_of_other_tools_are_not_ours() {
    printed(
        r#"alphabet {a, b}
        partial dfa P { start 0; accept 1, 3; 0 -> 1 : a; 1 -> 2 : b; 2 -> 3 : a }
        assert minimize(P) == {"a", "aba"} and states(minimize(P)) == 5 and "b" in ~P
        partial dfa Back { start 0; accept 1; 0 -> 0 : a; 0 -> 1 : b }
        assert "a" not in Back* and "" in Back* and "abab" in Back*
        nfa Chain { start 0; accept 4; 0 -> 1 : eps; 1 -> 2 : eps; 2 -> 0 : eps; 2 -> 3 : eps; 3 -> 4 : b }
        assert Chain == "b" and /ab{0}a/ == "aa" and {}* == eps and states(minimize({})) == 1
        let Narrow = /a*/
        alphabet {a, b, c}
        assert "c" not in ~Narrow and "c" in ~(Narrow over any) and states(minimize(Narrow over any)) == 2"#,
    );
}

#[test]
fn a_comparison_that_explodes_is_decided_without_a_dfa() {
    printed("assert /(a|b)*a(a|b){100}/ == /(b*a)(b*a)*(a|b){100}/");
}

#[test]
fn truth_values_are_equal_or_not() {
    for (left, right) in [(true, true), (true, false), (false, true), (false, false)] {
        let output = printed(&format!(
            "print {left} == {right}\nprint {left} != {right}\nprint {left} == (not {right})"
        ));
        assert_eq!(output, format!("{}\n{1}\n{1}\n", left == right, left != right));
    }
}
