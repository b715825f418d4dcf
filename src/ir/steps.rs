//! Steps: what a script asks to have done with its values.

use super::node::NodeId;
use super::program::Program;
use crate::automata::SymbolSet;
use crate::source::Span;
use crate::spelling::{self, Notation, RegexStyle};
use std::path::PathBuf;
use std::sync::Arc;

/// The alphabet and notation in force at some point of a script.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting {
    pub alphabet: Option<Arc<SymbolSet>>,
    pub notation: Option<Notation>,
}

impl Setting {
    /// Becomes `wanted`, and gives the lines of a script that do so.
    pub fn change_to(&mut self, wanted: &Setting) -> String {
        let mut lines = String::new();
        if self.notation != wanted.notation {
            lines += &format!("notation {}\n", wanted.notation.unwrap_or_default().name());
        }
        if self.alphabet != wanted.alphabet {
            let alphabet = wanted.alphabet.as_deref().map_or("none".to_owned(), spelling::alphabet);
            lines += &format!("alphabet {alphabet}\n");
        }
        self.clone_from(wanted);
        lines
    }

    /// With those of `outer` where it has no alphabet or no notation.
    #[cfg(any(feature = "web", test))]
    pub fn or(&self, outer: &Setting) -> Setting {
        let alphabet = self.alphabet.clone().or_else(|| outer.alphabet.clone());
        Setting { alphabet, notation: self.notation.or(outer.notation) }
    }

    pub fn style(&self) -> RegexStyle<'_> {
        RegexStyle {
            notation: self.notation.unwrap_or_default(),
            alphabet: self.alphabet.as_deref(),
        }
    }
}

/// A statement that does something when it runs.
#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    pub value: NodeId,
    /// The place of the value.
    pub span: Span,
    /// The place of the whole statement.
    pub statement: Span,
    /// Where each node stands in this statement, operands before operators.
    pub sites: Vec<(NodeId, Span)>,
    pub setting: Setting,
    /// The values of the loops round it, each like `k = 3`.
    pub loop_values: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Action {
    Assert {
        variables: Vec<String>,
        message: Option<String>,
    },
    Print,
    /// Several values on one line, of which the step's own is the last.
    PrintAll {
        label: Option<String>,
        earlier: Vec<(NodeId, Span)>,
    },
    /// An expression on its own.
    Show,
    Explain,
    Save {
        path: PathBuf,
        span: Span,
    },
}

impl Step {
    /// Where `id` stands within `parent`, or failing that, where it was written.
    pub fn site(&self, program: &Program, id: NodeId, parent: Span) -> Span {
        let sites = || self.sites.iter().filter(|site| site.0 == id).map(|site| site.1);
        let inside = |outer: Span| {
            sites()
                .filter(|&span| outer.contains(span))
                .reduce(|best, span| if span.contains(best) { span } else { best })
        };
        inside(parent).or_else(|| inside(self.span)).unwrap_or_else(|| program.span(id))
    }
}
