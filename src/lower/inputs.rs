//! `load`. Files are read while checking, since types and alphabets depend on them.

use super::symbols::{listed, shown};
use super::{Compiler, Lowerer};
use crate::automata::{
    DiagramKind, Emit, Limit, Machine, NamedAutomaton, Names, Origin, StateDiagram, SymbolSet,
};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::files::{cause, true_path};
use crate::formats::{self, FileContent, FileMessage, FormatError, ReadOptions};
use crate::ir::{Alphabet, Content, Given, NodeId, Shape, Type, Written};
use crate::source::{SourceId, Span};
use crate::spelling::printable;
use crate::syntax::ast::Atom;
use std::io::Read as _;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Spans are 32 bits wide, and a script takes many times its size to check.
const MAX_SCRIPT_BYTES: usize = 64 << 20;
fn of_remark(severity: Severity, file: &str, remark: FileMessage) -> Diagnostic {
    let line = remark.line.map(|line| format!(", line {line}")).unwrap_or_default();
    Diagnostic::new(severity, remark.code, format!("{}{line}: {}", printable(file), remark.message))
        .help(remark.help)
}

fn of_fault(file: &str, fault: FormatError) -> Diagnostic {
    match fault {
        FormatError::Refused(remark) => of_remark(Severity::Error, file, remark),
        FormatError::Limit(limit) => {
            let mut diagnostic = Diagnostic::limit(limit);
            diagnostic.message = format!("{}: {}", printable(file), diagnostic.message);
            diagnostic
        }
    }
}

pub fn unreadable(file: &str, error: &std::io::Error) -> Diagnostic {
    let severity = if error.kind() == std::io::ErrorKind::FileTooLarge {
        Severity::Limit
    } else {
        Severity::Error
    };
    Diagnostic::new(
        severity,
        Code::UnreadableFile,
        format!("cannot read {}: {}", printable(file), cause(error)),
    )
    .help("check the name; a path in a script starts from the script's own folder")
}

/// The text of a script, and any warning about its encoding.
pub fn read_script(
    name: &str,
    input: &mut dyn std::io::Read,
) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let mut bytes = Vec::new();
    input
        .take(MAX_SCRIPT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    if bytes.len() > MAX_SCRIPT_BYTES {
        return Err(of_fault(
            name,
            FormatError::Limit(Limit::Size("bytes in a script", MAX_SCRIPT_BYTES)),
        ));
    }
    let (text, remark) = formats::decode(&bytes).map_err(|fault| of_fault(name, fault))?;
    Ok((text, remark.map(|remark| of_remark(Severity::Warning, name, remark))))
}

impl Compiler {
    pub fn add_script(&mut self, path: &Path, text: String) -> SourceId {
        self.sources.add(
            &path.to_string_lossy(),
            path.parent().unwrap_or(Path::new("")).to_owned(),
            text,
        )
    }
}

impl Lowerer<'_> {
    /// The file that a script names, unless scripts may not touch files.
    pub(super) fn path(&mut self, file: &Atom) -> Option<PathBuf> {
        if self.compiler.files.sandboxed {
            self.report(
                Diagnostic::error(Code::Sandboxed, "a script cannot use files in the sandbox")
                    .at(file.span, "no `load`, `save` or `import`")
                    .help("run it without `--sandbox`, or write the definition out in the script"),
            );
            return None;
        }
        let path = self.compiler.sources.get(file.span.source).folder.join(&file.text);
        self.mentions.paths.push((file.span, path.clone()));
        Some(path)
    }

    pub(super) fn load(&mut self, file: &Atom) -> NodeId {
        self.path(file).map_or(NodeId::UNKNOWN, |path| self.load_file(&path, file.span))
    }

    /// Whether the script will write this file before it reads it.
    pub(super) fn awaits_saving(&mut self, path: &Path) -> bool {
        let awaits = !self.unit.unsaved.is_empty() && self.unit.unsaved.contains(&true_path(path));
        self.unit.reads_own_output |= awaits;
        awaits
    }

    /// `hw.tex#2` is the second picture in `hw.tex`, unless a file has that very name.
    pub fn load_file(&mut self, path: &Path, span: Span) -> NodeId {
        if self.awaits_saving(path) {
            return NodeId::UNKNOWN;
        }
        let name = path.to_string_lossy();
        let mut options = ReadOptions { commas: self.compiler.commas, ..ReadOptions::default() };
        let mut file = path.to_owned();
        let mut opened = self.compiler.files.open(path);
        if let (Err(_), Some((document, picture))) = (&opened, formats::split_picture_choice(path))
        {
            if self.awaits_saving(&document) {
                return NodeId::UNKNOWN;
            }
            opened = self.compiler.files.open(&document);
            options.picture = Some(picture);
            file = document;
        }
        let (mut true_path, mut input) = match opened {
            Ok(opened) => opened,
            Err(error) => return self.fail(unreadable(&name, &error).at(span, "wanted here")),
        };
        // Each picture of a file is a value of its own.
        if let Some(picture) = &options.picture {
            true_path.push(format!("#{picture}"));
        }
        let key = (true_path, self.scope.setting.alphabet.clone());
        if let Some(&known) = self.unit.loaded.get(&key) {
            return known;
        }
        let extension = file.extension().map(|extension| extension.to_string_lossy());
        let held = self.budget.hold(self.compiler.program.heap_bytes());
        let read = formats::read(extension.as_deref(), &mut input, &options, self.budget);
        drop(held);
        let value = match read {
            Err(fault) => self.fail(of_fault(&name, fault).at(span, "loaded here")),
            Ok(loaded) => {
                for remark in loaded.warnings {
                    self.report(
                        of_remark(Severity::Warning, &name, remark).at(span, "loaded here"),
                    );
                }
                self.loaded(loaded.content, path, &key.0, span)
            }
        };
        self.unit.loaded.insert(key, value);
        value
    }

    /// The alphabet in force, grown by what a file uses.
    pub(super) fn alphabet_for(&mut self, used: &SymbolSet, file: &str, span: Span) -> Alphabet {
        let mut alphabet = self.alphabet_here(|| used.clone());
        let strays = used.difference(&alphabet.symbols);
        if !strays.is_empty() {
            let message = format!(
                "{} uses {}, which the alphabet {} lacks",
                printable(file),
                listed(&strays),
                shown(&alphabet.symbols)
            );
            let help = "correct the file, or add the symbols to the alphabet";
            self.report(
                Diagnostic::warning(Code::AlphabetGrows, message)
                    .at(span, "its alphabet grows to hold them")
                    .help(help),
            );
            alphabet.symbols = Arc::new(alphabet.symbols.union(used));
        }
        alphabet
    }

    fn loaded(&mut self, read: FileContent, path: &Path, true_path: &Path, span: Span) -> NodeId {
        let name = path.to_string_lossy().into_owned();
        let used = match &read {
            FileContent::StateDiagram(graph) => graph.alphabet.clone(),
            FileContent::Grammar(grammar) => grammar.alphabet.clone(),
            FileContent::Regex(regex) => regex.symbols(),
            FileContent::Table { automaton, .. } | FileContent::Words(automaton) => {
                automaton.classes().alphabet().clone()
            }
            FileContent::Script(_) => SymbolSet::default(),
        };
        let alphabet = self.alphabet_for(&used, &name, span);
        let content = match read {
            FileContent::Script(text) => return self.last_definition(path, true_path, text, span),
            FileContent::StateDiagram(graph) => {
                let graph = StateDiagram { alphabet: (*alphabet.symbols).clone(), ..graph };
                return self.given_graph(name, graph, None, alphabet, span);
            }
            FileContent::Grammar(grammar) => {
                let alphabet_in_force = (*alphabet.symbols).clone();
                let graph = StateDiagram { alphabet: alphabet_in_force, ..grammar.to_diagram() };
                return self.given_graph(name, graph, None, alphabet, span);
            }
            FileContent::Regex(regex) => Content::Regex(regex),
            FileContent::Words(automaton) => Content::Words(automaton),
            FileContent::Table { automaton, names } => {
                match NamedAutomaton::new(automaton, Names::new(Origin::Listed(names)))
                    .widened(&alphabet.symbols, self.budget)
                {
                    Ok(diagram) => Content::NamedAutomaton(diagram),
                    Err(limit) => return self.give_up(limit, span),
                }
            }
        };
        self.given(Given { name, content, written: None }, alphabet, span)
    }

    pub(super) fn given_graph(
        &mut self,
        name: String,
        graph: StateDiagram,
        written: Option<Written>,
        mut alphabet: Alphabet,
        span: Span,
    ) -> NodeId {
        let content = if graph.kind == DiagramKind::Acceptor {
            NamedAutomaton::of_graph(Arc::new(graph), self.budget).map(Content::NamedAutomaton)
        } else {
            let on_edges =
                graph.edges.iter().flat_map(|edge| &edge.output).filter_map(|emit| match emit {
                    Emit::Symbol(symbol) => Some(symbol),
                    Emit::Same => None,
                });
            let outputs = on_edges
                .chain(graph.states.iter().flat_map(|state| &state.output))
                .cloned()
                .collect();
            alphabet.symbols = Arc::new(alphabet.symbols.union(&outputs));
            Machine::new(Arc::new(graph), self.budget)
                .map(|machine| Content::Machine(Arc::new(machine)))
        };
        match content {
            Ok(content) => self.given(Given { name, content, written }, alphabet, span),
            Err(limit) => self.give_up(limit, span),
        }
    }

    fn given(&mut self, given: Given, alphabet: Alphabet, span: Span) -> NodeId {
        let ty = match &given.content {
            Content::NamedAutomaton(diagram) => {
                Type::Language(if diagram.is_deterministic() { Shape::Dfa } else { Shape::Nfa })
            }
            Content::Machine(machine) => Type::Machine(machine.graph.kind),
            Content::Regex(_) => Type::Language(Shape::Regex),
            Content::Words(_) => Type::Language(Shape::Opaque),
        };
        let op = self.compiler.program.add_given(given);
        self.leaf(op, ty, alphabet, span)
    }
}
