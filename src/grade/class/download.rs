//! A download: one zip or folder with the work of a whole class, sorted into students.

use super::archive::{Archive, FOR_CLASS, Listed, is_archive, is_zip, list_folder};
use super::handin::{FileLocation, Handin, on_disk};
use super::layouts::{CANVAS_ANONYMOUS, CourseSystem, SystemName};
use super::receipts::{Receipt, name_students};
use super::shape::{Entry, apparent_students, is_class_list, system_of, top_of, without_wrappers};
use crate::diagnostic::{Code, Diagnostic, some_of};
use crate::formats::Format;
use crate::grade::key::Key;
use crate::grade::names::split_extensions;
use crate::grade::submission::read_at_most;
use crate::session::decode;
use crate::spelling::printable;
use crate::store::unreadable;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::io;
use std::path::Path;

const MAX_RECEIPT_BYTES: usize = 4 << 20;
const MAX_STRAYS_NAMED: usize = 200;

struct Download {
    entries: Vec<Entry>,
    /// The files that belong to no student.
    strays: Vec<String>,
    zip: Option<Archive>,
}

impl Download {
    fn open(path: &Path, key: &Key) -> io::Result<Download> {
        let mut zip = None;
        let entries = if path.is_dir() {
            on_disk(list_folder(path, FOR_CLASS)?, &key.files).collect()
        } else {
            let located = |(name, member): (String, Listed<usize>)| {
                (name, member.map(|index| FileLocation::InDownload(path.into(), index)))
            };
            zip.insert(Archive::open(path, FOR_CLASS)?).list()?.into_iter().map(located).collect()
        };
        let (entries, strays) = without_wrappers(entries, key);
        Ok(Download { entries, strays, zip })
    }

    fn receipt_text(&mut self, entry: &Listed<FileLocation>) -> Option<String> {
        let Listed::File(location) = entry else { return None };
        let bytes = match location {
            FileLocation::OnDisk(path) => {
                read_at_most(std::fs::File::open(path).ok()?, MAX_RECEIPT_BYTES)
            }
            FileLocation::InDownload(_, index) => {
                self.zip.as_mut()?.read(*index, MAX_RECEIPT_BYTES)
            }
        };
        decode("", &bytes.ok()?[..]).ok()
    }

    /// `files` are all of one student's, from the earliest.
    fn system_student(
        &mut self,
        system: CourseSystem,
        files: &[(SystemName, &Entry)],
    ) -> (Handin, Vec<Receipt>) {
        let (first, _) = &files[0];
        let name = match (first.student, first.id) {
            (CANVAS_ANONYMOUS, Some(id)) => &format!("{CANVAS_ANONYMOUS} {id}"),
            (student, _) => student,
        };
        let mut handin = Handin {
            id: first.id.map(str::to_owned),
            system: Some(system),
            is_late: files.iter().any(|(name, _)| name.is_late),
            ..Handin::named(name)
        };
        // Attempts whose dates cannot be read stand side by side, so that none is chosen blindly.
        let has_attempts = system.keeps_attempts() && !first.serial.is_empty();
        let attempts: Vec<_> =
            files.chunk_by(|(a, _), (b, _)| !has_attempts || a.serial == b.serial).collect();
        let mut receipts = Vec::new();
        for (number, attempt) in attempts.iter().enumerate() {
            let age = attempts.len() - 1 - number;
            for (name, (full_path, entry)) in *attempt {
                if system == CourseSystem::Blackboard && name.path.is_empty() {
                    let receipt = Receipt::of_text(self.receipt_text(entry).as_deref());
                    if receipt.has_typed_text {
                        handin.typed_in = Some(full_path.clone());
                    }
                    receipts.push(receipt);
                } else if let Some(folder) = name.folder.filter(|_| !has_attempts) {
                    handin.add(&format!("{folder}/{}", name.path), entry.clone(), age);
                } else {
                    handin.add(name.path, entry.clone(), age);
                }
            }
        }
        (handin, receipts)
    }

    fn system_students(&mut self, system: CourseSystem, entries: &[Entry]) -> Vec<Handin> {
        let mut named: Vec<_> =
            entries.iter().filter_map(|entry| Some((system.read(&entry.0)?, entry))).collect();
        named.sort_by(|(a, _), (b, _)| {
            (a.student, a.id, a.serial.len(), &a.serial).cmp(&(
                b.student,
                b.id,
                b.serial.len(),
                &b.serial,
            ))
        });
        let mut students: Vec<_> = named
            .chunk_by(|(a, _), (b, _)| a.student == b.student && a.id == b.id)
            .map(|files| self.system_student(system, files))
            .collect();
        if system == CourseSystem::Blackboard {
            name_students(&mut students);
        }
        students.into_iter().map(|(handin, _)| handin).collect()
    }

    /// A student for each folder, archive and readable file. `is_mixed` says that a system named
    /// the rest of the download.
    fn plain_students(&mut self, entries: Vec<Entry>, is_mixed: bool) -> Vec<Handin> {
        let mut handins = Vec::new();
        let mut folders = IndexMap::<String, Handin>::new();
        for (path, entry) in entries {
            // Beside a system's own files, a spreadsheet or a note is the instructor's.
            let is_answer = split_extensions(&path).1.is_some_and(|format| {
                !is_mixed || ![Format::Csv, Format::Tsv, Format::Txt].contains(&format)
            });
            match path.split_once('/') {
                Some(("..", _)) => self.strays.push(path),
                Some((folder, inner)) => {
                    let handin = folders.entry(folder.to_owned());
                    handin.or_insert_with(|| Handin::named(folder)).add(inner, entry, 0);
                }
                None if is_archive(&path) || is_answer && !is_class_list(&path) => {
                    let stem = path.rsplit_once('.').map_or(&*path, |(stem, _)| stem);
                    let mut handin = Handin::named(stem.strip_suffix(".tar").unwrap_or(stem));
                    handin.is_one_file = !is_archive(&path);
                    handin.add(if is_zip(&path) { "" } else { &path }, entry, 0);
                    handins.push(handin);
                }
                None => self.strays.push(path),
            }
        }
        handins.extend(folders.into_values());
        handins
    }

    /// The students, and the files that belong to none.
    fn students(mut self) -> (Vec<Handin>, Vec<String>) {
        let mut entries = std::mem::take(&mut self.entries);
        let system = system_of(&entries);
        let mut handins = Vec::new();
        if let Some(system) = system {
            handins = self.system_students(system, &entries);
            let is_index = |path: &str| system == CourseSystem::Brightspace && path == "index.html";
            entries.retain(|(path, _)| system.read(path).is_none() && !is_index(path));
        }
        handins.extend(self.plain_students(entries, system.is_some()));
        handins.sort_by_cached_key(|handin| handin.name.to_lowercase());
        (handins, self.strays)
    }
}

/// The students of a download, and a warning of any files that belong to none.
pub fn read_download(
    path: &Path,
    key: &Key,
) -> Result<(Vec<Handin>, Option<Diagnostic>), Diagnostic> {
    let name = printable(&path.to_string_lossy());
    let help = "`--class` takes a zip or a folder with a folder, zip or file for each student";
    let download = Download::open(path, key)
        .map_err(|error| unreadable(&path.to_string_lossy(), &error).help(help))?;
    let (handins, strays) = download.students();
    if handins.is_empty() {
        let message = format!("{name} holds no student's work");
        return Err(Diagnostic::error(Code::BadDownload, message).help(help));
    }
    let warning = (!strays.is_empty()).then(|| {
        let files = some_of(strays.iter().map(|stray| printable(stray)), MAX_STRAYS_NAMED);
        let message = format!("these files in {name} are no student's, and were not read: {files}");
        Diagnostic::warning(Code::BadDownload, message)
            .help("if one is an answer, put it in a folder that has its student's name")
    });
    Ok((handins, warning))
}

/// A warning, if what was given as one student seems to be a whole class.
pub fn looks_like_class(path: &Path, key: &Key) -> Option<Diagnostic> {
    let download = Download::open(path, key).ok()?;
    let students = apparent_students(&download.entries, key);
    // One student may well have a draft or two, but hardly in folders or zips of their own.
    let filled = download.entries.iter().filter(|(_, entry)| !entry.is_empty_folder());
    let held = filled.filter(|(path, _)| path.contains('/') || is_zip(path));
    let holders = FxHashSet::from_iter(held.map(|(path, _)| top_of(path)));
    let is_class = students > 1 && (system_of(&download.entries).is_some() || holders.len() > 1)
        || students > 2 * key.problems().len() + 2;
    let name = printable(&path.to_string_lossy());
    is_class.then(|| {
        let message = format!("{name} is graded as one student, but it looks like a whole class");
        Diagnostic::warning(Code::LooksLikeClass, message).help(format!("write `--class {name}`"))
    })
}
