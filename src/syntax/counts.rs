//! Counts of repeats and of nesting, which scripts and regexes check alike.

use crate::automata::Limit;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::spelling::{MAX_REPEAT, Times};
use crate::stack::MAX_NESTING;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(Limit::Size("levels of nesting", MAX_NESTING)).at(span, "nested too deeply")
}

/// The counts of `{min,max}`, which are strings of digits.
pub fn times(min: &str, max: Option<&str>, span: Span) -> Result<Times, Diagnostic> {
    let count = |digits: &str| {
        let too_many =
            || Diagnostic::limit(Limit::Size("repeats", MAX_REPEAT as usize)).at(span, "too many");
        digits.parse().ok().filter(|&count| count <= MAX_REPEAT).ok_or_else(too_many)
    };
    let min = count(min)?;
    let max = max.map(count).transpose()?;
    match max {
        Some(max) if max < min => {
            let message = format!("nothing is repeated at least {min} and at most {max} times");
            Err(Diagnostic::error(Code::BackwardRepeat, message)
                .at(span, "the larger count comes first")
                .propose("write", span, &format!("{{{max},{min}}}")))
        }
        _ => Ok(Times { min, max }),
    }
}
