//! From text to a tree with spans. It knows nothing of what anything means.

pub mod ast;
mod builder;
mod escapes;
mod lexer;
mod mistakes;
pub mod regex;
mod regex_lexer;
pub mod token;

use crate::automata::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::source::SourceId;
use builder::Builder;
pub use lexer::lex;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    script,
    "/script.rs"
);

/// How deep expressions, regexes, function calls and imports may nest.
pub const MAX_NESTING: usize = 2_000;

/// The largest count in `R{n}`.
pub const MAX_REPEAT: u32 = 100_000_000;

/// Runs one level of a recursion that [`MAX_NESTING`] bounds, on a new stack if this one is low.
pub fn nested<T>(level: impl FnOnce() -> T) -> T {
    // Finding the end of the stack takes a tenth of a short run, so shallow levels do without.
    const SHALLOW: u32 = 8;
    thread_local!(static DEPTH: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });
    let depth = DEPTH.replace(DEPTH.get() + 1);
    let result =
        if depth < SHALLOW { level() } else { stacker::maybe_grow(256 << 10, 4 << 20, level) };
    DEPTH.set(depth);
    result
}

pub struct Parsed {
    pub statements: Vec<ast::Statement>,
    /// In the order of the text, but for a few found a token late.
    pub errors: Vec<Diagnostic>,
    /// The text stops in the middle of a statement, so more lines could mend it.
    pub unfinished: bool,
}

/// Generous bytes for a token with its share of the tree, of the parser's stack and of errors.
const BYTES_PER_TOKEN: usize = 200;

pub fn parse(source: SourceId, text: &str, budget: &Budget) -> Result<Parsed, Limit> {
    let most = budget.limits().max_memory / BYTES_PER_TOKEN;
    let tokens = lex(text, most);
    budget.check_size(0, BYTES_PER_TOKEN * tokens.len())?;
    budget.tick(32 * tokens.len())?;
    let mut builder = Builder::new(source, text, &tokens);
    let result = script::ScriptParser::new().parse(&mut builder, tokens.iter().copied());
    Ok(builder.finish(result))
}
