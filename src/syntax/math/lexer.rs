//! From glyphs to tokens. A run of letters is a known word or name, or else so many single letters.

use super::extent::builder_extent;
use super::glyphs::{Glyph, GlyphKind, GlyphReader};
use super::phrases::{PHRASES, SORT_WORDS};
use super::token::{MathError, MathLexeme, MathToken};
use super::tree::MathOperator;
use std::ops::Range;

/// What the script has defined and declared.
pub trait Vocabulary {
    fn is_value(&self, name: &str) -> bool;
    fn is_function(&self, name: &str) -> bool;
    /// `None` if no alphabet is declared.
    fn is_symbol(&self, name: &str) -> Option<bool>;
}

use MathToken::*;

/// An exponent in brackets is read by recursion.
const MAX_BRACKETS: usize = 40;

/// Letters that are variables by custom, and so are no sign of an English word.
const WORD_LETTERS: &str = "uvwxyz";

pub(super) struct MathLexer<'t> {
    pub text: &'t str,
    pub glyphs: &'t [Glyph],
    pub vocabulary: &'t dyn Vocabulary,
    pub at: usize,
    pub lexemes: Vec<MathLexeme>,
    /// The lexemes of each run of several single letters.
    pub runs: Vec<Range<usize>>,
    pub long_variables: Vec<String>,
}

impl MathLexer<'_> {
    pub(super) fn kind(&self, index: usize) -> Option<GlyphKind> {
        self.glyphs.get(index).map(|glyph| glyph.kind)
    }

    pub(super) fn char_at(&self, index: usize) -> Option<char> {
        if let GlyphKind::Char(c) = self.kind(index)? { Some(c) } else { None }
    }

    /// The characters from `start` on that fit and have no space between them.
    pub(super) fn run(&self, start: usize, fits: impl Fn(char) -> bool) -> String {
        let joined = (start..).take_while(|&index| {
            index == start || self.glyphs.get(index).is_some_and(|glyph| !glyph.is_spaced)
        });
        joined.map_while(|index| self.char_at(index).filter(|&c| fits(c))).collect()
    }

    fn place(&self, glyphs: Range<usize>) -> Range<usize> {
        self.glyphs[glyphs.start].place.start
            ..self.glyphs[glyphs.end.min(self.glyphs.len()) - 1].place.end
    }

    pub(super) fn error<T>(
        &self,
        glyphs: Range<usize>,
        problem: &str,
        help: &'static str,
    ) -> Result<T, MathError> {
        Err(MathError::new(self.text, self.place(glyphs), problem, help))
    }

    /// Adds tokens for the next `count` glyphs.
    pub(super) fn take(&mut self, count: usize, tokens: &[MathToken]) {
        let glyphs = self.at..self.at + count;
        let text: String = glyphs.clone().filter_map(|index| self.char_at(index)).collect();
        let lexeme = MathLexeme {
            token: Not,
            place: self.place(glyphs),
            text,
            is_spaced: self.glyphs[self.at].is_spaced,
        };
        self.lexemes.extend(tokens.iter().map(|&token| lexeme.as_token(token)));
        self.at += count;
    }

    /// Adds a token that has no text, where the last one ends.
    pub(super) fn insert(&mut self, token: MathToken) {
        let end = self.glyphs[..self.at].last().map_or(0, |glyph| glyph.place.end);
        self.lexemes.push(MathLexeme::empty(token, end));
    }

    pub(super) fn last(&self) -> Option<MathToken> {
        self.lexemes.last().map(|lexeme| lexeme.token)
    }

    /// The glyphs from the brace at `open` up to and with its partner.
    pub(super) fn group(&self, open: usize) -> Range<usize> {
        let mut depth = 0;
        let length = self.glyphs[open..].iter().position(|glyph| {
            match glyph.kind {
                GlyphKind::GroupOpen { .. } | GlyphKind::SetOpen | GlyphKind::Char('(') => {
                    depth += 1
                }
                GlyphKind::GroupClose | GlyphKind::SetClose | GlyphKind::Char(')') => depth -= 1,
                _ => {}
            }
            depth == 0
        });
        open..length.map_or(self.glyphs.len(), |length| open + length + 1)
    }

    /// The glyphs that the longest phrase here takes, and its tokens.
    fn phrase(&self) -> Option<(usize, &'static [MathToken])> {
        let length_of = |phrase: &str| {
            phrase.split(' ').try_fold(self.at, |mut at, word| {
                while matches!(
                    self.kind(at),
                    Some(GlyphKind::GroupOpen { is_font: true } | GlyphKind::GroupClose)
                ) {
                    at += 1;
                }
                let run = self.run(at, |c| c.is_ascii_alphabetic());
                (run == word || word.len() > 1 && run == word.to_uppercase())
                    .then_some(at + word.len())
            })
        };
        let first = self.char_at(self.at)?.to_ascii_lowercase();
        let phrases = PHRASES
            .iter()
            .flat_map(|(phrases, tokens)| phrases.split(',').map(move |phrase| (phrase, *tokens)));
        let phrases = phrases.filter(|(phrase, _)| {
            phrase.chars().next().is_some_and(|c| c.to_ascii_lowercase() == first)
        });
        phrases
            .filter_map(|(phrase, tokens)| Some((length_of(phrase)? - self.at, tokens)))
            .max_by_key(|found| found.0)
    }

    pub(super) fn is_stranger(&self, letter: &str) -> bool {
        let is_symbol = self.vocabulary.is_symbol(letter).unwrap_or("abcde".contains(letter));
        letter.is_ascii()
            && !is_symbol
            && !WORD_LETTERS.contains(letter)
            && !self.vocabulary.is_value(letter)
    }

    /// One letter, with its subscript and primes.
    fn letter(&mut self) -> Result<(), MathError> {
        if matches!(self.char_at(self.at), Some('n' | 'N')) && self.count()? {
            return Ok(());
        }
        let mut end = self.at + 1;
        if self.char_at(end) == Some('_') {
            let (glyphs, subscript) = self.argument(end + 1)?;
            if !subscript.chars().all(|c| c.is_ascii_digit()) {
                let help =
                    "a variable may be numbered, like `w_1`; the symbol at a position is `w[i]`";
                return self.error(
                    self.at..glyphs.end,
                    "has a subscript that is not a numeral",
                    help,
                );
            }
            end = glyphs.end;
        }
        while self.char_at(end) == Some('\'') {
            end += 1;
        }
        self.take(end - self.at, &[Letter]);
        Ok(())
    }

    fn word(&mut self) -> Result<(), MathError> {
        let vocabulary = self.vocabulary;
        let name = self.run(self.at, |c| c.is_alphanumeric() || c == '_' || c == '\'');
        let letters = self.run(self.at, char::is_alphabetic);
        let [name_length, length] = [&name, &letters].map(|text| text.chars().count());
        let follows_quantifier = matches!(self.last(), Some(MathToken::Quantifier(_)));
        let is_call = self.char_at(self.at + name_length) == Some('(')
            || matches!(self.kind(self.at + name_length), Some(GlyphKind::GroupClose))
                && self.char_at(self.at + name_length + 1) == Some('(');
        let is_language_of =
            name == "L" && is_call && self.char_at(self.at + 2).is_some_and(char::is_uppercase);
        let prefixes = name
            .char_indices()
            .skip(2)
            .map(|(end, _)| &name[..end])
            .filter(|_| name.starts_with(char::is_uppercase));
        let defined = prefixes
            .chain([&*name])
            .filter(|name| {
                name.chars().nth(1).is_some()
                    && (vocabulary.is_value(name) || vocabulary.is_symbol(name) == Some(true))
            })
            .last();
        let is_whole_head = self.last() == Some(OpenBrace)
            && self.lexemes.len() == 1
            && !matches!(self.char_at(self.at + length), Some('^' | '_' | '('))
            && self.text.matches(&*letters).count() > 1;
        let strangers = letters.chars().filter(|c| self.is_stranger(&c.to_string())).count();
        if is_call && vocabulary.is_function(&name) {
            self.take(name_length, &[Function]);
        } else if is_language_of
            || follows_quantifier
                && SORT_WORDS.contains(&&*letters)
                && !self.long_variables.contains(&letters)
        {
            self.take(length, &[]);
        } else if name == "s" && self.run(self.at, |c| "st.".contains(c)).starts_with("s.t") {
            self.take(self.run(self.at, |c| "st.".contains(c)).len().min(4), &[Colon]);
        } else if let Some((count, tokens)) = self.phrase() {
            self.take(count, tokens);
        } else if self.long_variables.contains(&letters)
            || (is_whole_head || follows_quantifier)
                && length > 2
                && strangers > 1
                && vocabulary.is_symbol("").is_some()
        {
            self.long_variables.push(letters);
            self.take(length, &[Letter]);
        } else if let Some(defined) = defined {
            self.take(defined.chars().count(), &[Name]);
        } else if matches!(&*name, "true" | "false")
            || letters.starts_with(char::is_uppercase)
                && strangers > 1
                && letters.contains(char::is_lowercase)
        {
            self.take(name_length, &[Name]);
        } else {
            let (end, first) = (self.at + length, self.lexemes.len());
            while self.at < end {
                match self.char_at(self.at) {
                    Some('ε' | 'λ' | 'Λ') => self.take(1, &[Epsilon]),
                    Some('Σ') => self.take(1, &[Sigma]),
                    // A PDF gives `w^R` as `wR`.
                    Some('R')
                        if self.is_stranger("R")
                            && self
                                .char_at(self.at.wrapping_sub(1))
                                .is_some_and(|before| WORD_LETTERS.contains(before)) =>
                    {
                        self.take(1, &[Reverse])
                    }
                    _ => self.letter()?,
                }
            }
            self.runs
                .extend((length > 1).then_some(first..(first + length).min(self.lexemes.len())));
        }
        Ok(())
    }

    /// Whether a group has a comma of its own, and so is a set that lacks its backslashes.
    fn is_list(&self, open: usize) -> bool {
        let mut inside = open + 1..self.group(open).end - 1;
        while let Some(index) = inside.next() {
            match self.glyphs[index].kind {
                GlyphKind::Char(',') => return true,
                GlyphKind::GroupOpen { .. } | GlyphKind::SetOpen | GlyphKind::Char('(') => {
                    inside.start = self.group(index).end
                }
                _ => {}
            }
        }
        false
    }

    pub(super) fn read_all(&mut self) -> Result<(), MathError> {
        let mut set_ends = Vec::new();
        while let Some(kind) = self.kind(self.at) {
            let inner_builder = || {
                builder_extent(&self.text[self.glyphs[self.at].place.start..])
                    .filter(|_| self.at > 0)
            };
            match kind {
                GlyphKind::Char(c) if c.is_alphabetic() && !matches!(c, 'ℕ' | 'ℤ') => {
                    self.word()?
                }
                GlyphKind::Char(c) => self.sign(c)?,
                GlyphKind::Quoted => self.take(1, &[Quoted]),
                GlyphKind::Regex => self.take(1, &[Regex]),
                GlyphKind::SetOpen if inner_builder().is_some() => {
                    self.take(self.group(self.at).len(), &[Builder])
                }
                GlyphKind::SetOpen => self.take(1, &[OpenBrace]),
                GlyphKind::SetClose => self.take(1, &[CloseBrace]),
                GlyphKind::GroupOpen { is_font: false }
                    if self.last() != Some(OpenParen) && self.is_list(self.at) =>
                {
                    set_ends.push(self.group(self.at).end - 1);
                    self.take(1, &[OpenBrace]);
                }
                GlyphKind::GroupClose if set_ends.contains(&self.at) => self.take(1, &[CloseBrace]),
                GlyphKind::GroupOpen { .. } | GlyphKind::GroupClose => self.take(1, &[]),
                GlyphKind::Mod => self.take(1, &[Mod(MathOperator::Mod)]),
                GlyphKind::SpacedMod => self.take(1, &[Mod(MathOperator::SpacedMod)]),
                GlyphKind::BracketedMod => self.take(1, &[BracketedMod]),
                GlyphKind::Overline => {
                    let (glyphs, _) = self.argument(self.at + 1)?;
                    self.take(1, &[OpenParen, Tilde]);
                    self.bracketed(glyphs)?;
                    self.insert(CloseParen);
                }
                GlyphKind::UnknownCommand => {
                    let help = "write what it shows; a document's own macros cannot be read";
                    return self.error(
                        self.at..self.at + 1,
                        "is not a command that is known here",
                        help,
                    );
                }
            }
        }
        Ok(())
    }

    /// Refuses a run of letters that is a word of English, and not symbols and variables side by side.
    fn check_runs(&self) -> Result<(), MathError> {
        let head_end = self
            .lexemes
            .iter()
            .position(|lexeme| matches!(lexeme.token, Bar | Colon))
            .unwrap_or(self.lexemes.len());
        let is_loose =
            |index: &usize| *index < head_end || !self.runs.iter().any(|run| run.contains(index));
        let known: Vec<_> = (0..self.lexemes.len())
            .filter(is_loose)
            .map(|index| &self.lexemes[index].text)
            .collect();
        let is_spoken_of = |letter: &str| {
            (head_end..self.lexemes.len())
                .filter(is_loose)
                .any(|index| self.lexemes[index].text == letter)
        };
        for run in &self.runs {
            let is_in_head = run.start < head_end;
            let letters = self.lexemes[run.clone()]
                .iter()
                .filter(|lexeme| lexeme.token == Letter && lexeme.text.len() == 1);
            let strangers = letters.filter(|lexeme| {
                self.is_stranger(&lexeme.text)
                    && if is_in_head {
                        !is_spoken_of(&lexeme.text)
                    } else {
                        !known.contains(&&lexeme.text)
                    }
            });
            if strangers.count() > if is_in_head { 2 } else { 0 } {
                let place =
                    self.lexemes[run.start].place.start..self.lexemes[run.end - 1].place.end;
                let problem = "is not a word that a set-builder knows";
                let help = "say it with signs, like `|w| mod 2 = 0`, `#a(w) >= 2` or `w = x01y`";
                return Err(MathError::new(self.text, place, problem, help));
            }
        }
        Ok(())
    }
}

pub fn tokenize(text: &str, vocabulary: &dyn Vocabulary) -> Result<Vec<MathLexeme>, MathError> {
    let mut reader = GlyphReader::new(text);
    while reader.advance() {}
    let mut depth = 0_usize;
    let is_too_deep = reader.glyphs.iter().any(|glyph| {
        match glyph.kind {
            GlyphKind::Char('(') => depth += 1,
            GlyphKind::Char(')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_BRACKETS
    });
    if reader.at < text.len() || is_too_deep {
        let message = "this is too long or too deeply nested for a set-builder".to_owned();
        return Err(MathError {
            place: 0..text.len(),
            message,
            help: "define its parts with `let`",
        });
    }
    let glyphs = &reader.glyphs;
    let mut lexer = MathLexer {
        text,
        glyphs,
        vocabulary,
        at: 0,
        lexemes: Vec::new(),
        runs: Vec::new(),
        long_variables: Vec::new(),
    };
    lexer.read_all()?;
    lexer.check_runs()?;
    Ok(lexer.lexemes)
}
