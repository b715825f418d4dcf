//! Random set-builders, against working the claim out on each short word.

use crate::support::{binary_words, for_seeds, run};
use fastrand::Rng;

/// Some text of a claim, and its value on a word.
struct Formula<T> {
    text: String,
    value: Box<dyn Fn(&str) -> T>,
}

fn formula<T>(text: String, value: impl Fn(&str) -> T + 'static) -> Formula<T> {
    Formula { text, value: Box::new(value) }
}

fn quantity(rng: &mut Rng, x: &str) -> Formula<i64> {
    match rng.u8(..5) {
        0 => formula(format!("length({x})"), |word| word.len() as i64),
        1 => formula(format!("value({x})"), |word| i64::from_str_radix(word, 2).unwrap_or(0)),
        _ => {
            let part = rng.choice(["0", "1", "01", "10", "11", "010"]).unwrap();
            let count = move |word: &str| {
                (0..=word.len()).filter(|&end| word[..end].ends_with(part)).count() as i64
            };
            formula(format!("occurrences({x}, \"{part}\")"), count)
        }
    }
}

fn sum(rng: &mut Rng, x: &str, depth: u32) -> Formula<i64> {
    if depth == 0 {
        return quantity(rng, x);
    }
    let Formula { text, value } = sum(rng, x, depth - 1);
    let other = quantity(rng, x);
    let n = rng.i64(1..5);
    match rng.u8(..7) {
        0 => formula(format!("({text} + {})", other.text), move |word| {
            value(word) + (other.value)(word)
        }),
        1 => formula(format!("({text} - {})", other.text), move |word| {
            value(word) - (other.value)(word)
        }),
        2 => formula(format!("({n} * {text})"), move |word| n * value(word)),
        3 => formula(format!("({n} - {text})"), move |word| n - value(word)),
        4 => formula(format!("abs({text})"), move |word| value(word).abs()),
        _ => formula(format!("({text} % {n})"), move |word| value(word).rem_euclid(n)),
    }
}

fn pieces<'w>(range: &str, word: &'w str) -> Vec<&'w str> {
    let cuts = || 0..=word.len();
    match range {
        "prefixes" => cuts().map(|end| &word[..end]).collect(),
        "suffixes" => cuts().map(|start| &word[start..]).collect(),
        "factors" => cuts().flat_map(|end| (0..=end).map(move |start| &word[start..end])).collect(),
        _ => word.split('0').chain(word.split('1')).filter(|run| !run.is_empty()).collect(),
    }
}

fn comparison(rng: &mut Rng, x: &str) -> Formula<bool> {
    let depth = rng.u32(..3);
    let left = sum(rng, x, depth);
    let n = rng.i64(..).rem_euclid(4);
    let right = if rng.u8(..4) == 0 { sum(rng, x, 1) } else { formula(n.to_string(), move |_| n) };
    let sign = rng.choice(["==", "!=", "<", "<=", ">", ">="]).unwrap();
    formula(format!("{} {sign} {}", left.text, right.text), move |word| {
        let order = (left.value)(word).cmp(&(right.value)(word));
        match sign {
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            _ => order.is_ge(),
        }
    })
}

fn claim(rng: &mut Rng, x: &str, depth: u32) -> Formula<bool> {
    if depth == 0 {
        return match rng.u8(..8) {
            0 => formula(format!("{x} in /1*0*/"), |word| !word.contains("01")),
            1 => formula(format!("{x} not in ends_with(\"1\")"), |word| !word.ends_with('1')),
            2 => formula(format!("{x} == \"10\""), |word| word == "10"),
            _ => comparison(rng, x),
        };
    }
    let choice = rng.u8(..5);
    let piece = format!("{x}x");
    let Formula { text, value } = claim(rng, if choice < 2 { &piece } else { x }, depth - 1);
    let other = claim(rng, x, 0);
    let range = rng.choice(["prefixes", "suffixes", "factors", "runs"]).unwrap();
    match choice {
        0 => formula(format!("(forall {piece} in {range}({x}): {text})"), move |word| {
            pieces(range, word).into_iter().all(&value)
        }),
        1 => formula(format!("(exists {piece} in {range}({x}): {text})"), move |word| {
            pieces(range, word).into_iter().any(&value)
        }),
        2 => formula(format!("({text} and {})", other.text), move |word| {
            value(word) && (other.value)(word)
        }),
        3 => formula(format!("({text} or {})", other.text), move |word| {
            value(word) || (other.value)(word)
        }),
        _ => formula(format!("(not {text})"), move |word| !value(word)),
    }
}

#[test]
fn a_set_builder_has_just_the_words_for_which_its_claim_holds() {
    const SEEDS: u64 = 400;
    let mut compiled = 0;
    for_seeds(SEEDS, |rng| {
        let depth = rng.u32(..3);
        let Formula { text, value } = claim(rng, "w", depth);
        let members =
            binary_words(7).into_iter().filter(|word| value(word)).map(|word| format!("{word:?}"));
        let members = Vec::from_iter(members).join(", ");
        let report = run(&format!(
            "alphabet {{0, 1}}\nassert {{ w : {text} }} & any{{0,7}} == {{{members}}}"
        ));
        if report["diagnostics"][0]["code"] != "not-regular" {
            assert!(report["ok"] == true, "{text}: {:.600}", report.to_string());
            compiled += 1;
        }
    });
    assert!(compiled > SEEDS / 2, "{compiled}");
}
