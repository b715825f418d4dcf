//! Scripts as they were written.

pub use crate::source::Span;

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
    /// `{a, b..d}`: atoms and ranges only.
    Set(Vec<Item>, Span),
    /// `any - {a}`
    Except(Atom, Box<Item>),
}

impl Item {
    pub fn span(&self) -> Span {
        match self {
            Item::Atom(atom) => atom.span,
            Item::Range(first, last) => first.span.to(last.span),
            Item::List(_, span) | Item::Set(_, span) => *span,
            Item::Except(all, but) => all.span.to(but.span()),
        }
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
    Block(Block),
    Let {
        name: Atom,
        parameters: Option<Vec<Atom>>,
        body: Expr,
    },
    Assert {
        variables: Vec<Atom>,
        claim: Expr,
        message: Option<Atom>,
    },
    Print(Expr),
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
    Settle,
    Import,
    Other,
}

impl Statement {
    pub fn defined_name(&self) -> Option<&Atom> {
        match &self.kind {
            StatementKind::Let { name, .. }
            | StatementKind::Block(Block { name, .. })
            | StatementKind::Broken(Intent::Define(name)) => Some(name),
            _ => None,
        }
    }

    /// Whether it bears on how later definitions are read.
    pub fn prepares(&self) -> bool {
        use StatementKind::*;
        matches!(
            self.kind,
            Alphabet(_) | Notation(_) | Import(_) | Broken(Intent::Settle | Intent::Import)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Dfa,
    PartialDfa,
    Nfa,
    Moore,
    Mealy,
}

#[derive(Debug)]
pub struct Block {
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
    Edge {
        from: Atom,
        to: Atom,
        labels: Vec<Item>,
        output: Option<Item>,
    },
    Output {
        state: Atom,
        output: Item,
    },
    /// `start`, `accept`, `states` or `alphabet`, if all is well.
    Directive {
        word: Atom,
        items: Vec<Item>,
    },
    Header(Vec<Item>),
    Row {
        marks: Vec<Mark>,
        state: Atom,
        cells: Vec<Item>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Start,
    Accept,
}

/// A line of a `problem`.
#[derive(Debug)]
pub struct Field {
    pub name: Atom,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// With any brackets round it.
    pub outer: Span,
    /// At most [`super::MAX_NESTING`].
    pub depth: u32,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Atom(Atom),
    /// With its slashes. It is parsed later, when the notation is known.
    Regex(String),
    List(Vec<Atom>),
    Set(Vec<Expr>),
    /// Only as a member of a set.
    Range(Box<[Atom; 2]>),
    Call(Atom, Vec<Expr>),
    Repeat(Box<Expr>, Times),
    Complement(Box<Expr>),
    Not(Box<Expr>),
    Over(Box<Expr>, Box<Item>),
    /// Operators of one precedence, grouped to the left. Flat, so that length costs no depth.
    Chain(Box<Expr>, Vec<(Operator, Span, Expr)>),
    /// Already reported.
    Broken,
}

impl ExprKind {
    pub fn parts(&self) -> Vec<&Expr> {
        match self {
            ExprKind::Set(parts) | ExprKind::Call(_, parts) => parts.iter().collect(),
            ExprKind::Repeat(inner, _)
            | ExprKind::Complement(inner)
            | ExprKind::Not(inner)
            | ExprKind::Over(inner, _) => {
                vec![inner]
            }
            ExprKind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|link| &link.2)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Expr {
    /// Every name that it may refer to.
    pub fn names(&self) -> Vec<&str> {
        let (mut names, mut pending) = (Vec::new(), vec![self]);
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Atom(atom) | ExprKind::Call(atom, _) => names.extend(atom.word()),
                ExprKind::Regex(text) => {
                    names.extend(
                        text.split('{')
                            .skip(1)
                            .filter_map(|rest| Some(rest.split_once('}')?.0.trim())),
                    );
                }
                _ => {}
            }
            pending.extend(expr.kind.parts());
        }
        names
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Times {
    pub min: u32,
    pub max: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Concat,
    Intersect,
    Minus,
    Union,
    Compare(Comparison),
    In,
    NotIn,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Unequal,
    AtMost,
    Less,
    AtLeast,
    Greater,
}
