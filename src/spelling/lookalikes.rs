//! Look-alikes: what people type when they mean ε, ∅, ∪ or another sign. Regexes, labels, table
//! cells and the readers of files all consult this one table.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Epsilon,
    EmptySet,
    /// Σ, any one symbol.
    Sigma,
    Union,
    Intersection,
    Difference,
    Complement,
    Concat,
    Star,
    In,
    NotIn,
    Equal,
    Unequal,
    AtMost,
    Less,
    AtLeast,
    Greater,
    Arrow,
}

/// How sure it is that a text stands for a sign, from the least sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// An everyday letter, such as `e` or `U`: doubtful only where its place suggests the sign.
    Possible,
    /// A letter or word that is seldom meant as a symbol.
    Likely,
    /// The sign itself, or its LaTeX command.
    Certain,
}

use Confidence::{Certain, Likely, Possible};

/// The symbols of most exercises. Among only these, an `e` or a `U` stands out.
pub const EXERCISE_SYMBOLS: &str = "012abc";

/// Spaces part the spellings. Words of several letters match in any case, but for LaTeX's.
const TABLE: &[(Sign, Confidence, &str)] = &[
    (Sign::Epsilon, Certain, r"ε ϵ λ 𝜀 𝜖 𝜆 \epsilon \varepsilon \lambda \Lambda \eps \e"),
    (Sign::Epsilon, Likely, "Λ ɛ ԑ є Є 𝛆 𝛌 ℇ eps epsilon varepsilon lambda <eps> @0@"),
    (Sign::Epsilon, Possible, "e E ∈ ∊ € Ɛ empty null nil"),
    (Sign::EmptySet, Certain, r"∅ \emptyset \varnothing \empty"),
    (Sign::EmptySet, Likely, r"Ø ø ⌀ Φ φ ϕ 𝜙 𝜑 Ф ф \phi \varphi \Phi phi emptyset"),
    (Sign::Sigma, Certain, r"Σ ∑ \Sigma"),
    (Sign::Sigma, Likely, "Ʃ 𝛴 𝚺 sigma"),
    (Sign::Union, Certain, r"∪ ∣ \cup \mid \vert \bigcup"),
    (Sign::Union, Likely, "⋃ ∨ ⊔ ｜ │ ¦ ᴜ"),
    (Sign::Union, Possible, "U u v V"),
    (Sign::Intersection, Certain, r"∩ \cap \bigcap"),
    (Sign::Intersection, Likely, "⋂ ∧"),
    (Sign::Difference, Certain, r"∖ \setminus \backslash"),
    (Sign::Complement, Certain, r"¬ \neg \lnot"),
    (Sign::Concat, Certain, r"· ∘ ⋅ \cdot \circ"),
    (Sign::Concat, Likely, "• ∙ ◦ ○"),
    (Sign::Star, Certain, r"∗ \ast \star"),
    (Sign::Star, Likely, "⋆ ＊ ⁎ ✱ ★"),
    (Sign::In, Certain, r"\in"),
    (Sign::NotIn, Certain, r"\notin"),
    (Sign::Equal, Certain, r"\equiv"),
    (Sign::Unequal, Certain, r"\neq \ne"),
    (Sign::AtMost, Certain, r"\subseteq \leq \le"),
    (Sign::Less, Certain, r"\subset \subsetneq"),
    (Sign::AtLeast, Certain, r"\supseteq \geq \ge"),
    (Sign::Greater, Certain, r"\supset \supsetneq"),
    (Sign::Arrow, Certain, r"\to \rightarrow"),
];

/// The sign that `text`, as a whole, may stand for.
pub fn lookalike(text: &str) -> Option<(Sign, Confidence)> {
    let is_word = text.len() > 1 && !text.starts_with('\\');
    let matches =
        |spelling: &str| spelling == text || is_word && spelling.eq_ignore_ascii_case(text);
    let row = TABLE.iter().find(|(_, _, spellings)| spellings.split(' ').any(matches))?;
    Some((row.0, row.1))
}

/// Whether `text` may stand for `sign`, however unlikely that is.
pub fn may_mean(text: &str, sign: Sign) -> bool {
    lookalike(text).is_some_and(|(found, _)| found == sign)
}

/// Whether whoever typed `text` probably meant `sign`.
pub fn suggests(text: &str, sign: Sign) -> bool {
    lookalike(text).is_some_and(|(found, confidence)| found == sign && confidence >= Likely)
}

/// The letters or digits of a text like `a, b`, which looks like a choice among them.
pub fn listed_letters(text: &str) -> Option<Vec<&str>> {
    let members = Vec::from_iter(text.split(',').map(str::trim));
    let is_letter = |member: &&str| member.parse().is_ok_and(char::is_alphanumeric);
    (members.len() > 1 && members.iter().all(is_letter)).then_some(members)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_stands_for_two_signs() {
        for &(sign, confidence, spellings) in TABLE {
            for spelling in spellings.split(' ') {
                assert_eq!(lookalike(spelling), Some((sign, confidence)), "{spelling}");
            }
        }
    }

    #[test]
    fn everyday_letters_suggest_nothing_by_themselves() {
        assert!(suggests("Epsilon", Sign::Epsilon) && suggests("Ø", Sign::EmptySet));
        assert!(!suggests("e", Sign::Epsilon) && !suggests("U", Sign::Union));
    }
}
