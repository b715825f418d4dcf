//! The file formats, and the extensions that name them.

use crate::diagnostic::{Code, Diagnostic, backticked};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Fa,
    Jff,
    Jflap,
    Dot,
    Att,
    Mata,
    Json,
    Csv,
    Tsv,
    Txt,
    Regex,
    Svg,
    Tex,
    Mmd,
    C,
    Rs,
    Py,
}

impl Format {
    pub const ALL: [Format; 17] = {
        use Format::*;
        [Fa, Jff, Jflap, Dot, Att, Mata, Json, Csv, Tsv, Txt, Regex, Svg, Tex, Mmd, C, Rs, Py]
    };

    /// `extension` has no dot, and may be in any letter case.
    pub fn from_extension(extension: &str) -> Option<Format> {
        let named = |format: &Format| extension.eq_ignore_ascii_case(format.extension());
        let aliases = [("gv", Format::Dot), ("re", Format::Regex), ("regexp", Format::Regex)];
        let alias = aliases.into_iter().find(|(alias, _)| extension.eq_ignore_ascii_case(alias));
        Format::ALL.into_iter().find(named).or(alias.map(|(_, format)| format))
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
            Format::Csv => "csv",
            Format::Tsv => "tsv",
            Format::Txt => "txt",
            Format::Regex => "regex",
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
        match self {
            Fa | Jff | Jflap | Dot | Att | Mata | Json | Csv | Tsv | Txt | Regex | Tex => true,
            Svg | Mmd | C | Rs | Py => false,
        }
    }

    pub fn is_written(self) -> bool {
        use Format::*;
        match self {
            Fa | Jff | Dot | Att | Mata | Svg | Tex | Mmd | C | Rs | Py => true,
            Jflap | Json | Csv | Tsv | Txt | Regex => false,
        }
    }

    pub fn all_written() -> impl Iterator<Item = Format> {
        Format::ALL.into_iter().filter(|format| format.is_written())
    }
}

/// For `hw.tex#2`, the file `hw.tex` and the number or label of a picture in it.
pub fn split_picture_choice(path: &Path) -> Option<(PathBuf, String)> {
    let text = path.to_str()?;
    let hash = text.to_ascii_lowercase().rfind(".tex#")? + ".tex".len();
    Some((text[..hash].into(), text[hash + 1..].to_owned()))
}

/// The format that the extension of `path` names, if it can be written.
pub fn format_to_write(path: &Path) -> Result<Format, Diagnostic> {
    Format::of_path(path).filter(|format| format.is_written()).ok_or_else(|| {
        let written: Vec<_> =
            Format::all_written().map(|format| format!(".{}", format.extension())).collect();
        let name = backticked(&path.to_string_lossy());
        let message = format!("the extension of {name} is not a format that can be written");
        Diagnostic::error(Code::UnknownFormat, message)
            .help(format!("end the name with one of {}", written.join(", ")))
    })
}
