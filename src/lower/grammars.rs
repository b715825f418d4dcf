//! `grammar` blocks.

use super::lowerer::Lowerer;
use super::symbols::outside_alphabet;
use super::unit::{Doubt, ReferenceKind};

use crate::automata::grammar::{Grammar, GrammarSymbol, NotLinear};
use crate::automata::{Limit, Symbol, SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Constant, ConstantValue, NodeId};
use crate::source::Span;
use crate::spelling::lookalikes::{Sign, may_mean, suggests};
use crate::syntax::ast::{Atom, Quoting, Rule};
use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use indexmap::IndexMap;
use std::sync::Arc;

struct Variables<'a> {
    /// Each variable, with the place of its first rule.
    places: IndexMap<&'a str, Span>,
    /// Finds the leftmost of them in a text, and there the longest.
    finder: AhoCorasick,
}

const LINEAR_FORMS: &str = "a regular grammar has rules like `A -> abB` and `A -> ab`, or else \
                            like `A -> Bab` and `A -> ab`";

impl Lowerer<'_> {
    /// Cuts an unquoted piece of a right side into variables, longest first, and symbols.
    fn cut_name(&mut self, atom: &Atom, variables: &Variables, body: &mut Vec<GrammarSymbol>) {
        let is_as_written = self.text(atom.span) == atom.text;
        let mut mentions = variables.finder.find_iter(&atom.text).peekable();
        let mut start = 0;
        while let Some(first) = atom.text[start..].chars().next() {
            let found = mentions.next_if(|mention| mention.start() == start);
            let end = found.map_or(start + first.len_utf8(), |mention| mention.end());
            let site = if is_as_written { atom.span.part(&(start..end)) } else { atom.span };
            start = end;
            if let Some(index) = found.map(|mention| mention.pattern().as_usize()) {
                self.refer(ReferenceKind::State, site, variables.places[index]);
                body.push(GrammarSymbol::Variable(index));
            } else if !matches!(first, 'ε' | 'ϵ' | 'λ') {
                self.terminal(Symbol::Char(first), site, body);
                if first.is_uppercase() && self.scope.setting.alphabet.is_none() {
                    let message = format!("`{first}` has no rule, so it is read as a symbol");
                    self.report(
                        Diagnostic::warning(Code::LikelyVariable, message)
                            .at(site, "a symbol, not a variable")
                            .help(format!(
                                "give it a rule like `{first} -> a`, or write `'{first}'` for the \
                             symbol"
                            )),
                    );
                }
            }
        }
    }

    fn terminal(&mut self, symbol: Symbol, span: Span, body: &mut Vec<GrammarSymbol>) {
        self.check_in_force(&SymbolSet::single(symbol.clone()), span);
        body.push(GrammarSymbol::Terminal(symbol));
    }

    /// Reports a right side like `e` that the alphabet lacks, and says whether it is one.
    fn refuse_spelt_epsilon(&mut self, atom: &Atom) -> bool {
        let Some(alphabet) = &self.scope.setting.alphabet else { return false };
        let strays = SymbolSet::from_iter(word_of(&atom.text)).difference(alphabet);
        if strays.is_empty() || !may_mean(&atom.text, Sign::Epsilon) {
            return false;
        }
        let error = outside_alphabet(&strays, alphabet, atom.span);
        let doubt = Doubt::new(atom.span, "eps", "the empty word");
        self.record_doubt(&doubt);
        self.report(doubt.advise(error));
        true
    }

    fn body(&mut self, atoms: &[Atom], variables: &Variables) -> Vec<GrammarSymbol> {
        let mut body = Vec::new();
        for atom in atoms {
            let is_variable =
                atom.quoting == Quoting::Name && variables.places.contains_key(&*atom.text);
            let has_variable = variables.finder.is_match(&atom.text);
            let is_declared = !atom.text.is_empty() && self.declares(&[Symbol::new(&atom.text)]);
            match atom.quoting {
                _ if is_variable => self.cut_name(atom, variables, &mut body),
                Quoting::Double => {
                    for symbol in self.quoted_word(atom) {
                        self.terminal(symbol, atom.span, &mut body);
                    }
                }
                _ if atom.word() == Some("eps") => {}
                _ if is_declared || atom.quoting == Quoting::Single => {
                    if let Some(symbol) = self.symbol(atom) {
                        self.terminal(symbol, atom.span, &mut body);
                    }
                }
                _ if suggests(&atom.text, Sign::Epsilon) => {}
                _ if atoms.len() == 1 && !has_variable && self.refuse_spelt_epsilon(atom) => {}
                _ => self.cut_name(atom, variables, &mut body),
            }
        }
        body
    }

    /// Warns of a right side like `e` that may be meant as ε. Each of `bodies` has its rule.
    fn doubt_epsilon_bodies(&mut self, bodies: &[&[Atom]], rules: &[(usize, Vec<GrammarSymbol>)]) {
        let is_terminal = |symbol: &GrammarSymbol| matches!(symbol, GrammarSymbol::Terminal(_));
        let mut suspects = Vec::new();
        let mut others = Vec::new();
        for (atoms, (_, body)) in bodies.iter().zip(rules) {
            match atoms {
                [atom]
                    if atom.quoting == Quoting::Name
                        && !body.is_empty()
                        && body.iter().all(is_terminal)
                        && may_mean(&atom.text, Sign::Epsilon) =>
                {
                    suspects.push(atom)
                }
                _ => others.extend(body.iter().filter_map(|symbol| match symbol {
                    GrammarSymbol::Terminal(terminal) => Some(terminal.clone()),
                    GrammarSymbol::Variable(_) => None,
                })),
            }
        }
        let others = SymbolSet::from_iter(others);
        for atom in suspects {
            self.doubt_epsilon_label(atom, &others, true);
        }
    }

    fn not_linear(&mut self, reason: NotLinear, places: &[Span]) -> NodeId {
        let error = |rule: usize, why: &str| {
            let message = format!(
                "{} is not linear on one side: it has {why}",
                backticked(self.text(places[rule]))
            );
            Diagnostic::error(Code::NotLinear, message).at(places[rule], why)
        };
        let error = match reason {
            NotLinear::SeveralVariables(rule) => error(rule, "more than one variable"),
            NotLinear::VariableInside(rule) => error(rule, "symbols on both sides of its variable"),
            NotLinear::Mixed { right, left } => {
                let message = "the grammar is neither right-linear nor left-linear: it has rules \
                               of both kinds";
                let mut labels = [
                    (places[right], "the variable comes last"),
                    (places[left], "the variable comes first"),
                ];
                labels.sort_by_key(|(span, _)| std::cmp::Reverse(*span));
                labels
                    .into_iter()
                    .fold(Diagnostic::error(Code::NotLinear, message), |error, (span, text)| {
                        error.at(span, text)
                    })
            }
        };
        self.fail(error.help(LINEAR_FORMS))
    }

    fn warn_of_unused_variables(
        &mut self,
        variables: &Variables,
        rules: &[(usize, Vec<GrammarSymbol>)],
    ) {
        let mut successors = vec![Vec::new(); variables.places.len()];
        for (head, body) in rules {
            for symbol in body {
                if let GrammarSymbol::Variable(next) = symbol {
                    successors[*head].push(*next);
                }
            }
        }
        let mut is_reached = vec![false; variables.places.len()];
        let mut pending = vec![0];
        while let Some(variable) = pending.pop() {
            is_reached[variable] = true;
            pending.append(&mut successors[variable]);
        }
        let lost = is_reached.iter().position(|&is_reached| !is_reached);
        if let Some((name, &span)) = lost.and_then(|index| variables.places.get_index(index)) {
            self.report(
                Diagnostic::warning(Code::UnreachableState, format!("no derivation reaches {}", backticked(name)))
                    .at(span, "never reached from the start")
                    .help("the first left side is the start: put its rule first, or remove what is not needed"),
            );
        }
    }

    pub(super) fn grammar(&mut self, name: &Atom, lines: &[Option<Rule>]) -> NodeId {
        if lines.iter().any(Option::is_none) {
            return NodeId::UNKNOWN;
        }
        if !matches!(lines.first(), Some(Some(Rule { head: Some(_), .. }))) {
            let message = format!("{} has no start variable", backticked(&name.text));
            let error = Diagnostic::error(Code::NoStartState, message);
            return self.fail(
                error
                    .at(name.span, "where does a derivation begin?")
                    .help("begin with a rule like `S -> aS | b`"),
            );
        }
        let mut places = IndexMap::new();
        for head in lines.iter().flatten().filter_map(|rule| rule.head.as_ref()) {
            let definition = *places.entry(&*head.text).or_insert(head.span);
            self.refer(ReferenceKind::State, head.span, definition);
        }
        // A long name that nearly matches is read again from each short one in it.
        let longest = places.keys().map(|name| name.len()).max().unwrap_or(0);
        let finder = self
            .budget
            .tick(self.statement.range().len().saturating_mul(1 + longest / 8))
            .and_then(|()| {
                let mut builder = AhoCorasick::builder();
                builder
                    .match_kind(MatchKind::LeftmostLongest)
                    .kind(Some(AhoCorasickKind::NoncontiguousNFA));
                builder.build(places.keys()).map_err(|_| Limit::Steps)
            });
        let variables = match finder {
            Ok(finder) => Variables { places, finder },
            Err(limit) => return self.give_up(limit, name.span),
        };
        let mut rules = Vec::new();
        let mut places = Vec::new();
        let mut head = 0;
        for rule in lines.iter().flatten() {
            head = rule
                .head
                .as_ref()
                .and_then(|name| variables.places.get_index_of(&*name.text))
                .unwrap_or(head);
            for atoms in &rule.bodies {
                rules.push((head, self.body(atoms, &variables)));
                places.push(atoms[0].span.to(atoms[atoms.len() - 1].span));
            }
        }
        if self.scope.setting.alphabet.is_none() {
            let bodies = lines.iter().flatten().flat_map(|rule| &rule.bodies).map(Vec::as_slice);
            self.doubt_epsilon_bodies(&Vec::from_iter(bodies), &rules);
        }
        let mut grammar = match Grammar::new(
            variables.places.keys().map(|&name| name.to_owned()).collect(),
            &rules,
        ) {
            Ok(grammar) => grammar,
            Err(reason) => return self.not_linear(reason, &places),
        };
        self.warn_of_unused_variables(&variables, &rules);
        let alphabet = self.alphabet_here(|| grammar.alphabet.clone());
        grammar.alphabet = grammar.alphabet.union(&alphabet.symbols);
        let value = ConstantValue::Grammar(Arc::new(grammar));
        let constant = Constant {
            name: name.text.clone(),
            is_file: false,
            value,
            layout: None,
            bodies: places,
        };
        self.constant(constant, alphabet, self.statement.to(name.span))
    }
}
