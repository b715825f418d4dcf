//! The command line.

use crate::formats::{Commas, Format};
use crate::render::documents::Markup;
use crate::spelling::Notation;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  fa hw.fa                               run a script
  fa                                     start the REPL
  fa -e 'print count(/(a|b)*abb/, 10)'   run a line
  fa equiv mine.jff '/(0|1)*01/'         compare a JFLAP file with a regex
  fa convert mine.jff -o mine.svg        draw it
  fa match '/[a-z]*ing/' words.txt       print the lines that are words of a language
  fa grade key.fa --class download.zip   grade a class

Exit status: 0 all held; 1 an assertion failed, the languages differ, no line matched or a file
is not formatted; 2 bad input or usage; 3 a limit was reached.";

const GRADE_EXAMPLES: &str = "\
Examples:
  fa grade key.fa --class download.zip --roster export.csv --csv upload.csv --html pages
  fa grade key.fa ann.zip
  fa grade key.fa --bundle autograder.zip";

/// A small language for finite automata and regexes
#[derive(Parser, Debug, Default)]
#[command(name = "fa", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub scripts: Scripts,
    #[command(flatten)]
    pub shared: SharedFlags,
}

#[derive(Args, Debug, Default)]
pub struct Scripts {
    /// Scripts, each run by itself; `-` is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A script given in place, which sees the definitions of the last file
    #[arg(short = 'e', long = "eval", value_name = "SOURCE", allow_hyphen_values = true)]
    pub sources: Vec<String>,
}

#[derive(Subcommand, Debug)]
#[command(defer = true)]
pub enum Command {
    /// Run scripts
    Run(Scripts),
    /// Start the REPL, after running any files
    Repl {
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Report errors and warnings without running anything
    Check(Scripts),
    /// Show what a script is lowered to
    Ir(Scripts),
    /// Say whether two automata, regexes or machines are equal, and if not, why not
    #[command(after_help = "Example:\n  fa equiv mine.jff '/(0|1)*01/'")]
    Equiv {
        /// A file of any format or, where no such file exists, an expression
        #[arg(value_name = "A")]
        left: String,
        /// The same
        #[arg(value_name = "B")]
        right: String,
    },
    /// Write an automaton in another format, as a picture or as a program
    #[command(after_help = "Examples:\n  fa convert mine.jff -o mine.svg\n  fa convert \
                            'minimize(/(a|b)*abb/)' --to dot")]
    Convert(Convert),
    /// Print the lines that are words of a language, or filter a stream through a machine
    #[command(after_help = "Examples:\n  fa match '/[a-z]*ing/' words.txt\n  fa match \
                            strip_comments.fa < main.c")]
    Match(Match),
    /// Grade submissions against a key of `problem` blocks
    #[command(after_help = GRADE_EXAMPLES)]
    Grade(Box<Grade>),
    /// Write what students get of a key: its tasks, and nothing of their answers
    #[command(
        after_help = "Examples:\n  fa sheet key.fa -o sheet.tex\n  fa sheet key.fa -o solutions.html --solutions"
    )]
    Sheet(Handout),
    /// Lay out scripts in the usual way, in place
    Fmt(Fmt),
    /// Serve an editor: the Language Server Protocol, over standard input and output
    Lsp {
        /// Changes nothing; many editors pass it
        #[arg(long)]
        stdio: bool,
        /// Changes nothing either: the server ends when its input is closed
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Write a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Debug)]
pub struct Handout {
    /// A script with `problem` blocks
    pub key: PathBuf,
    /// The file to write: .tex, .html or .md to print, or .fa to fill in and hand back
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Add a right answer to each task, its first words, and what trivial answers would score
    #[arg(long)]
    pub solutions: bool,
}

#[derive(Args, Debug)]
pub struct Fmt {
    /// Scripts; with none, or `-`, from standard input to standard output
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Change nothing, and list the files that would change
    #[arg(long)]
    pub check: bool,
}

#[derive(Args, Debug)]
pub struct Convert {
    /// A file of any format or, where no such file exists, an expression
    #[arg(value_name = "A")]
    pub subject: String,
    /// The file to write, in the format of its extension
    #[arg(short, long, value_name = "OUT", required_unless_present = "to")]
    pub output: Option<PathBuf>,
    /// The format: fa, jff, dot, att, mata, svg, tex, mmd, c, rs or py
    #[arg(long, value_name = "FORMAT", value_parser = written_format)]
    pub to: Option<Format>,
}

#[derive(Args, Debug)]
pub struct Match {
    /// A file of any format or, where no such file exists, an expression
    #[arg(value_name = "A")]
    pub subject: String,
    /// The text to read; standard input if there is none
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Select the lines that contain a word of A
    #[arg(long)]
    pub search: bool,
    /// Print only how many lines are selected
    #[arg(short, long)]
    pub count: bool,
    /// Select the other lines
    #[arg(short = 'v', long)]
    pub invert: bool,
}

#[derive(Args, Debug)]
pub struct Grade {
    /// A script with `problem` blocks
    pub key: PathBuf,
    /// One student each: a folder, a .zip or a file
    #[arg(value_name = "PATH", required_unless_present_any = ["bundle", "class", "worker"])]
    pub paths: Vec<PathBuf>,
    /// A whole class: a zip or folder from Canvas, Moodle or Blackboard, or with an entry for each student
    #[arg(long, value_name = "DOWNLOAD", conflicts_with = "gradescope")]
    pub class: Option<PathBuf>,
    /// The course system's export, which `--csv` then gives back with its grade column filled
    #[arg(long, value_name = "EXPORT", requires = "csv")]
    pub roster: Option<PathBuf>,
    /// The heading of that column, or a part of it
    #[arg(long, value_name = "TEXT", requires = "roster")]
    pub column: Option<String>,
    /// A CSV file of changes to marks: student,problem and any of score, file and comment
    #[arg(long, value_name = "FILE")]
    pub overrides: Option<PathBuf>,
    /// Mark answers for another `fa grade`, which starts this one
    #[arg(long, hide = true)]
    pub worker: bool,
    /// Write the scores for a gradebook
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write a page for each student, and index.html for the class
    #[arg(long, value_name = "DIR")]
    pub html: Option<PathBuf>,
    /// Write one student's results for Gradescope
    #[arg(long, value_name = "FILE")]
    pub gradescope: Option<PathBuf>,
    /// Write an autograder for Gradescope
    #[arg(long, value_name = "ZIP", conflicts_with_all = ["paths", "class", "overrides", "csv", "html", "gradescope"])]
    pub bundle: Option<PathBuf>,
    /// The `fa` to put in the autograder, if not this one
    #[arg(long, value_name = "FILE", requires = "bundle")]
    pub binary: Option<PathBuf>,
}

#[derive(Args, Debug, Default)]
#[command(next_help_heading = "Shared options")]
pub struct SharedFlags {
    /// Write the results as one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// What `+` means in a regex until a script says otherwise: one or more (unix) or union (textbook)
    #[arg(long, global = true, value_parser = one_of(NOTATIONS))]
    pub notation: Option<Notation>,
    /// The alphabet until a script says otherwise, like `a,b`, `a..z`, `ascii` or `unicode`
    #[arg(long, global = true, value_name = "SYMBOLS")]
    pub alphabet: Option<String>,
    /// The most states in one automaton or search [default: 50000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_states: Option<usize>,
    /// The most memory for tables, like 500M [default: 2G; for each graded answer, 256M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = byte_count)]
    pub max_memory: Option<usize>,
    /// The longest that one script, REPL entry or graded answer may take
    #[arg(long, global = true, value_name = "SECONDS", value_parser = duration)]
    pub timeout: Option<Duration>,
    /// Forbid `load`, `save` and `import`
    #[arg(long, global = true)]
    pub sandbox: bool,
    /// Whether the JFLAP label `0,1` is three symbols, as in JFLAP, or either of two
    #[arg(long, global = true, value_name = "HOW", default_value = "literal", value_parser = one_of(COMMAS))]
    pub jflap_commas: Commas,
    /// The format of what `print` and `explain` write
    #[arg(long, global = true, default_value = "text", value_parser = one_of(Markup::NAMES))]
    pub format: Markup,
    /// The seed for `sample`
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Do not suggest repairs
    #[arg(long, global = true)]
    pub no_hints: bool,
}

impl Arguments {
    /// Where a file is called `fmt`, `lsp` or `sheet`, a line that could run it as a script does so.
    pub fn read(mut words: Vec<OsString>) -> Result<Arguments, clap::Error> {
        let parsed = Arguments::try_parse_from(&words);
        let name = match parsed.as_ref().map(|arguments| &arguments.command) {
            Ok(Some(Command::Fmt(_))) => "fmt",
            Ok(Some(Command::Lsp { .. })) => "lsp",
            Err(_) if words.iter().any(|word| word == "sheet") => "sheet",
            _ => return parsed,
        };
        if !Path::new(name).is_file() {
            return parsed;
        }
        words.insert(1, "run".into());
        Arguments::try_parse_from(words).or(parsed)
    }
}

/// The parser for a flag that takes one of these names.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let value_of = move |name: String| {
        choices.iter().find(|(choice, _)| *choice == name).expect("clap passes only these names").1
    };
    PossibleValuesParser::new(choices.map(|(name, _)| name)).map(value_of)
}

const NOTATIONS: [(&str, Notation); 2] =
    [("unix", Notation::Unix), ("textbook", Notation::Textbook)];
const COMMAS: [(&str, Commas); 2] = [("literal", Commas::Literal), ("split", Commas::Split)];

impl SharedFlags {
    /// The flags that bear on marks, for another run to repeat.
    pub fn grading_flags(&self) -> Vec<String> {
        let flags = [
            self.notation.map(|notation| format!("--notation={}", notation.name())),
            self.alphabet.as_ref().map(|symbols| format!("--alphabet={symbols}")),
            self.max_states.map(|most| format!("--max-states={most}")),
            self.max_memory.map(|most| format!("--max-memory={most}")),
            self.timeout.map(|timeout| format!("--timeout={}", timeout.as_secs_f64())),
            (self.jflap_commas == Commas::Split).then(|| "--jflap-commas=split".to_owned()),
            (self.seed != 0).then(|| format!("--seed={}", self.seed)),
            self.no_hints.then(|| "--no-hints".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

fn written_format(name: &str) -> Result<Format, String> {
    Format::from_extension(name.trim_start_matches('.'))
        .filter(|format| format.is_written())
        .ok_or_else(|| {
            let written = Format::all_written().map(Format::extension);
            format!("the formats that can be written are {}", Vec::from_iter(written).join(", "))
        })
}

fn byte_count(text: &str) -> Result<usize, &'static str> {
    let upper = text.to_ascii_uppercase();
    let size = upper.trim_end_matches("IB").trim_end_matches('B');
    let power = "KMGT".find(|unit| size.ends_with(unit)).map_or(0, |place| place + 1);
    let number = size[..size.len() - power.min(1)]
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|number| number.is_finite() && *number > 0.0);
    number
        .map(|number| (number * 1024f64.powi(power as i32)) as usize)
        .ok_or("write a size like 500M or 2G")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, like 10 or 0.5")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_binary_units() {
        let sizes = ["1000", "2k", "500M", "1.5GB", "1GiB", "-1", "M", ""]
            .map(|text| byte_count(text).ok());
        assert_eq!(
            sizes,
            [
                Some(1000),
                Some(2048),
                Some(500 << 20),
                Some(3 << 29),
                Some(1 << 30),
                None,
                None,
                None
            ]
        );
    }
}
