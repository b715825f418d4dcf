//! An autograder for Gradescope, as one zip.

use super::portable::obstacle;
use crate::diagnostic::{Code, Diagnostic};
use crate::grade::key::Key;
use crate::spelling::printable;
use crate::store::{cause, slashed, true_path, unreadable};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use zip::write::SimpleFileOptions;

const STATIC_BUILD: &str = "RUSTFLAGS='-C target-feature=+crt-static' cargo build --release \
                            --target x86_64-unknown-linux-gnu";

/// Gradescope copies `run_autograder` out of `source`, so the scripts look for the layout from
/// either place.
const FIND_ROOT: &str = "#!/bin/sh\nset -eu\nroot=$(cd \"$(dirname \"$0\")\" && pwd)\n[ -f \
                         \"$root/source/fa\" ] || root=$(dirname \"$root\")\n[ -f \
                         \"$root/source/fa\" ] || root=/autograder\n";

fn shell_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// The deepest folder that holds the key and all that it reads, so that their paths stay right.
fn common_folder(files: &[PathBuf]) -> &Path {
    let holds_all = |folder: &&Path| files.iter().all(|file| file.starts_with(folder));
    files.first().and_then(|file| file.ancestors().skip(1).find(holds_all)).unwrap_or(Path::new(""))
}

/// `flags` are passed on to `fa grade` when it runs there.
pub fn bundle(
    key: &Key,
    key_path: &Path,
    binary: &Path,
    flags: &[String],
) -> Result<Vec<u8>, Diagnostic> {
    let read = |path: &Path| {
        std::fs::read(path).map_err(|error| unreadable(&path.to_string_lossy(), &error))
    };
    let program = read(binary)?;
    if let Some(reason) = obstacle(&program) {
        let message = format!(
            "{} would not run on Gradescope: {reason}",
            printable(&binary.to_string_lossy())
        );
        return Err(Diagnostic::error(Code::UnportableBinary, message)
            .help("on x86-64 Linux, build a static binary and pass it with `--binary`:")
            .command(STATIC_BUILD));
    }
    let folder = common_folder(&key.files);
    let inside =
        |file: &Path| format!("key/{}", slashed(file.strip_prefix(folder).unwrap_or(file)));
    let flags: String = flags.iter().map(|flag| format!(" {}", shell_quoted(flag))).collect();
    let run = format!(
        "{FIND_ROOT}mkdir -p \"$root/results\"\ncd \"$root/source\"\nexec ./fa grade {} \
         \"$root/submission\" --gradescope \"$root/results/results.json\"{flags}\n",
        shell_quoted(&inside(&true_path(key_path)))
    );
    let setup = format!("{FIND_ROOT}chmod +x \"$root/source/fa\"\n\"$root/source/fa\" --version\n");
    let mut entries = vec![
        ("setup.sh".to_owned(), setup.into_bytes(), 0o755),
        ("run_autograder".to_owned(), run.into_bytes(), 0o755),
        ("fa".to_owned(), program, 0o755),
    ];
    for file in &key.files {
        entries.push((inside(file), read(file)?, 0o644));
    }
    let pack = || {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes, permissions) in entries {
            zip.start_file(
                name,
                SimpleFileOptions::default()
                    .compression_level(Some(1))
                    .unix_permissions(permissions),
            )?;
            zip.write_all(&bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    pack().map_err(|error| {
        Diagnostic::error(Code::UnwritableFile, format!("cannot make the zip: {}", cause(&error)))
            .help("nothing was written")
    })
}
