//! A file that holds one regex and nothing else.

use super::messages::FileMessage;
use crate::diagnostic::Code;

/// The regex between slashes, which the file may leave out.
pub fn literal(text: &str) -> Result<String, FileMessage> {
    let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    // `#` is a symbol too, so a comment has a space after it.
    let mut lines = lines.filter(|(line, _)| !line.starts_with("# ") && !line.starts_with("//"));
    let Some((regex, _)) = lines.next() else {
        let help = "write `ε` for the empty word, or `∅` for the empty language";
        return Err(FileMessage::new(Code::NoAutomaton, "the file holds no regex", help));
    };
    if let Some((_, line)) = lines.next() {
        let help = "put one regex in the file, on one line; a comment begins with `# `";
        let message = "the file has a second line after its regex";
        return Err(FileMessage::new(Code::SeveralAutomata, message, help).at(line));
    }
    let has_slashes = regex.len() > 1 && regex.starts_with('/') && regex.ends_with('/');
    Ok(if has_slashes { regex.to_owned() } else { format!("/{regex}/") })
}
