//! How far a set-builder or a pattern runs in a script, found without parsing it.

use super::glyphs::{Glyph, GlyphKind, GlyphReader};
use crate::spelling::is_name_continue;
use crate::syntax::token::{STATEMENT_WORDS, keyword};

/// Words and signs that only a claim has.
const CLAIM_WORDS: [&str; 17] = [
    "in", "is", "are", "even", "odd", "prime", "divides", "contains", "contain", "starts", "start",
    "begins", "begin", "ends", "end", "true", "false",
];
const CLAIM_SIGNS: &str = "=<>≤≥≠∈∉≡≢∤";

pub struct BuilderExtent {
    pub length: usize,
    /// If not, it runs up to the next statement or to the end of the text.
    pub is_closed: bool,
    /// It has a count like `#a(w)`, which the script's own lexer would take for a comment.
    pub has_count: bool,
}

/// The glyphs as characters, with a space wherever one stands or a group begins or ends.
fn shown(glyphs: &[Glyph]) -> String {
    let characters = glyphs.iter().flat_map(|glyph| {
        let c = if let GlyphKind::Char(c) = glyph.kind { c } else { ' ' };
        glyph.is_spaced.then_some(' ').into_iter().chain([c])
    });
    characters.collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

fn begins_statement(text: &str) -> bool {
    let word = text.trim_start_matches([' ', '\t']).split(' ').next().unwrap_or("");
    word != "forall" && keyword(&STATEMENT_WORDS, word).is_some()
}

/// The set-builder at the front of `text`: braces with a head in them, and then a claim.
pub fn builder_extent(text: &str) -> Option<BuilderExtent> {
    let mut reader = GlyphReader::new(text);
    while reader.glyphs.is_empty() && !reader.rest().starts_with('\n') && reader.advance() {}
    if reader.glyphs.first()?.kind != GlyphKind::SetOpen {
        return None;
    }
    while reader.depth() > 0 {
        let is_new_line = text[..reader.at].ends_with('\n');
        if is_new_line && begins_statement(reader.rest()) {
            break;
        } else if !reader.advance() {
            // Only the true end of the text leaves it open.
            (reader.at == text.len()).then_some(())?;
            break;
        }
    }
    let all = shown(&reader.glyphs);
    let separator = all
        .find([':', '|', ';', ',', '/'])
        .or_else(|| all.find("such that"))
        .or_else(|| all.find("where"))?;
    let (head, claim) = all.split_at(separator);
    let is_closed = reader.depth() == 0;
    let has_claim = claim.contains(|c| CLAIM_SIGNS.contains(c))
        || words(claim).any(|word| CLAIM_WORDS.contains(&word))
        || head.contains(['^', '∈']) && (claim.starts_with(':') || claim.matches('|').count() > 1);
    let dollar = usize::from(
        text.starts_with('$') && reader.rest().trim_start_matches(' ').starts_with('$'),
    );
    let length = match is_closed {
        true => reader.at + dollar * (reader.rest().find('$').unwrap_or(0) + 1),
        false => text[..reader.at].trim_end().len(),
    };
    let has_count = reader.counted_names.iter().any(|name| head.contains(name));
    (has_claim || !is_closed && head.contains('^')).then_some(BuilderExtent {
        length,
        is_closed,
        has_count,
    })
}

/// The length of the pattern at the front of `text`, which ends with its line of a block.
pub fn pattern_length(text: &str) -> usize {
    let line = text.lines().next().unwrap_or("");
    let mut reader = GlyphReader::new(line);
    let mut length = 0;
    while !(reader.depth() == 0 && reader.rest().starts_with([';', '}'])) && reader.advance() {
        let last = line[..reader.at].chars().next_back();
        let is_shown = reader.glyphs.last().is_some_and(|glyph| glyph.place.end == reader.at);
        if is_shown || last == Some('$') {
            length = reader.at;
        }
    }
    length
}

/// Every name that a text of mathematics may refer to, and others.
pub fn mentioned_names(text: &str) -> Vec<String> {
    let joined = text.replace("_{", "_");
    let runs = joined.split(|c| !is_name_continue(c)).filter(|run| !run.is_empty());
    let mut names = Vec::new();
    for run in runs {
        names.extend([run.to_owned(), run.replace('_', "")]);
        // Names may stand side by side, and each then begins with a capital.
        let starts: Vec<_> =
            run.match_indices(char::is_uppercase).map(|found| found.0).chain([run.len()]).collect();
        names.extend(starts.windows(2).map(|ends| run[ends[0]..ends[1]].to_owned()));
        names.extend(run.chars().filter(|_| run.len() <= 4).map(String::from));
    }
    names
}

pub fn comments(text: &str) -> Vec<std::ops::Range<usize>> {
    let mut reader = GlyphReader::new(text);
    while reader.advance() {}
    reader.comments
}
