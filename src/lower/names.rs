//! What a name stands for, and what was meant if it stands for nothing.

use super::{DefinitionId, Lowerer, Meaning};
use crate::automata::Symbol;
use crate::diagnostic::{Code, Diagnostic, backticked, brief, closest};
use crate::ir::{Builtin, NodeId};
use crate::source::Span;
use crate::spelling::RESERVED_WORDS;

/// What to write instead of a name that other tools have.
fn habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "union" => "write `A | B`",
        "intersect" | "intersection" => "write `A & B`",
        "complement" => "write `~A`",
        "difference" => "write `A - B`",
        "concat" | "concatenate" => "write `A . B`",
        "star" | "kleene" => "write `A*`",
        "equiv" | "equivalent" | "equal" | "equals" => "write `A == B`",
        "accepts" | "matches" => "write `\"ab\" in A`",
        "epsilon" | "lambda" => "the empty word is `eps`",
        "Sigma" | "sigma" => "one symbol of the alphabet is `any`",
        "to_dfa" => "write `determinize(A)`",
        "to_regex" => "write `regex(A)`",
        "exit" | "quit" | "help" => "in the REPL, commands begin with a colon: `:help`, `:quit`",
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub(super) fn local(&self, name: &str) -> Option<NodeId> {
        self.locals.iter().find(|local| local.0 == name).map(|local| local.1)
    }

    pub(super) fn global(&mut self, name: &str, span: Span) -> Option<(DefinitionId, Meaning)> {
        let id = *self.scope.names.get(name)?;
        self.mentions.names.push((span, id));
        Some((id, self.compiler.definitions[id].meaning.clone()))
    }

    pub(super) fn value_named(&mut self, name: &str, span: Span) -> NodeId {
        if let Some(value) = self.local(name) {
            return value;
        }
        let usage = match (self.global(name, span), Builtin::named(name)) {
            (Some((_, Meaning::Value(value))), _) => return value,
            (Some((_, Meaning::Function(function))), _) => {
                format!("{name}({})", function.parameters.join(", "))
            }
            (None, Some(builtin)) => builtin.signature().usage.to_owned(),
            (None, None) => return self.undefined(name, span),
        };
        self.fail(
            Diagnostic::error(Code::FunctionAsValue, format!("{} is a function", backticked(name)))
                .at(span, "it needs arguments")
                .help(format!("call it: {}", backticked(&usage))),
        )
    }

    pub(super) fn undefined(&mut self, name: &str, span: Span) -> NodeId {
        if self.scope.doubtful {
            return NodeId::UNKNOWN;
        }
        let own = self
            .locals
            .iter()
            .map(|local| &*local.0)
            .chain(self.scope.names.keys().map(|name| &**name));
        let known =
            own.chain(Builtin::ALL.iter().map(|builtin| builtin.name())).chain(["true", "false"]);
        let near = closest(name, known.take_while(|_| self.unit.diagnostics.has_room()));
        let alphabet = self.scope.setting.alphabet.as_ref();
        let spells_word =
            alphabet.map_or(name.len() <= 2 && name.chars().all(char::is_lowercase), |alphabet| {
                name.chars().all(|c| alphabet.contains(&Symbol::Char(c))) && alphabet.len() < 26
            });
        let help = match (habit(name), near) {
            (Some(habit), _) => habit.to_owned(),
            _ if RESERVED_WORDS.contains(&name) => {
                format!("`{name}` is a keyword that begins a statement")
            }
            (None, Some(near)) if !spells_word => format!("did you mean {}?", backticked(near)),
            _ if spells_word => format!(
                "a word goes in quotes, like `\"{0}\"`, and a regex between slashes, like `/{0}*/`",
                brief(name)
            ),
            _ if alphabet.is_some_and(|all| all.contains(&Symbol::new(name))) => {
                format!("the word of that one symbol is `[{}]`", brief(name))
            }
            _ => format!(
                "define it before it is used, with `let {0} = …` or `dfa {0} {{ … }}`",
                brief(name)
            ),
        };
        self.fail(
            Diagnostic::error(Code::UndefinedName, format!("{} is not defined", backticked(name)))
                .at(span, "unknown name")
                .help(help),
        )
    }
}
