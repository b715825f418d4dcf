//! Reads Mata's explicit NFAs, as a stream.

use crate::automata::Symbol;
use crate::diagnostic::Code;
use crate::formats::FileContent;
use crate::formats::context::ReadContext;
use crate::formats::edge_list::builder::EdgeListBuilder;
use crate::formats::edge_list::scan;
use crate::formats::input::quoting::unquote;
use crate::formats::input::stream::{InputStream, LONG_LINE, MAX_LINE};
use crate::formats::messages::{
    FileMessage, FormatError, echo, empty_symbol, no_start, several_automata,
};
use crate::spelling::lookalikes::{Sign, suggests};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

const HEADERS: [&str; 4] = ["@NFA-explicit", "@DFA-explicit", "@NFA", "@DFA"];

pub fn read(source: InputStream, context: &ReadContext) -> Result<FileContent, FormatError> {
    let mut reader = MataReader::default();
    source.each_block(context, |block| {
        reader.read_block(block, context)?;
        Ok(context.budget.check_size(0, reader.table.heap_bytes())?)
    })?;
    // The last line may have ended in a backslash.
    reader.read_block("\n", context)?;
    let MataReader { mut table, has_header, may_be_fado, alphabet, epsilons, .. } = reader;
    if !has_header {
        return Err(missing_header().into());
    }
    if table.starts.is_empty() && may_be_fado {
        return Err(fado().into());
    } else if table.starts.is_empty() {
        return Err(no_start("list the start states on a line like `%Initial q0`").into());
    }
    let mut meanings = Vec::new();
    for (id, (text, line)) in (0..).zip(table.labels.iter()) {
        let is_symbol = !epsilons.contains(&id);
        if is_symbol && text.is_empty() {
            return Err(empty_symbol().at(line).into());
        } else if is_symbol && alphabet.as_ref().is_some_and(|alphabet| !alphabet.contains(&id)) {
            let message = format!("the symbol {} is not in `%Alphabet-enum`", echo(text));
            context.warn(Code::UndeclaredSymbol, &message, "it was added", line);
        } else if is_symbol && alphabet.is_none() && suggests(text, Sign::Epsilon) {
            let message = format!("{} was read as a symbol, not as the empty word", echo(text));
            let help = "for edges that read nothing, name their symbol on an `%Epsilon` line";
            context.warn(Code::TypedEpsilon, &message, help, line);
        }
        meanings.push(is_symbol.then(|| Symbol::new(text)));
    }
    let numbering = table.number_states(context.budget)?;
    Ok(table.finish(numbering, &meanings, context.budget)?)
}

#[derive(Default)]
struct MataReader {
    table: EdgeListBuilder,
    line: usize,
    has_header: bool,
    /// The header is one that FAdo writes too.
    may_be_fado: bool,
    /// The lines so far of an entry that goes on after a backslash.
    continued: String,
    alphabet: Option<FxHashSet<u32>>,
    epsilons: FxHashSet<u32>,
}

impl MataReader {
    fn read_block(&mut self, block: &str, context: &ReadContext) -> Result<(), FormatError> {
        let mut at = 0;
        while at < block.len() {
            self.line += 1;
            if self.continued.is_empty()
                && let Some(next) = self.read_usual_line(block.as_bytes(), at)
            {
                at = next;
                continue;
            }
            let (line, next) = scan::line(block, at);
            at = next;
            let line = line.trim();
            if line.starts_with('#') {
                continue;
            }
            if let Some(opening) = line.strip_suffix('\\') {
                self.continued.extend([opening, " "]);
                if self.continued.len() > MAX_LINE {
                    return Err(LONG_LINE.into());
                }
            } else {
                let opening = std::mem::take(&mut self.continued);
                let entry = if opening.is_empty() { line } else { &(opening + line) };
                self.read_entry(MataTokens(entry), context).map_err(|error| error.at(self.line))?;
            }
        }
        Ok(())
    }

    /// Reads an edge between numbered states, on a short symbol that has come before.
    #[inline]
    fn read_usual_line(&mut self, bytes: &[u8], at: usize) -> Option<usize> {
        let prefix = self.table.names.prefix?.as_bytes().first();
        let state = |at: usize, end: u8| {
            let digits_at = match prefix {
                Some(letter) => (bytes.get(at)? == letter).then_some(at + 1)?,
                None => at,
            };
            let (key, after, next) = scan::number(bytes, digits_at)?;
            (after == end).then_some((key, next))
        };
        let (from, at) = state(at, b' ')?;
        let (packed, at) = scan::short_field(bytes, at, b' ')?;
        let (to, next) = state(at, b'\n')?;
        self.table.edges.add(from, self.table.labels.recall(packed)?, to);
        Some(next)
    }

    fn read_entry(
        &mut self,
        mut tokens: MataTokens,
        context: &ReadContext,
    ) -> Result<(), FileMessage> {
        let Some(first) = tokens.next()? else { return Ok(()) };
        match first {
            Cow::Borrowed(header) if header.starts_with('@') => {
                self.may_be_fado = matches!(header, "@DFA" | "@NFA");
                // FAdo lists the accepting states after it.
                if self.may_be_fado && tokens.next()?.is_some() {
                    return Err(fado());
                }
                self.read_header(header)
            }
            _ if !self.has_header => Err(missing_header()),
            Cow::Borrowed(key) if key.starts_with('%') => self.read_key(key, tokens, context),
            from => {
                let (Some(symbol), Some(to), None) =
                    (tokens.next()?, tokens.next()?, tokens.next()?)
                else {
                    let help = "write `source symbol target`, and quote what has spaces in it";
                    return Err(malformed("an edge must have three parts", help));
                };
                let label = self.table.labels.intern(&symbol, self.line);
                if let Cow::Borrowed(bare) = symbol {
                    self.table.labels.remember(bare, label);
                }
                let (from, to) = (self.table.names.key(&from), self.table.names.key(&to));
                self.table.edges.add(from, label, to);
                Ok(())
            }
        }
    }

    fn read_header(&mut self, header: &str) -> Result<(), FileMessage> {
        if std::mem::replace(&mut self.has_header, true) {
            Err(several_automata())
        } else if HEADERS.contains(&header) {
            Ok(())
        } else {
            let message = format!("the file holds an automaton of the kind {}", echo(header));
            let help = "only `@NFA-explicit`, with one symbol on each edge, can be read; for \
                        `@NFA-bits`, mintermize all the files together with Mata first";
            Err(FileMessage::new(Code::UnsupportedKind, message, help))
        }
    }

    fn read_key(
        &mut self,
        key: &str,
        mut values: MataTokens,
        context: &ReadContext,
    ) -> Result<(), FileMessage> {
        let table = &mut self.table;
        let states = match key {
            "%Initial" => &mut table.starts,
            "%Final" => &mut table.finals,
            "%States-enum" | "%States" => &mut table.listed,
            "%Alphabet-enum" | "%Alphabet" | "%Epsilon" => {
                let labels = match key {
                    "%Epsilon" => &mut self.epsilons,
                    _ => self.alphabet.get_or_insert_default(),
                };
                while let Some(symbol) = values.next()? {
                    labels.insert(table.labels.intern(&symbol, self.line));
                }
                return Ok(());
            }
            _ => {
                if !["%Alphabet-", "%States-", "%Name"].iter().any(|known| key.starts_with(known)) {
                    let message = format!("the key {} was ignored", echo(key));
                    let help = "`%Initial`, `%Final`, `%Epsilon` and the `-enum` keys are read";
                    context.warn(Code::UnknownKey, &message, help, self.line);
                }
                return Ok(());
            }
        };
        while let Some(value) = values.next()? {
            match value {
                Cow::Borrowed("|") => {}
                Cow::Borrowed(bare) if bare.starts_with(['!', '&', '(', '\\']) => {
                    let help = "list the states, with spaces between them";
                    return Err(malformed("a formula over states cannot be read", help));
                }
                name => states.push(table.names.key(&name)),
            }
        }
        Ok(())
    }
}

fn malformed(message: &str, help: &str) -> FileMessage {
    FileMessage::new(Code::MalformedMata, message, help)
}

fn fado() -> FileMessage {
    let help = "FAdo's files are not read; write the automaton as a `dfa` or `nfa` block";
    FileMessage::new(Code::UnsupportedKind, "the file is in FAdo's format", help)
}

fn missing_header() -> FileMessage {
    malformed("the header is missing", "a Mata file begins with `@NFA-explicit`")
}

/// What is left of an entry.
struct MataTokens<'a>(&'a str);

impl<'a> MataTokens<'a> {
    /// A token is borrowed exactly when it was not in quotes.
    fn next(&mut self) -> Result<Option<Cow<'a, str>>, FileMessage> {
        let rest = self.0.trim_start();
        let (token, rest) = match rest.as_bytes().first() {
            None | Some(b'#') => return Ok(None),
            Some(b'"') => {
                let unclosed = || malformed("a quote is not closed", "write `\\\"` for a quote");
                unquote(rest).map(|(text, rest)| (Cow::Owned(text), rest)).ok_or_else(unclosed)?
            }
            Some(_) => {
                let end = rest.find(char::is_whitespace).unwrap_or(rest.len());
                (Cow::Borrowed(&rest[..end]), &rest[end..])
            }
        };
        self.0 = rest;
        Ok(Some(token))
    }
}
