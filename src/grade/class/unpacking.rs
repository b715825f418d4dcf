//! From a hand-in to a submission: opens the student's zips, and sorts out the copies of a file.

use super::archive::{Archive, FOR_CLASS, FOR_STUDENT, is_zip};
use super::handin::{FileLocation, Handin};
use crate::grade::key::Key;
use crate::grade::marks::Mark;
use crate::grade::names::{base_name, split_copy_number};
use crate::grade::submission::{Submission, SubmittedFile, inner_path, read_at_most, unreadable};
use crate::store::Store;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

const MAX_FILE_BYTES: usize = 16 << 20;

/// Of all the zips inside other zips for one student, which are held in memory.
const MAX_HELD_BYTES: usize = 64 << 20;
const MAX_ZIPS: usize = 20;

type SharedArchive = Arc<Mutex<Archive>>;

#[derive(Clone)]
enum StoredFile {
    OnDisk(PathBuf),
    Zipped(SharedArchive, usize),
    Link,
}

impl StoredFile {
    fn read(&self, most: usize) -> io::Result<Vec<u8>> {
        match self {
            StoredFile::OnDisk(path) => read_at_most(File::open(path)?, most),
            StoredFile::Zipped(zip, index) => {
                zip.lock().unwrap_or_else(PoisonError::into_inner).read(*index, most)
            }
            StoredFile::Link => {
                Err(io::Error::other("it is a link or a device, not an ordinary file"))
            }
        }
    }
}

#[derive(Default)]
struct SubmissionStore {
    files: FxHashMap<String, StoredFile>,
    /// The names that students gave, for files that the system renamed.
    aliases: FxHashMap<String, String>,
}

impl Store for SubmissionStore {
    fn true_path(&self, path: &Path) -> PathBuf {
        let inner = inner_path(&path.to_string_lossy()).unwrap_or_default();
        self.aliases.get(&inner).cloned().unwrap_or(inner).into()
    }

    fn is_file(&self, path: &Path) -> bool {
        self.files.contains_key(&*self.true_path(path).to_string_lossy())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        inner_path(&path.to_string_lossy())
            .ok_or_else(|| io::Error::other("it is outside the submission"))?;
        let file = self.files.get(&*self.true_path(path).to_string_lossy());
        let bytes = file
            .ok_or_else(|| io::Error::other("the submission has no such file"))?
            .read(MAX_FILE_BYTES)?;
        Ok(Box::new(io::Cursor::new(bytes)))
    }

    fn write(&self, _: &Path, _: &[u8]) -> io::Result<()> {
        Err(io::Error::other("a submission cannot write files"))
    }
}

/// Opens hand-ins one after another, and keeps the class's zip open between them.
#[derive(Default)]
pub struct Unpacker {
    download: Option<(OsString, SharedArchive)>,
}

/// `path` without the `-1` of a copy, and that number. A number that is part of a problem's name
/// stays.
fn without_copy_number(path: &str, key: &Key) -> (String, usize) {
    let (stem, extension) = path.split_at(path.rfind('.').unwrap_or(path.len()));
    let (own, number) = split_copy_number(stem);
    let is_copy = stem[own.len()..].starts_with('-')
        && key.names.fitting(base_name(own)) == key.names.fitting(base_name(stem));
    if is_copy { (format!("{own}{extension}"), number) } else { (path.to_owned(), 0) }
}

/// The files of a hand-in, with every earlier copy or attempt in a folder of its own.
fn versions(handin: &Handin, key: &Key) -> Vec<SubmittedFile> {
    let mut families = IndexMap::<(String, usize), Vec<(usize, usize)>>::new();
    for (index, file) in handin.files.iter().enumerate() {
        let (own, number) = if handin.numbers_copies {
            without_copy_number(&file.path, key)
        } else {
            (file.path.clone(), 0)
        };
        families.entry((own, file.age)).or_default().push((number, index));
    }
    let mut files = Vec::new();
    for ((own_path, attempts), mut copies) in families {
        copies.sort_unstable();
        for (later, (_, index)) in copies.into_iter().rev().enumerate() {
            let age = attempts + later;
            let folder = if age == 0 { String::new() } else { format!("earlier-{age}/") };
            let path = format!("{folder}{}", handin.files[index].path);
            files.push((
                index,
                SubmittedFile { path, own_path: own_path.clone(), age, is_zipped: false },
            ));
        }
    }
    files.sort_by_key(|&(index, _)| index);
    files.into_iter().map(|(_, file)| file).collect()
}

/// The files in `zip`, as if it were a folder.
fn contents(
    zip: &SubmittedFile,
    stored: &StoredFile,
    room: &mut usize,
) -> io::Result<Vec<(SubmittedFile, StoredFile)>> {
    let mut archive = match stored {
        StoredFile::OnDisk(path) => Archive::open(path, FOR_STUDENT)?,
        other => {
            let bytes = other.read(*room)?;
            *room -= bytes.len();
            Archive::of_bytes(bytes, FOR_STUDENT)?
        }
    };
    let listed = archive.list();
    let archive = Arc::new(Mutex::new(archive));
    let within = |outer: &str, inner: &str| {
        if outer.is_empty() { inner.to_owned() } else { format!("{outer}/{inner}") }
    };
    let entry = |(inner, index): (String, Option<usize>)| {
        let file = SubmittedFile {
            path: within(&zip.path, &inner),
            own_path: within(&zip.own_path, &inner),
            age: zip.age,
            is_zipped: !zip.path.is_empty(),
        };
        (file, index.map_or(StoredFile::Link, |index| StoredFile::Zipped(archive.clone(), index)))
    };
    Ok(listed.into_iter().map(entry).collect())
}

impl Unpacker {
    fn stored(&mut self, location: &FileLocation) -> io::Result<StoredFile> {
        Ok(match location {
            FileLocation::OnDisk(path) => StoredFile::OnDisk(path.into()),
            FileLocation::Link => StoredFile::Link,
            FileLocation::InDownload(path, index) => {
                let zip = match self.download.take().filter(|(open, _)| open == path) {
                    Some((_, zip)) => zip,
                    None => Arc::new(Mutex::new(Archive::open(Path::new(path), FOR_CLASS)?)),
                };
                self.download = Some((path.clone(), zip.clone()));
                StoredFile::Zipped(zip, *index)
            }
        })
    }

    /// If nothing can be read, the error is the mark for every problem.
    pub fn unpack(&mut self, handin: &Handin, key: &Key) -> Result<Submission, Box<Mark>> {
        let whole_zip = format!("{}.zip", handin.name);
        let stored = handin
            .files
            .iter()
            .map(|file| self.stored(&file.location))
            .collect::<io::Result<Vec<_>>>();
        let stored = stored.map_err(|error| unreadable(&handin.name, &error))?;
        let mut handed_in: Vec<_> = versions(handin, key).into_iter().zip(stored).collect();
        let mut room = MAX_HELD_BYTES;
        if let [(zip, stored)] = &handed_in[..]
            && zip.path.is_empty()
        {
            handed_in =
                contents(zip, stored, &mut room).map_err(|error| unreadable(&whole_zip, &error))?;
        }
        let mut all = Vec::new();
        let mut unread = None;
        let mut zips = 0;
        for (file, stored) in handed_in {
            if !is_zip(&file.path) || zips == MAX_ZIPS {
                all.push((file, stored));
                continue;
            }
            zips += 1;
            match contents(&file, &stored, &mut room) {
                Ok(inner) => all.extend(inner),
                Err(error) => {
                    unread.get_or_insert(unreadable(&file.path, &error));
                    all.push((file, stored));
                }
            }
        }
        let mut store = SubmissionStore::default();
        let mut files = IndexMap::new();
        for (file, stored) in all {
            if file.age == 0 && file.own_path != file.path {
                store.aliases.insert(file.own_path.clone(), file.path.clone());
            }
            store.files.insert(file.path.clone(), stored);
            files.insert(file.path.clone(), file);
        }
        let mut submission = Submission::open(
            key,
            Arc::new(store),
            files.into_values().collect(),
            handin.is_one_file,
        );
        submission.unread = submission.unread.or(unread);
        Ok(submission)
    }
}
