//! Name resolution: what a name stands for, and what was meant if it stands for nothing.

use super::lowerer::{Local, Lowerer};
use super::scope::{DefinitionId, DefinitionKind};
use super::unit::ReferenceKind;
use crate::automata::{Symbol, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, brief, closest};
use crate::ir::{Builtin, NodeId};
use crate::source::Span;
use crate::spelling::RESERVED_WORDS;
use crate::spelling::lookalikes::{Sign, suggests};
use crate::syntax::ast::Atom;
use rustc_hash::FxHashMap;

/// Longer text is not cut up to see whether it is several names or words.
const MAX_JOINED_BYTES: usize = 64;

/// An alphabet this large has every letter, so a name that it spells is no sign of a word.
const LETTERS: usize = 26;

/// What to write instead of a name that other tools have.
fn habit(name: &str) -> Option<&'static str> {
    Some(match &*name.to_lowercase() {
        "union" => "write `A | B`",
        "intersect" | "intersection" => "write `A & B`",
        "product" => "the product of two DFAs is `A & B` or `A | B`",
        "complement" | "overline" | "bar" | "negate" | "compl" => "write `~A`",
        "difference" => "write `A - B`",
        "concat" | "concatenate" => "write `A . B`",
        "star" | "kleene" | "kleene_star" | "closure" => "write `A*`",
        "equiv" | "equivalent" | "equal" | "equals" | "same" | "is_equivalent" | "compare" => {
            "write `A == B`"
        }
        "accepts" | "accept" | "matches" | "match" | "fullmatch" | "accepts_input" | "member"
        | "test" | "simulate" => "write `\"ab\" in A`",
        "rejects" => "write `\"ab\" not in A`",
        "subset" => {
            "for the subset construction, write `determinize(N)`; for one language within another, `A <= B`"
        }
        "issubset" | "is_subset" | "subseteq" | "includes" => "write `A <= B`",
        "superset" | "issuperset" => "write `A >= B`",
        "isdisjoint" | "disjoint" => "write `empty(A & B)`",
        "power" | "pow" | "repeat" => "write `A^3` or `A{3}`",
        "plus" | "optional" => "write `A+` for one or more, and `A?` for at most one",
        "quotient" => "write `right_quotient(A, B)` or `left_quotient(A, B)`",
        "homomorphism" | "replace" => "write `substitute(L, \"a\", \"01\")`",
        "language" | "lang" => {
            "an automaton or regex stands for its language, so write just its name"
        }
        "runs" => "`runs` stands only in a quantifier: `exists r in runs(w): …`",
        "dfa" | "nfa" => {
            "an automaton is a block, like `dfa M { start p; accept p; p -> p : a }`; to make a \
             DFA of one, write `determinize(A)`, and for the NFA of a regex, `thompson(R)`"
        }
        "draw" | "plot" | "show" => {
            "write `save A to \"a.svg\"` for a picture, or `print A` for a table"
        }
        "save" => "write `save A to \"a.svg\"`",
        "range" => "write `for k in 1..5 { … }`",
        "exit" | "quit" | "help" => "in the REPL, commands begin with a colon: `:help`, `:quit`",
        _ => return None,
    })
}

/// The name here for one that other tools have.
fn synonym(name: &str) -> Option<&'static str> {
    Some(match name {
        _ if suggests(name, Sign::Epsilon) => "eps",
        _ if suggests(name, Sign::EmptySet) => "∅",
        _ if suggests(name, Sign::Sigma) => "any",
        "to_dfa" | "nfa_to_dfa" | "toDFA" | "powerset" | "subset_construction" => "determinize",
        "to_nfa" | "toNFA" => "thompson",
        "to_regex" | "toRegex" => "regex",
        "min" | "minify" => "minimize",
        "len" => "length",
        "rev" | "reversed" => "reverse",
        "is_empty" | "isempty" => "empty",
        "is_finite" | "isfinite" => "finite",
        "open" | "read" | "read_jflap" | "load_jflap" | "from_file" => "load",
        "moore" | "mealy_to_moore" => "to_moore",
        "mealy" | "moore_to_mealy" => "to_mealy",
        "grammar" => "to_grammar",
        "int" | "bin" | "binary" | "to_int" | "number" => "value",
        "num_states" | "state_count" | "count_states" | "nstates" => "states",
        "cardinality" | "card" => "size",
        "enumerate" | "generate" | "examples" | "list" => "words",
        "random" | "random_word" => "sample",
        "is_deterministic" | "is_dfa" => "deterministic",
        "is_minimal" => "minimal",
        "is_regular" => "regular",
        "is_universal" => "universal",
        "eliminate_epsilon" | "remove_eps" | "remove_lambda" | "epsilon_free" => "remove_epsilon",
        "startswith" | "begins_with" => "starts_with",
        "endswith" => "ends_with",
        "xor" | "symdiff" => "symmetric_difference",
        "substrings" => "factors",
        _ => return None,
    })
}

impl Lowerer<'_> {
    pub(super) fn local(&self, name: &str) -> Option<&Local> {
        self.locals.iter().rev().find(|local| local.name == name)
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.local(name).is_some() || self.scope.names.contains_key(name)
    }

    /// The value that a name has here, without counting this as a use of it.
    pub(super) fn value_of_name(&self, name: &str) -> Option<NodeId> {
        let global = || self.compiler.definition(*self.scope.names.get(name)?).value();
        self.local(name).map(|local| local.value).or_else(global)
    }

    pub(super) fn bind(&mut self, name: &Atom, value: NodeId) {
        self.refer(ReferenceKind::Parameter, name.span, name.span);
        self.locals.push(Local { name: name.text.clone(), value, definition: name.span });
    }

    /// What the script's own name stands for at `span`, with its id unless it is a local.
    pub(super) fn resolve(
        &mut self,
        name: &str,
        span: Span,
    ) -> Option<(Option<DefinitionId>, DefinitionKind)> {
        if let Some(&Local { value, definition, .. }) = self.local(name) {
            self.refer(ReferenceKind::Parameter, span, definition);
            return Some((None, DefinitionKind::Value(value)));
        }
        let id = *self.scope.names.get(name)?;
        self.uses.names.push((span, id));
        self.refer(ReferenceKind::Name, span, self.compiler.definition(id).name_span);
        Some((Some(id), self.compiler.definition(id).kind.clone()))
    }

    pub(super) fn value_named(&mut self, name: &str, span: Span) -> NodeId {
        let usage = match (self.resolve(name, span), Builtin::named(name)) {
            (Some((id, DefinitionKind::Value(value))), _) => {
                if let Some(origin) = id.map(|id| self.compiler.definition(id).name_span) {
                    self.compiler.program.add_alias(value, span, origin);
                }
                return value;
            }
            (Some((Some(id), _)), _) => self.compiler.definition(id).usage(),
            (_, Some(builtin)) => builtin.signature().usage.to_owned(),
            // `ᴿ` is a letter, so `Lᴿ` is read as one name.
            (_, None)
                if let Some(base) = name.strip_suffix('ᴿ').filter(|base| self.is_defined(base)) =>
            {
                let base =
                    self.value_named(base, Span { end: span.end - 'ᴿ'.len_utf8() as u32, ..span });
                return self.call_builtin(Builtin::Reverse, &[(base, span)], span);
            }
            (_, None) => return self.undefined(name, span),
        };
        self.fail(
            Diagnostic::error(Code::FunctionAsValue, format!("{} is a function", backticked(name)))
                .at(span, "it needs arguments")
                .help(format!("call it: {}", backticked(&usage))),
        )
    }

    /// The defined names that `name` is made of, if there are several: `L1L2`.
    fn joined_names<'n>(&self, name: &'n str) -> Option<Vec<&'n str>> {
        let mut parts = Vec::new();
        let mut rest = Some(name).filter(|name| name.len() <= MAX_JOINED_BYTES)?;
        while !rest.is_empty() {
            let end = (1..=rest.len())
                .rev()
                .find(|&end| rest.get(..end).is_some_and(|part| self.is_defined(part)))?;
            parts.push(&rest[..end]);
            rest = &rest[end..];
        }
        Some(parts)
    }

    fn spells_word(&self, name: &str) -> bool {
        match &self.scope.setting.alphabet {
            Some(alphabet) => alphabet.len() < LETTERS && self.declares(&word_of(name)),
            None => {
                name.chars().all(|c| matches!(c, 'a'..='c'))
                    || name.len() <= 2 && name.chars().all(char::is_lowercase)
            }
        }
    }

    /// Whether the text is like `(a|b)*abb`: words of symbols, and the operators of a regex.
    pub(super) fn is_bare_regex(&self, span: Span) -> bool {
        let text = self.text(span);
        let is_operator = |c| "|+*?() ".contains(c);
        let is_numeral = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let is_symbols = |word: &str| {
            is_numeral(word)
                || self.spells_word(word)
                    && !self.is_defined(word)
                    && !RESERVED_WORDS.contains(&word)
                    && Builtin::named(word).is_none()
        };
        let words = || text.split(is_operator).filter(|word| !word.is_empty());
        // Nobody multiplies by `01`, or by the sum `(0+1)`.
        let is_binary = || {
            let has_choice = text.replace(' ', "").contains("(0+1)");
            let has_leading_zero = words().any(|word| word.len() > 1 && word.starts_with('0'));
            text.contains('*') && (has_choice || has_leading_zero)
        };
        let may_be_arithmetic = || {
            words().all(is_numeral) && !text.contains('|') && !text.ends_with('*') && !is_binary()
        };
        text.len() <= MAX_JOINED_BYTES
            && !self.scope.is_incomplete
            && words().all(is_symbols)
            && !may_be_arithmetic()
    }

    pub(super) fn bare_regex(&mut self, span: Span) -> NodeId {
        let regex = format!("/{}/", self.text(span));
        self.fail(
            Diagnostic::error(Code::Syntax, "a regex goes between slashes")
                .at(span, "read as names and numbers")
                .propose("write", span, &regex),
        )
    }

    /// `error`, with text that would work in place of an undefined name, if there is any.
    fn with_replacement(&self, error: Diagnostic, name: &str, span: Span) -> Diagnostic {
        if let Some(meant) = synonym(name) {
            return error.propose("write", span, meant);
        } else if let Some(base) =
            name.strip_suffix(['\'', '′']).filter(|base| self.is_defined(base))
        {
            return error.propose("for the complement, write", span, &format!("~{base}"));
        } else if let Some(parts) = self.joined_names(name) {
            return error.propose("to concatenate, write", span, &parts.join(" . "));
        } else if self.spells_word(name) {
            let help = format!(
                "a word goes in quotes, like `\"{0}\"`, and a regex between slashes, like `/{0}*/`",
                brief(name)
            );
            return error.help(help).edit(span, format!("\"{name}\""));
        } else if self.declares(&[Symbol::new(name)]) {
            return error.propose("the word of that one symbol is", span, &format!("[{name}]"));
        }
        let locals = self.locals.iter().map(|local| &*local.name);
        let defined = locals.chain(self.scope.names.keys().map(String::as_str));
        let known = defined
            .chain(Builtin::ALL.iter().map(|builtin| builtin.name()))
            .chain(["true", "false"]);
        match closest(name, known.take_while(|_| self.unit.diagnostics.has_room())) {
            Some(near) => error.did_you_mean(near, span, near),
            None => error.help(format!(
                "define it before it is used, with `let {0} = …` or `dfa {0} {{ … }}`",
                brief(name)
            )),
        }
    }

    pub(super) fn undefined(&mut self, name: &str, span: Span) -> NodeId {
        if self.scope.is_incomplete {
            return NodeId::UNKNOWN;
        }
        let error =
            Diagnostic::error(Code::UndefinedName, format!("{} is not defined", backticked(name)))
                .at(span, "unknown name");
        let begins_statement =
            span.start == self.statement.start && span.source == self.statement.source;
        let keyword = closest(name, RESERVED_WORDS)
            .filter(|_| begins_statement && name.len() > 4 && synonym(name).is_none());
        let error = if let Some(habit) = habit(name) {
            error.help(habit)
        } else if RESERVED_WORDS.contains(&name) && synonym(name).is_none() {
            error.help(format!("`{name}` is a keyword that begins a statement"))
        } else if let Some(keyword) = keyword {
            error.did_you_mean(keyword, span, keyword)
        } else {
            self.with_replacement(error, name, span)
        };
        self.fail(error)
    }

    /// Reports a name that is a keyword, or that is twice among parameters or variables.
    pub(super) fn check_new_names(&mut self, names: &[Atom]) {
        let mut seen = FxHashMap::default();
        for name in names {
            if name.word().is_some_and(|word| RESERVED_WORDS.contains(&word)) {
                let message =
                    format!("{} is a keyword, and cannot name a value", backticked(&name.text));
                let help = match name.word() {
                    Some("any") if name.text != "any" => {
                        "to set the alphabet, write `alphabet {a, b}`"
                    }
                    _ => "choose another name; capitals make a name differ",
                };
                self.report(
                    Diagnostic::error(Code::ReservedName, message)
                        .at(name.span, "a keyword")
                        .help(help),
                );
            } else if let Some(first) = seen.insert(&name.text, name.span) {
                self.report_duplicate(&name.text, name.span, first);
            }
        }
    }

    pub(super) fn report_duplicate(&mut self, name: &str, again: Span, first: Span) {
        let message = format!("{} is defined twice", backticked(name));
        self.report(
            Diagnostic::error(Code::DuplicateName, message)
                .at(again, "defined again here")
                .at(first, "first defined here")
                .help("remove or rename one of them"),
        );
    }

    pub(super) fn check_unclaimed(&mut self, name: &str, span: Span) {
        if let Some(&earlier) = self.scope.names.get(name)
            && !self.unit.redefines
            && earlier >= self.unit.first_definition
        {
            self.report_duplicate(name, span, self.compiler.definition(earlier).name_span);
        }
    }
}
