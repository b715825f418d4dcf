//! Tokens of a script, before their surroundings are considered.

use crate::spelling::{is_name_continue, is_name_start};
use logos::{Lexer, Logos};

/// A token and the bytes that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub start: usize,
    pub token: Token,
    pub end: usize,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[logos(skip r"[\s\u{200B}\u{FEFF}\u{2060}\u{AD}--\n]+")]
pub enum Token {
    #[regex(r"[A-Za-z_]", name, priority = 1)]
    #[regex(r"[^\x00-\x7F]", name, priority = 0)]
    #[regex("[∑∀∃]")]
    Name,
    #[regex("[0-9]+")]
    Numeral,
    #[regex("['‘’‚]", |lexer| quoted(lexer, '\'', "‘’"))]
    Symbol,
    #[regex("[\"“”„]", |lexer| quoted(lexer, '"', "“”"))]
    String,
    #[regex("#|//", comment)]
    Comment,
    #[token("\n")]
    Newline,
    #[token(";")]
    Semicolon,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("=")]
    Assign,
    #[regex("[-−–]>|→|⟶|⇒|➔")]
    Arrow,
    #[token("/")]
    Slash,
    #[token("..")]
    Through,
    #[token("∅")]
    Nothing,
    #[regex(r"[*∗]|\^[*∗]|\^\{[*∗]\}")]
    Star,
    #[regex(r"[+⁺]|\^\+|\^\{\+\}")]
    Plus,
    #[token("^")]
    Caret,
    #[token("%")]
    Percent,
    #[token("?")]
    Question,
    #[regex("[~¬]")]
    Tilde,
    #[regex("[.·∘⋅]")]
    Dot,
    #[regex("[&∩]")]
    Ampersand,
    #[regex(r"[-\\∖−–—]")]
    Minus,
    #[regex("[|∣∪│]")]
    Bar,
    #[regex("==|≡")]
    Equal,
    #[regex("!=|≠")]
    Unequal,
    #[regex("<=|⊆|≤")]
    AtMost,
    #[regex("[<⊂⊊]")]
    Less,
    #[regex(">=|⊇|≥")]
    AtLeast,
    #[regex("[>⊃⊋]")]
    Greater,
    #[token("∈")]
    In,
    #[token("∉")]
    NotIn,

    // The rest are made from those above, by where they stand.
    Regex,
    /// A set-builder that only the grammar of mathematics can read, with its braces.
    Math,
    /// The `²` of `L²`.
    Superscript,
    /// A `+` between two operands.
    Add,
    /// A `*` between two operands.
    Multiply,
    /// `forall` or `exists` before a name and `in`.
    Quantifier,
    /// The `@` of a position, `p @ (100, 50)`.
    At,
    /// Stands before a line of a table.
    TableLine,
    /// The end of a statement.
    End,
    /// The end of a line in a block.
    LineEnd,
    /// Text that is no token: a stray character, or a quote or regex left open.
    Invalid,
    /// Stands where a block should have been closed.
    MissingBrace,
    /// Stands where the text stops in the middle of a statement.
    CutShort,
    Alphabet,
    Notation,
    Let,
    Assert,
    Forall,
    Print,
    Explain,
    Save,
    To,
    Import,
    Problem,
    Partial,
    Dfa,
    Nfa,
    Moore,
    Mealy,
    Grammar,
    /// `pumping` or `fooling`.
    Proof,
    For,
    Over,
    Not,
    And,
    Or,
}

impl Token {
    pub fn begins_operand(self) -> bool {
        use Token::*;
        self.is_literal() || matches!(self, OpenParen | OpenBracket | OpenBrace | Tilde)
    }

    pub fn ends_operand(self) -> bool {
        use Token::*;
        self.is_literal()
            || matches!(
                self,
                CloseParen | CloseBracket | CloseBrace | Star | Plus | Question | Superscript
            )
    }

    /// Whether it could be a piece of a regex that lacks its slashes.
    pub fn is_part_of_regex(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name | Numeral | OpenParen | CloseParen | Bar | Star | Plus | Question | Add | Multiply
        )
    }

    fn is_literal(self) -> bool {
        use Token::*;
        matches!(self, Name | Numeral | Symbol | String | Regex | Nothing | Math)
    }

    /// Whether it ends a statement or a line of a block.
    pub fn is_end(self) -> bool {
        matches!(self, Token::End | Token::LineEnd | Token::CutShort | Token::MissingBrace)
    }

    /// Whether it begins the block of an automaton or machine.
    pub fn begins_automaton(self) -> bool {
        use Token::*;
        matches!(self, Dfa | Nfa | Moore | Mealy | Partial)
    }
}

/// The token for `word`, if `table` has it.
pub fn keyword(table: &[(&str, Token)], word: &str) -> Option<Token> {
    table.iter().find(|(listed, _)| *listed == word).map(|&(_, token)| token)
}

/// Keywords where a statement begins.
pub const STATEMENT_WORDS: [(&str, Token); 15] = [
    ("alphabet", Token::Alphabet),
    ("notation", Token::Notation),
    ("let", Token::Let),
    ("assert", Token::Assert),
    ("print", Token::Print),
    ("explain", Token::Explain),
    ("save", Token::Save),
    ("import", Token::Import),
    ("problem", Token::Problem),
    ("partial", Token::Partial),
    ("dfa", Token::Dfa),
    ("nfa", Token::Nfa),
    ("moore", Token::Moore),
    ("mealy", Token::Mealy),
    ("forall", Token::Forall),
];

/// Keywords inside expressions.
pub const OPERATOR_WORDS: [(&str, Token); 6] = [
    ("to", Token::To),
    ("over", Token::Over),
    ("in", Token::In),
    ("not", Token::Not),
    ("and", Token::And),
    ("or", Token::Or),
];

/// Slides turn a prime into `’`.
fn name(lexer: &mut Lexer<Token>) -> bool {
    let is_name = lexer.slice().starts_with(is_name_start);
    if is_name {
        let rest = lexer.remainder();
        lexer.bump(rest.find(|c| !is_name_continue(c) && c != '’').unwrap_or(rest.len()));
    }
    is_name
}

fn comment(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

/// Takes text up to its closing quote, or else the rest of the line. A straight quote is closed
/// only by another, so that curly ones can stand inside it.
fn quoted(lexer: &mut Lexer<Token>, straight: char, curly: &str) -> bool {
    let rest = lexer.remainder();
    let opened_straight = lexer.slice().starts_with(straight);
    let mut escaped = false;
    for (at, c) in rest.char_indices() {
        if c == '\n' {
            lexer.bump(at);
            return false;
        }
        if !escaped && (c == straight || !opened_straight && curly.contains(c)) {
            lexer.bump(at + c.len_utf8());
            return true;
        }
        escaped = !escaped && c == '\\';
    }
    lexer.bump(rest.len());
    false
}
