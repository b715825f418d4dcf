//! A document for pdfLaTeX that needs only standard packages.

use super::text::widths;
use super::{omission, pieces};
use crate::automata::{Budget, Limit};
use crate::explain::document::{Block, Table};
use crate::render::escape::latex;
use crate::render::picture::{TIKZ_PREAMBLE, tikz};

/// About how many characters fill a line, and how many the space between columns is worth.
const LINE_CHARS: usize = 95;
const GAP_CHARS: usize = 3;

const PREAMBLE: &str = r"\usepackage[margin=2cm]{geometry}
\usepackage{graphicx, longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\sloppy
% Lines up long tables in one run.
\setcounter{LTchunksize}{1100}
% Shrinks what is wider than the page.
\newsavebox{\fitted}
\newcommand{\fit}[1]{\sbox{\fitted}{#1}%
  \ifdim\wd\fitted>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitted}}\else\usebox{\fitted}\fi}
\begin{document}
\leavevmode
";

pub fn frame() -> [String; 2] {
    let opening = format!("\\documentclass{{article}}\n{TIKZ_PREAMBLE}{PREAMBLE}");
    [opening, "\\end{document}\n".to_owned()]
}

fn sentence(text: &str) -> String {
    let piece = |(text, is_code)| {
        if is_code { format!("\\texttt{{{}}}", latex(text)) } else { latex(text) }
    };
    pieces(text).into_iter().map(piece).collect()
}

/// Text in which a line may end after any comma, bracket or bar.
fn breakable(text: &str) -> String {
    Vec::from_iter(text.split_inclusive([',', ')', '|', '+']).map(latex)).join("\\allowbreak{}")
}

/// Narrow columns keep their width, and the wide ones share what is left and wrap.
fn column_kinds(table: &Table) -> Vec<String> {
    let widths: Vec<_> = widths(table).into_iter().map(|width| width + GAP_CHARS).collect();
    let fair = LINE_CHARS / widths.len().max(1);
    let (wide, narrow): (Vec<usize>, Vec<usize>) = widths.iter().partition(|&&width| width > fair);
    let room = LINE_CHARS.saturating_sub(narrow.iter().sum());
    let needed = wide.iter().sum::<usize>();
    let kind = |(column, &width): (usize, &usize)| {
        let rule = if column == table.stubs { "|" } else { "" };
        if needed <= room || width <= fair {
            return format!("{rule}l");
        }
        let share = (width * room / needed).max(fair).saturating_sub(GAP_CHARS).max(1);
        format!("{rule}p{{{:.3}\\linewidth}}", share as f64 / LINE_CHARS as f64)
    };
    widths.iter().enumerate().map(kind).collect()
}

fn table(table: &Table) -> String {
    let kinds = column_kinds(table);
    let row = |cells: &Vec<String>| {
        // The braces keep a first `[` or `*` from being read as part of the row end before it.
        let cell = |(text, kind): (&String, &String)| {
            if kind.ends_with('l') {
                format!("{{{}}}", latex(text))
            } else {
                format!("\\raggedright{{}}{}", breakable(text))
            }
        };
        format!(
            "{} \\tabularnewline\n",
            Vec::from_iter(cells.iter().zip(&kinds).map(cell)).join(" & ")
        )
    };
    let header = row(&table.header);
    let rows = String::from_iter(table.rows.iter().map(row));
    let rest = omission(table).map(|note| format!("({note}.)\n\n")).unwrap_or_default();
    format!(
        "\\begin{{longtable}}{{{}}}\n{header}\\hline\n{rows}\\end{{longtable}}\n\n{rest}",
        kinds.concat()
    )
}

pub fn block(block: &Block, budget: &Budget) -> Result<String, Limit> {
    Ok(match block {
        Block::Heading(title) => format!("\\section*{{{}}}\n\n", sentence(title)),
        Block::Sentence(text) => format!("{}\n\n", sentence(text)),
        Block::Verbatim(text) => {
            String::from_iter(
                text.lines()
                    .map(|line| format!("{{\\raggedright\\ttfamily {}\\par}}\n", breakable(line))),
            ) + "\n"
        }
        Block::Table(rows) => table(rows),
        Block::Automaton { opening, table: rows } => {
            format!("\\texttt{{{}}}\n\n{}", latex(opening), table(rows))
        }
        Block::Picture(diagram) => format!(
            "\\begin{{center}}\\fit{{%\n{}}}\\end{{center}}\n\n",
            tikz(diagram, budget)?.trim_end()
        ),
    })
}
