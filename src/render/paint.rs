//! Terminal styles. Whether a stream shows them is for whoever writes to it to decide.

use anstyle::{AnsiColor, Style};

pub const ERROR: Style = AnsiColor::Red.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const REMOVED: Style = AnsiColor::Red.on_default();
pub const KEYWORD: Style = AnsiColor::Blue.on_default().bold();
pub const REGEX: Style = AnsiColor::Magenta.on_default();
pub const FUNCTION: Style = AnsiColor::Cyan.on_default();
pub const SECONDARY: Style = AnsiColor::Blue.on_default();
pub const MARGIN: Style = AnsiColor::BrightBlack.on_default();

pub fn painted(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}
