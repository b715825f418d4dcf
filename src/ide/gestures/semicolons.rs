//! Removing the semicolons that an edit has left with nothing to part.

use super::block_text::BlockText;
use crate::diagnostic::Diagnostic;
use crate::source::TextEdit;
use crate::syntax::lex;

const BLANKS: [char; 2] = [' ', '\t'];

/// The places of the semicolons of a block that are not in quotes or comments.
fn semicolons(block: &str) -> Vec<usize> {
    let lexemes = lex(block);
    let is_plain = |&at: &usize| {
        let line = &block[block[..at].rfind('\n').map_or(0, |end| end + 1)..at];
        let line_start = at - line.len();
        let is_inside = |at: usize| {
            lexemes
                .iter()
                .any(|lexeme| !lexeme.token.is_end() && (lexeme.start..lexeme.end).contains(&at))
        };
        let mut comments = line.match_indices('#').chain(line.match_indices("//"));
        !is_inside(at) && comments.all(|(start, _)| is_inside(line_start + start))
    };
    block.match_indices(';').map(|(at, _)| at).filter(is_plain).collect()
}

fn ends_a_line(block: &str, at: usize) -> bool {
    block[at + 1..].trim_start_matches(BLANKS).starts_with(['\r', '\n', '}', '#', '/'])
}

/// Whether the block's writer ends lines with semicolons, which then stay.
pub fn ends_lines_with_semicolons(block: &str) -> bool {
    semicolons(block).into_iter().any(|at| ends_a_line(block, at))
}

fn tidied(block: &str, keeps_final_ones: bool) -> String {
    let mut text = block.to_owned();
    for at in semicolons(block).into_iter().rev() {
        let before = text[..at].trim_end_matches(BLANKS);
        let rest = text[at + 1..].trim_start_matches(BLANKS);
        let next = text.len() - rest.len();
        let stray = match before.strip_suffix('\n') {
            Some(above) if rest.starts_with(['\r', '\n']) => {
                above.trim_end_matches('\r').len()..next
            }
            Some(_) => at..next,
            None if before.ends_with(['{', ';']) => before.len()..at + 1,
            None if ends_a_line(&text, at) && !keeps_final_ones => before.len()..at + 1,
            None => continue,
        };
        text.replace_range(stray, "");
    }
    text
}

impl BlockText {
    pub fn drop_stray_semicolons(&mut self, keeps_final_ones: bool) -> Result<(), Diagnostic> {
        let old = self.written(self.span());
        let new = tidied(old, keeps_final_ones);
        self.edit(Vec::from_iter((new != old).then(|| TextEdit::new(self.span(), new))))
    }
}
