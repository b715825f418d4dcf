//! Every regex that `fa` prints reads back as the same language, in both notations.

use crate::support::{for_seeds, printed};
use fastrand::Rng;

const SIGNS: &str = "|∪+*∗()[]{}<>^$.-\\/?!,#'\" ·εΣ∅Ø²:\t";
const LETTERS: &str = "abde01zé~";

fn symbol(rng: &mut Rng) -> String {
    let all = Vec::from_iter(if rng.u8(..3) == 0 { SIGNS } else { LETTERS }.chars());
    match rng.u8(..20) {
        0 => "<coin>".to_owned(),
        1 | 2 => r"\|".to_owned(),
        _ => rng.choice(all).unwrap().escape_unicode().to_string(),
    }
}

/// It means the same in both notations.
fn regex(rng: &mut Rng, depth: u32) -> String {
    match if depth == 0 { rng.u8(..2) } else { rng.u8(..6) } {
        0 => symbol(rng),
        1 => format!("[{}]", String::from_iter((0..rng.u8(3..14)).map(|_| symbol(rng)))),
        2 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        3 | 4 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        _ => format!("({}){}", regex(rng, depth - 1), rng.choice(["*", "^+", "?", "{2}"]).unwrap()),
    }
}

#[test]
fn printed_regexes_read_back() {
    for_seeds(12, |rng| {
        let notation = format!("notation {}\n", rng.choice(["unix", "textbook"]).unwrap());
        let alphabet = if rng.bool() { "alphabet {'\\t'..'∪', coin}\n" } else { "" };
        let mut regexes = Vec::from_iter((0..20).map(|_| regex(rng, 2)));
        regexes.push(r"[0-9a-z\|é]".to_owned());
        let prints = regexes.iter().map(|text| format!("print simplify(/{text}/)\n"));
        let output = printed(&format!("{notation}{alphabet}{}", String::from_iter(prints)));
        assert_eq!(output.lines().count(), regexes.len());
        let pairs = regexes.iter().zip(output.lines());
        let claims = pairs.map(|(text, shown)| format!("assert {shown} == /{text}/\n"));
        printed(&format!("{notation}{alphabet}{}", String::from_iter(claims)));
    });
}
