//! The syntax tree: scripts as they were written.

use super::math::mentioned_names;
use super::normal::normalized;
use crate::source::Span;
use crate::spelling::lookalikes::{Confidence, Sign, lookalike};
use crate::spelling::table::{ColumnHeading, StateMarks};
use crate::spelling::{Arithmetic, Comparison, Quantifier, Times};
use crate::stack::nested;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    Name,
    Numeral,
    Single,
    Double,
}

/// A name, numeral or quoted text, with its escapes worked out. Its place decides what it means.
#[derive(Clone, Debug)]
pub struct Atom {
    pub text: String,
    pub quoting: Quoting,
    pub span: Span,
}

impl Atom {
    /// The text of an unquoted name, with `ε`, `Σ` and the like spelt as `eps` and `any`.
    pub fn word(&self) -> Option<&str> {
        (self.quoting == Quoting::Name).then_some(match &*self.text {
            "ε" | "ϵ" | "λ" => "eps",
            "Σ" | "∑" => "any",
            command if command.starts_with('\\') => match lookalike(command) {
                Some((Sign::Sigma, Confidence::Certain)) => "any",
                _ => "eps",
            },
            other => other,
        })
    }
}

/// A piece of a label, an alphabet, a list of states or a table.
#[derive(Clone, Debug)]
pub enum Item {
    Atom(Atom),
    Range(Atom, Atom),
    /// `[coin, coin]`
    List(Vec<Atom>, Span),
    /// `{a, b..d}`, or a state like `{0, 2}`.
    Set(Vec<Item>, Span),
    /// A state like `(p, r)`.
    Tuple(Vec<Item>, Span),
    /// A cell of a table with `-` or nothing in it.
    Blank(Span),
    /// `any - {a}`
    Except(Atom, Box<Item>),
    Noted(Box<NotedState>),
}

/// A state with its marks or its output beside it, like `*q` or `q/1`. A mark alone has a blank.
#[derive(Clone, Debug)]
pub struct NotedState {
    pub state: Item,
    pub marks: StateMarks,
    pub output: Option<Item>,
    pub span: Span,
}

impl Item {
    pub fn span(&self) -> Span {
        match self {
            Item::Atom(atom) => atom.span,
            Item::Range(first, last) => first.span.to(last.span),
            Item::List(_, span) | Item::Set(_, span) | Item::Tuple(_, span) | Item::Blank(span) => {
                *span
            }
            Item::Except(all, but) => all.span.to(but.span()),
            Item::Noted(noted) => noted.span,
        }
    }

    /// The only item, or else the set of them, as `p, q` is. There is at least one.
    pub fn listing(mut items: Vec<Item>) -> Item {
        let span = items[0].span().to(items[items.len() - 1].span());
        if items.len() == 1 { items.remove(0) } else { Item::Set(items, span) }
    }

    pub fn marked(self, marks: StateMarks, span: Span) -> Item {
        Item::Noted(Box::new(NotedState { state: self, marks, output: None, span }))
    }

    pub fn with_output(self, output: Item) -> Item {
        let (marks, span) = (StateMarks::default(), self.span().to(output.span()));
        Item::Noted(Box::new(NotedState { state: self, marks, output: Some(output), span }))
    }

    /// Itself, without any marks or output.
    pub fn bare(&self) -> &Item {
        if let Item::Noted(noted) = self { &noted.state } else { self }
    }
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Alphabet(Item),
    Notation(Atom),
    Automaton(AutomatonBlock),
    Grammar {
        name: Atom,
        /// `None` for a line that could not be parsed.
        rules: Vec<Option<Rule>>,
    },
    Let {
        name: Atom,
        parameters: Option<Vec<Atom>>,
        body: Arc<Expr>,
    },
    Assert {
        variables: Vec<Atom>,
        claim: Expr,
        message: Option<Atom>,
    },
    Print(Vec<Expr>),
    /// `values` is a set, a range or a name.
    For {
        variable: Atom,
        values: Expr,
        body: Vec<Statement>,
    },
    Bare(Expr),
    Explain(Expr),
    Save {
        value: Expr,
        path: Atom,
    },
    Import(Atom),
    Problem {
        name: Atom,
        title: Option<Atom>,
        fields: Vec<Option<Field>>,
    },
    /// Could not be parsed.
    Broken(Intent),
}

/// What a broken statement set out to do, so that its error does not cause others.
#[derive(Debug)]
pub enum Intent {
    Define(Atom),
    /// Set the alphabet or notation.
    Setting,
    Import,
    Other,
}

impl Statement {
    pub fn defined_name(&self) -> Option<&Atom> {
        use StatementKind::*;
        match &self.kind {
            Let { name, .. }
            | Automaton(AutomatonBlock { name, .. })
            | Grammar { name, .. }
            | Broken(Intent::Define(name)) => Some(name),
            Alphabet(_) | Notation(_) | Import(_) | Problem { .. } | Broken(_) => None,
            Assert { .. } | Print(_) | Bare(_) | Explain(_) | Save { .. } | For { .. } => None,
        }
    }

    pub fn is_import(&self) -> bool {
        matches!(self.kind, StatementKind::Import(_))
    }

    /// Whether it bears on how later definitions are read.
    pub fn prepares(&self) -> bool {
        use StatementKind::*;
        matches!(
            self.kind,
            Alphabet(_) | Notation(_) | Import(_) | Broken(Intent::Setting | Intent::Import)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum BlockKind {
    Dfa,
    #[serde(rename = "partial dfa")]
    PartialDfa,
    Nfa,
    Moore,
    Mealy,
}

impl BlockKind {
    #[cfg(any(feature = "web", test))]
    pub fn keyword(self) -> &'static str {
        match self {
            BlockKind::Dfa => "dfa",
            BlockKind::PartialDfa => "partial dfa",
            BlockKind::Nfa => "nfa",
            BlockKind::Moore => "moore",
            BlockKind::Mealy => "mealy",
        }
    }
}

#[derive(Debug)]
pub struct AutomatonBlock {
    pub kind: BlockKind,
    pub name: Atom,
    /// `None` for a line that could not be parsed.
    pub lines: Vec<Option<Line>>,
}

#[derive(Debug)]
pub struct Line {
    pub kind: LineKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum LineKind {
    Edge { from: Item, to: Item, labels: Vec<Item>, output: Option<Item> },
    Output { state: Item, output: Item },
    Directive(Directive),
    Transition(Transition),
    Header(Vec<TableHeading>),
    Row(TableRow),
    Positions(Vec<StatePosition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    Start,
    Accept,
    States,
    Alphabet,
}

/// The words that begin a line, and then those that do so only before `=`, as in a five-tuple.
const DIRECTIVES: [(DirectiveKind, &[&str], &[&str]); 4] = [
    (
        DirectiveKind::Start,
        &["start", "initial"],
        &["q0", "q_0", "q₀", "Q0", "Q_0", "Q₀", "s", "s0", "s_0", "s₀"],
    ),
    (DirectiveKind::Accept, &["accept", "final"], &["F"]),
    (DirectiveKind::States, &["states"], &["Q", "K"]),
    (DirectiveKind::Alphabet, &["alphabet"], &["Σ", "∑", "Sigma", "\\Sigma"]),
];

impl DirectiveKind {
    pub fn words() -> impl Iterator<Item = &'static str> {
        DIRECTIVES.into_iter().flat_map(|(_, words, _)| words).copied()
    }
}

/// `accept p, q` or `F = {p, q}`.
#[derive(Debug)]
pub struct Directive {
    pub word: Atom,
    pub has_equals: bool,
    pub items: Vec<Item>,
}

impl Directive {
    /// `None` if its word is not known.
    pub fn kind(&self) -> Option<DirectiveKind> {
        let word = &&*self.word.text;
        let is_it = |(_, words, letters): &(_, &[&str], &[&str])| {
            words.contains(word) || self.has_equals && letters.contains(word)
        };
        DIRECTIVES.into_iter().find(is_it).map(|(kind, ..)| kind)
    }
}

/// `δ(p, a) = q`
#[derive(Debug)]
pub struct Transition {
    pub function: Atom,
    pub arguments: Item,
    pub targets: TableCell,
}

impl Transition {
    /// The state and the label, if the line is about δ and has just those.
    pub fn source_and_label(&self) -> Option<&[Item; 2]> {
        let is_delta =
            ["δ", "Δ", "delta", "Delta", "\\delta", "\\Delta"].contains(&&*self.function.text);
        match &self.arguments {
            Item::Tuple(members, _) if is_delta => members[..].try_into().ok(),
            _ => None,
        }
    }
}

/// `p @ (100, 50)`
#[derive(Debug)]
pub struct StatePosition {
    pub state: Item,
    pub x: f64,
    pub y: f64,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TableHeading {
    pub meaning: ColumnHeading<Item>,
    pub span: Span,
}

#[derive(Debug)]
pub struct TableRow {
    pub marks: StateMarks,
    /// The state, with any output beside it.
    pub state: TableCell,
    /// The place of the marks and the state together.
    pub head: Span,
    pub cells: Vec<TableCell>,
}

/// `q`, or `q / x`.
#[derive(Clone, Debug)]
pub struct TableCell {
    pub item: Item,
    pub output: Option<Item>,
}

impl TableCell {
    pub fn span(&self) -> Span {
        self.item.span().to(self.output.as_ref().unwrap_or(&self.item).span())
    }
}

/// A line of a `grammar`. One that begins with `|` has no head, and continues the line before.
#[derive(Debug)]
pub struct Rule {
    pub head: Option<Atom>,
    /// None is empty.
    pub bodies: Vec<Vec<Atom>>,
}

/// A line of a `problem`.
#[derive(Debug)]
pub struct Field {
    pub name: Atom,
    pub value: Expr,
}

/// A line of a `pumping` or `fooling` block.
#[derive(Debug)]
pub struct ProofLine {
    pub word: Atom,
    pub values: Vec<Expr>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// With any brackets round it.
    pub outer: Span,
    /// At most [`crate::stack::MAX_NESTING`].
    pub depth: u32,
}

impl Drop for Expr {
    fn drop(&mut self) {
        if self.depth > 1 {
            nested(|| self.kind = ExprKind::Broken);
        }
    }
}

#[derive(Debug)]
pub enum ExprKind {
    Atom(Atom),
    /// As written, with its slashes. It is parsed later, when the notation is known.
    Regex(String),
    /// A set-builder or a pattern in mathematical notation, as written. It too is parsed later.
    Math(String),
    /// A whole `pumping` or `fooling` block, as the body of the definition that it makes.
    Proof {
        is_pumping: bool,
        lines: Vec<Option<ProofLine>>,
    },
    /// `L^3` or `L^R`: the base and the exponent.
    Power(Box<[Expr; 2]>),
    List(Vec<Atom>),
    Set(Vec<Expr>),
    /// Only as a member of a set.
    Range(Box<[Atom; 2]>),
    /// `{ head : claim }`
    SetBuilder {
        head: Box<Expr>,
        claim: Box<Expr>,
    },
    /// `forall variable in range: claim`
    Quantified {
        quantifier: Quantifier,
        variable: Atom,
        range: Box<Expr>,
        claim: Box<Expr>,
    },
    Call(Atom, Vec<Expr>),
    Repeat(Box<Expr>, Times),
    /// A repetition whose one or two counts must be worked out. An open one is `{n,}`.
    RepeatBy {
        inner: Box<Expr>,
        counts: Vec<Expr>,
        is_open: bool,
    },
    Complement(Box<Expr>),
    Negative(Box<Expr>),
    Not(Box<Expr>),
    Over(Box<Expr>, Box<Item>),
    /// Operators of one precedence, grouped to the left. Flat, so that length costs no depth.
    Chain(Box<Expr>, Vec<ChainLink>),
    /// Already reported.
    Broken,
}

/// An operator and its right operand.
#[derive(Debug)]
pub struct ChainLink {
    pub operator: Operator,
    /// The place of the operator.
    pub span: Span,
    pub operand: Expr,
}

impl ExprKind {
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            ExprKind::Set(parts) | ExprKind::Call(_, parts) => parts.iter().collect(),
            ExprKind::Repeat(inner, _)
            | ExprKind::Complement(inner)
            | ExprKind::Negative(inner)
            | ExprKind::Not(inner)
            | ExprKind::Over(inner, _) => vec![inner],
            ExprKind::SetBuilder { head: first, claim }
            | ExprKind::Quantified { range: first, claim, .. } => vec![first, claim],
            ExprKind::Power(pair) => pair.iter().collect(),
            ExprKind::Proof { lines, .. } => {
                lines.iter().flatten().flat_map(|line| &line.values).collect()
            }
            ExprKind::RepeatBy { inner, counts, .. } => {
                [&**inner].into_iter().chain(counts).collect()
            }
            ExprKind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|link| &link.operand)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Expr {
    pub fn as_atom(&self) -> Option<&Atom> {
        match &self.kind {
            ExprKind::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    /// Every name that it may refer to.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Atom(atom) | ExprKind::Call(atom, _) => {
                    names.extend(atom.word().map(str::to_owned));
                }
                ExprKind::Math(text) => names.extend(mentioned_names(&normalized(text))),
                ExprKind::Regex(text) => {
                    let braced = text.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
                    names.extend(braced.map(|(name, _)| normalized(name.trim()).into_owned()));
                }
                _ => {}
            }
            pending.extend(expr.kind.parts());
        }
        names
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Concat,
    Intersect,
    /// Of languages or of numbers.
    Minus,
    Union,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    In,
    NotIn,
    And,
    Or,
}
