//! Readers and writers of outside formats, to and from the core's types. It opens no files.

mod dot;
mod draft;
mod drawn_item;
mod drawn_label;
mod epsilon;
mod fa;
mod jflap;
mod json;
mod quoting;
mod remark;
mod reshape;
mod sniff;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod words;

pub use fa::{fa_block, identifier};
pub use jflap::write_jflap_regex;
pub use remark::{Fault, Remark};
pub use text::decode;

use crate::automata::{Automaton, Budget, NameList, Regex, StateDiagram};
use crate::diagnostic::Code;
use remark::Warnings;
use source::Source;
use std::io::Read;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Fa,
    Jff,
    Jflap,
    Dot,
    Att,
    Mata,
    Json,
    Txt,
    Svg,
    Tex,
    Mmd,
    C,
    Rs,
    Py,
}

impl Format {
    pub const ALL: [Format; 14] = {
        use Format::*;
        [Fa, Jff, Jflap, Dot, Att, Mata, Json, Txt, Svg, Tex, Mmd, C, Rs, Py]
    };

    /// `extension` has no dot, and may be in any letter case.
    pub fn from_extension(extension: &str) -> Option<Format> {
        let named = |format: &Format| extension.eq_ignore_ascii_case(format.extension());
        let alias = extension.eq_ignore_ascii_case("gv").then_some(Format::Dot);
        Format::ALL.into_iter().find(named).or(alias)
    }

    /// The format that the extension of `path` names.
    pub fn of_path(path: &Path) -> Option<Format> {
        Format::from_extension(path.extension()?.to_str()?)
    }

    pub fn extension(self) -> &'static str {
        match self {
            Format::Fa => "fa",
            Format::Jff => "jff",
            Format::Jflap => "jflap",
            Format::Dot => "dot",
            Format::Att => "att",
            Format::Mata => "mata",
            Format::Json => "json",
            Format::Txt => "txt",
            Format::Svg => "svg",
            Format::Tex => "tex",
            Format::Mmd => "mmd",
            Format::C => "c",
            Format::Rs => "rs",
            Format::Py => "py",
        }
    }

    pub fn is_read(self) -> bool {
        use Format::*;
        !matches!(self, Svg | Tex | Mmd | C | Rs | Py)
    }

    pub fn is_written(self) -> bool {
        !matches!(self, Format::Jflap | Format::Json | Format::Txt)
    }

    pub fn all_written() -> impl Iterator<Item = Format> {
        Format::ALL.into_iter().filter(|format| format.is_written())
    }
}

/// What a comma in a JFLAP label means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Commas {
    /// A symbol like any other, as in JFLAP.
    #[default]
    Literal,
    /// "Or", as on a blackboard.
    Split,
}

#[derive(Debug)]
pub enum Content {
    StateDiagram(StateDiagram),
    Regex(Regex),
    /// The states as they stand in the file.
    Table {
        automaton: Automaton,
        names: NameList,
    },
    Words(Automaton),
    /// The text of a `.fa` file.
    Script(String),
}

#[derive(Debug)]
pub struct Loaded {
    pub content: Content,
    pub warnings: Vec<Remark>,
}

/// Reads a file in the format that its content and `extension` point to.
pub fn read(
    extension: Option<&str>,
    input: &mut dyn Read,
    commas: Commas,
    budget: &Budget,
) -> Result<Loaded, Fault> {
    let mut collected = Warnings::default();
    let warnings = &mut collected;
    let source = Source::open(input, budget)?;
    let content = match sniff::format_of(extension, source.head(), warnings)? {
        Format::Att => table::att::read(source, warnings, budget)?,
        Format::Mata => table::mata::read(source, warnings, budget)?,
        Format::Txt => Content::Words(words::read(source, warnings, budget)?),
        document => {
            let text = source.into_text(warnings, budget)?;
            let _text = budget.hold(text.len());
            match document {
                Format::Jff | Format::Jflap => jflap::read(&text, commas, warnings, budget)?,
                Format::Dot => Content::StateDiagram(dot::read(&text, warnings, budget)?),
                Format::Json => Content::StateDiagram(json::read(&text, warnings, budget)?),
                _ => Content::Script(text),
            }
        }
    };
    Ok(Loaded { content, warnings: collected.into_remarks() })
}

/// Writes `graph` as `.fa`, `.jff`, `.dot`, `.att` or `.mata`.
pub fn write_graph(
    format: Format,
    name: &str,
    graph: &StateDiagram,
    budget: &Budget,
) -> Result<String, Fault> {
    match format {
        Format::Fa => Ok(fa::write(name, graph, budget)?),
        Format::Jff => jflap::write(graph, budget),
        Format::Dot => Ok(dot::write(name, graph, budget)?),
        Format::Att => table::att::write(graph, budget),
        Format::Mata => table::mata::write(graph, budget),
        _ => {
            let message = format!("an automaton cannot be written as `.{}`", format.extension());
            let help = "use `.fa`, `.jff`, `.dot`, `.att` or `.mata`";
            Err(Remark::new(Code::ReadOnlyFormat, message, help).into())
        }
    }
}
