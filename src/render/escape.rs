//! Text that stays text in HTML, SVG and LaTeX.

use crate::diagnostic::{Code, Diagnostic, backticked, some_of};
use crate::spelling::latex::{ScriptLevel, math_command};
use unicode_normalization::UnicodeNormalization;

/// `text` as the content of an element or a quoted attribute, in HTML or XML. Characters that XML
/// forbids even as references become a visible `U+XXXX`.
pub fn html(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            '\n' | '\t' | '\r' => out.push(c),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => out += &code_point(c),
            _ => out.push(c),
        }
    }
    out
}

/// `text` for LaTeX's text mode. It needs no package and any font encoding will do; what pdflatex
/// cannot draw becomes a visible `U+XXXX`.
pub fn latex(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut chars = text.nfc().peekable();
    while let Some(c) = chars.next() {
        if let Some(script) = ScriptLevel::of(c) {
            // One group for a whole run, or `q₁₀` would have a gap in it.
            let mut run: String = script.plain(c).into_iter().collect();
            while let Some(plain) = chars.peek().and_then(|&next| script.plain(next)) {
                run.push(plain);
                chars.next();
            }
            out += &format!("${}{{{run}}}$", script.operator);
        } else if let Some(command) = math_command(c) {
            // The braces keep a relation or an operator from adding space of its own.
            out += &format!("${{{command}}}$");
        } else if let Some(command) = text_command(c) {
            out += command;
        } else if matches!(c, '[' | '*') && out.trim_start().is_empty() {
            // After the `\\` that ends a table row, these would be read as its options.
            out += &format!("{{{c}}}");
        } else if matches!(c, '-' | '\'' | ',') && chars.peek() == Some(&c) {
            // A pair would become a dash or a quotation mark.
            out += &format!("{c}\\kern0pt{{}}");
        } else if ONLY_IN_T1.contains(c) {
            out += &format!("{{\\fontencoding{{T1}}\\selectfont {c}}}");
        } else if is_drawn_as_typed(c) {
            out.push(c);
        } else {
            out += &code_point(c);
        }
    }
    out
}

/// About how many characters [`latex`] draws for `c`.
pub(super) fn latex_length(c: char) -> usize {
    let drawn = is_drawn_as_typed(c)
        || ONLY_IN_T1.contains(c)
        || ScriptLevel::of(c).is_some()
        || math_command(c).or(text_command(c)).is_some();
    if drawn { 1 } else { code_point(c).len() }
}

/// The warning for a document in which [`latex`] had to put code points.
pub fn missing_glyphs(document: &str) -> Option<Diagnostic> {
    let character = |rest: &str| {
        let decoded = |length| char::from_u32(u32::from_str_radix(rest.get(..length)?, 16).ok()?);
        let emoji = decoded(5).filter(|c| ('\u{1F000}'..'\u{20000}').contains(c));
        emoji.or(decoded(4)).filter(|&c| latex_length(c) > 1)
    };
    let missing: indexmap::IndexSet<_> =
        document.split("U+").skip(1).filter_map(character).collect();
    let listed = some_of(missing.iter().map(|c| backticked(&c.to_string())), 6);
    let message = format!(
        "pdfLaTeX cannot draw {listed}, so the document has code points like `{}`",
        code_point(*missing.first()?)
    );
    Some(
        Diagnostic::warning(Code::CannotHold, message)
            .help("use Latin or Greek letters, or write HTML or SVG instead"),
    )
}

fn code_point(c: char) -> String {
    format!("U+{:04X}", c as u32)
}

/// Characters that LaTeX's default font encoding lacks.
const ONLY_IN_T1: &str = "ĄąĘęĮįŲųĐđŊŋÐðÞþ«»„‚";

fn is_drawn_as_typed(c: char) -> bool {
    matches!(c, ' '..='~' | 'À'..='ž' | 'Ș'..='ț') && !"ĦħĸĿŀŉŦŧ".contains(c)
        || "¡¿§¶£–—‘’“”".contains(c)
}

fn text_command(c: char) -> Option<&'static str> {
    Some(match c {
        '#' => r"\#",
        '$' => r"\$",
        '%' => r"\%",
        '&' => r"\&",
        '_' => r"\_",
        '{' => r"\{",
        '}' => r"\}",
        '\\' => r"\textbackslash{}",
        '~' => r"\textasciitilde{}",
        '^' => r"\textasciicircum{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        // Only the typewriter font has a straight quotation mark in every encoding.
        '"' => r"\texttt{\char34}",
        '`' => r"\`{}",
        '…' => r"\ldots{}",
        '\u{a0}' => "~",
        '\n' | '\t' | '\r' => " ",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::for_seeds;
    use fastrand::Rng;

    fn awkward_text(rng: &mut Rng) -> String {
        let pick = |rng: &mut Rng| match rng.u8(..4) {
            0 => rng.char(..),
            1 => rng.char(..'\u{2300}'),
            _ => rng.char(..'\u{80}'),
        };
        (0..rng.usize(..20)).map(|_| pick(rng)).collect()
    }

    #[test]
    fn html_reads_back_as_content_and_as_an_attribute() {
        for_seeds(500, |rng| {
            let text = awkward_text(rng);
            let page = format!("<a b=\"{0}\" c='{0}'>{0}</a>", html(&text));
            let document = roxmltree::Document::parse(&page).unwrap();
            if !text.contains(char::is_control) {
                assert_eq!(document.root_element().text().unwrap_or(""), text);
                assert_eq!(document.root_element().attribute("c"), Some(&*text));
            }
        });
    }

    #[test]
    fn latex_spells_what_a_lecture_uses() {
        for (text, expected) in [
            ("q₁₀′", "q$_{10}$${'}$"),
            ("Σ−{ε}", r"${\Sigma}$${-}$\{${\varepsilon}$\}"),
            ("50% a_b & #1", r"50\% a\_b \& \#1"),
            ("e\u{301}猫", "éU+732B"),
            ("[a]--", r"{[}a]-\kern0pt{}-"),
        ] {
            assert_eq!(latex(text), expected);
        }
    }

    #[test]
    fn latex_leaves_no_group_or_formula_open_and_no_special_character_bare() {
        for_seeds(500, |rng| {
            let escaped = latex(&awkward_text(rng));
            let mut depth = 0;
            let mut in_math = false;
            let mut chars = escaped.chars();
            while let Some(c) = chars.next() {
                match c {
                    '\\' => assert!(chars.next().is_some_and(|next| next != '\\')),
                    '{' => depth += 1,
                    '}' => depth -= 1,
                    '$' => in_math = !in_math,
                    '^' | '_' => assert!(in_math, "{escaped}"),
                    _ => assert!(!"%#&<>|\"".contains(c) && !c.is_control(), "{escaped}"),
                }
                assert!(depth >= 0, "{escaped}");
            }
            assert!(depth == 0 && !in_math, "{escaped}");
        });
    }
}
