//! A download: one zip or folder with the work of a whole class, sorted into students.

use super::archive::{Archive, FOR_CLASS, is_zip, list_folder};
use super::handin::{FileLocation, Handin, HandinFile, disk_location};
use super::layouts::{CourseSystem, SystemName};
use crate::diagnostic::{Code, Diagnostic, some_of};
use crate::grade::key::Key;
use crate::grade::names::{base_name, split_extensions};
use crate::grade::submission::read_at_most;
use crate::session::{decode, unreadable};
use crate::spelling::printable;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::io;
use std::path::Path;

const MAX_RECEIPT_BYTES: usize = 64 << 10;

/// Some archivers put a folder round everything, and people put another round that.
const MAX_WRAPPERS: usize = 4;

struct Download {
    files: Vec<(String, FileLocation)>,
    zip: Option<Archive>,
}

fn top_of(path: &str) -> &str {
    path.split('/').next().unwrap_or(path)
}

/// The longest beginning that ends in `_` and that all have, short of a whole name.
fn common_title<'a>(names: &[&'a str]) -> &'a str {
    let first = names[0];
    let mut titles = first.match_indices('_').map(|(at, _)| &first[..=at]);
    if names.iter().all(|name| *name == first) {
        // With one student, only a number after the first `_` shows that the title goes on.
        return titles
            .find(|title| !first[title.len()..].starts_with(|c: char| c.is_ascii_digit()))
            .unwrap_or("");
    }
    titles.rfind(|title| names.iter().all(|name| name.starts_with(title))).unwrap_or("")
}

impl Download {
    fn open(path: &Path, key: &Key) -> io::Result<Download> {
        let mut download = Download { files: Vec::new(), zip: None };
        if path.is_dir() {
            let located = |(name, file)| Some((name, disk_location(file, &key.files)?));
            download.files =
                list_folder(path, FOR_CLASS)?.into_iter().filter_map(located).collect();
        } else {
            let zip = download.zip.insert(Archive::open(path, FOR_CLASS)?);
            let location = |index: Option<usize>| {
                index.map_or(FileLocation::Link, |index| {
                    FileLocation::InDownload(path.into(), index)
                })
            };
            download.files =
                zip.list().into_iter().map(|(name, index)| (name, location(index))).collect();
        }
        for _ in 0..MAX_WRAPPERS {
            let Some(inside) =
                download.inside_wrapper().filter(|inside| !is_one_students(inside, key))
            else {
                break;
            };
            download.files = inside;
        }
        Ok(download)
    }

    /// The files without the one folder that holds them all, unless that is a system's.
    fn inside_wrapper(&self) -> Option<Vec<(String, FileLocation)>> {
        let wrapper = format!("{}/", top_of(&self.files.first()?.0));
        let inner = |(path, location): &(String, FileLocation)| {
            Some((path.strip_prefix(&wrapper)?.to_owned(), location.clone()))
        };
        self.files
            .iter()
            .map(inner)
            .collect::<Option<_>>()
            .filter(|_| system_of(&self.files).is_none())
    }

    /// The name and the user name on the first line of one of Blackboard's receipts.
    fn receipt(&mut self, location: &FileLocation) -> Option<(String, String)> {
        let bytes = match location {
            FileLocation::OnDisk(path) => {
                read_at_most(std::fs::File::open(path).ok()?, MAX_RECEIPT_BYTES)
            }
            FileLocation::InDownload(_, index) => {
                self.zip.as_mut()?.read(*index, MAX_RECEIPT_BYTES)
            }
            FileLocation::Link => return None,
        };
        let text = decode("", &bytes.ok()?).ok()?;
        let (name, user) =
            text.lines().next()?.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once('(')?;
        Some((name.trim().to_owned(), user.to_owned()))
    }

    /// Blackboard's file names run the title and the user name together. A receipt tells them
    /// apart.
    fn name_blackboard_students(
        &mut self,
        handins: &mut IndexMap<(String, Option<String>), Handin>,
    ) {
        let names: Vec<_> = handins.values().map(|handin| handin.name.clone()).collect();
        let mut title = common_title(&Vec::from_iter(names.iter().map(String::as_str))).to_owned();
        let mut receipts = FxHashMap::default();
        for handin in handins.values_mut() {
            for receipt in handin.files.extract_if(.., |file| file.path.is_empty()) {
                if let Some((name, user)) = self.receipt(&receipt.location)
                    && let Some(front) =
                        handin.name.strip_suffix(&user).filter(|front| front.ends_with('_'))
                {
                    title = front.to_owned();
                    receipts.insert(handin.name.clone(), (name, user));
                }
            }
        }
        for handin in handins.values_mut() {
            let user = handin.name.strip_prefix(&title).unwrap_or(&handin.name).to_owned();
            let (name, user) = receipts.remove(&handin.name).unwrap_or((user.clone(), user));
            handin.name = name;
            handin.id = Some(user);
        }
    }

    /// The students, and the files that belong to none.
    fn students(mut self) -> (Vec<Handin>, Vec<String>) {
        let system = system_of(&self.files);
        let files = std::mem::take(&mut self.files);
        let mut named: Vec<(SystemName, &FileLocation)> = Vec::new();
        let mut others = Vec::new();
        for (path, location) in &files {
            match system.and_then(|system| system.read(path)) {
                Some(name) => named.push((name, location)),
                None => others.push((path, location)),
            }
        }
        // The latest first, so that each file knows how many attempts came after it.
        named.sort_by(|(a, _), (b, _)| {
            (a.student, a.id, b.serial.len(), b.serial).cmp(&(
                b.student,
                b.id,
                a.serial.len(),
                a.serial,
            ))
        });
        let mut handins = IndexMap::new();
        for own in named.chunk_by(|(a, _), (b, _)| a.student == b.student && a.id == b.id) {
            let (first, _) = &own[0];
            let mut handin = Handin {
                name: if first.student == "anon" {
                    format!("anon {}", first.id.unwrap_or(""))
                } else {
                    first.student.to_owned()
                },
                id: first.id.map(str::to_owned),
                is_late: own.iter().any(|(name, _)| name.is_late),
                numbers_copies: system == Some(CourseSystem::Canvas),
                ..Handin::default()
            };
            for (attempts, same_time) in
                own.chunk_by(|(a, _), (b, _)| a.serial == b.serial).enumerate()
            {
                let age = if system == Some(CourseSystem::Blackboard) { attempts } else { 0 };
                let file = |(name, location): &(SystemName, &FileLocation)| HandinFile {
                    path: name.path.to_owned(),
                    location: (*location).clone(),
                    age,
                };
                handin.files.splice(..0, same_time.iter().map(file));
            }
            handins.insert((handin.name.clone(), handin.id.clone()), handin);
        }
        if system == Some(CourseSystem::Blackboard) {
            self.name_blackboard_students(&mut handins);
        }
        let mut handins: Vec<_> = handins.into_values().collect();
        let strays = add_plain_students(&others, system.is_some(), &mut handins);
        handins.sort_by_key(|handin| handin.name.to_lowercase());
        (handins, strays)
    }
}

/// Adds a student for each folder, zip and readable file, and gives the other files.
fn add_plain_students(
    files: &[(&String, &FileLocation)],
    is_mixed: bool,
    handins: &mut Vec<Handin>,
) -> Vec<String> {
    let mut folders = IndexMap::<&str, Handin>::new();
    let mut strays = Vec::new();
    for &(path, location) in files {
        let file =
            |path: &str| HandinFile { path: path.to_owned(), location: location.clone(), age: 0 };
        let stem =
            || Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        // Beside a system's own files, a spreadsheet or a note is the instructor's.
        let is_answer = split_extensions(path).1.is_some_and(|format| {
            !is_mixed || !matches!(format.extension(), "csv" | "tsv" | "txt")
        });
        if let Some((folder, inner)) = path.split_once('/') {
            folders
                .entry(folder)
                .or_insert_with(|| Handin { name: folder.to_owned(), ..Handin::default() })
                .files
                .push(file(inner));
        } else if is_zip(path) {
            handins.push(Handin { name: stem(), files: vec![file("")], ..Handin::default() });
        } else if is_answer {
            handins.push(Handin {
                name: stem(),
                files: vec![file(path)],
                is_one_file: true,
                ..Handin::default()
            });
        } else {
            strays.push(path.clone());
        }
    }
    handins.extend(folders.into_values());
    strays
}

/// The system that named the most of what is at the top of the download.
fn system_of(files: &[(String, FileLocation)]) -> Option<CourseSystem> {
    let tops: FxHashSet<_> = files.iter().map(|(path, _)| top_of(path)).collect();
    let count = |system: CourseSystem| {
        let named: Vec<_> =
            files.iter().filter_map(|(path, _)| Some((top_of(path), system.read(path)?))).collect();
        let count = FxHashSet::from_iter(named.iter().map(|(top, _)| *top)).len();
        // Two numbers may be in any file's name. They are Canvas's if most files have them and no
        // two students share an id.
        let ids = FxHashSet::from_iter(named.iter().map(|(_, name)| name.id)).len();
        let students =
            FxHashSet::from_iter(named.iter().map(|(_, name)| (name.student, name.id))).len();
        if system == CourseSystem::Canvas && (2 * count < tops.len() || 2 * ids <= students) {
            0
        } else {
            count
        }
    };
    let counted = CourseSystem::ALL.into_iter().rev().map(|system| (count(system), system));
    counted
        .max_by_key(|&(count, _)| count)
        .filter(|&(count, _)| count > 0)
        .map(|(_, system)| system)
}

/// The number of students that these files seem to be from.
fn apparent_students(files: &[(String, FileLocation)], key: &Key) -> usize {
    if let Some(system) = system_of(files) {
        return FxHashSet::from_iter(
            files
                .iter()
                .filter_map(|(path, _)| system.read(path).map(|name| (name.student, name.id))),
        )
        .len();
    }
    // For each problem, or for none, the entries at the top that may hold an answer to it.
    let mut holders = FxHashMap::<Option<usize>, FxHashSet<&str>>::default();
    for (path, _) in
        files.iter().filter(|(path, _)| is_zip(path) || split_extensions(path).1.is_some())
    {
        let fitting = key.names.fitting(split_extensions(base_name(path)).0);
        let is_named_folder = path.contains('/') && !key.names.fitting(top_of(path)).is_empty();
        if !is_named_folder {
            holders.entry(fitting.first().copied()).or_default().insert(top_of(path));
        }
    }
    holders.values().map(FxHashSet::len).max().unwrap_or(0)
}

fn is_one_students(files: &[(String, FileLocation)], key: &Key) -> bool {
    let is_nested =
        files.iter().all(|(path, _)| path.contains('/') && top_of(path) == top_of(&files[0].0));
    !is_nested && system_of(files).is_none() && apparent_students(files, key) <= 1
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
        return Err(Diagnostic::error(
            Code::BadDownload,
            format!("{name} holds no student's work"),
        )
        .help(help));
    }
    let warning = (!strays.is_empty()).then(|| {
        let files = some_of(strays.iter().map(|stray| printable(stray)), 5);
        Diagnostic::warning(
            Code::BadDownload,
            format!("these files in {name} are no student's, and were not read: {files}"),
        )
        .help("if one is an answer, put it in a folder that has its student's name")
    });
    Ok((handins, warning))
}

/// A warning, if what was given as one student seems to be a whole class.
pub fn looks_like_class(path: &Path, key: &Key) -> Option<Diagnostic> {
    let download = Download::open(path, key).ok()?;
    let students = apparent_students(&download.files, key);
    // One student may well have a draft or two, but hardly in folders or zips of their own.
    let holders = FxHashSet::from_iter(
        download
            .files
            .iter()
            .filter(|(path, _)| path.contains('/') || is_zip(path))
            .map(|(path, _)| top_of(path)),
    );
    let is_class = students > 1 && (system_of(&download.files).is_some() || holders.len() > 1)
        || students > 2 * key.problems().len() + 2;
    let name = printable(&path.to_string_lossy());
    is_class.then(|| {
        Diagnostic::warning(
            Code::LooksLikeClass,
            format!("{name} is graded as one student, but it looks like a whole class"),
        )
        .help(format!("write `--class {name}`"))
    })
}
