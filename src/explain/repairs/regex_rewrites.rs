//! Changes to one part of a regex, which can be tried on a word without writing or compiling the
//! changed regex. That makes it affordable to try pairs of changes.

use super::regex_changes::{Replacement, near_counts, postfix};
use crate::automata::{Budget, Limit, Symbol};
use crate::ir::{Pattern, PatternKind};
use crate::spelling::{Notation, Times};

/// A set of places in a word.
type Places = u64;

/// The longest word whose places fit.
pub const MAX_WORD: usize = Places::BITS as usize - 1;

/// A short regex that may be put into another. A postfix operator would apply to all of it.
pub struct Filler {
    pub text: String,
    pub pattern: Pattern,
}

#[derive(Clone, Copy)]
enum RewriteKind<'a> {
    /// In place of the part's own count, if it has one.
    Repeat(Times),
    Remove,
    Replace(&'a Filler),
    Prepend(&'a Filler),
    Append(&'a Filler),
    Alternative(&'a Filler),
}

#[derive(Clone, Copy)]
pub struct Rewrite<'a> {
    part: &'a Pattern,
    parent: Option<&'a Pattern>,
    kind: RewriteKind<'a>,
}

const ONCE: Times = Times { min: 1, max: Some(1) };

fn is_union(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Union(_))
}

fn is_repeat(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Repeat(..))
}

/// Every rewrite of `whole`, the smaller changes first.
pub fn rewrites<'a>(whole: &'a Pattern, fillers: &'a [Filler]) -> Vec<Rewrite<'a>> {
    let children = whole
        .all()
        .into_iter()
        .flat_map(|parent| parent.parts().iter().map(move |part| (part, Some(parent))));
    let (mut small, mut large) = (Vec::new(), Vec::new());
    for (part, parent) in children.chain([(whole, None)]).filter(|(part, _)| !part.place.is_empty())
    {
        let rewrite = |kind| Rewrite { part, parent, kind };
        let is_repeated = parent.is_some_and(is_repeat);
        let mut counts = vec![Times::STAR, Times::PLUS, Times::OPTIONAL];
        if let PatternKind::Repeat(_, times) = part.kind {
            counts.retain(|&other| other != times);
            counts.extend(near_counts(times).into_iter().chain([ONCE]));
        }
        if !is_repeated {
            small.extend(counts.into_iter().map(RewriteKind::Repeat).map(rewrite));
        }
        if parent.is_some() && !is_repeated {
            small.push(rewrite(RewriteKind::Remove));
        }
        for filler in fillers {
            let list = if filler.pattern.parts().is_empty() { &mut small } else { &mut large };
            let is_epsilon = matches!(filler.pattern.kind, PatternKind::Epsilon);
            if part.parts().is_empty() && !(is_repeated && is_repeat(&filler.pattern)) {
                list.push(rewrite(RewriteKind::Replace(filler)));
            }
            // A row of parts grows through its parts, and a choice through its last.
            if !is_epsilon && !matches!(part.kind, PatternKind::Concat(_)) {
                list.extend(
                    [RewriteKind::Append(filler), RewriteKind::Prepend(filler)].map(rewrite),
                );
            }
            let is_last =
                |union: &Pattern| union.parts().last().is_some_and(|last| std::ptr::eq(last, part));
            if !is_union(part) && parent.is_none_or(|parent| !is_union(parent) || is_last(parent)) {
                large.push(rewrite(RewriteKind::Alternative(filler)));
            }
        }
    }
    [small, large].concat()
}

impl Rewrite<'_> {
    /// The same change as text. `text` is that of the whole literal.
    pub fn replacement(&self, text: &str, notation: Notation) -> Replacement {
        let (part, place) = (self.part, self.part.place.clone());
        let old = &text[place.clone()];
        let is_operand = is_repeat(part)
            || part.parts().first().is_none_or(|first| first.place.start > place.start);
        let operand = if is_operand { old.to_owned() } else { format!("({old})") };
        let bracketed_if =
            |is_needed: bool, text: String| if is_needed { format!("({text})") } else { text };
        let is_repeated = self.parent.is_some_and(is_repeat);
        let text = match (self.kind, &part.kind) {
            (RewriteKind::Repeat(times), PatternKind::Repeat(inner, _)) => {
                let operator = notation.times(times.min, times.max);
                let text_of = if times == ONCE { String::new() } else { operator };
                return Replacement { place: postfix(part, inner, text), text: text_of };
            }
            (RewriteKind::Repeat(times), _) => operand + &notation.times(times.min, times.max),
            (RewriteKind::Remove, _) => {
                // An alternative takes a bar with it.
                let siblings =
                    self.parent.filter(|parent| is_union(parent)).map_or(&[][..], Pattern::parts);
                let place = match siblings.iter().position(|other| std::ptr::eq(other, part)) {
                    Some(0) => place.start..siblings[1].place.start,
                    Some(index) => siblings[index - 1].place.end..place.end,
                    None => place,
                };
                return Replacement { place, text: String::new() };
            }
            (RewriteKind::Replace(filler), _) => filler.text.clone(),
            (RewriteKind::Prepend(filler), _) => {
                bracketed_if(is_repeated, format!("{}{operand}", filler.text))
            }
            (RewriteKind::Append(filler), _) => bracketed_if(is_repeated, operand + &filler.text),
            (RewriteKind::Alternative(filler), _) => {
                let inside = if is_operand && matches!(part.kind, PatternKind::Concat(_)) {
                    old.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))
                } else {
                    None
                };
                let choice =
                    format!("{}{}{}", inside.unwrap_or(old), notation.union(), filler.text);
                bracketed_if(self.parent.is_some_and(|parent| !is_union(parent)), choice)
            }
        };
        Replacement { place, text }
    }
}

/// A word, to be matched by a regex that names no languages. This recurses once for each level of
/// the regex, so its text must be short.
pub struct RewriteTrial<'a> {
    pub word: &'a [Symbol],
    pub rewrite: Option<Rewrite<'a>>,
    pub budget: &'a Budget,
}

impl RewriteTrial<'_> {
    pub fn matches(&self, whole: &Pattern) -> Result<bool, Limit> {
        Ok(self.ends(whole, 1)? >> self.word.len() & 1 == 1)
    }

    fn repeated(
        &self,
        times: Times,
        mut places: Places,
        round: impl Fn(Places) -> Result<Places, Limit>,
    ) -> Result<Places, Limit> {
        for _ in 0..times.min {
            self.budget.tick(1)?;
            places = round(places)?;
        }
        let mut fresh = places;
        for _ in times.min..times.max.unwrap_or(u32::MAX) {
            fresh = round(fresh)? & !places;
            places |= fresh;
            if fresh == 0 {
                break;
            }
        }
        Ok(places)
    }

    /// Where a match of `part` can end, if it begins at one of `starts`.
    fn ends(&self, part: &Pattern, starts: Places) -> Result<Places, Limit> {
        let plain = |starts| self.plain_ends(part, starts);
        let Some(rewrite) = self.rewrite.filter(|rewrite| std::ptr::eq(rewrite.part, part)) else {
            return plain(starts);
        };
        let filled = |filler: &Filler, starts| self.plain_ends(&filler.pattern, starts);
        match (rewrite.kind, &part.kind) {
            (RewriteKind::Repeat(times), PatternKind::Repeat(inner, _)) => {
                self.repeated(times, starts, |starts| self.ends(inner, starts))
            }
            (RewriteKind::Repeat(times), _) => self.repeated(times, starts, plain),
            (RewriteKind::Remove, _) => {
                Ok(if rewrite.parent.is_some_and(is_union) { 0 } else { starts })
            }
            (RewriteKind::Replace(filler), _) => filled(filler, starts),
            (RewriteKind::Prepend(filler), _) => plain(filled(filler, starts)?),
            (RewriteKind::Append(filler), _) => filled(filler, plain(starts)?),
            (RewriteKind::Alternative(filler), _) => Ok(plain(starts)? | filled(filler, starts)?),
        }
    }

    fn plain_ends(&self, part: &Pattern, starts: Places) -> Result<Places, Limit> {
        if starts == 0 {
            return Ok(0);
        }
        self.budget.tick(3)?;
        match &part.kind {
            PatternKind::Epsilon => Ok(starts),
            PatternKind::Operand(_) => Ok(0),
            PatternKind::Class(set) => {
                let first = starts.trailing_zeros() as usize;
                let last = (starts.ilog2() as usize + 1).min(self.word.len());
                let taken = (first..last)
                    .filter(|&at| starts >> at & 1 == 1 && set.contains(&self.word[at]));
                Ok(taken.fold(0, |ends, at| ends | 2 << at))
            }
            PatternKind::Union(parts) => {
                parts.iter().try_fold(0, |ends, part| Ok(ends | self.ends(part, starts)?))
            }
            PatternKind::Concat(parts) => {
                parts.iter().try_fold(starts, |at, part| self.ends(part, at))
            }
            PatternKind::Repeat(inner, times) => {
                self.repeated(*times, starts, |starts| self.ends(inner, starts))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{all_words, for_seeds, letters, random_regex, regex_accepts};
    use crate::lower::read_pattern;
    use crate::spelling::RegexStyle;

    #[test]
    fn a_rewrite_matches_what_its_text_does() {
        for_seeds(60, |rng| {
            let notation = if rng.bool() { Notation::Unix } else { Notation::Textbook };
            let read = |text: &str| read_pattern(text, notation, None);
            let filler = |text: &str| Filler {
                text: text.to_owned(),
                pattern: read(&format!("/{text}/")).unwrap(),
            };
            let fillers = ["a", "ε", "(a|b)*"].map(filler);
            let text = format!(
                "/{}/",
                RegexStyle { notation, alphabet: None }.spell(&random_regex(rng, 2))
            );
            let whole = read(&text).unwrap();
            for rewrite in rewrites(&whole, &fillers).into_iter().filter(|_| rng.u8(..4) == 0) {
                let changed = rewrite.replacement(&text, notation).applied_to(&text);
                let regex = read(&changed).expect(&changed).to_regex(&[]);
                for word in all_words(&letters("ab"), 3) {
                    let trial = RewriteTrial {
                        word: &word,
                        rewrite: Some(rewrite),
                        budget: &Budget::default(),
                    };
                    assert_eq!(
                        trial.matches(&whole),
                        Ok(regex_accepts(&regex, &word)),
                        "{text} {changed} {word:?}"
                    );
                }
            }
        });
    }
}
