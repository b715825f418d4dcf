//! Text decoding: from bytes as editors save them to UTF-8 in normal form C, with `\n` for line
//! ends.

use crate::diagnostic::Code;
use crate::formats::messages::{FileMessage, FormatError};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use unicode_normalization::{UnicodeNormalization, is_nfc};

pub const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

const SAVE_AS_TEXT: &str = "save it as plain text in UTF-8";

/// The bytes that are looked at to tell an encoding.
const SAMPLE: usize = 4096;

/// How binary files that get mistaken for automata begin, what they are, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 7] = [
    (b"PK\x03\x04", "a zip archive or an office document", "unpack it, or save it as plain text"),
    (b"%PDF-", "a PDF document", "use the file that it was made from"),
    (b"\x89PNG", "a PNG picture", "use the file that it was made from"),
    (b"\xFF\xD8\xFF", "a JPEG picture", "use the file that it was made from"),
    (b"\x1F\x8B", "compressed with gzip", "unpack it; from foma, use `write att`"),
    (b"\xD6\xFD\xB2\x7E", "a compiled OpenFst automaton", "turn it into text with `fstprint`"),
    (b"\xAC\xED\x00", "a serialised Java object", "open it in JFLAP and save it as `.jff`"),
];

/// The text of a whole file, with its line ends and accents as they are, and a warning if its
/// encoding had to be guessed.
pub fn decode_as_written(bytes: &[u8]) -> Result<(String, Option<FileMessage>), FormatError> {
    refuse_known_binary(bytes)?;
    let mut decoder = LineDecoder::default();
    let unmarked = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    let text = if let Some(encoding) = utf16_kind(bytes) {
        from_utf16(bytes, encoding)?
    } else if let Ok(text) = str::from_utf8(unmarked) {
        text.into()
    } else if let Some(encoding) = declared_encoding(bytes) {
        encoding.decode_without_bom_handling(bytes).0
    } else {
        decoder.fell_back = true;
        WINDOWS_1252.decode_without_bom_handling(unmarked).0
    };
    refuse_zero_byte(&text)?;
    Ok((text.into_owned(), decoder.warning()))
}

/// Decodes UTF-8 piece by piece, and Windows-1252 from the first piece that is not UTF-8.
#[derive(Default)]
pub struct LineDecoder {
    fell_back: bool,
}

impl LineDecoder {
    /// `bytes` must be whole lines.
    pub fn decode<'a>(&mut self, bytes: &'a [u8]) -> Result<Cow<'a, str>, FormatError> {
        match str::from_utf8(bytes) {
            Ok(text) if !self.fell_back => normalised(text.into()),
            _ => {
                self.fell_back = true;
                normalised(WINDOWS_1252.decode_without_bom_handling(bytes).0)
            }
        }
    }

    pub fn warning(&self) -> Option<FileMessage> {
        let message = "the file is not UTF-8, so it was read as Windows-1252";
        let help = "save it as UTF-8 to be sure of its accented letters";
        self.fell_back.then(|| FileMessage::new(Code::LegacyEncoding, message, help))
    }
}

/// `text` in normal form C, with `\n` for line ends.
pub fn normalised(mut text: Cow<str>) -> Result<Cow<str>, FormatError> {
    if memchr::memchr2(0, b'\r', text.as_bytes()).is_some() {
        refuse_zero_byte(&text)?;
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    Ok(if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() })
}

fn refuse_zero_byte(text: &str) -> Result<(), FormatError> {
    if text.contains('\0') { Err(binary("binary, not text", SAVE_AS_TEXT)) } else { Ok(()) }
}

fn binary(what: &str, help: &str) -> FormatError {
    FileMessage::new(Code::BinaryFile, format!("the file is {what}"), help).into()
}

pub fn refuse_known_binary(head: &[u8]) -> Result<(), FormatError> {
    match SIGNATURES.iter().find(|(signature, ..)| head.starts_with(signature)) {
        Some((_, what, help)) => Err(binary(what, help)),
        None => Ok(()),
    }
}

/// Without a mark, UTF-16 shows in the zero halves of its ASCII characters, all on one side.
pub fn utf16_kind(head: &[u8]) -> Option<&'static Encoding> {
    let sample = &head[..head.len().min(SAMPLE)];
    let (units, _) = sample.as_chunks::<2>();
    let zeros_at = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let fits = |side, line_end| {
        zeros_at(side) > 4 * zeros_at(1 - side)
            && (3 * zeros_at(side) > units.len() || units.contains(line_end))
    };
    match sample {
        [0xFF, 0xFE, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] => Some(UTF_16BE),
        _ if !sample.contains(&0) => None,
        _ if fits(1, b"\n\0") => Some(UTF_16LE),
        _ if fits(0, b"\0\n") => Some(UTF_16BE),
        _ => None,
    }
}

fn from_utf16<'a>(
    bytes: &'a [u8],
    encoding: &'static Encoding,
) -> Result<Cow<'a, str>, FormatError> {
    match encoding.decode_with_bom_removal(bytes) {
        (text, false) => Ok(text),
        _ => Err(binary("binary, or UTF-16 that is damaged", SAVE_AS_TEXT)),
    }
}

/// The encoding that an XML declaration names, if it is an old one that extends ASCII.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let encoding = Encoding::for_label(rest.split(|byte| b"\"'".contains(byte)).nth(1)?)?;
    (encoding.is_ascii_compatible() && encoding != encoding_rs::UTF_8).then_some(encoding)
}

pub fn is_no_break_space(c: char) -> bool {
    matches!(c, '\u{A0}' | '\u{2007}' | '\u{202F}')
}

/// `text` with plain spaces for the no-break ones that pasting from a web page leaves.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if !text.is_ascii() && text.contains(is_no_break_space) {
        text.replace(is_no_break_space, " ").into()
    } else {
        text.into()
    }
}
