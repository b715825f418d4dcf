//! Macro expansion, for what `\newcommand`, `\def`, `\let` and `\newenvironment` define in the
//! file.

use super::tokens::{TexCursor, TexToken, source_text};
use crate::automata::{Budget, Limit};
use rustc_hash::FxHashMap;

/// Far more than a document needs, and soon reached by a macro that calls itself.
pub const MAX_EXPANDED_TOKENS: usize = 2_000_000;

/// Documents swap these for each other, and both mean the same here.
const NEVER_REDEFINED: [&str; 2] = ["\\epsilon", "\\varepsilon"];

#[derive(Default)]
struct TexMacro<'a> {
    parameters: usize,
    /// If there is one, the first argument is optional.
    default: Option<Vec<TexToken<'a>>>,
    body: Vec<TexToken<'a>>,
}

/// A stream of tokens, in which a macro's call can be replaced by its body.
pub struct MacroExpander<'a> {
    /// Bodies are written over what has been read, just before `next`.
    buffer: Vec<TexToken<'a>>,
    next: usize,
    /// An environment has two, named like `\begin{name}` and `\end{name}`.
    macros: FxHashMap<String, TexMacro<'a>>,
    expanded: usize,
}

impl<'a> MacroExpander<'a> {
    pub fn new(buffer: Vec<TexToken<'a>>) -> MacroExpander<'a> {
        MacroExpander { buffer, next: 0, macros: FxHashMap::default(), expanded: 0 }
    }

    /// Moves past whatever `read` takes.
    pub fn take<T>(&mut self, read: impl FnOnce(&mut TexCursor<'_, 'a>) -> T) -> T {
        let mut cursor = TexCursor::new(&self.buffer[self.next..]);
        let result = read(&mut cursor);
        self.next = self.buffer.len() - cursor.rest.len();
        result
    }

    /// Reads the definition that `command` opens, and says whether it opens one.
    pub fn define(&mut self, command: &str) -> bool {
        let definitions = self.take(|cursor| match command {
            "\\newcommand" | "\\renewcommand" | "\\providecommand" | "\\DeclareRobustCommand" => {
                Some(vec![latex_definition(cursor)])
            }
            "\\newenvironment" | "\\renewenvironment" => {
                let (name, opening) = latex_definition(cursor);
                let closing = TexMacro { body: cursor.argument().to_vec(), ..TexMacro::default() };
                Some(vec![
                    (format!("\\begin{{{name}}}"), opening),
                    (format!("\\end{{{name}}}"), closing),
                ])
            }
            "\\def" | "\\gdef" => Some(plain_definition(cursor).into_iter().collect()),
            "\\let" => {
                let name = source_text(cursor.argument());
                cursor.eat("=");
                Some(vec![(
                    name,
                    TexMacro { body: cursor.argument().to_vec(), ..TexMacro::default() },
                )])
            }
            _ => None,
        });
        let Some(definitions) = definitions else { return false };
        for (name, definition) in definitions {
            let yields = command == "\\providecommand" && self.macros.contains_key(&name);
            if !yields && !NEVER_REDEFINED.contains(&&*name) {
                self.macros.insert(name, definition);
            }
        }
        true
    }

    pub fn body(&self, name: &str) -> Option<&[TexToken<'a>]> {
        self.macros.get(name).map(|definition| &definition.body[..])
    }

    /// Replaces the arguments that come next by the body of `name`, if that is defined.
    pub fn expand(&mut self, name: &str, line: usize, budget: &Budget) -> Result<(), Limit> {
        let Some(definition) = self.macros.get(name) else { return Ok(()) };
        let mut cursor = TexCursor::new(&self.buffer[self.next..]);
        let mut arguments = Vec::new();
        if let Some(default) = &definition.default {
            arguments.push(cursor.enclosed("[", "]").unwrap_or(default));
        }
        while arguments.len() < definition.parameters {
            arguments.push(cursor.argument());
        }
        let room = MAX_EXPANDED_TOKENS.saturating_sub(self.expanded);
        let mut body = substituted(&definition.body, &arguments, room)?;
        // Messages point to the call, not to the definition.
        body.iter_mut().for_each(|token| token.line = token.line.max(line));
        self.next = self.buffer.len() - cursor.rest.len();
        self.expanded += 1 + body.len() + definition.body.len();
        budget.tick(1 + body.len())?;
        if body.len() > self.next {
            let gap = body.len() + self.buffer.len();
            budget.check_size(0, gap.saturating_mul(4 * size_of::<TexToken>()))?;
            self.buffer.splice(..0, std::iter::repeat_n(body[0], gap));
            self.next += gap;
        }
        self.next -= body.len();
        self.buffer[self.next..][..body.len()].copy_from_slice(&body);
        Ok(())
    }
}

/// `*{\name}[2][default]{body}`
fn latex_definition<'a>(cursor: &mut TexCursor<'_, 'a>) -> (String, TexMacro<'a>) {
    cursor.eat("*");
    let name = source_text(cursor.argument());
    let count = cursor.enclosed("[", "]").and_then(|count| source_text(count).parse::<u8>().ok());
    let default = cursor.enclosed("[", "]").map(<[_]>::to_vec);
    let body = cursor.argument().to_vec();
    (name, TexMacro { parameters: count.unwrap_or(0).into(), default, body })
}

/// `\name#1#2{body}`. One with delimited parameters stays undefined, so its use is refused.
fn plain_definition<'a>(cursor: &mut TexCursor<'_, 'a>) -> Option<(String, TexMacro<'a>)> {
    let name = source_text(cursor.argument());
    let pattern = source_text(cursor.until("{")?);
    let body = cursor.until("}")?.to_vec();
    let is_plain = "#1#2#3#4#5#6#7#8#9".starts_with(&pattern);
    is_plain.then_some((name, TexMacro { parameters: pattern.len() / 2, default: None, body }))
}

/// `body` with `arguments` for `#1`, `#2` and so on, if that has fewer than `room` tokens.
pub fn substituted<'a>(
    body: &[TexToken<'a>],
    arguments: &[&[TexToken<'a>]],
    room: usize,
) -> Result<Vec<TexToken<'a>>, Limit> {
    let mut result = Vec::new();
    let mut cursor = TexCursor::new(body);
    while let Some(token) = cursor.next_raw() {
        let number = cursor.rest.first().filter(|_| token.text == "#");
        let index = number.and_then(|digit| digit.text.parse::<usize>().ok()?.checked_sub(1));
        match index.and_then(|index| arguments.get(index)) {
            Some(argument) => {
                cursor.next_raw();
                result.extend_from_slice(argument);
            }
            None => result.push(token),
        }
        if result.len() >= room {
            return Err(Limit::Size("tokens from TeX macros and styles", MAX_EXPANDED_TOKENS));
        }
    }
    Ok(result)
}
