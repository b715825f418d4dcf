//! Hand-ins: where one student's files are. The command lists them, and a worker opens them.

use super::archive::{FOR_STUDENT, is_same_file, is_zip, list_folder};
use crate::grade::marks::Mark;
use crate::grade::submission::{inner_path, unreadable};
use crate::store::true_path;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum FileLocation {
    OnDisk(OsString),
    /// The entry at this index of the class's zip.
    InDownload(OsString, usize),
    /// Listed so that the student is told why it does not count.
    Link,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HandinFile {
    /// Empty for a zip that is the whole hand-in.
    pub path: String,
    pub location: FileLocation,
    /// How many later attempts there are.
    pub age: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Handin {
    pub name: String,
    pub id: Option<String>,
    pub is_late: bool,
    /// Of two with one path, the later was handed in last.
    pub files: Vec<HandinFile>,
    /// It is neither a folder nor a zip.
    pub is_one_file: bool,
    /// Its system renames a file that is handed in again, to `name-1.ext`.
    pub numbers_copies: bool,
    /// The mark for every problem, if nothing can be read.
    pub refusal: Option<Mark>,
}

/// Where a file of a listed folder is, unless it is one of the key's.
pub fn disk_location(file: Option<PathBuf>, hidden: &[PathBuf]) -> Option<FileLocation> {
    match file {
        Some(file) if hidden.iter().any(|secret| is_same_file(&file, secret)) => None,
        Some(file) => Some(FileLocation::OnDisk(file.into())),
        None => Some(FileLocation::Link),
    }
}

impl Handin {
    /// One student's folder, zip or file, without the files `hidden`. The name is the stem of a
    /// file, but all of a folder's name, which may well be `ann.lee`.
    pub fn of_path(path: &Path, hidden: &[PathBuf]) -> Handin {
        let full = if path.file_name().is_some() { path.to_owned() } else { true_path(path) };
        let name = if full.is_dir() { full.file_name() } else { full.file_stem() };
        let file_name = full.file_name().unwrap_or_default().to_string_lossy();
        let mut handin = Handin {
            name: name.unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
            ..Handin::default()
        };
        let listed = if path.is_dir() {
            list_folder(path, FOR_STUDENT)
        } else if path.is_symlink() {
            Err(io::Error::other("it is a link, and links are not followed"))
        } else if !path.is_file() {
            Err(io::Error::other("it is not an ordinary file"))
        } else {
            handin.is_one_file = !is_zip(&file_name);
            let inner = if handin.is_one_file {
                inner_path(&file_name).unwrap_or_default()
            } else {
                String::new()
            };
            Ok(vec![(inner, Some(path.to_owned()))])
        };
        match listed {
            Ok(files) => {
                let located = |(path, file)| {
                    Some(HandinFile { path, location: disk_location(file, hidden)?, age: 0 })
                };
                handin.files = files.into_iter().filter_map(located).collect();
            }
            Err(error) => handin.refusal = Some(unreadable(&file_name, &error)),
        }
        handin
    }
}
