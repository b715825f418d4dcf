//! File URIs, to paths and back.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A text that is not a file, such as `untitled:1`, gets a name of its own in the current folder.
pub fn path_of(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:").filter(|rest| rest.starts_with('/')) else {
        return utf8_percent_encode(uri, NON_ALPHANUMERIC).to_string().into();
    };
    // `file:/path` leaves out the host, and the two slashes before it.
    let rest = rest.strip_prefix("//").unwrap_or(rest);
    let rest = rest.strip_prefix("localhost").filter(|path| path.starts_with('/')).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8_lossy();
    match path.strip_prefix('/') {
        Some(from_drive) if cfg!(windows) => from_drive.replace('/', "\\").into(),
        None if cfg!(windows) => format!(r"\\{}", path.replace('/', "\\")).into(),
        _ => path.into_owned().into(),
    }
}

pub fn uri_of(path: &Path) -> String {
    let slashed = crate::store::slashed(path);
    let escaped = utf8_percent_encode(&slashed, ESCAPED);
    match slashed.as_bytes() {
        [b'/', b'/', ..] => format!("file:{escaped}"),
        [b'/', ..] => format!("file://{escaped}"),
        _ => format!("file:///{escaped}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_come_back() {
        let pairs: &[_] = if cfg!(windows) {
            &[
                ("file:///C:/a%20b/%C3%A9.fa", r"C:\a b\é.fa"),
                ("file://host/c/a.fa", r"\\host\c\a.fa"),
            ]
        } else {
            &[("file:///a%20b/%C3%A9%23%5C.fa", r"/a b/é#\.fa")]
        };
        for &(uri, path) in pairs {
            assert_eq!(path_of(uri).as_os_str(), path);
            assert_eq!(uri_of(path.as_ref()), uri);
        }
        assert_eq!(path_of("file:/C:/a.fa"), path_of("file:///C:/a.fa"));
    }
}
