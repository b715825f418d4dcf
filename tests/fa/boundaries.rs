//! The map in `docs/architecture.md`, held against the imports of the source.

use crate::support::{files_under, project};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// A file of the library, without its tests and comments.
struct SourceFile {
    /// From `src`.
    path: PathBuf,
    code: String,
}

fn source_files() -> Vec<SourceFile> {
    let is_for_tests = |path: &Path| {
        path.iter().any(|part| {
            ["tests", "tests.rs", "testing.rs", "samples.rs"].contains(&&*part.to_string_lossy())
        })
    };
    let read = |file: PathBuf| {
        let text = std::fs::read_to_string(&file).unwrap().replace('\r', "");
        let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
        SourceFile {
            path: file.strip_prefix(project("src")).unwrap().to_owned(),
            code: Vec::from_iter(lines).join("\n"),
        }
    };
    let files = files_under(&project("src"), "rs").into_iter().map(read);
    files.filter(|file| !is_for_tests(&file.path)).collect()
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("")
}

/// The names that follow `prefix` in paths: both `a` and `b` of `prefix{a, b::c}`.
fn names_after<'a>(code: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    for (at, _) in code.match_indices(prefix).filter(|&(at, _)| !code[..at].ends_with("::")) {
        let rest = &code[at + prefix.len()..];
        match rest.strip_prefix('{').and_then(|list| list.split_once('}')) {
            Some((list, _)) => names.extend(list.split(',').map(|item| first_word(item.trim()))),
            None => _ = names.insert(first_word(rest)),
        }
    }
    names.remove("");
    names
}

/// For each row of the map, the modules in its last cell.
fn allowed_imports() -> BTreeMap<String, Vec<String>> {
    let page = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let quoted = |cell: &str| Vec::from_iter(cell.split('`').skip(1).step_by(2).map(str::to_owned));
    let map = page.split("\n## ").find(|section| section.starts_with("The map")).unwrap();
    let rows = map
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|line| Vec::from_iter(line.split(" | ")));
    rows.map(|cells| (quoted(cells[0]).remove(0), quoted(cells[cells.len() - 1]))).collect()
}

/// These come first on the map, and whatever comes after them may import them.
const FOUNDATIONS: [&str; 5] = ["automata", "spelling", "source", "diagnostic", "stack"];

#[test]
fn modules_import_only_what_the_map_allows() {
    let map = allowed_imports();
    let mut faults = Vec::new();
    for file in source_files() {
        let module =
            Path::new(file.path.iter().next().unwrap()).file_stem().unwrap().to_str().unwrap();
        if matches!(module, "lib" | "main" | "huge_pages") {
            continue;
        }
        let allowed = map.get(module).unwrap_or_else(|| panic!("{module} is not on the map"));
        for import in names_after(&file.code, "crate::") {
            let is_foundation = FOUNDATIONS.contains(&import) && !FOUNDATIONS.contains(&module);
            if import != module && !is_foundation && !allowed.iter().any(|name| name == import) {
                faults.push(format!("{} imports {import}", file.path.display()));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn only_the_doors_and_the_store_do_io() {
    let may = [
        "cli",
        "store",
        "grade/class",
        "grade/gradescope",
        "grade/reports/pages.rs",
        "main.rs",
        "lib.rs",
    ];
    let effects = ["std::fs", "std::env", "std::process", "stdout()", "stderr()", "println!"];
    let mut faults = Vec::new();
    for file in
        source_files().iter().filter(|file| !may.iter().any(|place| file.path.starts_with(place)))
    {
        // These write programs, which do I/O of their own.
        let found = effects.iter().filter(|effect| {
            file.code.contains(**effect) && !file.path.starts_with("render/program")
        });
        faults.extend(found.map(|effect| format!("{} uses {effect}", file.path.display())));
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_files_of_a_folder_import_one_another_in_no_circle() {
    let files = source_files();
    let module_of = |path: &Path| path.with_extension("");
    let modules: BTreeSet<_> = files
        .iter()
        .flat_map(|file| [module_of(&file.path), file.path.parent().unwrap().to_owned()])
        .collect();
    let mut imports = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
    for file in files.iter().filter(|file| !file.path.ends_with("mod.rs")) {
        let siblings = names_after(&file.code, "super::")
            .into_iter()
            .map(|name| file.path.with_file_name(name));
        imports.insert(
            module_of(&file.path),
            siblings.filter(|path| modules.contains(path)).collect(),
        );
    }
    // Take away those that import nothing that is left. Only circles, and what leads to them,
    // remain.
    loop {
        let left: BTreeSet<_> = imports.keys().cloned().collect();
        imports.retain(|_, imported| !imported.is_disjoint(&left));
        if imports.len() == left.len() {
            break;
        }
    }
    assert!(imports.is_empty(), "{imports:#?}");
}

#[test]
fn no_type_name_is_defined_twice() {
    let files = source_files();
    let mut homes = BTreeMap::<&str, Vec<&Path>>::new();
    for file in &files {
        for line in file.code.lines().filter(|line| !line.starts_with(' ')) {
            let mut words = line.split(' ').skip_while(|word| word.starts_with("pub"));
            if let (Some("struct" | "enum" | "trait" | "type"), Some(name)) =
                (words.next(), words.next())
            {
                homes.entry(first_word(name)).or_default().push(&file.path);
            }
        }
    }
    assert!(homes.len() > 100);
    homes.retain(|_, files| files.len() > 1);
    assert!(homes.is_empty(), "{homes:?}");
}
