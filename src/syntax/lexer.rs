//! Decides, from what surrounds them, which names are keywords, which slashes open regexes and
//! which line ends end something.

use super::token::{OPERATOR_WORDS, STATEMENT_WORDS, Token};
use logos::Logos;

pub type Lexeme = (usize, Token, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nest {
    /// An automaton's lines: no keywords and no regexes.
    Automaton,
    Problem,
    /// Brackets round symbols or states: no keywords.
    Symbols,
    /// Brackets round expressions.
    Group,
    Set,
}

struct Lexer<'s> {
    raw: logos::Lexer<'s, Token>,
    tokens: Vec<Lexeme>,
    nests: Vec<Nest>,
    /// The block that the next `{` opens.
    awaited: Option<Nest>,
    on_new_line: bool,
}

/// Stops soon after `most` tokens.
pub fn lex(text: &str, most: usize) -> Vec<Lexeme> {
    let mut lexer = Lexer {
        raw: Token::lexer(text),
        tokens: Vec::new(),
        nests: Vec::new(),
        awaited: None,
        on_new_line: true,
    };
    while let Some(token) = lexer.raw.next().filter(|_| lexer.tokens.len() <= most) {
        lexer.take(token.unwrap_or(Token::Invalid));
    }
    lexer.end_line();
    if lexer.last() != Token::End {
        lexer.close_all(Token::CutShort);
    }
    lexer.tokens
}

fn keyword(table: &[(&str, Token)], word: &str) -> Option<Token> {
    table.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
}

impl Lexer<'_> {
    fn last(&self) -> Token {
        self.tokens.last().map_or(Token::End, |lexeme| lexeme.1)
    }

    fn peek(&self) -> Token {
        self.raw.clone().next().map_or(Token::Newline, |token| token.unwrap_or(Token::Invalid))
    }

    fn nest(&self) -> Option<Nest> {
        self.nests.last().copied()
    }

    fn in_block(&self) -> bool {
        matches!(self.nests.first(), Some(Nest::Automaton | Nest::Problem))
    }

    /// Adds a token that has no text, just after the last one.
    fn insert(&mut self, token: Token) {
        let at = self.tokens.last().map_or(0, |lexeme| lexeme.2);
        self.tokens.push((at, token, at));
    }

    /// Ends the statement or block line, whatever brackets are open in it.
    fn terminate(&mut self) {
        let in_block = self.in_block();
        let just_opened = self.nests.len() == 1 && self.last() == Token::OpenBrace;
        self.nests.truncate(usize::from(in_block));
        self.awaited = None;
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
            (
                _,
                Assign | Colon | Dot | Ampersand | Minus | Bar | Over | In | NotIn | And | Or | To,
            ) => true,
            (_, Equal | Unequal | AtMost | Less | AtLeast | Greater) => true,
            _ => self.awaited.is_some() && matches!(self.peek(), OpenBrace | Newline),
        };
        if !goes_on {
            self.terminate();
        }
    }

    /// A line that plainly begins a statement ends whatever was left open, so that one missing
    /// bracket does not swallow the rest of the file.
    fn resume_at_statement(&mut self) {
        use Token::*;
        let Some(word) = keyword(&STATEMENT_WORDS, self.raw.slice()) else { return };
        let begins_statement = match (self.nests.first(), self.peek()) {
            (
                _,
                Comma | CloseBrace | CloseBracket | Newline | Comment | Semicolon | Arrow | Bar,
            ) => false,
            (Some(Nest::Automaton), next) => {
                word != Alphabet && next != Slash && self.last() != Comma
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
            (Some(Nest::Automaton | Nest::Symbols), _)
            | (_, Let | Dfa | Nfa | Moore | Mealy | Problem) => None,
            (Some(Nest::Set), OpenBrace | Comma)
                if matches!(self.peek(), Comma | CloseBrace | Newline) =>
            {
                None
            }
            (_, Assert) if word == "forall" => Some(Forall),
            (_, End | Partial) => {
                keyword(&STATEMENT_WORDS, word).or(keyword(&OPERATOR_WORDS, word))
            }
            _ => keyword(&OPERATOR_WORDS, word),
        };
        match found {
            Some(Dfa | Nfa | Moore | Mealy | Partial) => self.awaited = Some(Nest::Automaton),
            Some(Problem) => self.awaited = Some(Nest::Problem),
            _ => {}
        }
        found.unwrap_or(Name)
    }

    /// Takes the rest of a regex, or of the line if it is never closed. A `/` in a class is a symbol.
    fn regex(&mut self) -> Token {
        let rest = self.raw.remainder();
        let (mut escaped, mut in_class, mut slash_in_class) = (false, false, None);
        let mut line_end = rest.len();
        for (at, byte) in rest.bytes().enumerate() {
            match byte {
                b'\n' => {
                    line_end = at;
                    break;
                }
                _ if escaped => {}
                b'[' => in_class = true,
                b']' => (in_class, slash_in_class) = (false, None),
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

    fn take(&mut self, mut token: Token) {
        let on_new_line = std::mem::replace(&mut self.on_new_line, token == Token::Newline);
        let in_automaton = self.nests.first() == Some(&Nest::Automaton);
        match token {
            Token::Comment => return,
            Token::Newline => return self.end_line(),
            Token::Semicolon => return self.terminate(),
            Token::Name => {
                if on_new_line {
                    self.resume_at_statement();
                }
                token = self.name();
            }
            Token::Slash if !in_automaton => token = self.regex(),
            Token::OpenBrace => {
                let of_symbols =
                    in_automaton || matches!(self.last(), Token::Alphabet | Token::Over);
                let block = self.awaited.take().filter(|_| self.nests.is_empty());
                self.nests.push(block.unwrap_or(if of_symbols {
                    Nest::Symbols
                } else {
                    Nest::Set
                }));
            }
            Token::OpenBracket => self.nests.push(Nest::Symbols),
            Token::OpenParen => {
                self.nests.push(if in_automaton { Nest::Symbols } else { Nest::Group })
            }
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
        let place = self.raw.span();
        self.tokens.push((place.start, token, place.end));
    }
}
