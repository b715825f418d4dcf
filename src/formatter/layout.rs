//! Layout: from the pieces of a script to its lines, and a check that they still read the same.

use super::columns::{aligned, joined};
use super::pieces::{BlockSort, Piece, pieces};
use super::tables::{TableTreatment, cell_starts, pieces_in, table_treatment};
use crate::automata::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceId, Span};
use crate::syntax::ast::{Line, Statement, StatementKind};
use crate::syntax::token::Token;
use crate::syntax::{lex, parse};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

const INDENT: &str = "  ";

/// A line of the text that is not blank.
struct TextLine<'p, 'a> {
    /// Never empty.
    pieces: &'p [Piece<'a>],
    /// The line with its indentation, but without a comment that follows other text.
    text: String,
    /// The text is the whole line as it was written.
    is_kept: bool,
    is_in_table: bool,
}

impl<'p, 'a> TextLine<'p, 'a> {
    fn new(pieces: &'p [Piece<'a>]) -> TextLine<'p, 'a> {
        let mut line = TextLine { pieces, text: String::new(), is_kept: false, is_in_table: false };
        line.set_text(joined(line.code()).trim_end());
        line
    }

    fn set_text(&mut self, text: &str) {
        self.text = INDENT.repeat(self.pieces[0].indent) + text;
    }

    fn final_comment(&self) -> Option<&'a str> {
        let last = self.pieces[1..].last().filter(|last| last.token == Token::Comment);
        last.filter(|_| !self.is_kept).map(|comment| comment.text.trim_end())
    }

    fn code(&self) -> &'p [Piece<'a>] {
        &self.pieces[..self.pieces.len() - usize::from(self.final_comment().is_some())]
    }

    fn follows_blank_line(&self) -> bool {
        self.pieces[0].breaks > 1
    }

    fn keep(&mut self, source: &str) {
        if !self.is_kept {
            let at = self.pieces[0].start;
            let start = source[..at].rfind(['\r', '\n']).map_or(0, |end| end + 1);
            let end = source[at..].find(['\r', '\n']).map_or(source.len(), |end| at + end);
            self.text = source[start..end].trim_end_matches(' ').to_owned();
            self.is_kept = true;
        }
    }

    /// The signs that begin its columns, and its cells, if it has edges, outputs or a rule.
    fn cells(&self) -> Option<(Vec<Token>, Vec<String>)> {
        let first = self.pieces[0];
        if self.is_kept || self.is_in_table || !first.begins_entry {
            return None;
        }
        let block = first.block.filter(|&block| block != BlockSort::Problem)?;
        if block == BlockSort::Grammar && first.token == Token::Bar {
            return Some((
                vec![Token::Arrow],
                vec![String::new(), format!(" {}", joined(self.code()))],
            ));
        }
        let begins_column = |piece: &Piece| {
            let is_sign = matches!(piece.token, Token::Arrow | Token::Colon | Token::Slash);
            piece.block.is_some()
                && (is_sign || piece.begins_entry && piece.token != Token::Semicolon)
        };
        let chunks: Vec<_> = self.code().chunk_by(|_, right| !begins_column(right)).collect();
        // What follows a `;` stands two spaces off.
        let cell = |(index, chunk): (usize, &&[Piece])| {
            let margin = if index > 0 && chunk[0].begins_entry { " " } else { "" };
            format!("{margin}{}", joined(chunk))
        };
        let sign = |chunk: &&[Piece]| {
            if chunk[0].begins_entry { Token::Semicolon } else { chunk[0].token }
        };
        let signs = chunks[1..].iter().map(sign).collect();
        Some((signs, chunks.iter().enumerate().map(cell).collect()))
    }
}

/// The lines of an automaton or machine.
fn block_lines(statement: &Statement) -> Option<Vec<&Line>> {
    match &statement.kind {
        StatementKind::Automaton(block) => Some(block.lines.iter().flatten().collect()),
        _ => None,
    }
}

fn lay_out_tables(source: &str, statements: &[Statement], all: &[Piece], lines: &mut [TextLine]) {
    let starts: Vec<_> = lines.iter().map(|line| line.pieces[0].start).collect();
    let line_at = |offset| starts.partition_point(|&start| start <= offset).saturating_sub(1);
    for statement in statements {
        let Some(block) = block_lines(statement) else { continue };
        match table_treatment(source, all, statement.span.range(), &block) {
            TableTreatment::Aligned(rows) => {
                for (start, text) in rows {
                    let line = &mut lines[line_at(start)];
                    line.set_text(&text);
                    line.is_in_table = true;
                }
            }
            TableTreatment::Pasted(stretches) => {
                for piece in stretches.into_iter().flat_map(|bytes| &all[pieces_in(all, bytes)]) {
                    lines[line_at(piece.start)].keep(source);
                }
            }
        }
    }
}

/// Aligns the lines of a paragraph that have the same signs.
fn align_signs(paragraph: &mut [TextLine]) {
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    for line in paragraph {
        if let Some((signs, cells)) = line.cells() {
            groups.entry(signs).or_default().push((line, cells));
        }
    }
    for group in groups.into_values() {
        let (lines, rows): (Vec<_>, Vec<_>) = group.into_iter().unzip();
        for (line, text) in lines.into_iter().zip(aligned(&rows)) {
            line.set_text(&text);
        }
    }
}

/// Puts the comments at the ends of neighbouring lines under each other.
fn append_comments(lines: &mut [TextLine]) {
    /// A comment after a longer line does not push the others aside.
    const MAX_COMMENT_COLUMN: usize = 70;
    let both_have_one = |upper: &TextLine, lower: &TextLine| {
        upper.final_comment().is_some()
            && lower.final_comment().is_some()
            && !lower.follows_blank_line()
    };
    for run in lines.chunk_by_mut(both_have_one) {
        let widths = run.iter().map(|line| line.text.width());
        let column = widths.filter(|&width| width <= MAX_COMMENT_COLUMN).max().unwrap_or(0);
        for line in run {
            if let Some(comment) = line.final_comment() {
                line.text += &" ".repeat(2 + column.saturating_sub(line.text.width()));
                line.text += comment;
            }
        }
    }
}

fn laid_out(source: &str, statements: &[Statement]) -> String {
    let all = pieces(source, &lex(source));
    let mut lines: Vec<_> = all.chunk_by(|_, next| next.breaks == 0).map(TextLine::new).collect();
    lay_out_tables(source, statements, &all, &mut lines);
    let in_one_paragraph =
        |_: &TextLine, lower: &TextLine| !lower.follows_blank_line() && lower.pieces[0].indent > 0;
    lines.chunk_by_mut(in_one_paragraph).for_each(align_signs);
    append_comments(&mut lines);

    let is_crlf = source.find(['\r', '\n']).is_some_and(|at| source[at..].starts_with("\r\n"));
    let line_end = if is_crlf { "\r\n" } else { "\n" };
    let mut text = String::new();
    for line in lines {
        if line.follows_blank_line() && !text.is_empty() {
            text += line_end;
        }
        text.extend([&line.text, line_end]);
    }
    text
}

/// All that the meaning of a text depends on: its tokens, and how its tables divide into cells.
fn reading<'a>(text: &'a str, statements: &[Statement]) -> (Vec<(Token, &'a str)>, Vec<usize>) {
    let tokens = lex(text)
        .into_iter()
        .map(|lexeme| (lexeme.token, text[lexeme.start..lexeme.end].trim_end()));
    let lines = statements.iter().filter_map(block_lines).flatten();
    (tokens.collect(), lines.filter_map(cell_starts).map(|cells| cells.len()).collect())
}

/// The text of `source` as `fa fmt` leaves it, or its syntax errors.
pub fn formatted(source: SourceId, text: &str, budget: &Budget) -> Result<String, Vec<Diagnostic>> {
    let statements_of = |text| {
        let parsed = parse(source, text, budget).map_err(|limit| vec![Diagnostic::limit(limit)])?;
        let is_sound = parsed.errors.iter().all(Diagnostic::is_warning);
        if is_sound { Ok(parsed.statements) } else { Err(parsed.errors) }
    };
    let statements = statements_of(text)?;
    let result = laid_out(text, &statements);
    match statements_of(&result) {
        Ok(again) if reading(&result, &again) == reading(text, &statements) => Ok(result),
        _ => Err(vec![
            Diagnostic::error(Code::Syntax, "formatting would change how this script is read")
                .at(Span::new(source, 0, 0), "so it is left as it is")
                .help("look for unusual spaces in its tables"),
        ]),
    }
}
