//! Hands a file to the reader of its format, and an automaton to a writer.

use super::content::{FileContent, ParsedFile};
use super::format::Format;
use super::input::stream::InputStream;
use super::messages::{FileMessage, FileWarnings, FormatError};
use super::options::ReadOptions;
use super::{att, mata};
use super::{csv, detect, dot, jflap, json, regex, tikz, word_list};
use crate::automata::{Budget, StateDiagram};
use crate::diagnostic::Code;
use crate::spelling::block;
use std::io::Read;

type TextReader<'a> = &'a dyn Fn(&str, &mut FileWarnings) -> Result<FileContent, FormatError>;
type DiagramReader =
    fn(&str, &ReadOptions, &mut FileWarnings, &Budget) -> Result<StateDiagram, FormatError>;

/// Reads a file in the format that its content and `extension` point to.
pub fn read(
    extension: Option<&str>,
    input: &mut dyn Read,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<ParsedFile, FormatError> {
    let mut collected = FileWarnings::default();
    let warnings = &mut collected;
    let source = InputStream::open(input, budget)?;
    let format = detect::format_of(extension, source.head(), warnings)?;
    let whole = |source: InputStream, warnings: &mut FileWarnings, read: TextReader| {
        let text = source.into_text(warnings, budget)?;
        let _text = budget.hold(text.len());
        read(&text, warnings)
    };
    let drawing = |source, warnings: &mut FileWarnings, read: DiagramReader| {
        whole(source, warnings, &|text, warnings| {
            read(text, options, warnings, budget).map(FileContent::StateDiagram)
        })
    };
    let content = match format {
        Format::Fa => FileContent::Script(source.into_text_as_written(warnings, budget)?),
        Format::Att => att::read(source, warnings, budget)?,
        Format::Mata => mata::read(source, warnings, budget)?,
        Format::Txt => FileContent::Words(word_list::read(source, warnings, budget)?),
        Format::Regex => {
            FileContent::RegexLiteral(regex::literal(&source.into_text(warnings, budget)?)?)
        }
        Format::Jff | Format::Jflap => {
            whole(source, warnings, &|text, warnings| jflap::read(text, options, warnings, budget))?
        }
        Format::Dot => drawing(source, warnings, dot::read)?,
        Format::Tex => drawing(source, warnings, tikz::read)?,
        Format::Json => drawing(source, warnings, json::read)?,
        Format::Csv | Format::Tsv => drawing(source, warnings, csv::read)?,
        Format::Svg | Format::Mmd | Format::C | Format::Rs | Format::Py => {
            unreachable!("only a format that is read is detected")
        }
    };
    Ok(ParsedFile { content, warnings: collected.into_messages() })
}

/// Writes `diagram` as `.fa`, `.jff`, `.dot`, `.att` or `.mata`.
pub fn write_diagram(
    format: Format,
    name: &str,
    diagram: &StateDiagram,
    budget: &Budget,
) -> Result<String, FormatError> {
    use Format::*;
    match format {
        Fa => Ok(block::script(name, diagram, budget)?),
        Jff => jflap::write(diagram, budget),
        Dot => Ok(dot::write(name, diagram, budget)?),
        Att => att::write(diagram, budget),
        Mata => mata::write(diagram, budget),
        Jflap | Json | Csv | Tsv | Txt | Regex | Svg | Tex | Mmd | C | Rs | Py => {
            let message = format!("an automaton cannot be written as `.{}`", format.extension());
            let help = "use `.fa`, `.jff`, `.dot`, `.att` or `.mata`";
            Err(FileMessage::new(Code::ReadOnlyFormat, message, help).into())
        }
    }
}
