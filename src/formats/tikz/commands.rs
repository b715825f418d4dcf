//! The commands and scopes of a `tikzpicture`.

use super::document::PictureSource;
use super::options::{TikzOption, parse_options, style_command};
use super::paths::read_path;
use super::picture::{TikzPicture, TikzScope};
use super::strokes::plain_shape;
use super::text::is_font_switch;
use super::tokens::{TexCursor, TexToken, source_text};
use super::{malformed, unsupported_tikz};
use crate::automata::{Budget, Limit};
use crate::formats::messages::{FormatError, echo};
use crate::spelling::latex::TIKZ_HEADER;

/// Real pictures nest two or three deep.
const MAX_SCOPE_DEPTH: usize = 100;

pub fn read_picture<'a>(
    source: PictureSource<'a>,
    budget: &Budget,
) -> Result<TikzPicture<'a>, FormatError> {
    let mut picture = TikzPicture { plain_shapes: Some(Vec::new()), ..TikzPicture::default() };
    let mut cursor = TexCursor::new(&source.tokens);
    let mut scope = TikzScope::default();
    scope.apply(source.settings, budget)?;
    scope = scope.inner("every picture", budget)?;
    scope.read_options(&mut cursor, budget)?;
    let mut outer = Vec::new();
    while let Some(token) = cursor.next() {
        let is_environment = matches!(token.text, "\\begin" | "\\end");
        if is_environment {
            read_scope_name(&mut cursor, token)?;
        }
        match token.text {
            "{" | "\\begin" | "\\matrix" => {
                if outer.len() == MAX_SCOPE_DEPTH {
                    return Err(Limit::Size("levels of TikZ scopes", MAX_SCOPE_DEPTH).into());
                }
                // A scope may move or turn what it holds.
                picture.plain_shapes = None;
                let inner = scope.inner("every scope", budget)?;
                outer.push(std::mem::replace(&mut scope, inner));
                if token.text == "\\matrix" {
                    scope.apply(matrix_options(&mut cursor, token.line)?, budget)?;
                } else {
                    scope.read_options(&mut cursor, budget)?;
                }
            }
            "}" | "\\end" => {
                let stray = || malformed("a scope ends that has not begun", token.line);
                scope = outer.pop().ok_or_else(stray)?;
            }
            comment if comment.starts_with(TIKZ_HEADER) => picture.header = Some(comment),
            _ if token.is_command() => {
                read_command(&mut picture, token, &mut cursor, &mut scope, budget)?;
            }
            // TikZ drops stray characters, such as a second semicolon. A bracket, though, is
            // the rest of a path that a semicolon has cut off.
            "(" | "[" => {
                let message = "a path goes on after its `;`, so TikZ does not draw the rest";
                return Err(malformed(message, token.line).into());
            }
            _ => {}
        }
    }
    Ok(picture)
}

fn read_command<'a>(
    picture: &mut TikzPicture<'a>,
    command: TexToken<'a>,
    cursor: &mut TexCursor<'_, 'a>,
    scope: &mut TikzScope<'a>,
    budget: &Budget,
) -> Result<(), FormatError> {
    match command.text {
        "\\node" | "\\coordinate" | "\\path" | "\\draw" | "\\fill" | "\\filldraw" => {
            let unended = || malformed(format!("{} has no `;`", echo(command.text)), command.line);
            let path = cursor.until(";").ok_or_else(unended)?;
            if let Some(shapes) = &mut picture.plain_shapes {
                match plain_shape(command.text, path) {
                    Some(shape) => shapes.push((shape, command.line)),
                    None => picture.plain_shapes = None,
                }
            }
            read_path(command, path, scope, picture, budget)?;
            budget.check_size(0, picture.heap_bytes())?;
        }
        "\\useasboundingbox" | "\\clip" => _ = cursor.until(";"),
        "\\usetikzlibrary" | "\\label" | "\\color" => _ = cursor.argument(),
        "\\definecolor" => (0..3).for_each(|_| _ = cursor.argument()),
        "\\\\" | "\\&" => _ = cursor.enclosed("[", "]"),
        "\\centering" | "\\par" | "\\pause" => {}
        name if is_font_switch(name) => {}
        name => match style_command(name, cursor) {
            Some(options) => scope.apply(options, budget)?,
            None => {
                let message = format!("the picture uses {}, which cannot be read", echo(name));
                return Err(unsupported_tikz(message, command.line).into());
            }
        },
    }
    Ok(())
}

/// Takes the name after `\begin` or `\end`, which must be that of some kind of scope.
fn read_scope_name(cursor: &mut TexCursor, command: TexToken) -> Result<(), FormatError> {
    let name = source_text(cursor.argument());
    if name == "pgfonlayer" && command.text == "\\begin" {
        cursor.argument();
    }
    if name == "scope" || name == "pgfonlayer" || is_font_switch(&format!("\\{name}")) {
        return Ok(());
    }
    let message = format!("the picture uses the environment {}, which cannot be read", echo(&name));
    Err(unsupported_tikz(message, command.line).into())
}

/// Takes all up to the brace that opens a matrix, which is then a scope like any other if its cells
/// are plain commands.
fn matrix_options<'a>(
    cursor: &mut TexCursor<'_, 'a>,
    line: usize,
) -> Result<Vec<TikzOption<'a>>, FormatError> {
    cursor.enclosed("(", ")");
    let options = parse_options(cursor.enclosed("[", "]").unwrap_or_default());
    cursor.enclosed("(", ")");
    let makes_nodes = |option: &TikzOption| {
        option.key.starts_with("matrix of")
            || option.key.starts_with("cells")
            || option.key.contains("/.")
    };
    if options.iter().any(makes_nodes) || !cursor.eat("{") {
        let message = "the picture has a `\\matrix` whose options make or style its nodes";
        return Err(unsupported_tikz(message, line).into());
    }
    Ok(options)
}
