//! Loading. Files are read while checking, since types and alphabets depend on them.

use super::lowerer::Lowerer;
use super::scope::Scope;
use super::symbols::{listed, shown};
use crate::automata::{
    DiagramKind, Limit, Machine, NamedAutomaton, Names, Origin, StateDiagram, SymbolSet,
};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::formats::{self, FileContent, FileMessage, FormatError};
use crate::ir::{Alphabet, BlockLayout, Constant, ConstantValue, NodeId, Shape, Type};
use crate::source::Span;
use crate::spelling::printable;
use crate::store::unreadable;
use crate::syntax::ast::Atom;
use std::io::Read as _;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Spans are 32 bits wide, and a script takes many times its size to check.
const MAX_SCRIPT_BYTES: usize = 64 << 20;

fn of_message(severity: Severity, file: &str, message: FileMessage) -> Diagnostic {
    let line = message.line.map(|line| format!(", line {line}")).unwrap_or_default();
    Diagnostic::new(
        severity,
        message.code,
        format!("{}{line}: {}", printable(file), message.message),
    )
    .help(message.help)
}

fn of_error(file: &str, error: FormatError) -> Diagnostic {
    match error {
        FormatError::Refused(message) => of_message(Severity::Error, file, message),
        FormatError::Limit(limit) => {
            let mut diagnostic = Diagnostic::limit(limit);
            diagnostic.message = format!("{}: {}", printable(file), diagnostic.message);
            diagnostic
        }
    }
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
        return Err(of_error(
            name,
            FormatError::Limit(Limit::Size("bytes in a script", MAX_SCRIPT_BYTES)),
        ));
    }
    let (text, message) =
        formats::decode_as_written(&bytes).map_err(|error| of_error(name, error))?;
    Ok((text, message.map(|message| of_message(Severity::Warning, name, message))))
}

impl Lowerer<'_> {
    /// The file that a script names, unless scripts may not touch files.
    pub(super) fn path(&mut self, file: &Atom) -> Option<PathBuf> {
        if self.compiler.options.sandboxed {
            self.report(
                Diagnostic::error(Code::Sandboxed, "a script cannot use files in the sandbox")
                    .at(file.span, "no `load`, `save` or `import`")
                    .help("run it without `--sandbox`, or write the definition out in the script"),
            );
            return None;
        }
        let path = self.compiler.sources.get(file.span.source).folder.join(&file.text);
        self.uses.paths.push((file.span, path.clone()));
        Some(path)
    }

    pub(super) fn load(&mut self, file: &Atom) -> NodeId {
        self.path(file).map_or(NodeId::UNKNOWN, |path| self.load_file(&path, file.span))
    }

    /// Whether the script will write this file before it reads it.
    pub(super) fn awaits_saving(&mut self, path: &Path) -> bool {
        let awaits = !self.unit.unsaved.is_empty()
            && self.unit.unsaved.contains(&self.compiler.files.true_path(path));
        self.unit.reads_own_output |= awaits;
        awaits
    }

    /// `hw.tex#2` is the second picture in `hw.tex`, unless a file has that very name.
    pub fn load_file(&mut self, path: &Path, span: Span) -> NodeId {
        if self.awaits_saving(path) {
            return NodeId::UNKNOWN;
        }
        let name = path.to_string_lossy();
        let mut options = self.compiler.options.reading.clone();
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
            Err(error) => self.fail(of_error(&name, error).at(span, "loaded here")),
            Ok(loaded) => {
                for message in loaded.warnings {
                    self.report(
                        of_message(Severity::Warning, &name, message).at(span, "loaded here"),
                    );
                }
                // What a regex means depends on the notation too, so it is not kept.
                if matches!(loaded.content, FileContent::RegexLiteral(_)) {
                    return self.loaded(loaded.content, path, &key.0, span);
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
            FileContent::StateDiagram(diagram) => diagram.alphabet.clone(),
            FileContent::Grammar(grammar) => grammar.alphabet.clone(),
            FileContent::Regex(regex) => regex.symbols(),
            FileContent::Table { automaton, .. } | FileContent::Words(automaton) => {
                automaton.classes().alphabet().clone()
            }
            FileContent::Script(_) | FileContent::RegexLiteral(_) => SymbolSet::default(),
        };
        let alphabet = self.alphabet_for(&used, &name, span);
        let value = match read {
            FileContent::Script(text) => return self.last_definition(path, true_path, text, span),
            FileContent::RegexLiteral(text) => return self.loaded_regex(path, text, span),
            FileContent::StateDiagram(diagram) => {
                let diagram = StateDiagram { alphabet: (*alphabet.symbols).clone(), ..diagram };
                return self.diagram_constant(name, diagram, None, alphabet, span);
            }
            FileContent::Grammar(mut grammar) => {
                grammar.alphabet = (*alphabet.symbols).clone();
                ConstantValue::Grammar(Arc::new(grammar))
            }
            FileContent::Regex(regex) => ConstantValue::Regex(regex),
            FileContent::Words(automaton) => ConstantValue::Words(automaton),
            FileContent::Table { automaton, names } => {
                let named = NamedAutomaton::new(automaton, Names::new(Origin::Listed(names)));
                match named.widened(&alphabet.symbols, self.budget) {
                    Ok(wide) => ConstantValue::Automaton(wide),
                    Err(limit) => return self.give_up(limit, span),
                }
            }
        };
        self.constant(
            Constant { name, is_file: true, value, layout: None, bodies: Vec::new() },
            alphabet,
            span,
        )
    }

    /// The regex of a file has the setting of the script that loads it, but none of its names.
    fn loaded_regex(&mut self, path: &Path, text: String, span: Span) -> NodeId {
        // The slashes may not be in the file, so no fix may be applied to it by these places.
        let name = format!("<{}>", path.display());
        let source = self.compiler.add_script(Path::new(&name), text.clone());
        let whole = self.compiler.sources.whole(source);
        let mut scope = Scope::new(self.scope.setting.clone());
        let value = self.inner(&mut scope).regex(&text, whole);
        self.sites.push((value, span));
        value
    }

    /// The node for a block, which has a `layout`, or for a drawing in a file.
    pub(super) fn diagram_constant(
        &mut self,
        name: String,
        diagram: StateDiagram,
        layout: Option<BlockLayout>,
        mut alphabet: Alphabet,
        span: Span,
    ) -> NodeId {
        let value = if diagram.kind == DiagramKind::Acceptor {
            NamedAutomaton::of_diagram(Arc::new(diagram), self.budget).map(ConstantValue::Automaton)
        } else {
            alphabet.symbols = Arc::new(alphabet.symbols.union(&diagram.output_symbols()));
            Machine::new(Arc::new(diagram), self.budget)
                .map(|machine| ConstantValue::Machine(Arc::new(machine)))
        };
        match value {
            Ok(value) => self.constant(
                Constant { name, is_file: layout.is_none(), value, layout, bodies: Vec::new() },
                alphabet,
                span,
            ),
            Err(limit) => self.give_up(limit, span),
        }
    }

    pub(super) fn constant(
        &mut self,
        constant: Constant,
        alphabet: Alphabet,
        span: Span,
    ) -> NodeId {
        let ty = match &constant.value {
            ConstantValue::Automaton(automaton) if automaton.is_deterministic() => {
                Type::Language(Shape::Dfa)
            }
            ConstantValue::Automaton(_) => Type::Language(Shape::Nfa),
            ConstantValue::Machine(machine) => Type::Machine(machine.diagram.kind),
            ConstantValue::Grammar(_) => Type::Language(Shape::Grammar),
            ConstantValue::Regex(_) => Type::Language(Shape::Regex),
            ConstantValue::Words(_) => Type::Language(Shape::Opaque),
        };
        let op = self.compiler.program.add_constant(constant);
        self.leaf(op, ty, alphabet, span)
    }
}
