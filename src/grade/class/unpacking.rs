//! From a hand-in to a submission: opens the student's zips, and sorts out the copies of a file.

use super::archive::{Archive, FOR_CLASS, FOR_STUDENT, Listed, is_archive};
use super::handin::{FileLocation, Handin};
use super::layouts::CourseSystem;
use crate::formats::Format;
use crate::grade::key::Key;
use crate::grade::marks::Mark;
use crate::grade::names::{base_name, split_copy_number, split_extensions};
use crate::grade::review::Concern;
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

/// Zips inside other zips are held in memory. This limits all those of one student.
const MAX_HELD_BYTES: usize = 64 << 20;
const MAX_ZIPS: usize = 20;

/// A few are enough to make a person look.
const MAX_CONCERNS: usize = 3;

type SharedArchive = Arc<Mutex<Archive>>;

enum StoredFile {
    OnDisk(PathBuf),
    Zipped(SharedArchive, usize),
}

/// A file of the submission, and where its bytes are.
type Located = (SubmittedFile, Listed<StoredFile>);

impl Listed<StoredFile> {
    fn read(&self, most: usize) -> io::Result<Vec<u8>> {
        match self {
            Listed::File(StoredFile::OnDisk(path)) => read_at_most(File::open(path)?, most),
            Listed::File(StoredFile::Zipped(zip, index)) => {
                zip.lock().unwrap_or_else(PoisonError::into_inner).read(*index, most)
            }
            Listed::Link | Listed::EmptyFolder | Listed::Unreachable => {
                Err(io::Error::other("it is a link or a device, not an ordinary file"))
            }
        }
    }
}

#[derive(Default)]
struct SubmissionStore {
    files: FxHashMap<String, Listed<StoredFile>>,
    /// The names that students gave, for files that the system renamed.
    aliases: FxHashMap<String, String>,
}

impl Store for SubmissionStore {
    fn true_path(&self, path: &Path) -> PathBuf {
        let Some(inner) = inner_path(&path.to_string_lossy()) else { return path.to_owned() };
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
    let (bare, number) = split_copy_number(stem);
    // `hw6-1.jff` answers problem 1, but a script may answer them all.
    let is_problems_number = key.problems().len() > 1
        && split_extensions(path).1 != Some(Format::Fa)
        && key.names.numbered(base_name(stem)).is_some();
    let is_copy = stem[bare.len()..].starts_with('-')
        && !is_problems_number
        && key.names.fitting(base_name(bare)) == key.names.fitting(base_name(stem));
    if is_copy { (format!("{bare}{extension}"), number) } else { (path.to_owned(), 0) }
}

/// The files of a hand-in, with every earlier copy or attempt in a folder of its own.
fn versions(handin: &Handin, key: &Key) -> Vec<SubmittedFile> {
    let mut families = IndexMap::<(String, usize), Vec<(usize, usize)>>::new();
    for (index, file) in handin.files.iter().enumerate() {
        let (given_path, number) = if handin.system == Some(CourseSystem::Canvas) {
            without_copy_number(&file.path, key)
        } else {
            (file.path.clone(), 0)
        };
        families.entry((given_path, file.age)).or_default().push((number, index));
    }
    let mut files = Vec::new();
    for ((given_path, attempts), mut copies) in families {
        copies.sort_unstable();
        for (later, (_, index)) in copies.into_iter().rev().enumerate() {
            let age = attempts + later;
            let folder = if age == 0 { String::new() } else { format!("earlier-{age}/") };
            let path = format!("{folder}{}", handin.files[index].path);
            files.push((
                index,
                SubmittedFile { path, given_path: given_path.clone(), age, is_zipped: false },
            ));
        }
    }
    files.sort_by_key(|&(index, _)| index);
    files.into_iter().map(|(_, file)| file).collect()
}

/// The files in `zip`, as if it were a folder.
fn contents((zip, stored): &Located, room: &mut usize) -> io::Result<Vec<Located>> {
    let archive = match stored {
        Listed::File(StoredFile::OnDisk(path)) => Archive::open(path, FOR_STUDENT)?,
        other => {
            let bytes = other.read(*room)?;
            *room -= bytes.len();
            Archive::of_bytes(bytes, &zip.path, FOR_STUDENT)?
        }
    };
    let mut listed = archive.list()?;
    listed.retain(|(_, member)| !member.is_empty_folder());
    let archive = Arc::new(Mutex::new(archive));
    let within = |outer: &str, inner: &str| {
        if outer.is_empty() { inner.to_owned() } else { format!("{outer}/{inner}") }
    };
    let entry = |(inner, member): (String, Listed<usize>)| {
        let file = SubmittedFile {
            path: within(&zip.path, &inner),
            given_path: within(&zip.given_path, &inner),
            age: zip.age,
            is_zipped: !zip.path.is_empty(),
        };
        (file, member.map(|index| StoredFile::Zipped(archive.clone(), index)))
    };
    Ok(listed.into_iter().map(entry).collect())
}

/// The files with each zip among them opened, and the mark for the first archive that cannot be.
fn with_zips_opened(handed_in: Vec<Located>, room: &mut usize) -> (Vec<Located>, Option<Mark>) {
    let mut all = Vec::new();
    let mut unread = None;
    let mut zips = 0;
    for located in handed_in {
        if !is_archive(&located.0.path) || zips == MAX_ZIPS {
            all.push(located);
            continue;
        }
        zips += 1;
        match contents(&located, room) {
            Ok(inner) => all.extend(inner),
            Err(error) => {
                unread.get_or_insert(unreadable(&located.0.path, &error));
                all.push(located);
            }
        }
    }
    (all, unread)
}

impl Unpacker {
    fn stored(&mut self, location: &Listed<FileLocation>) -> io::Result<Listed<StoredFile>> {
        if let Listed::File(FileLocation::InDownload(path, _)) = location
            && self.download.as_ref().is_none_or(|(open, _)| open != path)
        {
            let zip = Archive::open(Path::new(path), FOR_CLASS)?;
            self.download = Some((path.clone(), Arc::new(Mutex::new(zip))));
        }
        Ok(location.clone().map(|location| match location {
            FileLocation::OnDisk(path) => StoredFile::OnDisk(path.into()),
            FileLocation::InDownload(_, index) => {
                let (_, zip) = self.download.as_ref().expect("the download was just opened");
                StoredFile::Zipped(zip.clone(), index)
            }
        }))
    }

    /// If nothing can be read, the error is the mark for every problem.
    pub fn unpack(&mut self, handin: &Handin, key: &Key) -> Result<Submission, Box<Mark>> {
        let stored: io::Result<Vec<_>> =
            handin.files.iter().map(|file| self.stored(&file.location)).collect();
        let stored = stored.map_err(|error| unreadable(&handin.name, &error))?;
        let mut handed_in: Vec<_> = versions(handin, key).into_iter().zip(stored).collect();
        let mut room = MAX_HELD_BYTES;
        if let [whole @ (zip, Listed::File(_) | Listed::Link)] = &handed_in[..]
            && zip.path.is_empty()
        {
            let name = format!("{}.zip", handin.name);
            handed_in = contents(whole, &mut room).map_err(|error| unreadable(&name, &error))?;
        }
        let (all, unread) = with_zips_opened(handed_in, &mut room);
        let mut concerns = Vec::from_iter(handin.typed_in.clone().map(Concern::TypedText));
        let mut store = SubmissionStore::default();
        let mut files = IndexMap::new();
        for (file, stored) in all {
            if matches!(stored, Listed::Unreachable) {
                let path = if file.path.is_empty() { handin.name.clone() } else { file.path };
                let cause = "it is a closed folder, or its path leads out of the zip".to_owned();
                concerns.push(Concern::Unopened { path, cause });
                continue;
            }
            if file.age == 0 && file.given_path != file.path {
                store.aliases.insert(file.given_path.clone(), file.path.clone());
            }
            store.files.insert(file.path.clone(), stored);
            files.insert(file.path.clone(), file);
        }
        if files.is_empty() && concerns.is_empty() {
            concerns.push(Concern::NoFiles);
        }
        concerns.truncate(MAX_CONCERNS);
        let files = files.into_values().collect();
        let mut submission = Submission::open(key, Arc::new(store), files, handin.is_one_file);
        submission.unread = submission.unread.or(unread);
        submission.concerns = concerns;
        Ok(submission)
    }
}
