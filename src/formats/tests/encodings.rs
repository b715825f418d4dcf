//! Files as people save and name them.

use super::samples::*;
use super::{check, check_refused};

/// Each holds just the word `é`.
fn files() -> [(&'static str, String); 8] {
    [
        ("fa", "nfa N {\n start p\n accept q\n p -> q : é\n}\n".to_owned()),
        ("jff", jff_edge("é")),
        ("jflap", jflap8("fsa", &["é"], "é", "")),
        ("dot", dot_edge("é")),
        ("json", designer_edge("é")),
        ("att", "0\t1\té\té\n1\n".to_owned()),
        ("mata", mata("q0 é q1\n")),
        ("txt", "é\né\n".to_owned()),
    ]
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    for (extension, text) in files() {
        let marked = format!("\u{FEFF}{text}");
        let variants: [Vec<u8>; 8] = [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('é', "e\u{301}").into(),
            text.trim_end().into(),
        ];
        variants.iter().for_each(|bytes| check(extension, bytes, "A == /é/", &[]));
        let legacy: Vec<_> = text.chars().map(|c| c as u8).collect();
        check(extension, legacy, "A == /é/", &["legacy-encoding"]);
    }
}

#[test]
fn no_break_spaces_separate_like_plain_ones() {
    for (extension, text) in files() {
        check(extension, text.replace([' ', '\t'], "\u{A0}"), "A == /é/", &[]);
    }
}

#[test]
fn xml_may_declare_its_encoding() {
    let text = format!("<?xml version=\"1.0\" encoding=\"ISO-8859-2\"?>{}", jff_edge("\u{B1}"));
    check("jff", text.chars().map(|c| c as u8).collect::<Vec<_>>(), "A == /ą/", &[]);
}

#[test]
fn content_decides_when_the_extension_does_not() {
    for (extension, text) in files() {
        check(&extension.to_uppercase(), &text, "A == /é/", &[]);
        let guessed: &[&str] = if extension == "txt" { &["guessed-format"] } else { &[] };
        check("", &text, "A == /é/", guessed);
        check("xml", &text, "A == /é/", guessed);
        check("txt", &text, "A == /é/", &[]);
    }
}

#[test]
fn a_word_list_that_looks_like_more_is_doubted() {
    check("txt", "0 1 a\n1\n", r#"A == "0 1 a" | "1""#, &["guessed-format"]);
}

#[test]
fn what_is_not_text_is_refused_by_name() {
    check_refused("jff", b"PK\x03\x04", "binary-file", "zip");
    check_refused("jff", b"%PDF-1.7", "binary-file", "PDF");
    check_refused("txt", "{\\rtf1 a}", "unknown-format", "rich text");
    check_refused("jff", "\n<!doctype html><html>", "unknown-format", "web page");
}
