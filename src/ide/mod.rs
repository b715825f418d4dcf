//! Editor services: what the web page and the language server ask about a text as it is being
//! typed. Results are plain data with spans; this module knows neither a protocol nor a page.

mod analysis;
#[cfg(any(feature = "web", test))]
mod commands;
mod completion;
mod entries;
#[cfg(any(feature = "web", test))]
mod files;
mod focus;
#[cfg(any(feature = "web", test))]
mod gestures;
mod highlighting;
mod hover;
mod navigation;
mod outline;
mod positions;
#[cfg(any(feature = "web", test))]
mod prompt;
mod renaming;
#[cfg(any(feature = "web", test))]
mod runs;
#[cfg(any(feature = "web", test))]
mod sheet;
#[cfg(test)]
mod tests;
#[cfg(any(feature = "web", test))]
mod word_tests;
#[cfg(any(feature = "web", test))]
mod words;

pub use analysis::{Analysis, Workspace};
pub use completion::{Completion, CompletionKind};
pub use entries::{EntryContext, entry_highlights};
pub use highlighting::Highlight;
pub use navigation::FilePlace;
pub use outline::{HeadingKind, OutlineHeading};
pub use positions::{LineColumn, TextPositions};

#[cfg(any(feature = "web", test))]
pub use {
    analysis::{Outcome, OutcomeKind},
    commands::Conversion,
    files::script_for_file,
    focus::Focus,
    gestures::{Gesture, new_block},
    runs::{Playback, witnesses},
    sheet::{Control, Sheet, SheetTask, ShownDefinition},
    word_tests::TestEdit,
    words::shown_word,
};
