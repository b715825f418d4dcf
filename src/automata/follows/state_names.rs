//! Names of states that are sets or tuples, in a form that ignores spaces, the order of a set, and
//! how the pairs of a product nest.

use crate::automata::{set_name, sorted_set};

/// Brackets nested deeper than this are left as text.
const MAX_DEPTH: usize = 16;

/// The parts between the commas that no bracket holds.
fn members(inside: &str) -> Vec<&str> {
    let mut depth = 0;
    let mut is_separator = |c| {
        depth += i32::from(matches!(c, '{' | '(')) - i32::from(matches!(c, '}' | ')'));
        c == ',' && depth == 0
    };
    inside.split(&mut is_separator).map(str::trim).filter(|member| !member.is_empty()).collect()
}

fn between(name: &str, opening: char, closing: char) -> Option<&str> {
    name.strip_prefix(opening)?.strip_suffix(closing)
}

fn normal(name: &str, depth: usize) -> String {
    let parts = |inside| members(inside).into_iter().map(|member| normal(member, depth + 1));
    if depth > MAX_DEPTH {
        name.to_owned()
    } else if let Some(inside) = between(name, '{', '}') {
        set_name(sorted_set(parts(inside)))
    } else if let Some(inside) = between(name, '(', ')') {
        let flat = |part: String| between(&part, '(', ')').unwrap_or(&part).to_owned();
        format!("({})", Vec::from_iter(parts(inside).map(flat)).join(","))
    } else {
        name.to_owned()
    }
}

/// The normal form of a name that is a set or a tuple.
pub fn structured(name: &str) -> Option<String> {
    let name = name.trim();
    let is_structured =
        name == "∅" || between(name, '{', '}').or(between(name, '(', ')')).is_some();
    is_structured.then(|| normal(name, 0))
}

/// The normal forms of the members of a name that is a set.
pub fn set_members(name: &str) -> Option<Vec<String>> {
    let name = name.trim();
    let inside = if name == "∅" { "" } else { between(name, '{', '}')? };
    Some(members(inside).into_iter().map(member_name).collect())
}

/// The normal form of a name as it stands in a set.
pub fn member_name(name: &str) -> String {
    normal(name, 1)
}

/// The members of a name that is a tuple.
pub fn pair_members(name: &str) -> Option<Vec<String>> {
    Some(members(between(&structured(name)?, '(', ')')?).into_iter().map(str::to_owned).collect())
}
