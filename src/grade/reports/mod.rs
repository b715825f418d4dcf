//! Reports of a class's marks: for a terminal, for programs and spreadsheets, and as pages.

mod class_page;
mod data;
mod groups;
mod pages;
mod parts;
mod review_list;
mod terminal;

pub use data::{as_csv, as_json};
pub use pages::pages;
pub use terminal::for_terminal;
