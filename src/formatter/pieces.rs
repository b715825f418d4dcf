//! Spacing: the visible tokens of a sound script, each with the white space that belongs before it.

use crate::spelling::is_name_continue;
use crate::syntax::token::{Lexeme, Token};

/// Deeper lines are indented no further, so that the output stays linear in the input.
const MAX_INDENT: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockSort {
    Automaton,
    Grammar,
    Problem,
}

/// A token, a comment or a `;`.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub token: Token,
    pub text: &'a str,
    pub start: usize,
    /// How many line ends the author put before it.
    pub breaks: usize,
    /// Whether a space goes before it, if it does not begin a line.
    pub is_spaced: bool,
    /// How many levels it is indented, if it begins a line.
    pub indent: usize,
    /// It begins a statement, or a line of a block.
    pub begins_entry: bool,
    /// The block that it stands in directly, outside any brackets. A block's braces are not in it.
    pub block: Option<BlockSort>,
}

impl Piece<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BracketSort {
    Block(BlockSort),
    SetBuilder,
    Loop,
    /// As in `L{2,5}`.
    Counts,
    Plain,
}

struct OpenBracket {
    sort: BracketSort,
    /// Its place among the pieces.
    index: usize,
    /// How many levels its line is indented.
    indent: usize,
}

#[derive(Default)]
struct Spacer<'a> {
    pieces: Vec<Piece<'a>>,
    /// The last piece that is no comment.
    last: Option<Piece<'a>>,
    last_is_prefix: bool,
    brackets: Vec<OpenBracket>,
    /// For each quantifier whose colon is still to come, the number of brackets round it.
    quantifiers: Vec<usize>,
    /// The block that the next `{` opens.
    awaited: Option<BlockSort>,
    awaits_loop: bool,
    in_entry: bool,
    /// An `in` stands in the open brackets, where `a+ b` is not `a + b`.
    has_range: bool,
    line_indent: usize,
}

fn is_opening(token: Token) -> bool {
    matches!(token, Token::OpenBrace | Token::OpenBracket | Token::OpenParen)
}

fn is_closing(token: Token) -> bool {
    matches!(token, Token::CloseBrace | Token::CloseBracket | Token::CloseParen)
}

fn line_ends(gap: &str) -> usize {
    gap.matches(['\r', '\n']).count() - gap.matches("\r\n").count()
}

/// Whether the two would be read as one if they touched, as `\neg` and `L` would.
fn would_join(left: &str, right: &str) -> bool {
    (left.ends_with(is_name_continue) || left == "\\") && right.starts_with(is_name_continue)
}

pub fn pieces<'a>(text: &'a str, lexemes: &[Lexeme]) -> Vec<Piece<'a>> {
    let mut spacer = Spacer::default();
    for lexeme in lexemes {
        if lexeme.token.is_end() {
            spacer.in_entry = false;
        } else {
            spacer.add_semicolons(text, lexeme.start);
            spacer.add(text, *lexeme);
        }
    }
    spacer.add_semicolons(text, text.len());
    spacer.pieces
}

impl<'a> Spacer<'a> {
    fn end(&self) -> usize {
        self.pieces.last().map_or(0, Piece::end)
    }

    fn innermost(&self) -> Option<BracketSort> {
        self.brackets.last().map(|bracket| bracket.sort)
    }

    fn block_around(&self) -> Option<BlockSort> {
        match self.brackets.first()?.sort {
            BracketSort::Block(sort) => Some(sort),
            _ => None,
        }
    }

    fn has_expressions(&self) -> bool {
        matches!(self.block_around(), None | Some(BlockSort::Problem))
    }

    /// The name of a problem's field is no operand.
    fn follows_operand(&self) -> bool {
        self.last.is_some_and(|last| {
            let is_field = last.begins_entry && last.block == Some(BlockSort::Problem);
            self.in_entry && last.token.ends_operand() && !is_field
        })
    }

    fn awaits_colon(&self) -> bool {
        self.quantifiers.last() == Some(&self.brackets.len())
    }

    /// The lexer gives no token for them.
    fn add_semicolons(&mut self, text: &'a str, up_to: usize) {
        let from = self.end();
        for (at, _) in text[from..up_to].match_indices(';') {
            let start = from + at;
            self.add(text, Lexeme { start, token: Token::Semicolon, end: start + 1 });
        }
    }

    fn add(&mut self, text: &'a str, Lexeme { start, token, end }: Lexeme) {
        let gap = &text[self.end()..start];
        let written = &text[start..end];
        let is_forced = self.last.is_some_and(|last| would_join(last.text, written));
        let clings = token == Token::Add
            && self.has_range
            && gap.is_empty()
            && text[end..].starts_with(char::is_whitespace);
        let is_in_block = self.brackets.len() == 1 && !is_closing(token);
        let piece = Piece {
            token,
            text: written,
            start,
            breaks: line_ends(gap),
            is_spaced: self.is_spaced(token, !gap.is_empty()) && !clings
                || is_forced && !gap.is_empty(),
            indent: self.indent(token).min(MAX_INDENT),
            begins_entry: !self.in_entry,
            block: self.block_around().filter(|_| is_in_block),
        };
        if piece.breaks > 0 {
            self.line_indent = piece.indent;
        }
        if token != Token::Comment {
            self.follow(token);
            self.last = Some(piece);
        }
        self.pieces.push(piece);
    }

    fn indent(&self, token: Token) -> usize {
        let opens_block = token == Token::OpenBrace && self.awaited.is_some();
        let carries_on = usize::from(self.in_entry && !opens_block);
        match self.brackets.last() {
            None => carries_on,
            Some(bracket) if is_closing(token) => bracket.indent,
            Some(OpenBracket { sort: BracketSort::Block(_), .. }) => 1 + carries_on,
            Some(bracket) if bracket.sort == BracketSort::Loop => bracket.indent + 1 + carries_on,
            Some(bracket) => bracket.indent + 1,
        }
    }

    fn is_spaced(&self, token: Token, was_spaced: bool) -> bool {
        use Token::*;
        let Some(last) = self.last.map(|last| last.token) else { return false };
        let is_padded = matches!(
            self.innermost(),
            Some(BracketSort::Block(_) | BracketSort::SetBuilder | BracketSort::Loop)
        );
        match (last, token) {
            (_, Comma | Semicolon | Through) | (Through, _) => false,
            // The `0.5` of a problem's points.
            (Numeral, Dot) | (Dot, Numeral) | (Caret, Star) => was_spaced,
            (Caret, _) | (_, Caret | Superscript) => false,
            _ if is_opening(last) || is_closing(token) => is_padded,
            (Comma, _) => self.innermost() != Some(BracketSort::Counts),
            _ if self.last_is_prefix => false,
            _ if !self.follows_operand() => true,
            _ if self.has_expressions() => match token {
                Star | Plus | Question | OpenParen => false,
                OpenBrace => self.awaited.is_some(),
                Colon => !self.awaits_colon(),
                _ => true,
            },
            // In a block, `0S`, `q*` and `δ(q, a)` are each one thing to their author.
            (Star, _) => was_spaced || !token.begins_operand(),
            _ => was_spaced || token != Star && !token.begins_operand(),
        }
    }

    /// Notes what a token opens, closes or leads one to expect.
    fn follow(&mut self, token: Token) {
        let may_be_negative = self.has_expressions() || self.brackets.len() > 1;
        self.last_is_prefix = token == Token::Tilde
            || token == Token::Minus && may_be_negative && !self.follows_operand();
        match token {
            Token::Grammar => self.awaited = Some(BlockSort::Grammar),
            Token::Problem | Token::Proof => self.awaited = Some(BlockSort::Problem),
            Token::For => self.awaits_loop = true,
            Token::In => self.has_range = true,
            Token::Forall | Token::Quantifier => self.quantifiers.push(self.brackets.len()),
            Token::Colon if self.awaits_colon() => _ = self.quantifiers.pop(),
            Token::Colon if self.has_expressions() => self.make_set_builder(),
            _ if token.begins_automaton() => self.awaited = Some(BlockSort::Automaton),
            _ if is_opening(token) => self.open(token),
            _ if is_closing(token) => _ = self.brackets.pop(),
            _ => {}
        }
        let opens_block =
            is_opening(token) && matches!(self.innermost(), Some(BracketSort::Block(_)));
        self.in_entry = token != Token::Semicolon && !opens_block;
        self.has_range &= self.innermost().is_some_and(|sort| sort != BracketSort::Loop);
    }

    fn open(&mut self, token: Token) {
        let repeats = token == Token::OpenBrace && self.has_expressions() && self.follows_operand();
        let sort = match self.awaited.take() {
            Some(block) => BracketSort::Block(block),
            None if !self.in_entry && std::mem::take(&mut self.awaits_loop) => BracketSort::Loop,
            None if repeats => BracketSort::Counts,
            None => BracketSort::Plain,
        };
        let indent = if matches!(sort, BracketSort::Block(_)) { 0 } else { self.line_indent };
        self.brackets.push(OpenBracket { sort, index: self.pieces.len(), indent });
    }

    /// Only its colon shows that a `{` began a set-builder.
    fn make_set_builder(&mut self) {
        if let Some(bracket) = self.brackets.last_mut()
            && let Some(first) = self.pieces.get_mut(bracket.index + 1)
        {
            bracket.sort = BracketSort::SetBuilder;
            first.is_spaced = true;
        }
    }
}
