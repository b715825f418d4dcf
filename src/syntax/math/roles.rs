//! Roles: what each bar, comma, star and plus means where it stands, and how far each quantifier
//! reaches. After this the grammar needs to look only one token ahead.

use super::token::MathToken::{self, *};
use super::token::{MathError, MathLexeme};
use super::tree::{self, MathOperator};
use crate::spelling::{Comparison, Times};

const IN: MathToken = Verb(tree::Verb::In);

/// What is known inside one pair of brackets.
#[derive(Default)]
struct BracketFrame {
    /// It holds the members of a set or the arguments of a call.
    is_list: bool,
    open_bars: usize,
    /// It is within a language, where a bar is a union.
    is_range: bool,
    /// The claim that is being read has its verb.
    has_verb: bool,
    /// The variables of a quantifier, and their range, are being read.
    is_binder: bool,
    /// The tokens that will end the brackets themselves, and then each open quantifier or `if`.
    scopes: Vec<MathToken>,
}

struct RoleFinder<'l> {
    input: &'l [MathLexeme],
    at: usize,
    output: Vec<MathLexeme>,
    frame: BracketFrame,
    outer_frames: Vec<BracketFrame>,
}

/// The tokens from `start` to the end of their brackets, without those in further brackets.
fn at_this_level(input: &[MathLexeme], start: usize) -> impl Iterator<Item = (usize, MathToken)> {
    let depths = input.iter().enumerate().skip(start).scan(0_i32, |depth, (index, lexeme)| {
        *depth += i32::from(lexeme.token.opens()) - i32::from(lexeme.token.closes());
        (*depth >= 0).then_some((*depth, index, lexeme.token))
    });
    depths.filter(|found| found.0 == 0).map(|(_, index, token)| (index, token))
}

/// The token between the head and the claim. A bar in `w in A | B : …` is not the one.
fn find_separator(input: &[MathLexeme]) -> Option<usize> {
    let (first, token) =
        at_this_level(input, 1).find(|(_, token)| matches!(token, Bar | Colon | Comma | Slash))?;
    let mut later = at_this_level(input, first)
        .take_while(|(_, token)| !token.is_predicate() && !matches!(token, Quantifier(_)));
    Some(later.find(|found| token == Bar && found.1 == Colon).map_or(first, |colon| colon.0))
}

impl RoleFinder<'_> {
    fn token(&self, ahead: usize) -> MathToken {
        self.input.get(self.at + ahead).map_or(ScopeEnd, |lexeme| lexeme.token)
    }

    fn last(&self) -> MathToken {
        self.output.last().map_or(Separator, |lexeme| lexeme.token)
    }

    fn push(&mut self, token: MathToken) {
        self.output.push(self.input[self.at].as_token(token));
    }

    /// Adds a token that has no text, where the last one ends.
    fn insert(&mut self, token: MathToken) {
        let end = self.output.last().map_or(0, |lexeme| lexeme.place.end);
        self.output.push(MathLexeme::empty(token, end));
    }

    /// The rest of the claim that is being read.
    fn rest_of_claim(&self) -> impl Iterator<Item = MathToken> {
        at_this_level(self.input, self.at + 1)
            .map(|found| found.1)
            .take_while(|token| !token.parts_claims())
    }

    fn begin_claim(&mut self, token: MathToken) {
        let ends_binder = std::mem::take(&mut self.frame.is_binder);
        self.push(if ends_binder { BinderEnd } else { token });
        (self.frame.has_verb, self.frame.is_range) = (false, false);
    }

    fn bar(&mut self) {
        let is_doubled = self.token(1) == Bar;
        if !self.last().ends_operand() {
            self.frame.open_bars += 1;
            self.push(OpenBar);
        } else if self.frame.open_bars > 0 {
            self.frame.open_bars -= 1;
            self.push(CloseBar);
        } else if is_doubled && !self.input[self.at + 1].is_spaced && self.frame.has_verb {
            self.begin_claim(Or);
            self.at += 1;
        } else if self.frame.is_range {
            self.push(Union(MathOperator::Union));
        } else if !is_doubled
            && self
                .rest_of_claim()
                .take_while(|token| !token.is_predicate())
                .any(|token| token == Bar)
        {
            self.frame.open_bars += 1;
            self.push(OpenBar);
        } else if self.frame.has_verb
            || self.frame.is_list
            || self.outer_frames.last().is_some_and(|outer| outer.has_verb)
        {
            self.push(Union(MathOperator::Union));
        } else {
            self.frame.has_verb = true;
            self.push(Verb(tree::Verb::Divides));
        }
    }

    /// Whether the comma or `and` here stands between the subjects of one verb, as in `n, m >= 1`.
    fn is_in_list(&self) -> bool {
        self.frame.is_list
            || !self.frame.has_verb && self.last().ends_operand() && !self.ends_claim()
    }

    /// Whether what has just been read is a claim in brackets, a call or `true`, which need no verb.
    fn ends_claim(&self) -> bool {
        if self.last() != CloseParen {
            return self.last() == Name
                && matches!(&*self.output[self.output.len() - 1].text, "true" | "false");
        }
        let mut depth = 0;
        let open = self.output.iter().rposition(|lexeme| {
            depth += i32::from(lexeme.token.closes()) - i32::from(lexeme.token.opens());
            depth == 0
        });
        let (before, inside) = self.output.split_at(open.unwrap_or(0));
        before.last().is_some_and(|lexeme| {
            lexeme.token == Function
                && !matches!(&*lexeme.text, "#" | "♯" | "length" | "occurrences")
        }) || inside.iter().any(|lexeme| lexeme.token.is_predicate())
    }

    fn comma(&mut self) -> Result<(), MathError> {
        let is_below = |token| {
            matches!(token, Verb(tree::Verb::Compare(Comparison::AtMost | Comparison::Less)))
        };
        let has_lower_bound = matches!(self.output[..], [.., ref before, MathLexeme { token: Digits, .. }, ref sign, MathLexeme { token: Letter, .. }] if is_below(sign.token) && !before.token.is_predicate());
        if has_lower_bound
            && self.token(1) == Letter
            && (is_below(self.token(2))
                || self.token(2) == Comma && self.token(3) == Letter && is_below(self.token(4)))
        {
            let message = "these bounds may be of both variables, or one of each".to_owned();
            let help = "write `0 <= i <= 3, 0 <= j <= 3` for both, or `and` in place of the comma";
            return Err(MathError { place: self.input[self.at].place.clone(), message, help });
        } else if (self.token(1), self.token(2)) == (Dots, Comma) && self.frame.is_list {
            self.push(Through);
            self.at += 2;
        } else if self.is_in_list() && !matches!(self.token(1), Quantifier(_)) {
            if self.token(1) != And {
                self.push(ListComma);
            }
        } else if matches!(self.token(1), And) {
            self.begin_claim(ClaimComma);
            self.at += 1;
        } else if !matches!(self.token(1), Or | Then | Colon) && !self.is_trailing(1) {
            self.end_conditions();
            self.begin_claim(ClaimComma);
        }
        Ok(())
    }

    /// Whether a quantifier so far ahead follows its claim, as `for some k` does.
    fn is_trailing(&self, ahead: usize) -> bool {
        let has_no_claim = || {
            at_this_level(self.input, self.at + ahead)
                .filter(|found| found.1.is_predicate())
                .count()
                < 2
        };
        let is_worded = || {
            self.input[self.at + ahead].text.starts_with("for")
                && self.input[self.at + ahead].text != "forall"
        };
        let follows_claim = self.last().ends_operand() || matches!(self.last(), Adjective(_));
        matches!(self.token(ahead), Quantifier(_))
            && follows_claim
            && !self.frame.is_binder
            && (ahead == 0
                || has_no_claim()
                    && (is_worded()
                        || !at_this_level(self.input, self.at + ahead)
                            .any(|found| matches!(found.1, Colon | Dot))))
    }

    /// An `if` reaches only as far as the next comma.
    fn end_conditions(&mut self) {
        while let [_, .., CloseParen] = self.frame.scopes[..] {
            self.frame.scopes.pop();
            self.insert(CloseParen);
        }
    }

    /// Reads the variables of a quantifier that comes before its claim.
    fn binder(&mut self, quantifier: MathToken) {
        if std::mem::take(&mut self.frame.is_binder) {
            self.insert(BinderEnd);
        }
        self.push(quantifier);
        self.frame.scopes.push(ScopeEnd);
        (self.frame.has_verb, self.frame.is_range, self.frame.is_binder) = (false, false, true);
        while self.token(1) == Letter {
            self.at += 1;
            self.push(Letter);
            let is_new =
                || self.output.iter().all(|earlier| earlier.text != self.input[self.at + 2].text);
            if self.token(1) != Comma
                || self.token(2) != Letter
                || !is_new()
                || self.token(3) == Letter && !self.input[self.at + 3].is_spaced
            {
                break;
            }
            self.at += 1;
            self.push(ListComma);
        }
        match self.token(1) {
            Verb(_) => {}
            Not if matches!(self.token(2), Verb(_)) => {}
            Comma | Colon | Dot => {
                self.at += 1;
                self.begin_claim(BinderEnd);
            }
            _ if self.last() == Letter => {
                self.frame.is_binder = false;
                self.insert(BinderEnd);
            }
            _ => {}
        }
    }

    /// `n = 0, 1, 2, …` is `n >= 0`. Gives the number of tokens after the first numeral.
    fn counting_up(&self) -> Option<usize> {
        let numeral = |ahead: usize| {
            self.input
                .get(self.at + ahead)
                .filter(|lexeme| lexeme.token == Digits)?
                .text
                .parse::<usize>()
                .ok()
        };
        let first = numeral(1)?;
        let listed = (1..)
            .take_while(|step| {
                self.token(2 * step) == Comma && numeral(2 * step + 1) == first.checked_add(*step)
            })
            .count();
        let end = 2 * listed + 3;
        (listed > 0
            && self.token(end - 1) == Comma
            && self.token(end) == Dots
            && self.token(end + 1) != Comma)
            .then_some(end - 1)
    }

    fn open(&mut self, token: MathToken) {
        let is_script = matches!(self.last(), Caret | Subscript | Count);
        let has_claim = at_this_level(self.input, self.at + 1).any(|found| found.1.is_predicate());
        let is_index = token == OpenBracket && self.last().ends_operand() && !has_claim;
        if self.frame.is_binder && has_claim && self.last().ends_operand() {
            self.frame.is_binder = false;
            self.insert(BinderEnd);
        }
        let is_modulus = token == OpenParen && matches!(self.token(1), Mod(_));
        if is_modulus {
            self.push(BracketedMod);
        }
        let is_call = self.last() == Function;
        self.push(if token == OpenBracket && !is_index { OpenParen } else { token });
        let is_list = is_call || token == OpenBrace && self.at > 0;
        let is_range =
            self.frame.is_range && !is_script && !is_index && (!has_claim || self.at == 0);
        self.outer_frames.push(std::mem::replace(
            &mut self.frame,
            BracketFrame { is_list, is_range, ..BracketFrame::default() },
        ));
        self.frame.scopes.push(match self.last() {
            OpenParen => CloseParen,
            OpenBracket => CloseBracket,
            _ => CloseBrace,
        });
        self.at += usize::from(is_modulus);
    }

    fn close(&mut self, token: MathToken) {
        // `(∃x)(…)` has its binder in brackets, and its claim after them.
        let is_binder = self.last() == BinderEnd || self.frame.is_binder;
        let opening = self
            .output
            .iter()
            .rposition(|lexeme| matches!(lexeme.token, Quantifier(_)))
            .filter(|_| is_binder);
        let Some(outer) = self.outer_frames.pop() else { return self.push(token) };
        let inner = std::mem::replace(&mut self.frame, outer);
        if let Some(quantifier @ 1..) = opening
            && self.output[quantifier - 1].token == OpenParen
        {
            self.output.remove(quantifier - 1);
            if inner.is_binder {
                self.insert(BinderEnd);
            }
            self.frame.scopes.extend(&inner.scopes[1..]);
            self.at += usize::from(matches!(self.token(1), Colon | Dot));
            return;
        }
        inner.scopes[1..].iter().rev().for_each(|&scope| self.insert(scope));
        self.push(if token == CloseBracket { inner.scopes[0] } else { token });
    }

    fn step(&mut self) -> Result<(), MathError> {
        let next = self.token(1);
        match self.token(0) {
            Bar => self.bar(),
            Comma => self.comma()?,
            And if self.is_in_list() => self.push(ListComma),
            Ampersand
                if self.frame.is_range && !self.rest_of_claim().any(MathToken::is_predicate) =>
            {
                self.push(Intersect)
            }
            And | Ampersand => self.begin_claim(And),
            token @ (Or | Implies | Iff) => self.begin_claim(token),
            Colon => self.begin_claim(ClaimComma),
            Dot if self.frame.is_binder => self.begin_claim(BinderEnd),
            Dot => {}
            If => {
                self.push(OpenParen);
                self.frame.scopes.push(CloseParen);
            }
            Then => self.begin_claim(Implies),
            Quantifier(quantifier) if self.is_trailing(0) => {
                self.begin_claim(TrailingQuantifier(quantifier))
            }
            token @ Quantifier(_) => self.binder(token),
            BareStar if next == Minus && !self.frame.is_range => {
                self.push(Product(MathOperator::Times))
            }
            BareStar => self.push(Repeat(Times::STAR)),
            BarePlus => {
                let has_operand =
                    next.begins_operand() || matches!(next, Bar | Minus) && !self.frame.is_range;
                let clings = !self.input[self.at].is_spaced
                    && self.input.get(self.at + 1).is_some_and(|next| next.is_spaced);
                self.push(if has_operand && !(clings && self.frame.is_range) {
                    Union(MathOperator::Add)
                } else {
                    Repeat(Times::PLUS)
                });
            }
            Verb(tree::Verb::Compare(Comparison::Equal))
                if let Some(skipped) = self.counting_up() =>
            {
                self.frame.has_verb = true;
                self.push(Verb(tree::Verb::Compare(Comparison::AtLeast)));
                self.at += 1;
                self.push(Digits);
                self.at += skipped;
            }
            token if token.is_predicate() => {
                (self.frame.has_verb, self.frame.is_range) = (true, token == IN);
                self.push(token);
            }
            token if token.opens() => self.open(token),
            token if token.closes() => self.close(token),
            token => self.push(token),
        }
        Ok(())
    }
}

/// Of a set-builder if it `has_claim`, and otherwise of a pattern.
pub fn with_roles(
    mut input: Vec<MathLexeme>,
    has_claim: bool,
) -> Result<Vec<MathLexeme>, MathError> {
    // In `(^n )^n` the brackets are symbols.
    let head_length =
        input.iter().position(|lexeme| matches!(lexeme.token, Bar | Colon)).unwrap_or(input.len());
    if input[..head_length]
        .windows(2)
        .any(|pair| (pair[0].token, pair[1].token) == (OpenParen, Caret))
    {
        for lexeme in
            input[..head_length].iter_mut().filter(|lexeme| matches!(&*lexeme.text, "(" | ")"))
        {
            lexeme.token = Mark(if lexeme.token == OpenParen { '(' } else { ')' });
        }
    }
    let separator = find_separator(&input).filter(|_| has_claim);
    let frame = BracketFrame { is_range: true, ..BracketFrame::default() };
    let mut finder =
        RoleFinder { input: &input, at: 0, output: Vec::new(), frame, outer_frames: Vec::new() };
    while finder.at < input.len() {
        if Some(finder.at) == separator {
            finder.begin_claim(Separator);
        } else {
            finder.step()?;
        }
        finder.at += 1;
    }
    Ok(finder.output)
}
