//! The text that TeX shows for a node, without its fonts, colours and spacing.

use super::tokens::{TexCursor, TexToken, source_text, tokenize};
use crate::spelling::latex::{math_symbol, script_symbol};
use crate::spelling::lookalikes::{Sign, lookalike};

const FONT_SWITCHES: &str = "tiny scriptsize footnotesize small normalsize large Large LARGE huge \
                             Huge tt rm sf bf it em sc cal ttfamily rmfamily sffamily bfseries \
                             itshape selectfont boldmath displaystyle textstyle scriptstyle";

/// Commands that show their argument, or nothing.
const TRANSPARENT: &str = "text textrm textsf texttt textbf textit textsc textup textnormal emph \
                           mathrm mathsf mathtt mathbf mathit mathcal mathbb boldsymbol bm mbox \
                           hbox ensuremath shortstack substack makecell left right \
                           big Big strut mathstrut relax centering ( ) ! /";

/// Commands whose first argument is not shown.
const WITH_SETTING: &str = "textcolor color colorbox scalebox rotatebox raisebox hspace vspace \
                            phantom hphantom vphantom fontencoding parbox";

const SPACES: &str = ", ; : quad qquad enspace thinspace xspace hfill space";

/// Environments that stack lines, and whether each takes a list of columns.
const STACKS: [(&str, bool); 5] = [
    ("array", true),
    ("tabular", true),
    ("matrix", false),
    ("gathered", false),
    ("aligned", false),
];

/// Longer than any line that `fa` draws, and a bound on looking ahead from each `$`.
const MAX_FORMULA_TOKENS: usize = 500;

/// Who wrote a picture, which decides how closely its text is followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    /// `q_0` is `q0`, and spaces are layout.
    Person,
    /// Each character stands for itself.
    Fa,
}

fn is_among(command: &str, names: &str) -> bool {
    command.strip_prefix('\\').is_some_and(|name| names.split(' ').any(|known| known == name))
}

pub fn is_font_switch(command: &str) -> bool {
    is_among(command, FONT_SWITCHES)
}

/// The lines of text, or else the first command whose meaning is unknown.
pub fn shown_text(tokens: &[TexToken], author: Author) -> Result<String, String> {
    let mut shown = String::new();
    let mut cursor = TexCursor::new(tokens);
    while let Some(token) = cursor.next_raw() {
        match token.text {
            "$" if author == Author::Fa => shown.extend(written_formula(&mut cursor)),
            "$" | "{" | "}" => {}
            "~" | "&" => shown.push(' '),
            "_" | "^" => {
                let mut ahead = cursor;
                ahead.eat("{");
                let next = ahead.peek().map_or("", |next| next.text);
                let is_index = token.text == "_" && next.parse::<u8>().is_ok();
                if !is_index && next != "\\prime" {
                    shown += token.text;
                }
            }
            _ if token.is_command() => show_command(token.text, &mut cursor, &mut shown)?,
            text => shown += text,
        }
    }
    let tidy = |line: &str| match author {
        // Two hyphens are one dash, as in `0--9`.
        Author::Person => Vec::from_iter(line.split_whitespace()).join(" ").replace("--", "-"),
        Author::Fa => line.trim().to_owned(),
    };
    let lines: Vec<_> = shown.lines().map(tidy).filter(|line| !line.is_empty()).collect();
    Ok(lines.join("\n"))
}

/// After a `$`: the characters for which `fa` writes the formula that comes next, as `{\alpha}$`
/// or `_{10}$`.
fn written_formula(cursor: &mut TexCursor) -> Option<String> {
    let mut ahead = TexCursor::new(&cursor.rest[..cursor.rest.len().min(MAX_FORMULA_TOKENS)]);
    let available = ahead.rest.len();
    let operator = ['_', '^'].into_iter().find(|operator| ahead.eat(&operator.to_string()));
    let inside = source_text(ahead.enclosed("{", "}")?);
    let text = match operator {
        Some(operator) => inside.chars().map(|c| script_symbol(operator, c)).collect(),
        None => math_symbol(&inside).map(String::from),
    };
    if text.is_none() || !ahead.eat("$") {
        return None;
    }
    cursor.rest = &cursor.rest[available - ahead.rest.len()..];
    text
}

fn show_command(command: &str, cursor: &mut TexCursor, shown: &mut String) -> Result<(), String> {
    match command {
        // This is how `fa` breaks a line at a space.
        "\\\\" if cursor.rest.first().is_some_and(|t| t.text == "{") && cursor.eat("{}") => {
            shown.push(' ');
        }
        "\\\\" | "\\newline" | "\\par" => {
            // In `a \\*` the star could be a symbol, but in `a \\*[2mm] b` it is not.
            cursor.eat("*[").then(|| cursor.until("]"));
            cursor.enclosed("[", "]");
            shown.push('\n');
        }
        "\\nodepart" => {
            cursor.argument();
            *shown += " / ";
        }
        "\\begin" | "\\end" => {
            let name = source_text(cursor.argument());
            let stack = STACKS.iter().find(|(stack, _)| *stack == name);
            let &(_, has_columns) = stack.ok_or_else(|| format!("\\begin{{{name}}}"))?;
            if has_columns && command == "\\begin" {
                cursor.enclosed("[", "]");
                cursor.argument();
            }
        }
        "\\char" if cursor.eat("34") => shown.push('"'),
        "\\kern" if cursor.eat("0pt") => {}
        "\\`" if cursor.eat("{}") => shown.push('`'),
        "\\ " => shown.push(' '),
        "\\shortstack" | "\\makecell" => _ = cursor.enclosed("[", "]"),
        _ if is_among(command, SPACES) => shown.push(' '),
        _ if is_among(command, WITH_SETTING) => {
            cursor.eat("*");
            skip_options(cursor);
            cursor.argument();
            if matches!(command, "\\raisebox" | "\\scalebox") {
                skip_options(cursor);
            }
        }
        "\\makebox" | "\\framebox" | "\\smash" => skip_options(cursor),
        "\\operatorname" => _ = cursor.eat("*"),
        _ if is_among(command, TRANSPARENT) || is_font_switch(command) => {}
        _ => shown.push(character(command).ok_or(command)?),
    }
    Ok(())
}

fn skip_options(cursor: &mut TexCursor) {
    // Looking for a bracket skips spaces, which part symbols if there is none.
    let mut ahead = *cursor;
    while ahead.enclosed("[", "]").is_some() {
        *cursor = ahead;
    }
}

fn character(command: &str) -> Option<char> {
    let c = match command {
        "\\#" | "\\$" | "\\%" | "\\&" | "\\_" | "\\{" | "\\}" => return command.chars().last(),
        "\\textbackslash" => '\\',
        "\\textasciitilde" => '~',
        "\\textasciicircum" => '^',
        "\\textless" => '<',
        "\\textgreater" => '>',
        "\\textbar" => '|',
        "\\lbrace" => '{',
        "\\rbrace" => '}',
        "\\prime" => '\'',
        "\\textvisiblespace" => '␣',
        "\\Box" | "\\square" => '□',
        "\\dots" | "\\ldots" | "\\cdots" | "\\vdots" | "\\ddots" | "\\dotsc" => '…',
        "\\textepsilon" | "\\upvarepsilon" => 'ε',
        _ => return math_symbol(command).or_else(|| sign(command)),
    };
    Some(c)
}

fn sign(command: &str) -> Option<char> {
    match lookalike(command)?.0 {
        Sign::Epsilon => Some('ε'),
        Sign::EmptySet => Some('∅'),
        Sign::Union => Some('|'),
        Sign::Difference => Some('∖'),
        Sign::Arrow => Some('→'),
        _ => None,
    }
}

/// What TeX shows for `source`, if all its commands are known.
pub fn typeset(source: &str) -> Option<String> {
    shown_text(&tokenize(source), Author::Person).ok()
}
