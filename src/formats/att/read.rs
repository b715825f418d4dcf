//! Reads AT&T text, as a stream. All that follows an arc's two states is its label here, and is
//! taken apart only at the end.

use super::symbols::{self, OPENFST_EPSILON};
use crate::automata::{
    DiagramKind, Edge, Emit, Label, State, StateDiagram, StateId, Symbol, weighted,
};
use crate::diagnostic::Code;
use crate::formats::FileContent;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::DiagramBuilder;
use crate::formats::edge_list::builder::EdgeListBuilder;
use crate::formats::edge_list::interner::LabelTable;
use crate::formats::edge_list::scan;
use crate::formats::edge_list::states::{StateKey, StateNumbering};
use crate::formats::input::encoding::with_plain_spaces;
use crate::formats::input::stream::InputStream;
use crate::formats::messages::{FileMessage, FormatError, echo, several_automata};
use crate::spelling::lookalikes::{Sign, suggests};

const BLANKS: [char; 2] = ['\t', ' '];

pub fn read(source: InputStream, context: &ReadContext) -> Result<FileContent, FormatError> {
    let mut reader = AttReader::default();
    reader.table.names.prefix = Some("");
    source.each_block(context, |block| {
        reader.read_block(block, context)?;
        Ok(context.budget.check_size(0, reader.table.heap_bytes())?)
    })?;
    let mut table = reader.table;
    if table.starts.is_empty() {
        let help = "it stands for the empty language";
        context.warn_once(Code::EmptyFile, "the file has no states", help, None);
        table.starts.push(0);
    }
    let numbering = table.number_states(context.budget)?;
    if table.starts != [0] && numbering.has_zero() {
        warn_of_other_start(&table, context);
    }
    let all_accept = || !table.accepting(&numbering).contains(&false);
    let arcs = arcs(&table.labels, all_accept, context)?;
    warn_of_other_epsilons(&arcs, context);
    if let Some(arc) = arcs.iter().find(|arc| arc.input != arc.output) {
        return mealy(table, numbering, &arcs, arc.line, context).map(FileContent::StateDiagram);
    }
    let meanings: Vec<_> = arcs.into_iter().map(|arc| arc.input).collect();
    Ok(table.finish(numbering, &meanings, context.budget)?)
}

#[derive(Default)]
struct AttReader {
    table: EdgeListBuilder,
    line: usize,
}

impl AttReader {
    fn read_block(&mut self, block: &str, context: &ReadContext) -> Result<(), FileMessage> {
        let mut at = 0;
        while at < block.len() {
            self.line += 1;
            if !self.table.starts.is_empty()
                && let Some(next) = self.read_usual_line(block.as_bytes(), at)
            {
                at = next;
            } else {
                let (line, next) = scan::line(block, at);
                self.read_any_line(line, context).map_err(|error| error.at(self.line))?;
                at = next;
            }
        }
        Ok(())
    }

    /// Reads a line of small numbers and a short label that has come before.
    #[inline]
    fn read_usual_line(&mut self, bytes: &[u8], at: usize) -> Option<usize> {
        let (from, separator, at) = scan::number(bytes, at)?;
        if separator == b'\n' {
            self.table.finals.push(from);
            return Some(at);
        }
        let (to, second_separator, at) = scan::number(bytes, at)?;
        if separator != second_separator || !matches!(separator, b'\t' | b' ') {
            return None;
        }
        let (packed, next) = scan::short_field(bytes, at, b'\n')?;
        self.table.edges.add(from, self.table.labels.recall(packed)?, to);
        Some(next)
    }

    fn read_any_line(&mut self, line: &str, context: &ReadContext) -> Result<(), FileMessage> {
        // Between tabs, a no-break space is a symbol.
        let line = if line.contains('\t') { line.into() } else { with_plain_spaces(line) };
        let (first, rest) = split_field(line.trim_start());
        if first.is_empty() || first.starts_with('#') {
            return Ok(());
        }
        let from = self.state(first)?;
        if self.table.starts.is_empty() {
            self.table.starts.push(from);
        }
        let (second, label) = split_field(rest.trim_start());
        if !second.contains('.') && has_empty_label(&rest.trim_start()[second.len()..]) {
            let help = "for an edge that reads nothing, write `@0@` or `<eps>`";
            return Err(FileMessage::new(Code::MalformedAtt, "an arc has an empty label", help));
        }
        if !label.is_empty() {
            let to = self.state(second)?;
            let id = self.table.labels.intern(label, self.line);
            self.table.edges.add(from, id, to);
            // Whether a leading space is a symbol depends on the separator before it.
            if !label.starts_with(' ') {
                self.table.labels.remember(label, id);
            }
        } else if second.is_empty() || !is_barred(second, self.line, context)? {
            self.table.finals.push(from);
        } else {
            self.table.listed.push(from);
        }
        Ok(())
    }

    fn state(&mut self, field: &str) -> Result<StateKey, FileMessage> {
        if field == "--" {
            return Err(several_automata());
        }
        if field.is_empty() || !field.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed(format!("expected a state's number, found {}", echo(field))));
        }
        let digits = field.trim_start_matches('0');
        Ok(self.table.names.key(if digits.is_empty() { "0" } else { digits }))
    }
}

/// Whether two tabs in the `columns` after an arc's states enclose a label, and do not just align
/// the next one. They do if nothing follows them, or if a weight stands where a symbol should.
fn has_empty_label(columns: &str) -> bool {
    let is_weight = |field: &str| field.contains('.') && field.parse::<f64>().is_ok();
    let mut filled = columns.split('\t').filter(|field| !field.is_empty()).peekable();
    columns.contains("\t\t")
        && (filled.peek().is_none() || columns.starts_with("\t\t") && filled.take(2).any(is_weight))
}

/// After a tab, a space may be the next field; after a space, it is only more separation.
fn split_field(text: &str) -> (&str, &str) {
    let (field, rest) = text.split_at(text.find(BLANKS).unwrap_or(text.len()));
    let after_tabs = rest.starts_with('\t').then(|| rest.trim_start_matches('\t'));
    (field, after_tabs.unwrap_or_else(|| rest.trim_start_matches(BLANKS)))
}

fn malformed(message: String) -> FileMessage {
    let help = "a line is `source target input output`, or the number of an accepting state";
    FileMessage::new(Code::MalformedAtt, message, help)
}

/// Whether a weight is infinite, by which OpenFst means that the state does not accept.
fn is_barred(field: &str, line: usize, context: &ReadContext) -> Result<bool, FileMessage> {
    let weight: f64 = (field.parse())
        .map_err(|_| malformed(format!("expected a weight, found {}", echo(field))).at(line))?;
    if weight != 0.0 && weight != f64::INFINITY {
        context.warn_of_weights(Some(line));
    }
    Ok(weight == f64::INFINITY)
}

/// Only OpenFst is known to write a first line that is not about state 0, and `<eps>` is its mark.
fn warn_of_other_start(table: &EdgeListBuilder, context: &ReadContext) {
    if !table.labels.iter().any(|(label, _)| label.contains(OPENFST_EPSILON)) {
        let message = "the state on the first line was taken as the start, as OpenFst does";
        let help = "foma would take state 0; if that is meant, put one of its lines first";
        context.warn_once(Code::GuessedStart, message, help, None);
    }
}

/// What a label reads and writes; `None` is ε.
struct ArcLabel {
    input: Option<Symbol>,
    output: Option<Symbol>,
    line: usize,
}

fn columns(label: &str) -> Vec<&str> {
    if !label.contains('\t') && label != " " {
        return label.split(' ').filter(|column| !column.is_empty()).take(4).collect();
    }
    let trimmed = label.split('\t').map(|text| if text == " " { text } else { text.trim_ascii() });
    trimmed.filter(|column| !column.is_empty()).take(4).collect()
}

fn arcs(
    labels: &LabelTable,
    all_accept: impl Fn() -> bool,
    context: &ReadContext,
) -> Result<Vec<ArcLabel>, FileMessage> {
    // OpenFst prints acceptors with one symbol and perhaps a weight, which looks like an output.
    let is_number = |column: &str| column.parse::<f64>().is_ok();
    let all = || labels.iter().map(|(label, _)| columns(label));
    let may_be_weighted = all().all(|row| row.len() == 1 || (row.len() == 2 && is_number(row[1])));
    let mut has_one_symbol = may_be_weighted
        && all().any(|row| row.len() == 1 || (row[1].contains('.') && row[0] != row[1]));
    if may_be_weighted && !has_one_symbol && all().any(|row| row[0] != row[1]) {
        if all_accept() {
            let message =
                "the fourth column was read as a Mealy machine's output, but may be a weight";
            let help = "write weights with a decimal point, or put a weight of 0 after each output";
            context.warn_once(Code::IgnoredWeights, message, help, None);
        } else {
            has_one_symbol = all().any(|row| !is_number(row[0]));
        }
    }
    let arc = |(label, line)| {
        let (input, output, weight) = match columns(label)[..] {
            [symbol] => (symbol, symbol, None),
            [symbol, weight] if has_one_symbol => (symbol, symbol, Some(weight)),
            [input, output] => (input, output, None),
            [input, output, weight] => (input, output, Some(weight)),
            _ => return Err(malformed("an arc has three to five columns".into()).at(line)),
        };
        if weight.map_or(Ok(false), |weight| is_barred(weight, line, context))? {
            return Err(malformed("an arc has an infinite weight".into()).at(line));
        }
        let parse = |column| symbols::parse(column).map_err(|error| error.at(line));
        Ok(ArcLabel { input: parse(input)?, output: parse(output)?, line })
    };
    labels.iter().map(arc).collect()
}

/// With no symbol table OpenFst prints numbers, and its 0 is ε. Bits are too common to doubt.
fn warn_of_other_epsilons(arcs: &[ArcLabel], context: &ReadContext) {
    let texts = || arcs.iter().map(|arc| (arc.input.as_ref().map(Symbol::to_string), arc.line));
    let numbers = || texts().map(|(text, _)| text.and_then(|text| text.parse::<u32>().ok()));
    let is_numbered = numbers().all(|number| number.is_some()) && numbers().any(|n| n > Some(1));
    for (text, line) in texts().filter_map(|(text, line)| Some((text?, line))) {
        if is_numbered && text == "0" {
            let message = "`0` was read as a symbol, though in OpenFst's numbering it is ε";
            let help = "if the labels are OpenFst's numbers, give `fstprint` the symbol tables";
            context.warn_once(Code::NumberedSymbols, message, help, Some(line));
        } else if suggests(&text, Sign::Epsilon) {
            let message = format!("{} was read as a symbol, not as the empty word", echo(&text));
            let help = "for an edge that reads nothing, write `@0@` or `<eps>`";
            context.warn(Code::TypedEpsilon, &message, help, line);
        }
    }
}

/// A transducer is a Mealy machine if it is deterministic and every state accepts.
fn mealy(
    table: EdgeListBuilder,
    numbering: StateNumbering,
    arcs: &[ArcLabel],
    line: usize,
    context: &ReadContext,
) -> Result<StateDiagram, FormatError> {
    let refusal = |why: &str| {
        let message = format!("the file holds a transducer that is no Mealy machine: {why}");
        let help = "keep one side of it, with foma's `upper-side net` or with `fstproject`";
        FormatError::from(FileMessage::new(Code::UnsupportedKind, message, help).at(line))
    };
    if table.accepting(&numbering).contains(&false) {
        return Err(refusal("not all of its states accept"));
    }
    let sizes = [(numbering.len(), size_of::<State>()), (table.edges.len(), size_of::<Edge>())];
    context.budget.check_size(0, weighted(sizes))?;
    let edges: Vec<_> = (table.edges.edges())
        .map(|(from, label, to)| (numbering.id(from), &arcs[label as usize], numbering.id(to)))
        .collect();
    let count = numbering.len();
    let start = numbering.id(table.starts[0]);
    let names = table.names.list(numbering);
    let states = StateId::range(count).map(|state| State::named(names.name(state))).collect();
    let mut builder = DiagramBuilder::new(DiagramKind::Mealy, states, context)?;
    builder.diagram.starts.push(start);
    for (from, arc, to) in edges {
        let label = Label::reading(arc.input.iter().cloned().collect());
        let output = arc.output.iter().cloned().map(Emit::Symbol).collect();
        builder.add_edge(Edge { from, to, label, output }, None)?;
    }
    builder.finish().map_err(|error| match error {
        FormatError::Refused(_) => refusal("its input does not determine its path"),
        limit => limit,
    })
}
