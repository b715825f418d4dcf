//! Normalisation with a source map. The lexers read text in NFC with LF line ends, and every place
//! that they report is mapped back to the text as it was written.

use std::borrow::Cow;
use std::ops::Range;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

/// A stretch that normalisation changed: where it is in each text.
struct Shift {
    normal: Range<usize>,
    written: Range<usize>,
}

pub struct NormalText<'a> {
    pub text: Cow<'a, str>,
    /// In order.
    shifts: Vec<Shift>,
}

/// Whether nothing before `c` can combine with it or with what follows it.
fn is_boundary(c: char) -> bool {
    let first = || std::iter::once(c).nfd().take(1);
    c.is_ascii()
        || first().all(|c| canonical_combining_class(c) == 0)
            && is_nfc_quick(first()) == IsNormalized::Yes
}

/// `text` in NFC, with LF line ends.
pub fn normalized(text: &str) -> Cow<'_, str> {
    NormalText::new(text).text
}

impl<'a> NormalText<'a> {
    pub fn new(written: &'a str) -> NormalText<'a> {
        if !written.contains('\r') && (written.is_ascii() || is_nfc(written)) {
            return NormalText { text: written.into(), shifts: Vec::new() };
        }
        let mut text = String::with_capacity(written.len());
        let mut shifts = Vec::new();
        let mut start = 0;
        while let Some(first) = written[start..].chars().next() {
            let rest = &written[start + first.len_utf8()..];
            let tail = match first {
                '\r' => usize::from(rest.starts_with('\n')),
                _ => rest.find(is_boundary).unwrap_or(rest.len()),
            };
            let end = start + first.len_utf8() + tail;
            let piece = &written[start..end];
            let at = text.len();
            match first {
                '\r' => text.push('\n'),
                _ if piece.is_ascii() => text.push_str(piece),
                _ => text.extend(piece.nfc()),
            }
            if text[at..] != *piece {
                shifts.push(Shift { normal: at..text.len(), written: start..end });
            }
            start = end;
        }
        NormalText { text: text.into(), shifts }
    }

    /// Where a place of the normal text was written. One inside a changed stretch goes to its end.
    pub fn written(&self, offset: usize) -> usize {
        let earlier = self.shifts.partition_point(|shift| shift.normal.start < offset);
        match self.shifts[..earlier].last() {
            Some(shift) => shift.written.end + offset.saturating_sub(shift.normal.end),
            None => offset,
        }
    }

    pub fn written_range(&self, range: Range<usize>) -> Range<usize> {
        self.written(range.start)..self.written(range.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_maps_to_the_text_that_it_came_from() {
        let pieces =
            ["a", "e\u{301}", "\r\n", "\r", "=\u{338}", "\u{2126}", "é", "\u{1100}\u{1161}", " "];
        let plain =
            |text: &str| String::from_iter(text.replace("\r\n", "\n").replace('\r', "\n").nfc());
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let written: String = (0..8).filter_map(|_| rng.choice(pieces)).collect();
            let normal = NormalText::new(&written);
            assert_eq!(normal.text, plain(&written));
            for (at, _) in normal.text.char_indices() {
                assert_eq!(plain(&written[..normal.written(at)]), normal.text[..at]);
            }
        }
    }
}
