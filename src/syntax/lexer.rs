//! The context-sensitive lexer. It decides, from what surrounds them, which names are keywords,
//! which slashes open regexes and which line ends end something.

use super::token::{Lexeme, OPERATOR_WORDS, STATEMENT_WORDS, Token, keyword};
use crate::spelling::is_name_continue;
use crate::spelling::lookalikes::{Confidence, Sign, lookalike};
use logos::Logos;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nest {
    /// The lines of an automaton or grammar: no keywords and no regexes.
    Automaton,
    /// The lines of a problem or a proof: a word, and then expressions.
    Problem,
    /// Brackets round symbols or states: no keywords.
    Symbols,
    /// Brackets round expressions.
    Group,
    Set,
}

/// Loops are lowered by plain recursion.
const MAX_LOOPS: usize = 8;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Tells whether some tokens are one expression.
pub type ExpressionTest<'t> = &'t dyn Fn(&[Lexeme]) -> bool;

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Lexeme>,
    pub comments: Vec<Lexeme>,
}

pub(super) struct ScriptLexer<'s> {
    pub raw: logos::Lexer<'s, Token>,
    pub lexed: Lexed,
    pub nests: Vec<Nest>,
    /// The block that the next `{` opens.
    pub awaited: Option<Nest>,
    pub on_new_line: bool,
    /// The script's own names so far, which hide the LaTeX commands that are spelt the same.
    pub names: FxHashSet<&'s str>,
    pub is_expression: ExpressionTest<'s>,
    /// The bodies of `for` that are open, and whether the next block is one.
    pub loops: usize,
    pub awaits_loop: bool,
    /// The last block that began is a proof.
    pub in_proof: bool,
}

/// Stops soon after `most` tokens.
pub fn tokenize(text: &str, most: usize, is_expression: ExpressionTest) -> Lexed {
    let mut lexer = ScriptLexer {
        raw: Token::lexer(text),
        lexed: Lexed::default(),
        nests: Vec::new(),
        awaited: None,
        on_new_line: true,
        names: FxHashSet::default(),
        is_expression,
        loops: 0,
        awaits_loop: false,
        in_proof: false,
    };
    while lexer.lexed.tokens.len() + lexer.lexed.comments.len() <= most
        && let Some(token) = lexer.raw.next()
    {
        lexer.take(token.unwrap_or(Token::Invalid));
    }
    // Comments take room too, so a text that was cut short must show it by its count of tokens.
    if !lexer.raw.remainder().is_empty() {
        lexer.lexed.tokens.append(&mut lexer.lexed.comments);
    }
    lexer.end_line();
    if lexer.last() != Token::End || lexer.loops > 0 {
        lexer.close_all(Token::CutShort);
    }
    lexer.lexed
}

fn token_for(sign: Sign) -> Token {
    match sign {
        Sign::Epsilon | Sign::Sigma => Token::Name,
        Sign::EmptySet => Token::Nothing,
        Sign::Union => Token::Bar,
        Sign::Intersection => Token::Ampersand,
        Sign::Difference => Token::Minus,
        Sign::Complement => Token::Tilde,
        Sign::Concat => Token::Dot,
        Sign::Star => Token::Star,
        Sign::In => Token::In,
        Sign::NotIn => Token::NotIn,
        Sign::Equal => Token::Equal,
        Sign::Unequal => Token::Unequal,
        Sign::AtMost => Token::AtMost,
        Sign::Less => Token::Less,
        Sign::AtLeast => Token::AtLeast,
        Sign::Greater => Token::Greater,
        Sign::Arrow => Token::Arrow,
    }
}

/// The raw tokens at the front of `text`, with their texts.
fn tokens_of(text: &str) -> impl Iterator<Item = (Token, &str)> {
    let tokens = Token::lexer(text).spanned();
    tokens.map(|(token, place)| (token.unwrap_or(Token::Invalid), &text[place]))
}

/// Whether an operand comes first in `text`, and not a keyword. A slash there opens a regex.
fn begins_with_operand(text: &str) -> bool {
    tokens_of(text).next().is_some_and(|(token, word)| match token {
        Token::Name => keyword(&OPERATOR_WORDS, word).or(keyword(&STATEMENT_WORDS, word)).is_none(),
        Token::Slash => true,
        _ => token.begins_operand(),
    })
}

impl<'s> ScriptLexer<'s> {
    pub(super) fn last(&self) -> Token {
        self.lexed.tokens.last().map_or(Token::End, |lexeme| lexeme.token)
    }

    fn peek(&self) -> Token {
        tokens_of(self.raw.remainder()).next().map_or(Token::Newline, |(token, _)| token)
    }

    pub(super) fn nest(&self) -> Option<Nest> {
        self.nests.last().copied()
    }

    fn in_block(&self) -> bool {
        matches!(self.nests.first(), Some(Nest::Automaton | Nest::Problem))
    }

    pub(super) fn in_automaton(&self) -> bool {
        self.nests.first() == Some(&Nest::Automaton)
    }

    /// Adds a token that has no text, just after the last one.
    fn insert(&mut self, token: Token) {
        let at = self.lexed.tokens.last().map_or(0, |lexeme| lexeme.end);
        self.lexed.tokens.push(Lexeme { start: at, token, end: at });
    }

    /// Ends the statement or block line, whatever brackets are open in it.
    fn terminate(&mut self) {
        let in_block = self.in_block();
        let just_opened = self.nests.len() == 1 && self.last() == Token::OpenBrace;
        self.nests.truncate(usize::from(in_block));
        self.awaited = None;
        self.awaits_loop = false;
        match self.last() {
            Token::End | Token::LineEnd => {}
            _ if in_block && just_opened => {}
            _ => self.insert(if in_block { Token::LineEnd } else { Token::End }),
        }
    }

    fn end_line(&mut self) {
        use Token::*;
        let goes_on = match (self.nest(), self.last()) {
            (_, Invalid) => false,
            (Some(Nest::Symbols | Nest::Group | Nest::Set), _) | (_, Comma) => true,
            (Some(Nest::Automaton), _) => false,
            (_, Assign | Colon | Dot | Ampersand | Minus | Bar | Percent) => true,
            (_, Over | In | NotIn | And | Or | To) => true,
            (_, Equal | Unequal | AtMost | Less | AtLeast | Greater) => true,
            _ => {
                (self.awaited.is_some() || self.awaits_loop)
                    && matches!(self.peek(), OpenBrace | Newline)
            }
        };
        if !goes_on {
            self.terminate();
        }
    }

    /// Whether the name just read is one of these words, as in `grammar Name {`. They are not reserved.
    fn begins_block(&self, words: &[&str]) -> bool {
        if !words.contains(&self.raw.slice()) {
            return false;
        }
        let mut rest = tokens_of(self.raw.remainder());
        matches!(rest.next(), Some((Token::Name, name)) if keyword(&OPERATOR_WORDS, name).is_none())
    }

    /// Whether the name just read is the `for` of `for x in`. It is not a reserved word.
    fn begins_loop(&self) -> bool {
        self.raw.slice() == "for" && self.loops < MAX_LOOPS && self.precedes_variable()
    }

    /// Whether the name just read is like the `DFA` of `DFA Name {`: one mistake, and not one a
    /// line.
    fn begins_unknown_block(&self) -> bool {
        let rest = || tokens_of(self.raw.remainder());
        self.last() == Token::End
            && matches!(rest().next(), Some((Token::Name, name)) if keyword(&OPERATOR_WORDS, name).is_none())
            && matches!(rest().nth(1), Some((Token::OpenBrace, _)))
    }

    /// Whether the name just read is the first word of `forall x in` or `exists x in`.
    fn begins_quantifier(&self) -> bool {
        matches!(self.raw.slice(), "forall" | "exists" | "∀" | "∃") && self.precedes_variable()
    }

    /// Whether a name and `in` come next.
    fn precedes_variable(&self) -> bool {
        let mut rest = tokens_of(self.raw.remainder());
        matches!(rest.next(), Some((Token::Name, name)) if keyword(&OPERATOR_WORDS, name).is_none())
            && matches!(rest.next(), Some((Token::In, _) | (Token::Name, "in")))
    }

    /// A line that plainly begins a statement ends whatever was left open, so that one missing
    /// bracket does not swallow the rest of the file.
    fn resume_at_statement(&mut self) {
        use Token::*;
        let Some(word) = keyword(&STATEMENT_WORDS, self.raw.slice()) else { return };
        let begins_statement = match self.peek() {
            Comma | CloseBrace | CloseBracket | Newline | Comment | Semicolon | Arrow | Bar => {
                false
            }
            next if self.in_automaton() => {
                let has_position = self.raw.remainder().trim_start().starts_with('@');
                word != Alphabet && next != Slash && self.last() != Comma && !has_position
            }
            _ => word != Forall && self.last() != Partial,
        };
        if begins_statement {
            if self.in_block() { self.close_all(MissingBrace) } else { self.terminate() }
        }
    }

    /// Ends the statement with `marker`, which no rule of the grammar accepts.
    fn close_all(&mut self, marker: Token) {
        self.insert(marker);
        if self.in_block() {
            self.insert(Token::LineEnd);
            self.insert(Token::CloseBrace);
        }
        self.nests.clear();
        self.terminate();
    }

    fn name(&mut self) -> Token {
        use Token::*;
        let word = self.raw.slice();
        let found = match (self.nest(), self.last()) {
            (Some(Nest::Automaton | Nest::Symbols), _) => return Name,
            (_, Let | Dfa | Nfa | Moore | Mealy | Problem | Grammar | Proof) => None,
            (Some(Nest::Set), OpenBrace | Comma)
                if matches!(self.peek(), Comma | CloseBrace | Newline) =>
            {
                None
            }
            _ if self.begins_quantifier() => Some(Quantifier),
            (_, Assert) if matches!(word, "forall" | "∀") => Some(Forall),
            (_, End) if self.begins_block(&["grammar"]) => Some(Grammar),
            (_, End) if self.begins_block(&["pumping", "fooling"]) => Some(Proof),
            (_, End) if self.begins_loop() => Some(For),
            _ if word == "ᴿ" && self.last().ends_operand() => Some(Superscript),
            (_, End | Partial) => {
                keyword(&STATEMENT_WORDS, word).or(keyword(&OPERATOR_WORDS, word))
            }
            _ => keyword(&OPERATOR_WORDS, word),
        };
        match found {
            Some(Dfa | Nfa | Moore | Mealy | Partial | Grammar) => {
                self.awaited = Some(Nest::Automaton);
            }
            Some(For) => self.awaits_loop = true,
            Some(token @ (Problem | Proof)) => {
                (self.awaited, self.in_proof) = (Some(Nest::Problem), token == Proof)
            }
            None if self.begins_unknown_block() => self.awaited = Some(Nest::Automaton),
            None => _ = self.names.insert(word),
            _ => {}
        }
        found.unwrap_or(Name)
    }

    /// A LaTeX command such as `\cup`, after its backslash. By itself a backslash is a difference,
    /// so the command counts only where a difference with that name could not be meant.
    fn latex_command(&mut self) -> Option<Token> {
        let rest = self.raw.remainder();
        if self.in_automaton() && rest.starts_with('*') {
            // Markdown's way to write the mark of an accepting state.
            self.raw.bump(1);
            return Some(Token::Star);
        }
        let (name, after) =
            rest.split_at(rest.find(|c| !is_name_continue(c)).unwrap_or(rest.len()));
        let (sign, Confidence::Certain) = lookalike(&format!("\\{name}"))? else { return None };
        let is_infix = self.last().ends_operand() && !self.in_automaton();
        let has_right_side = begins_with_operand(after) || after.trim_start().starts_with('\\');
        if is_infix && (self.names.contains(name) || !has_right_side) {
            return None;
        }
        self.raw.bump(name.len());
        Some(token_for(sign))
    }

    /// Whether an `@` here would give a state its position. Anywhere else it is a stray character.
    fn follows_state(&self) -> bool {
        self.nest() == Some(Nest::Automaton)
            && self.last().ends_operand()
            && matches!(self.peek(), Token::OpenParen | Token::Numeral)
    }

    /// A bracket after its backslash, as LaTeX and Markdown write it. `A \{"a"}` is a difference.
    fn escaped_bracket(&mut self) -> Option<Token> {
        let last =
            self.lexed.tokens.last().map_or("", |last| &self.raw.source()[last.start..last.end]);
        let may_subtract = if self.in_automaton() {
            matches!(last, "any" | "Σ")
        } else {
            self.last().ends_operand()
        };
        let token = match self.raw.remainder().chars().next()? {
            '{' if !may_subtract => Token::OpenBrace,
            '[' if !may_subtract => Token::OpenBracket,
            '}' => Token::CloseBrace,
            ']' => Token::CloseBracket,
            _ => return None,
        };
        self.raw.bump(1);
        Some(token)
    }

    /// Whether the `+` or `*` just read has a right operand. A `{` there begins a count.
    fn is_infix(&self) -> bool {
        let in_brackets = matches!(self.nest(), Some(Nest::Group | Nest::Set));
        let rest = self.raw.remainder();
        let rest = if in_brackets { rest.trim_start() } else { rest };
        let next: Vec<_> = tokens_of(rest).take(2).map(|found| found.0).collect();
        // `A* - B` is a difference, but no numeral is a language.
        let is_negative = next.first() == Some(&Token::Minus)
            && (self.last() == Token::Numeral || next.last() == Some(&Token::Numeral));
        !self.in_automaton()
            && self.last().ends_operand()
            && (begins_with_operand(rest) || is_negative)
            && next.first() != Some(&Token::OpenBrace)
    }

    /// Takes a brace that begins or ends the body of a loop, whose statements end as others do.
    fn take_loop_brace(&mut self, token: Token) -> bool {
        let is_complete = self.last().ends_operand() && self.nests.is_empty();
        match token {
            Token::OpenBrace if self.awaits_loop && is_complete => self.loops += 1,
            Token::CloseBrace if self.loops > 0 && self.nests.is_empty() => self.loops -= 1,
            _ => return false,
        }
        self.terminate();
        self.lexed.tokens.push(self.lexeme(token));
        if token == Token::OpenBrace {
            self.insert(Token::End);
        }
        true
    }

    /// Takes the rest of a regex, or of the line if it is never closed. A `/` in a class is a
    /// symbol.
    fn regex(&mut self) -> Token {
        let rest = self.raw.remainder();
        let mut escaped = false;
        let mut in_class = false;
        let mut slash_in_class = None;
        let mut line_end = rest.len();
        for (at, byte) in rest.bytes().enumerate() {
            match byte {
                b'\n' => {
                    line_end = at;
                    break;
                }
                _ if escaped => {}
                b'[' => in_class = true,
                b']' => {
                    in_class = false;
                    slash_in_class = None;
                }
                b'/' if in_class => slash_in_class = Some(at),
                b'/' => {
                    self.raw.bump(at + 1);
                    return Token::Regex;
                }
                _ => {}
            }
            escaped = !escaped && byte == b'\\';
        }
        // If it is the class that was left open, let the regex parser say so.
        self.raw.bump(slash_in_class.map_or(line_end, |at| at + 1));
        if slash_in_class.is_some() { Token::Regex } else { Token::Invalid }
    }

    fn open_brace(&mut self) {
        let of_symbols =
            self.in_automaton() || matches!(self.last(), Token::Alphabet | Token::Over);
        let block = self.awaited.take().filter(|_| self.nests.is_empty());
        self.nests.push(block.unwrap_or(if of_symbols { Nest::Symbols } else { Nest::Set }));
    }

    pub(super) fn lexeme(&self, token: Token) -> Lexeme {
        Lexeme { start: self.raw.span().start, token, end: self.raw.span().end }
    }

    pub(super) fn take(&mut self, token: Token) {
        if !self.take_loop_brace(token) && !self.take_pattern(token) && !self.take_builder(token) {
            self.take_token(token);
        }
    }

    pub(super) fn take_token(&mut self, mut token: Token) {
        let on_new_line = std::mem::replace(&mut self.on_new_line, token == Token::Newline);
        if self.raw.slice() == "\\" {
            token = self.escaped_bracket().unwrap_or(token);
        }
        match token {
            Token::Comment => return self.lexed.comments.push(self.lexeme(token)),
            Token::Newline => return self.end_line(),
            Token::Semicolon => return self.terminate(),
            Token::Name => {
                if on_new_line {
                    self.resume_at_statement();
                }
                token = self.name();
            }
            Token::Minus if self.raw.slice() == "\\" => {
                token = self.latex_command().unwrap_or(token);
            }
            Token::Invalid if self.raw.slice() == "@" && self.follows_state() => token = Token::At,
            Token::Caret if self.in_automaton() || !self.last().ends_operand() => {
                token = Token::Invalid
            }
            Token::Invalid
                if SUPERSCRIPTS.contains(self.raw.slice())
                    && self.last().ends_operand()
                    && !self.in_automaton() =>
            {
                let rest = self.raw.remainder();
                self.raw.bump(rest.find(|c| !SUPERSCRIPTS.contains(c)).unwrap_or(rest.len()));
                token = Token::Superscript;
            }
            Token::Plus if self.is_infix() => token = Token::Add,
            Token::Star if self.is_infix() => token = Token::Multiply,
            Token::Slash if !self.in_automaton() => token = self.regex(),
            Token::OpenBrace => self.open_brace(),
            Token::OpenBracket => self.nests.push(Nest::Symbols),
            Token::OpenParen if self.in_automaton() => self.nests.push(Nest::Symbols),
            Token::OpenParen => self.nests.push(Nest::Group),
            Token::CloseBrace if self.nests.len() == 1 && self.in_block() => {
                self.terminate();
                self.nests.clear();
            }
            Token::CloseBrace | Token::CloseBracket | Token::CloseParen
                if self.nests.len() > usize::from(self.in_block()) =>
            {
                self.nests.pop();
            }
            _ => {}
        }
        self.lexed.tokens.push(self.lexeme(token));
    }
}
