//! Character classes, and the square brackets that textbooks use to group.

use super::tree::RegexOperand;
use crate::automata::SymbolSet;

/// Brackets with more in them than this are a class.
const MAX_GROUP_BYTES: usize = 1_000;

/// `\d`, `\w` or `\s`.
pub fn shorthand(letter: char) -> Option<SymbolSet> {
    let ranges: &[_] = match letter {
        'd' => &[('0', '9')],
        'w' => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        's' => &[('\t', '\r'), (' ', ' ')],
        _ => return None,
    };
    let sets: Vec<_> = ranges.iter().map(|&(first, last)| SymbolSet::range(first, last)).collect();
    Some(SymbolSet::union_of(&sets))
}

/// The class of some `listed` sets and of the complements of some `excluded` ones, like `[\S\d]`.
pub fn class_of(listed: &[SymbolSet], excluded: &[SymbolSet], negated: bool) -> RegexOperand {
    let members = SymbolSet::union_of(listed);
    match excluded.iter().cloned().reduce(|left, right| left.intersection(&right)) {
        Some(outside) => {
            RegexOperand::Class { members: outside.difference(&members), negated: !negated }
        }
        None => RegexOperand::Class { members, negated },
    }
}

pub fn is_operator(c: char) -> bool {
    "+|∪*∗^()[]".contains(c)
}

/// What stands between a `[` and its partner, given the text after the `[`, if that is written like
/// a regex and not like a list of symbols: it has operators, each with its operands.
pub fn grouped_text(rest: &str) -> Option<&str> {
    let mut depth = 0;
    let mut has_operator = false;
    let mut has_operand = false;
    for (at, c) in rest.char_indices().take_while(|&(at, _)| at < MAX_GROUP_BYTES) {
        match c {
            ' ' => continue,
            ']' if depth == 0 => return (has_operator && has_operand).then(|| &rest[..at]),
            '(' | '[' => {
                depth += 1;
                has_operand = false;
            }
            ')' | ']' if has_operand && depth > 0 => depth -= 1,
            '+' if rest[..at].ends_with('^') => {}
            '+' | '|' | '∪' if has_operand => has_operand = false,
            '*' | '∗' | '^' if has_operand => {}
            _ if c.is_alphanumeric() || c == '∅' => has_operand = true,
            _ => return None,
        }
        has_operator |= is_operator(c);
    }
    None
}
