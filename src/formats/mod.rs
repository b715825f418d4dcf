//! Readers and writers of outside formats, to and from the core's types. It opens no files.

// The way in.
mod content;
mod context;
mod detect;
mod dispatch;
mod format;
mod messages;
mod options;

// One for each format.
mod att;
mod csv;
mod dot;
mod jflap;
mod json;
mod mata;
mod regex;
mod tikz;
mod word_list;

// What several formats share.
mod drawing;
mod edge_list;
mod input;
mod output;

#[cfg(test)]
mod tests;

pub use content::FileContent;
pub use csv::delimiter_of;
pub use dispatch::{read, write_diagram};
pub use format::{Format, format_to_write, split_picture_choice};
pub use input::encoding::decode_as_written;
pub use jflap::{write_jflap_grammar, write_jflap_regex};
pub use messages::{FileMessage, FormatError};
pub use options::{Commas, ReadOptions};
