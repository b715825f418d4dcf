//! Editor services: what the web page and the language server ask about a text as it is being
//! typed. Results are plain data with spans; this module knows neither a protocol nor a page.

mod analysis;
mod completion;
mod entries;
mod files;
mod focus;
mod gestures;
mod highlighting;
mod hover;
mod navigation;
mod outline;
mod positions;
mod prompt;
mod renaming;
mod runs;
mod sheet;
#[cfg(test)]
mod tests;

pub use analysis::{Analysis, Outcome, OutcomeKind, Workspace};
pub use completion::{Completion, CompletionKind};
pub use entries::{EntryContext, entry_highlights};
pub use files::script_for_file;
pub use focus::{Drawing, Focus};
pub use gestures::{Gesture, label_text, new_block};
pub use highlighting::Highlight;
pub use navigation::FilePlace;
pub use outline::{HeadingKind, OutlineHeading};
pub use positions::{LineColumn, TextPositions};
pub use runs::{Playback, witnesses};
pub use sheet::Sheet;
