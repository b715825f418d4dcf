//! Hand-ins: where one student's files are. The command lists them, and a worker opens them.

use super::archive::{
    FOR_STUDENT, Listed, is_archive, is_same_file, is_zip, list_folder, name_as_text,
};
use super::layouts::CourseSystem;
use crate::grade::marks::Mark;
use crate::grade::submission::{inner_path, unreadable};
use crate::store::true_path;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum FileLocation {
    OnDisk(OsString),
    /// The entry at this index of the class's zip.
    InDownload(OsString, usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HandinFile {
    /// It is empty for a zip that is the whole hand-in.
    pub path: String,
    pub location: Listed<FileLocation>,
    /// The number of later attempts.
    pub age: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Handin {
    /// The name in the reports, which no other hand-in has.
    pub name: String,
    /// The name as the download or the path gives it.
    pub given_name: String,
    pub id: Option<String>,
    /// The system that named its files.
    pub system: Option<CourseSystem>,
    pub is_late: bool,
    /// Of two files with one path, the later was handed in last.
    pub files: Vec<HandinFile>,
    /// The hand-in is neither a folder nor a zip.
    pub is_one_file: bool,
    /// The receipt that holds text which the student typed into Blackboard.
    pub typed_in: Option<String>,
    /// The mark for every problem, if nothing can be read.
    pub refusal: Option<Mark>,
}

/// The entries of a listed folder, without the files `hidden`.
pub fn on_disk(
    listing: Vec<(String, Listed<PathBuf>)>,
    hidden: &[PathBuf],
) -> impl Iterator<Item = (String, Listed<FileLocation>)> {
    let is_secret = |file: &Path| hidden.iter().any(|secret| is_same_file(file, secret));
    let is_hidden =
        move |entry: &Listed<PathBuf>| matches!(entry, Listed::File(file) if is_secret(file));
    let visible = listing.into_iter().filter(move |(_, entry)| !is_hidden(entry));
    visible.map(|(path, entry)| (path, entry.map(|file| FileLocation::OnDisk(file.into()))))
}

/// Two students with one name are both kept, the second as `name (2)`.
pub fn number_namesakes(handins: &mut [Handin]) {
    let mut taken = FxHashSet::default();
    let mut last_numbers = FxHashMap::default();
    for handin in handins {
        while !taken.insert(handin.name.clone()) {
            let number = last_numbers.entry(handin.given_name.clone()).or_insert(1);
            *number += 1;
            handin.name = format!("{} ({number})", handin.given_name);
        }
    }
}

impl Handin {
    pub fn named(name: &str) -> Handin {
        Handin { name: name.to_owned(), given_name: name.to_owned(), ..Handin::default() }
    }

    /// Adds an entry of a listing, unless it is an empty folder.
    pub fn add(&mut self, path: &str, location: Listed<FileLocation>, age: usize) {
        if !location.is_empty_folder() {
            self.files.push(HandinFile { path: path.to_owned(), location, age });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.typed_in.is_none() && self.refusal.is_none()
    }

    /// One student's folder, zip or file, without the files `hidden`. The name is the stem of a
    /// file, but all of a folder's name, which may well be `ann.lee`.
    pub fn of_path(path: &Path, hidden: &[PathBuf]) -> Handin {
        let full = if path.file_name().is_some() { path.to_owned() } else { true_path(path) };
        let name = if full.is_dir() { full.file_name() } else { full.file_stem() };
        let file_name = name_as_text(full.file_name().unwrap_or(path.as_os_str()));
        let mut handin = Handin::named(&name_as_text(name.unwrap_or(path.as_os_str())));
        let listed = if path.is_dir() {
            list_folder(path, FOR_STUDENT)
        } else if path.is_symlink() {
            Err(io::Error::other("it is a link, and links are not followed"))
        } else if !path.is_file() {
            Err(io::Error::other("it is not an ordinary file"))
        } else {
            handin.is_one_file = !is_archive(&file_name);
            let inner = inner_path(&file_name).unwrap_or_else(|| file_name.clone());
            let inner = if is_zip(&file_name) { String::new() } else { inner };
            Ok(vec![(inner, Listed::File(path.to_owned()))])
        };
        match listed {
            Ok(listing) => {
                on_disk(listing, hidden).for_each(|(path, entry)| handin.add(&path, entry, 0))
            }
            Err(error) => handin.refusal = Some(unreadable(&file_name, &error)),
        }
        handin
    }
}
