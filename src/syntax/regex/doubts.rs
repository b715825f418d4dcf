//! Doubtful readings: parts of a regex that are valid, but may well have been meant another way.

use super::classes::{grouped_text, is_operator};
use super::tree::{RegexLexeme, RegexOperand, RegexToken};
use crate::automata::{Symbol, sorted_set};
use crate::diagnostic::{Code, backticked};
use crate::spelling::lookalikes::{
    Confidence, EXERCISE_SYMBOLS, Sign, listed_letters, lookalike, suggests,
};
use crate::spelling::{Notation, is_name_continue};
use std::ops::Range;

/// A regex with more doubts than this was not typed by hand.
const MAX_DOUBTS: usize = 100;

pub struct RegexDoubt {
    pub code: Code,
    pub place: Range<usize>,
    /// How it is read, to follow "is read as".
    pub reading: &'static str,
    /// What may have been meant, to follow "for".
    pub intent: &'static str,
    /// The text that says that.
    pub replacement: String,
    /// A declared alphabet that has all of these settles it. None, if no alphabet can.
    pub symbols: String,
    /// Whether it deserves a warning. If not, it is tried only when a comparison has failed.
    pub is_likely: bool,
    pub note: Option<String>,
}

impl RegexDoubt {
    fn new(
        place: Range<usize>,
        reading: &'static str,
        intent: &'static str,
        replacement: impl Into<String>,
    ) -> RegexDoubt {
        RegexDoubt {
            code: Code::DoubtfulReading,
            place,
            reading,
            intent,
            replacement: replacement.into(),
            symbols: String::new(),
            is_likely: true,
            note: None,
        }
    }

    fn of_symbols(self, symbols: &str, is_likely: bool) -> RegexDoubt {
        RegexDoubt { symbols: symbols.to_owned(), is_likely, ..self }
    }

    fn coded(self, code: Code) -> RegexDoubt {
        RegexDoubt { code, ..self }
    }
}

/// The character of a symbol that is written as itself, with no escape.
fn plain_char(text: &str, lexeme: &RegexLexeme) -> Option<char> {
    let RegexToken::Operand(RegexOperand::Symbol(Symbol::Char(c))) = lexeme.token else {
        return None;
    };
    (!text[lexeme.place.clone()].starts_with(['\\', '<']) || c == '<').then_some(c)
}

/// The places of the longest stretches of symbols that could spell names.
pub fn symbol_runs(text: &str, tokens: &[RegexLexeme]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for lexeme in
        tokens.iter().filter(|lexeme| plain_char(text, lexeme).is_some_and(is_name_continue))
    {
        match runs.last_mut() {
            Some(run) if run.end == lexeme.place.start => run.end = lexeme.place.end,
            _ => runs.push(lexeme.place.clone()),
        }
    }
    runs
}

struct DoubtFinder<'a> {
    text: &'a str,
    tokens: &'a [RegexLexeme],
    notation: Notation,
    /// The different symbols that are written as themselves.
    symbols: Vec<char>,
}

impl DoubtFinder<'_> {
    fn written(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |lexeme| &self.text[lexeme.place.clone()])
    }

    fn token(&self, index: usize) -> Option<&RegexToken> {
        self.tokens.get(index).map(|lexeme| &lexeme.token)
    }

    fn follows_operand(&self, index: usize) -> bool {
        use RegexToken::*;
        matches!(self.token(index.wrapping_sub(1)), Some(Operand(_) | Times(_) | Close))
    }

    fn precedes_operand(&self, index: usize) -> bool {
        matches!(self.token(index + 1), Some(RegexToken::Operand(_) | RegexToken::Open))
    }

    /// Whether `c` is the only symbol that an exercise would not have.
    fn stands_out(&self, c: char) -> bool {
        self.symbols.len() > 1
            && self.symbols.iter().all(|&other| other == c || EXERCISE_SYMBOLS.contains(other))
    }

    /// Whether the regex has other letters of a foreign script, among which `c` is one more.
    fn is_among_its_own(&self, c: char) -> bool {
        let is_foreign = |&other: &char| !other.is_ascii() && other.is_alphabetic();
        is_foreign(&c)
            && self
                .symbols
                .iter()
                .any(|other| is_foreign(other) && lookalike(&other.to_string()).is_none())
    }

    fn symbol(&self, index: usize, c: char) -> Option<RegexDoubt> {
        let place = self.tokens[index].place.clone();
        let is_between = self.follows_operand(index) && self.precedes_operand(index);
        let is_alone = !self.follows_operand(index) && !self.precedes_operand(index);
        let is_spaced =
            self.text[..place.start].ends_with(' ') && self.text[place.end..].starts_with(' ');
        let doubt = |intent, replacement: &str, is_likely| {
            let doubt = RegexDoubt::new(place.clone(), "an ordinary symbol", intent, replacement);
            Some(doubt.of_symbols(&c.to_string(), is_likely))
        };
        let (sign, confidence) = match c {
            ',' if is_between => {
                let in_short_group =
                    self.written(index.wrapping_sub(2)) == "(" && self.written(index + 2) == ")";
                return doubt(
                    "a union",
                    "|",
                    self.stands_out(c) || in_short_group && self.written(index + 3) == "*",
                );
            }
            '!' if is_alone => {
                return doubt("the empty word, as in JFLAP", "ε", self.stands_out(c));
            }
            '\'' | '′' if self.follows_operand(index) => return None,
            ']' if self.tokens[..index]
                .iter()
                .any(|lexeme| matches!(&self.text[lexeme.place.clone()], "[]" | "[^]")) =>
            {
                return self.bracket_first(index);
            }
            _ => lookalike(&c.to_string())?,
        };
        let is_likely = confidence >= Confidence::Likely && !self.is_among_its_own(c);
        match sign {
            Sign::Epsilon if confidence == Confidence::Possible && !is_alone => {
                doubt("the empty word", "ε", false)
            }
            Sign::Epsilon => doubt("the empty word", "ε", is_likely || self.stands_out(c))
                .map(|doubt| doubt.coded(Code::SpeltEpsilon)),
            Sign::EmptySet => doubt("the empty language", "∅", is_likely),
            Sign::Sigma => doubt("any one symbol", "Σ", is_likely),
            Sign::Union if is_between => doubt(
                "a union",
                "|",
                is_likely || (is_spaced || c == 'U') && self.stands_out(c) || is_spaced && c == 'U',
            ),
            Sign::Concat if is_between => doubt("a concatenation", "·", is_likely),
            Sign::Star if self.follows_operand(index) => doubt("a star", "*", is_likely),
            _ => None,
        }
    }

    /// `[]a]`, which elsewhere is a class of `]` and `a`.
    fn bracket_first(&self, index: usize) -> Option<RegexDoubt> {
        let opening =
            (0..index).rev().find(|&before| matches!(self.written(before), "[]" | "[^]"))?;
        let place = self.tokens[opening].place.clone();
        let replacement = self.written(opening).replace(']', r"\]");
        Some(RegexDoubt::new(place, "a whole class", "a class that has `]` in it", replacement))
    }

    fn class(&self, index: usize) -> Option<RegexDoubt> {
        let place = self.tokens[index].place.clone();
        let inside = self.written(index).strip_prefix('[')?.strip_suffix(']')?;
        let as_class = "a class, which matches one symbol";
        if let Some(inside) = grouped_text(&self.text[place.start + 1..]) {
            let operators: String = inside.chars().filter(|&c| is_operator(c)).collect();
            let is_infix = |(at, _): (usize, &str)| !inside[..at].ends_with('^');
            let has_plus =
                inside.match_indices('+').any(is_infix) && self.notation == Notation::Unix;
            let inside_meant = if has_plus { inside.replace('+', "|") } else { inside.to_owned() };
            let group = format!("({})", inside_meant.replace('[', "(").replace(']', ")"));
            let place = place.start..place.start + inside.len() + "[]".len();
            return Some(
                RegexDoubt::new(place, as_class, "a group", group).of_symbols(&operators, true),
            );
        }
        if let Some(members) = listed_letters(inside) {
            let doubt = RegexDoubt::new(
                place,
                "a class that has the comma in it",
                "just the others",
                format!("[{}]", members.concat()),
            );
            return Some(doubt.of_symbols(",", true));
        }
        let letters: Vec<_> = inside.chars().collect();
        if letters.is_empty() || !letters.iter().all(|c| c.is_alphanumeric()) {
            return None;
        }
        if letters.len() < 10 && letters.contains(&'ε') {
            let choice =
                format!("({})", Vec::from_iter(letters.iter().map(char::to_string)).join("|"));
            let doubt = RegexDoubt::new(
                place,
                "a class that has the letter ε in it",
                "the empty word",
                choice,
            );
            return Some(doubt.of_symbols("ε", true).coded(Code::SpeltEpsilon));
        }
        let has_repeat =
            letters.len() < 20 && (1..letters.len()).any(|at| letters[..at].contains(&letters[at]));
        let doubt = RegexDoubt::new(place, as_class, "a group", format!("({inside})"));
        (has_repeat || self.notation == Notation::Textbook)
            .then(|| doubt.of_symbols("", has_repeat))
    }

    /// `^10`, which is `^1` and then `0`.
    fn long_power(&self, index: usize) -> Option<RegexDoubt> {
        let place = self.tokens[index].place.clone();
        let rest = self.text[place.start..].strip_prefix('^')?;
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        let place = place.start..place.start + 1 + digits.len();
        let reading = "a power of one digit, and then symbols";
        let (power, symbols) = digits.split_at_checked(1).filter(|(_, rest)| !rest.is_empty())?;
        // `0^21` is how books write `001`. Nobody writes `0^10` for `00`, or `0^20` for `000`.
        let base = self.written(index.wrapping_sub(1));
        let is_run_of_digits =
            base.parse::<u8>().is_ok() && power > "1" && !symbols.starts_with(base);
        let doubt = RegexDoubt::new(place, reading, "one power", format!("^{{{digits}}}"));
        Some(doubt.of_symbols("", !is_run_of_digits))
    }

    /// `\{0,1\}^*`, as LaTeX writes a set.
    fn latex_set(&self, index: usize) -> Option<RegexDoubt> {
        let start = self.tokens[index].place.start;
        let (inside, after) = self.text[start + r"\{".len()..].split_once(r"\}")?;
        let is_set =
            inside.contains(',') && inside.chars().all(|c| c.is_alphanumeric() || ", ".contains(c));
        let place = start..self.text.len() - after.len();
        let choice = format!("({})", inside.replace(',', "|"));
        let doubt =
            RegexDoubt::new(place, "symbols one after another, braces and all", "a choice", choice);
        is_set.then(|| doubt.of_symbols("{,}", true))
    }

    fn at(&self, index: usize) -> Option<RegexDoubt> {
        let lexeme = &self.tokens[index];
        match (&lexeme.token, self.written(index)) {
            (RegexToken::Union, "+")
                if self.follows_operand(index) && !self.precedes_operand(index) =>
            {
                let reading = "a union with the empty word";
                Some(RegexDoubt::new(lexeme.place.clone(), reading, "one or more", "^+"))
            }
            (RegexToken::Operand(_), ".")
                if self.follows_operand(index) && self.precedes_operand(index) =>
            {
                let doubt =
                    RegexDoubt::new(lexeme.place.clone(), "any one symbol", "a concatenation", "·");
                Some(doubt.of_symbols("", false))
            }
            (RegexToken::Times(_), _) => self.long_power(index),
            (RegexToken::Operand(RegexOperand::Class { .. }), _) => self.class(index),
            (_, r"\{") => self.latex_set(index),
            _ => self.symbol(index, plain_char(self.text, lexeme)?),
        }
    }

    /// `eps`, `epsilon` or `lambda`, letter by letter.
    fn spelt_sign(&self, run: Range<usize>) -> Option<RegexDoubt> {
        let word = &self.text[run.clone()];
        let (intent, sign, code) = match word {
            _ if word.chars().count() == 1 => return None,
            _ if suggests(word, Sign::Epsilon) => ("the empty word", "ε", Code::SpeltEpsilon),
            _ if suggests(word, Sign::EmptySet) => {
                ("the empty language", "∅", Code::DoubtfulReading)
            }
            _ if suggests(word, Sign::Sigma) => ("any one symbol", "Σ", Code::DoubtfulReading),
            "or" | "OR"
                if self.text[..run.start].ends_with(' ')
                    && self.text[run.end..].starts_with(' ') =>
            {
                ("a union", "|", Code::DoubtfulReading)
            }
            _ => return None,
        };
        let mut doubt =
            RegexDoubt::new(run, "letters one after another", intent, sign).of_symbols(word, true);
        doubt.note =
            (sign == "ε").then(|| format!("{} works only outside the slashes", backticked("eps")));
        Some(doubt.coded(code))
    }
}

pub fn find_doubts(text: &str, tokens: &[RegexLexeme], notation: Notation) -> Vec<RegexDoubt> {
    let symbols = sorted_set(tokens.iter().filter_map(|lexeme| plain_char(text, lexeme)));
    let finder = DoubtFinder { text, tokens, notation, symbols };
    let words = symbol_runs(text, tokens).into_iter().filter_map(|run| finder.spelt_sign(run));
    let mut doubts: Vec<_> = words.take(MAX_DOUBTS).collect();
    for (index, lexeme) in tokens.iter().enumerate() {
        if doubts.len() < MAX_DOUBTS
            && !doubts.iter().any(|doubt| doubt.place.contains(&lexeme.place.start))
        {
            doubts.extend(finder.at(index));
        }
    }
    doubts
}
