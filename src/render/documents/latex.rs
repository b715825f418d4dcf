//! A document for pdfLaTeX that needs only standard packages. Tables and code are set in a typewriter
//! font, whose widths are known, so their lines are broken here and none passes the margin.

use super::{omission, pieces};
use crate::automata::{Budget, Limit};
use crate::explain::document::{Block, Table};
use crate::render::escape::{latex, latex_length};
use crate::render::picture::{TIKZ_PREAMBLE, tikz};

/// How many typewriter characters fit a line, and how many the space between columns is worth.
const LINE_CHARS: usize = 90;
const GAP_CHARS: usize = 3;

/// A table whose columns would have to be narrower than this is cut into several.
const MIN_COLUMN_CHARS: usize = 14;

/// A table with no more rows than this is kept on one page.
const MAX_KEPT_LINES: usize = 12;

const POINTS_PER_CHAR: f64 = 5.25;

/// In a sentence, a longer word may be broken.
const MAX_UNBROKEN_CHARS: usize = 16;

const PREAMBLE: &str = r"\usepackage[margin=2cm]{geometry}
\usepackage{graphicx, longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\LTleft}{0pt}
\setlength{\LTpre}{3pt}
\setlength{\LTpost}{3pt}
\raggedright
\raggedbottom

% Begins a new page unless so many lines are left on this one.
\newcommand{\room}[1]{\par\penalty100
  \ifdim\pagetotal>0pt\ifdim\dimexpr\pagegoal-\pagetotal<#1\baselineskip\newpage\fi\fi}
% Shrinks what is wider or taller than the page.
\newsavebox{\fitted}
\newcommand{\fit}[1]{\sbox{\fitted}{#1}%
  \ifdim\wd\fitted>\linewidth\sbox{\fitted}{\resizebox{\linewidth}{!}{\usebox{\fitted}}}\fi
  \ifdim\ht\fitted>.9\textheight\sbox{\fitted}{\resizebox{!}{.9\textheight}{\usebox{\fitted}}}\fi
  \usebox{\fitted}}
\begin{document}
\leavevmode
";

pub fn frame() -> [String; 2] {
    let opening = format!("\\documentclass{{article}}\n{TIKZ_PREAMBLE}{PREAMBLE}");
    [opening, "\\end{document}\n".to_owned()]
}

/// In typewriter characters. A sign of mathematics may take two.
fn width(text: &str) -> usize {
    text.chars()
        .map(|c| if c.is_ascii() && !"<>".contains(c) { 1 } else { latex_length(c).max(2) })
        .sum()
}

/// Pieces of at most this width. Each ends after a space, comma, bracket or bar if one is near.
fn broken(mut text: &str, most: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let ends = text.split_inclusive(|_| true).scan((0, 0), |(end, used), c| {
            (*end, *used) = (*end + c.len(), *used + width(c));
            (*used <= most).then_some(*end)
        });
        let mut end = ends.last().unwrap_or(text.ceil_char_boundary(1));
        if end < text.len() {
            end = text[..end]
                .rfind([' ', ',', ')', '|', '+'])
                .filter(|&at| 2 * at > end)
                .map_or(end, |at| at + 1);
        }
        pieces.push(&text[..end]);
        text = &text[end..];
    }
    pieces
}

fn sentence(text: &str) -> String {
    let word = |word: &str| {
        Vec::from_iter(broken(word, MAX_UNBROKEN_CHARS).into_iter().map(latex))
            .join("\\allowbreak{}")
    };
    let piece = |(text, is_code): (&str, bool)| {
        let text: String = text.split_inclusive(' ').map(word).collect();
        if is_code { format!("\\texttt{{{text}}}") } else { text }
    };
    pieces(text).into_iter().map(piece).collect()
}

fn verbatim(text: &str) -> String {
    let lines = text
        .lines()
        .flat_map(|line| if line.is_empty() { vec![line] } else { broken(line, LINE_CHARS) });
    let lines: String =
        lines.map(|line| format!("\\mbox{{{}}}\\par\n", latex(line).replace(' ', "~"))).collect();
    format!("{{\\ttfamily\\setlength{{\\parskip}}{{0pt}}\\smallskip\n{lines}}}\n\n")
}

fn widths(table: &Table) -> Vec<usize> {
    let widest = |column: usize| {
        table
            .rows
            .iter()
            .chain([&table.header])
            .filter_map(|row| row.get(column))
            .map(|cell| width(cell))
            .max()
    };
    (0..table.header.len()).map(|column| widest(column).unwrap_or(0)).collect()
}

/// The greatest width for a column, and the columns of each part of a table. All parts have the stubs.
fn parts(widths: &[usize], stubs: usize) -> (usize, Vec<Vec<usize>>) {
    let fits = |columns: &[usize], most: usize| {
        columns.iter().map(|&column| widths[column].min(most) + GAP_CHARS).sum::<usize>()
            <= LINE_CHARS
    };
    let all = Vec::from_iter(0..widths.len());
    if let Some(most) = (MIN_COLUMN_CHARS..=LINE_CHARS).rfind(|&most| fits(&all, most)) {
        return (most, vec![all]);
    }
    let (stubs, others) = all.split_at(stubs.min(all.len()));
    let most = (LINE_CHARS / (stubs.len() + 2)).saturating_sub(GAP_CHARS);
    let mut parts = vec![stubs.to_vec()];
    for &column in others {
        let last = parts.last_mut().expect("it begins with a part");
        last.push(column);
        if !fits(last, most) {
            last.pop();
            parts.push([stubs, &[column]].concat());
        }
    }
    (most, parts)
}

/// A row whose cells are too wide takes several lines, between which a page may end.
fn row(cells: &[String], columns: &[usize], most: usize) -> String {
    let cells: Vec<_> = columns
        .iter()
        .map(|&column| broken(cells.get(column).map_or("", |cell| cell), most))
        .collect();
    // The braces keep a first `[` or `*` from being read as part of the row end before it.
    let line = |index: usize| {
        let pieces =
            cells.iter().map(|pieces| format!("{{{}}}", latex(pieces.get(index).unwrap_or(&""))));
        format!("{} \\\\\n", Vec::from_iter(pieces).join(" & "))
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(0).max(1)).map(line).collect()
}

fn table(table: &Table) -> String {
    let widths = widths(table);
    let (most, parts) = parts(&widths, table.stubs);
    let part = |columns: &Vec<usize>| {
        let kinds: String =
            (0..columns.len()).map(|index| if index == table.stubs { "|l" } else { "l" }).collect();
        // A row that is not printed fixes the widths, so that all pages line up in one run.
        let gauge = |&column: &usize| {
            format!("\\kern{}pt", widths[column].min(most) as f64 * POINTS_PER_CHAR)
        };
        let gauges = Vec::from_iter(columns.iter().map(gauge)).join(" & ");
        let header = row(&table.header, columns, most);
        let rows: String = table.rows.iter().map(|cells| row(cells, columns, most)).collect();
        let room = (header.lines().count() + rows.lines().count()).min(MAX_KEPT_LINES) + 2;
        // A heading that fills a page cannot be repeated on each.
        let repeat = if header.lines().count() <= MAX_KEPT_LINES { "\\endhead" } else { "" };
        format!(
            "\\room{{{room}}}\n{{\\ttfamily\\begin{{longtable}}{{{kinds}}}\n{gauges} \\kill\n{header}\\hline{repeat}\n{rows}\\end{{longtable}}}}\n\n"
        )
    };
    parts.iter().map(part).chain(omission(table).map(|note| format!("({note}.)\n\n"))).collect()
}

/// Asks for the lines that should follow the first of these blocks on its page, so that no title or
/// lead-in is left alone at the foot.
pub fn room_for(blocks: &[Block]) -> String {
    fn lines(blocks: &[Block]) -> usize {
        match blocks {
            [Block::Table(table) | Block::Automaton { table, .. }, ..] => {
                table.rows.len().min(MAX_KEPT_LINES) + 6
            }
            [Block::Sentence(_), Block::Table(_) | Block::Verbatim(_), ..] => {
                lines(&blocks[1..]) + 3
            }
            _ => 3,
        }
    }
    match blocks {
        [Block::Heading(_), rest @ ..] => format!("\\room{{{}}}\n", lines(rest) + 5),
        [Block::Sentence(_), Block::Table(_) | Block::Verbatim(_), ..]
        | [Block::Automaton { .. }, ..] => format!("\\room{{{}}}\n", lines(blocks)),
        _ => String::new(),
    }
}

pub fn block(block: &Block, budget: &Budget) -> Result<String, Limit> {
    Ok(match block {
        Block::Heading(title) => format!("\\subsection*{{{}}}\n\n", sentence(title)),
        Block::Sentence(text) => format!("{}\n\n", sentence(text)),
        Block::Verbatim(text) => verbatim(text),
        Block::Table(rows) => table(rows),
        Block::Automaton { opening, table: rows } => {
            format!("{}{}", verbatim(opening), table(rows))
        }
        Block::Picture(diagram) => format!(
            "\\begin{{center}}\\fit{{%\n{}}}\\end{{center}}\n\n",
            tikz(diagram, budget)?.trim_end()
        ),
    })
}
