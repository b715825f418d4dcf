//! Doubtful readings. The text keeps the meaning that the manual promises; the other is recorded,
//! so that a failed comparison can try it, and earns a warning if it is likely.

use super::lowerer::Lowerer;
use super::unit::Doubt;
use crate::automata::{Symbol, SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, brief};
use crate::ir::{NodeId, Op};
use crate::source::{Span, TextEdit};
use crate::spelling::lookalikes::{
    Confidence, EXERCISE_SYMBOLS, Sign, listed_letters, lookalike, suggests,
};
use crate::spelling::{self, Notation};
use crate::syntax::ast::{Atom, Quoting};
use crate::syntax::regex::parse_regex;

/// More doubts than this are not a student's mistakes, and are not tried.
const MAX_DOUBTS: usize = 200;

/// A longer word is not looked at as a regex.
const MAX_QUOTED_REGEX: usize = 1_000;

impl Doubt {
    pub(super) fn new(span: Span, replacement: impl Into<String>, intent: &'static str) -> Doubt {
        Doubt { edit: TextEdit::new(span, replacement), intent }
    }

    /// `diagnostic`, with the other reading as its help and its fix.
    pub(super) fn advise(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.propose(&format!("for {}, write", self.intent), self.edit.span, &self.edit.text)
    }
}

/// Whether a word has the look of a regex: an operator with something to work on.
fn looks_like_regex(text: &str) -> bool {
    let is_operand = |c: char| c.is_alphanumeric() || matches!(c, ')' | ']');
    let pairs = || text.chars().zip(text.chars().skip(1));
    let has_star = pairs().any(|(a, b)| is_operand(a) && b == '*');
    let has_choice = pairs().any(|(a, b)| is_operand(a) && matches!(b, '|' | '∪'));
    let has_group = text.starts_with(['(', '[']) && text.contains(['+', '?']);
    text.len() <= MAX_QUOTED_REGEX
        && (has_star || has_choice || has_group)
        && !text.contains(['/', '\n'])
}

/// Whether a label is short, or has only digits or the symbols of exercises, unlike a name.
fn may_be_run_together(label: &str) -> bool {
    let is_everyday = |c: char| c.is_ascii_digit() || EXERCISE_SYMBOLS.contains(c);
    label.len() > 1
        && label.chars().all(|c| c.is_ascii_alphanumeric())
        && (label.len() <= 3 || label.chars().all(is_everyday))
        && !matches!(label, "eps" | "any")
}

impl Lowerer<'_> {
    pub(super) fn record_doubt(&mut self, doubt: &Doubt) {
        if self.unit.doubts.len() < MAX_DOUBTS && !self.unit.doubts.contains(doubt) {
            self.unit.doubts.push(doubt.clone());
        }
    }

    /// The warning for a doubt, whose text is now read as `reading`.
    pub(super) fn doubt_warning(&self, code: Code, doubt: &Doubt, reading: &str) -> Diagnostic {
        let message = format!("{} is read as {reading}", backticked(self.text(doubt.edit.span)));
        doubt.advise(
            Diagnostic::warning(code, message).at(doubt.edit.span, format!("not {}", doubt.intent)),
        )
    }

    pub(super) fn warn_of_doubt(&mut self, code: Code, doubt: Doubt, reading: &str) {
        self.record_doubt(&doubt);
        self.report(self.doubt_warning(code, &doubt, reading));
    }

    /// Whether an alphabet is declared that has all these symbols.
    pub(super) fn declares(&self, symbols: &[Symbol]) -> bool {
        let alphabet = self.scope.setting.alphabet.as_ref();
        alphabet.is_some_and(|all| symbols.iter().all(|symbol| all.contains(symbol)))
    }

    /// Whether the script shows that it means a symbol with this long name.
    fn uses_named_symbol(&self, name: &str) -> bool {
        let symbol = Symbol::new(name);
        let values =
            self.scope.names.values().filter_map(|&id| self.compiler.definition(id).value());
        self.declares(std::slice::from_ref(&symbol))
            || self.text(self.statement).contains(&format!("<{name}>"))
            || values
                .take(MAX_DOUBTS)
                .any(|value| self.node(value).alphabet.symbols.contains(&symbol))
    }

    /// `"ε"` or `"eps"`.
    pub(super) fn doubt_quoted_epsilon(&mut self, atom: &Atom) {
        if suggests(&atom.text, Sign::Epsilon) && !self.declares(&word_of(&atom.text)) {
            let doubt = Doubt::new(atom.span, "eps", "the empty word");
            self.warn_of_doubt(Code::SpeltEpsilon, doubt, "a word of ordinary letters");
        }
    }

    /// The other reading of a word in quotes that stands for a language: `"(a|b)*"`.
    pub(super) fn quoted_regex(&self, word: &[Symbol], span: Span) -> Option<Doubt> {
        let text: String = word.iter().map(Symbol::to_string).collect();
        if !self.text(span).starts_with(['"', '“'])
            || !looks_like_regex(&text)
            || self.declares(word)
        {
            return None;
        }
        let literal = format!("/{text}/");
        parse_regex(&literal, Span::default(), Notation::Unix, None).ok()?;
        Some(Doubt::new(span, literal, "a regex"))
    }

    /// `value` stands for a language at `span`, where it is written or named.
    pub fn doubt_quoted_regex(&mut self, value: NodeId, span: Span) {
        let Op::Word(word) = &self.node(value).op else { return };
        let is_named = self.is_defined(self.text(span));
        let written = if is_named { self.compiler.program.span(value) } else { span };
        if let Some(doubt) = self.quoted_regex(word, written) {
            self.warn_of_doubt(Code::DoubtfulReading, doubt, "one word, operators and all");
        }
    }

    /// A label like `"a,b"`, `ab` or `01`, which may be meant as several symbols.
    pub(super) fn doubt_long_label(&mut self, atom: &Atom, is_nfa: bool) {
        if let Some(members) = listed_letters(&atom.text) {
            let doubt = Doubt::new(atom.span, members.join(", "), "any one of them");
            self.warn_of_doubt(Code::DoubtfulReading, doubt, "one label, commas and all");
        } else if matches!(atom.quoting, Quoting::Name | Quoting::Numeral)
            && may_be_run_together(&atom.text)
            && !self.uses_named_symbol(&atom.text)
        {
            self.record_doubt(&if is_nfa {
                Doubt::new(atom.span, format!("\"{}\"", atom.text), "a word and not one symbol")
            } else {
                let symbols = Vec::from_iter(atom.text.chars().map(String::from)).join(", ");
                Doubt::new(atom.span, symbols, "a choice and not one symbol")
            });
        }
    }

    /// The other reading of `'abb'`, or of the numeral `01` in a set: a word of several symbols.
    pub(super) fn run_together_word(&self, atom: &Atom) -> Option<Doubt> {
        if atom.text.chars().nth(1).is_none() || self.uses_named_symbol(&atom.text) {
            return None;
        }
        if atom.quoting == Quoting::Single && looks_like_regex(&atom.text) {
            return Some(Doubt::new(atom.span, format!("/{}/", atom.text), "a regex"));
        }
        Some(Doubt::new(atom.span, spelling::quoted(&atom.text, '"'), "a word of several symbols"))
    }

    /// A label of an edge or a column that may be meant as ε. `others` are the block's other
    /// symbols.
    pub(super) fn doubt_epsilon_label(&mut self, atom: &Atom, others: &SymbolSet, is_nfa: bool) {
        let Some((Sign::Epsilon, confidence)) = lookalike(&atom.text) else { return };
        let doubt = Doubt::new(atom.span, "eps", "the empty word");
        let few_symbols: SymbolSet = EXERCISE_SYMBOLS.chars().map(Symbol::Char).collect();
        if confidence > Confidence::Possible
            || is_nfa && !others.is_empty() && others.is_subset(&few_symbols)
        {
            let note = format!("to say that the symbol is meant, write `'{}'`", brief(&atom.text));
            self.record_doubt(&doubt);
            self.report(
                self.doubt_warning(Code::SpeltEpsilon, &doubt, "an ordinary symbol").note(note),
            );
        } else if is_nfa {
            self.record_doubt(&doubt);
        }
    }
}
