//! Tells a file's format from its first bytes and its extension.

use super::Format;
use super::messages::{FileMessage, FormatError};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;

/// Enough to get past the comments that open a file.
const SAMPLE: usize = 16 << 10;
const SAMPLE_LINES: usize = 50;
/// Two states, two symbols and a weight.
const MAX_ATT_COLUMNS: usize = 5;

const BLOCK_WORDS: [&str; 5] = ["dfa", "nfa", "partial", "moore", "mealy"];
const STATEMENT_WORDS: [&str; 7] =
    ["alphabet", "notation", "let", "assert", "print", "import", "problem"];
const READ_FORMATS: &str = "the formats read are `.fa`, `.jff`, `.jflap`, `.dot`, `.att`, \
                            `.mata`, `.json`, `.tex`, `.csv`, `.tsv`, `.regex` and `.txt`";

/// Unmistakable content comes first, then an exact extension, then likely content, then an
/// extension in capitals. The result is always a format that is read.
pub fn format_of(
    extension: Option<&str>,
    head: &[u8],
    context: &ReadContext,
) -> Result<Format, FormatError> {
    let head = String::from_utf8_lossy(&head[..head.len().min(SAMPLE)]);
    let head = head.trim_start();
    if head.starts_with("{\\rtf") {
        let help = "save it as plain text (in TextEdit: Format, Make Plain Text)";
        return Err(
            FileMessage::new(Code::UnknownFormat, "the file is rich text (RTF)", help).into()
        );
    }
    refuse_web_page(head)?;
    let named = extension.and_then(Format::from_extension);
    // One column is no table, though it may be a list of words.
    let is_one_column = !head.is_empty() && !head.contains([',', ';', '|', '\t', ' ']);
    let named =
        named.filter(|format| !(matches!(format, Format::Csv | Format::Tsv) && is_one_column));
    let in_capitals = extension.is_some_and(|text| text.contains(char::is_uppercase));
    let exact = named.filter(|_| !in_capitals);
    if let Some(format) = named.filter(|format| !format.is_read()) {
        return unmistakable(head).ok_or_else(|| {
            let message = format!("`.{}` files are written but not read", format.extension());
            FileMessage::new(Code::WriteOnlyFormat, message, READ_FORMATS).into()
        });
    }
    let by_lines = || match exact {
        Some(Format::Fa | Format::Att | Format::Mata | Format::Tex) => None,
        Some(Format::Regex) if likely(head) == Some(Format::Fa) => Some(Format::Fa),
        _ if lines(head).any(opens_block) => Some(Format::Fa),
        _ => is_att(head, |line| line.contains('\t')).then_some(Format::Att),
    };
    if let Some(format) = unmistakable(head).or_else(by_lines).or(exact) {
        if let (Format::Txt, Some(other)) = (format, likely(head)) {
            let other = other.extension();
            let message =
                format!("the file was read as a list of words, but looks like `.{other}`");
            let help = format!("if it is not a list of words, end its name in `.{other}`");
            context.warn(Code::GuessedFormat, &message, &help, None);
        }
        return Ok(format);
    }
    if let Some(format) = likely(head).or(named) {
        return Ok(format);
    }
    if head.is_empty() || lines(head).any(|line| line.contains(char::is_whitespace)) {
        let message = if head.is_empty() { "the file is empty" } else { "the format is unknown" };
        return Err(FileMessage::new(Code::UnknownFormat, message, READ_FORMATS).into());
    }
    let message = "the file was read as a list of words, one to a line";
    context.warn(Code::GuessedFormat, message, "end its name in `.txt` if it is one", None);
    Ok(Format::Txt)
}

/// What a browser saves when it is given a link to a site's view of a file.
fn refuse_web_page(head: &str) -> Result<(), FileMessage> {
    let opens_with = |opening: &&str| {
        head.get(..opening.len()).is_some_and(|text| text.eq_ignore_ascii_case(opening))
    };
    if ["<!DOCTYPE html", "<html"].iter().any(opens_with) {
        let help = "download the file itself, not the page that shows it";
        return Err(FileMessage::new(Code::UnknownFormat, "the file is a web page", help));
    }
    Ok(())
}

/// The lines that are neither blank nor comments.
fn lines(head: &str) -> impl Iterator<Item = &str> {
    let says_something = |line: &&str| !line.starts_with('#') && !line.starts_with("//");
    head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).filter(says_something)
}

fn unmistakable(head: &str) -> Option<Format> {
    let first_line = lines(head).next()?;
    if head.starts_with('<') && head.contains("<structure") {
        Some(Format::Jff)
    } else if ["@NFA", "@DFA", "@AFA", "@NFT"].iter().any(|kind| first_line.starts_with(kind)) {
        Some(Format::Mata)
    } else if crate::formats::tikz::opens_document(head) {
        Some(Format::Tex)
    } else if opens_json_object(head) {
        Some(Format::Json)
    } else {
        crate::formats::dot::opens_graph(head).then_some(Format::Dot)
    }
}

fn likely(head: &str) -> Option<Format> {
    let is_statement = |line| STATEMENT_WORDS.iter().any(|word| follows(line, word).is_some());
    if head.starts_with("<?xml") {
        Some(Format::Jff)
    } else if lines(head).any(|line| is_statement(line) && line.contains(['{', '=', '"', '('])) {
        Some(Format::Fa)
    } else {
        is_att(head, |_| true).then_some(Format::Att)
    }
}

/// The rest of `line`, if it begins with `word` and a space.
fn follows<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.strip_prefix(word)?.strip_prefix(char::is_whitespace)
}

fn opens_block(line: &str) -> bool {
    line.contains('{') && BLOCK_WORDS.iter().any(|word| follows(line, word).is_some())
}

/// The colon tells it from the set of words `{"a", "b"}`.
fn opens_json_object(head: &str) -> bool {
    let key = head.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    key.and_then(|key| key.split_once('"')).is_some_and(|(_, rest)| rest.trim().starts_with(':'))
}

fn is_att(head: &str, is_convincing: impl Fn(&str) -> bool) -> bool {
    let mut has_arc = false;
    for line in lines(head).take(SAMPLE_LINES) {
        let fields: Vec<_> = line.split_whitespace().take(MAX_ATT_COLUMNS + 1).collect();
        let states = if fields.len() > 2 { 2 } else { 1 };
        if fields.len() > MAX_ATT_COLUMNS
            || !fields.iter().take(states).all(|f| f.parse::<u64>().is_ok())
        {
            return false;
        }
        has_arc |= fields.len() > 2 && is_convincing(line);
    }
    has_arc
}
