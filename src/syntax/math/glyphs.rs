//! Glyphs: what a text would show once it is typeset. Spacing, sizes and fonts are dropped, and
//! LaTeX's commands, raised letters and italic letters become plain characters.

use crate::spelling::latex::math_symbol;
use crate::syntax::token::Token;
use logos::Logos;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

/// A longer text, or one with more levels of braces, is not read as mathematics.
const MAX_BYTES: usize = 10_000;
const MAX_BRACES: usize = 24;

const SPACES: &str = "quad qquad enspace thinspace left right middle big Big bigg Bigg bigl Bigl biggl \
    Biggl bigr Bigr biggr Biggr bigm Bigm biggm Biggm displaystyle textstyle allowbreak nolimits";
const SPACES_WITH_SIZE: &str = "hspace vspace phantom hphantom vphantom mspace";
const FONTS: &str = "text textrm textbf textit texttt textsf textsl textup textnormal mbox hbox mathrm \
    mathbf mathit mathtt mathsf mathcal mathscr mathfrak mathnormal boldsymbol bm pmb emph \
    operatorname ensuremath mathop mathbin mathrel rm bf tt it sf cal";

/// Each character, then commands for it beside those that [`math_symbol`] knows.
const SIGNS: &str = r"≤le ≤leqslant ≤leqq ≥ge ≥geqslant ≥geqq ≠ne <lt >gt |mid |vert |lvert |rvert || |lVert |rVert ∤nmid
    ∧land ∧& ∨lor ¬lnot ⇒implies →to ⇔iff ⇔Longleftrightarrow %% ♯# ♯sharp ＄$ …dots …ldots …cdots
    …dotsc :colon ∅varnothing ∅empty [lbrack ]rbrack ∖backslash εeps εe ℕN ℕNN ℕNat ℕnat ℤZ ℤZZ ∄nexists";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlyphKind {
    Char(char),
    Quoted,
    Regex,
    SetOpen,
    SetClose,
    /// A brace that only groups. That of a font command never makes a set.
    GroupOpen {
        is_font: bool,
    },
    GroupClose,
    /// `\bmod`, `\mod`, `\pmod` and `\overline`.
    Mod,
    SpacedMod,
    BracketedMod,
    Overline,
    UnknownCommand,
}

#[derive(Clone, Debug)]
pub struct Glyph {
    pub kind: GlyphKind,
    pub place: Range<usize>,
    /// Some space stands before it.
    pub is_spaced: bool,
}

#[derive(Default)]
pub struct GlyphReader<'t> {
    text: &'t str,
    pub at: usize,
    pub glyphs: Vec<Glyph>,
    /// For each open brace, whether it is that of a set.
    braces: Vec<bool>,
    /// The text began with `\{`, so its bare braces only group.
    is_latex: bool,
    is_spaced: bool,
    follows_font: bool,
    is_negated: bool,
    /// Some `#` stands directly before a symbol and a variable in brackets.
    pub counted_names: Vec<&'t str>,
    pub comments: Vec<Range<usize>>,
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == name)
}

/// `^` for a raised character, and `_` for a lowered one.
fn script_of(c: char) -> Option<char> {
    match c {
        '¹' | '²' | '³' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' => {
            Some('^')
        }
        '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => Some('_'),
        _ => None,
    }
}

fn plain(c: char) -> char {
    match c {
        '−' | '–' | '⁻' => '-',
        '∣' | '│' | '｜' => '|',
        '∗' | '⋆' | '＊' => '*',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '⋅' | '∘' | '•' | '∙' => '·',
        '∑' => 'Σ',
        '∊' => '∈',
        '′' | '’' => '\'',
        '⋯' => '…',
        'ϵ' | 'ℓ' | 'ℎ' | '𝐀'..='𝟿' => std::iter::once(c).nfkc().next().unwrap_or(c),
        _ if script_of(c).is_some() => std::iter::once(c).nfkc().next().unwrap_or(c),
        _ => c,
    }
}

/// The variable of a count like `#a(w)` or `#_{ab}(w)`, given the text after the `#`.
fn counted_name(rest: &str) -> Option<&str> {
    let (symbols, rest) = rest.split_once('(')?;
    let (name, _) = rest.split_once(')')?;
    let is_symbols = symbols.chars().all(|c| c.is_alphanumeric() || "_{}".contains(c));
    let name = if symbols.is_empty() { name.split_once(',')?.1.trim() } else { name };
    (is_symbols && !name.is_empty() && name.chars().all(char::is_alphanumeric)).then_some(name)
}

impl<'t> GlyphReader<'t> {
    pub fn new(text: &'t str) -> GlyphReader<'t> {
        GlyphReader { text: &text[..text.floor_char_boundary(MAX_BYTES)], ..GlyphReader::default() }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn depth(&self) -> usize {
        self.braces.len()
    }

    fn last(&self) -> Option<GlyphKind> {
        self.glyphs.last().map(|glyph| glyph.kind)
    }

    fn push(&mut self, mut kind: GlyphKind, start: usize) {
        if std::mem::take(&mut self.is_negated) {
            let struck = match kind {
                GlyphKind::Char(c) => [c, '\u{338}']
                    .into_iter()
                    .nfc()
                    .next()
                    .filter(|&struck| struck != c)
                    .or((c == '|').then_some('∤')),
                _ => None,
            };
            kind = struck.map_or(GlyphKind::UnknownCommand, GlyphKind::Char);
        }
        self.follows_font = false;
        self.glyphs.push(Glyph {
            kind,
            place: start..self.at,
            is_spaced: std::mem::take(&mut self.is_spaced),
        });
    }

    fn open(&mut self, is_set: bool, start: usize) {
        self.braces.push(is_set);
        let group = GlyphKind::GroupOpen { is_font: self.follows_font };
        self.push(if is_set { GlyphKind::SetOpen } else { group }, start);
    }

    fn close(&mut self, start: usize) {
        let is_set = self.braces.pop().unwrap_or(true);
        self.push(if is_set { GlyphKind::SetClose } else { GlyphKind::GroupClose }, start);
    }

    fn skip_past(&mut self, end: char) {
        self.at += self.rest().find(end).map_or(self.rest().len(), |at| at + 1);
        self.is_spaced = true;
    }

    fn skip_comment(&mut self, start: usize) {
        self.comments.push(start..self.at + self.rest().find('\n').unwrap_or(self.rest().len()));
        self.skip_past('\n');
    }

    fn command(&mut self, start: usize) {
        let rest = self.rest();
        let letters = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
        let name =
            &rest[..if letters > 0 { letters } else { rest.ceil_char_boundary(1.min(rest.len())) }];
        self.at += name.len();
        let kind = match name {
            "{" | "lbrace" => {
                self.is_latex |= self.glyphs.is_empty();
                return self.open(true, start);
            }
            "set" | "Set" if self.rest().starts_with('{') => {
                self.at += 1;
                self.is_latex |= self.glyphs.is_empty();
                return self.open(true, start);
            }
            "}" | "rbrace" => return self.close(start),
            " " if !self.is_latex => GlyphKind::Char('∖'),
            "," | ";" | ":" | "!" | " " | "\n" | "\r" | "\t" | "\\" | "/" | "(" | ")" => {
                return self.is_spaced = true;
            }
            _ if is_listed(SPACES, name) => return self.is_spaced = true,
            _ if is_listed(SPACES_WITH_SIZE, name) => return self.skip_past('}'),
            _ if is_listed(FONTS, name) => return self.follows_font = true,
            "not" => return self.is_negated = true,
            "mathbb" | "Bbb" | "mathds" => {
                let letter = self.rest().trim_start_matches([' ', '{']);
                let has_brace = self.rest().trim_start().starts_with('{');
                let Some(sign) =
                    [("N", 'ℕ'), ("Z", 'ℤ')].into_iter().find(|(name, _)| letter.starts_with(name))
                else {
                    return self.push(GlyphKind::UnknownCommand, start);
                };
                let length = if has_brace { letter.find('}').map_or(1, |at| at + 1) } else { 1 };
                self.at += self.rest().len() - letter.len() + length;
                // What follows the letter inside its braces would be lost.
                if letter[1..length].trim_end_matches([' ', '}']).is_empty() {
                    GlyphKind::Char(sign.1)
                } else {
                    GlyphKind::UnknownCommand
                }
            }
            "bmod" => GlyphKind::Mod,
            "mod" => GlyphKind::SpacedMod,
            "pmod" => GlyphKind::BracketedMod,
            "overline" | "bar" => GlyphKind::Overline,
            _ => {
                let listed = SIGNS.split_ascii_whitespace().find_map(|entry| {
                    let mut chars = entry.chars();
                    chars.next().filter(|_| chars.as_str() == name)
                });
                let sign = listed.or_else(|| math_symbol(&self.text[start..self.at]));
                sign.map_or(GlyphKind::UnknownCommand, |sign| GlyphKind::Char(plain(sign)))
            }
        };
        // A command's name ends where it does, whatever letters follow.
        self.is_spaced |= matches!(kind, GlyphKind::Char(c) if c.is_ascii_alphabetic());
        self.push(kind, start);
    }

    /// Whether the last glyphs are an operand, and not a sign or a word like `in`.
    fn follows_operand(&self) -> bool {
        match self.glyphs[..] {
            [
                ..,
                Glyph { kind: GlyphKind::Char('i'), is_spaced: true, .. },
                Glyph { kind: GlyphKind::Char('n'), is_spaced: false, .. },
            ] => false,
            _ => match self.last() {
                Some(GlyphKind::Char(c)) => c.is_alphanumeric() || ")]|*".contains(c),
                last => matches!(last, Some(GlyphKind::SetClose | GlyphKind::GroupClose)),
            },
        }
    }

    /// A `#` with a space after it begins a comment, unless the line goes on to close the text.
    fn is_comment(&self) -> bool {
        let line = self.rest().lines().next().unwrap_or("");
        let closes = line.matches('}').count() > line.matches('{').count();
        line.chars().next().is_none_or(|next| next.is_whitespace() || next == '#') && !closes
    }

    fn regex_length(&self) -> Option<usize> {
        let mut is_escaped = false;
        let mut line = self.rest().char_indices().take_while(|&(_, c)| c != '\n');
        let closes = |&(_, c): &(usize, char)| {
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = c == '\\';
                c == '/'
            }
        };
        line.find(closes).map(|(at, _)| at + 1)
    }

    fn character(&mut self, c: char, start: usize) {
        match c {
            '\\' => self.command(start),
            '{' => {
                let is_argument = matches!(
                    self.last(),
                    Some(
                        GlyphKind::Char('^' | '_') | GlyphKind::BracketedMod | GlyphKind::Overline
                    )
                );
                self.open(!self.is_latex && !is_argument && !self.follows_font, start);
            }
            '}' => self.close(start),
            '$' if self.is_latex || self.braces.is_empty() || self.braces.contains(&false) => {
                self.is_spaced = true
            }
            '~' if self.is_latex => self.is_spaced = true,
            '\u{338}' => {
                if let Some(last) = self.glyphs.pop() {
                    (self.is_negated, self.is_spaced) = (true, last.is_spaced);
                    self.push(last.kind, last.place.start);
                }
            }
            _ if c.is_whitespace()
                || matches!(c, '\u{200B}' | '\u{FEFF}' | '\u{2060}'..='\u{2063}') =>
            {
                self.is_spaced = true
            }
            '#' if self.is_comment() => self.skip_comment(start),
            '/' if self.rest().starts_with('/') => self.skip_comment(start),
            '/' if !self.follows_operand()
                && let Some(length) = self.regex_length() =>
            {
                self.at += length;
                self.push(GlyphKind::Regex, start);
            }
            '"' | '“' | '”' | '\'' | '‘'
                if !matches!(c, '\'' | '‘') || self.is_spaced || !self.follows_operand() =>
            {
                let mut tokens = Token::lexer(&self.text[start..]);
                let is_closed = matches!(tokens.next(), Some(Ok(_)));
                self.at = if is_closed { start + tokens.span().end } else { self.at };
                self.push(if is_closed { GlyphKind::Quoted } else { GlyphKind::Char(c) }, start);
            }
            _ => match script_of(c) {
                Some(script) => {
                    self.at = start;
                    self.push(GlyphKind::Char(script), start);
                    self.push(GlyphKind::GroupOpen { is_font: false }, start);
                    for small in
                        self.rest().chars().take_while(|&next| script_of(next) == Some(script))
                    {
                        self.at += small.len_utf8();
                        self.push(GlyphKind::Char(plain(small)), self.at - small.len_utf8());
                    }
                    self.push(GlyphKind::GroupClose, self.at);
                }
                None => {
                    if c == '#' {
                        self.counted_names
                            .extend(self.rest().lines().next().and_then(counted_name));
                    }
                    self.push(GlyphKind::Char(plain(c)), start);
                }
            },
        }
    }

    /// Reads one character or command. False at the end, or where the braces nest too deeply.
    pub fn advance(&mut self) -> bool {
        let Some(c) = self.rest().chars().next().filter(|_| self.braces.len() <= MAX_BRACES) else {
            return false;
        };
        self.at += c.len_utf8();
        self.character(c, self.at - c.len_utf8());
        true
    }
}
