//! Hands a file to the reader of its format, and an automaton to a writer.

use super::content::{FileContent, ParsedFile};
use super::format::Format;
use super::input::stream::InputStream;
use super::messages::{FileMessage, FormatError};
use super::options::ReadOptions;
use super::{att, csv, detect, dot, jflap, json, mata, regex, tikz, word_list};
use crate::automata::{Budget, StateDiagram};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::spelling::block;
use std::io::Read;

/// Reads a file in the format that its content and `extension` point to.
pub fn read(
    extension: Option<&str>,
    input: &mut dyn Read,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<ParsedFile, FormatError> {
    let context = ReadContext::new(options, budget);
    let source = InputStream::open(input, budget)?;
    let format = detect::format_of(extension, source.head(), &context)?;
    let content = read_as(format, source, &context)?;
    Ok(ParsedFile { content, warnings: context.into_warnings() })
}

fn read_as(
    format: Format,
    source: InputStream,
    context: &ReadContext,
) -> Result<FileContent, FormatError> {
    let read_text: fn(&str, &ReadContext) -> Result<FileContent, FormatError> = match format {
        Format::Fa => return source.into_text_as_written(context).map(FileContent::Script),
        Format::Att => return att::read(source, context),
        Format::Mata => return mata::read(source, context),
        Format::Txt => return word_list::read(source, context).map(FileContent::Words),
        Format::Regex => |text, _| Ok(FileContent::RegexLiteral(regex::literal(text)?)),
        Format::Jff | Format::Jflap => jflap::read,
        Format::Dot => |text, context| dot::read(text, context).map(FileContent::StateDiagram),
        Format::Tex => |text, context| tikz::read(text, context).map(FileContent::StateDiagram),
        Format::Json => |text, context| json::read(text, context).map(FileContent::StateDiagram),
        Format::Csv | Format::Tsv => {
            |text, context| csv::read(text, context).map(FileContent::StateDiagram)
        }
        Format::Svg | Format::Mmd | Format::C | Format::Rs | Format::Py => {
            unreachable!("only a format that is read is detected")
        }
    };
    let text = source.into_text(context)?;
    let _text = context.budget.hold(text.len());
    read_text(&text, context)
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
