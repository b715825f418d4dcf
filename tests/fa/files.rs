//! `load`, `save` and `import`: files as people save them, and nothing lost.

use crate::support::Desk;

const SCRIPT: &str =
    "alphabet {é, b}\nlet A = /é*b/ # café\nprint count(A, 2)\nprint shortest(A - \"b\")\n";

#[test]
fn a_script_means_the_same_however_it_was_saved() {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{FEFF}{SCRIPT}").encode_utf16().flat_map(order))
    };
    let texts = [
        format!("\u{FEFF}{SCRIPT}"),
        SCRIPT.replace('\n', "\r\n"),
        SCRIPT.replace('\n', "\r"),
        SCRIPT.replace(' ', "\u{A0}"),
        SCRIPT.replacen('é', "e\u{301}", 1),
        SCRIPT.replacen('"', "“", 1).replacen('"', "”", 1),
    ];
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        assert_eq!(
            Desk::new().write("my script.fa", bytes).fa(&["my script.fa"]).printed(),
            "1\n\"éb\"\n"
        );
    }
    let windows_1252: Vec<_> = SCRIPT.chars().map(|c| c as u8).collect();
    assert_eq!(Desk::new().piped(&[], windows_1252).expect(0, "1252").out, "1\n\"éb\"\n");
}

#[test]
fn what_is_saved_can_be_loaded_in_the_same_script() {
    for extension in ["fa", "jff", "dot", "gv", "att", "mata"] {
        let values = ["N", "/a|bc*/", "~/ab/ & /a*b*/", "{}"];
        let trip = |value| {
            format!(
                "save {value} to \"x.{extension}\"\nassert load(\"x.{extension}\") == ({value})\n"
            )
        };
        let script = format!(
            "alphabet {{a, b, c}}\nnfa N {{ start p, q; accept q; p -> q : eps; q -> p : \"ab\" \
             }}\n{}",
            values.map(trip).concat()
        );
        Desk::new().piped(&[], script).expect(0, "4 assertions passed");
    }
}

#[test]
fn an_import_is_silent_and_keeps_its_settings_to_itself() {
    let desk = Desk::new();
    desk.write(
        "lib/a.fa",
        "notation textbook\nalphabet {a, b}\nimport \"b.fa\"\nlet A = /a+b/ . B\nprint 1\nassert \
         false",
    )
    .write("lib/b.fa", "let B = \"b\"");
    assert_eq!(
        desk.fa(&["-e", "import \"lib/a.fa\"\nprint size(A)\nprint finite(/c+/)"]).printed(),
        "2\nfalse\n"
    );
}

#[test]
fn an_input_is_never_replaced() {
    let desk = Desk::new();
    desk.fa(&["convert", "/a/", "-o", "a.dot"]).printed();
    let before = desk.read("a.dot");
    desk.fa(&["convert", "a.dot", "-o", "./a.dot"]).expect(2, "read it as input");
    desk.fa(&["-e", "save /b/ to \"a.dot\"\nprint load(\"b.txt\")"]).expect(2, "b.txt");
    desk.fa(&["-e", "save load(\"a.dot\")* to \"a.dot\""]).expect(2, "read it as input");
    assert_eq!(desk.read("a.dot"), before);
}

#[test]
fn a_refused_save_leaves_the_old_file_and_no_draft() {
    let desk = Desk::new();
    desk.write("a.c", "old").fa(&["convert", "/<coin>/", "-o", "a.c"]).expect(2, "coin");
    assert_eq!(
        (desk.read("a.c"), desk.path("").read_dir().unwrap().count()),
        ("old".to_owned(), 1)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let desk = Desk::new();
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let done = desk.command(&["convert", "/a/", "--to", "dot"]).stdout(full).output().unwrap();
    assert!(
        done.status.code() == Some(2)
            && String::from_utf8_lossy(&done.stderr).contains("no space left")
    );
}

#[test]
fn a_jflap_file_gets_a_place_for_each_state_and_its_picture_keeps_them() {
    let desk = Desk::new();
    desk.fa(&["convert", "minimize(/abc/)", "-o", "a.jff"]).printed();
    let text = desk.read("a.jff");
    let xs: std::collections::BTreeSet<_> =
        text.lines().filter(|line| line.contains("<x>")).collect();
    assert!(xs.len() >= 3, "{text}");
    desk.write("turned.jff", text.replace("x>", "@").replace("y>", "x>").replace('@', "y>"));
    assert_ne!(
        desk.fa(&["convert", "a.jff", "--to", "svg"]).printed(),
        desk.fa(&["convert", "turned.jff", "--to", "svg"]).printed()
    );
}

#[test]
fn one_of_several_pictures_is_named_after_a_hash() {
    let desk = Desk::new();
    let [a, b] = ["/a/", "/b/"].map(|regex| {
        let document = desk.fa(&["convert", regex, "--to", "tex"]).printed();
        let start = document.find("\\begin{tikzpicture}").unwrap();
        document[start..document.find("\\end{lrbox}").unwrap()].to_owned()
    });
    desk.write("hw.tex", format!("{a}\\begin{{figure}}{b}\\label{{fig:b/2.5}}\\end{{figure}}"));
    desk.fa(&["equiv", "hw.tex", "/a/"]).expect(2, "#2 or #fig:b/2.5");
    desk.fa(&["equiv", "hw.tex#fig:b/2.5", "/b/"]).expect(0, "");
    let script = "assert load(\"hw.tex#1\") == /a/\nassert load(\"hw.tex#2\") == /b/";
    desk.fa(&["-e", script]).expect(0, "2 assertions passed");
    desk.fa(&["convert", "hw.tex#1", "-o", "hw.tex"]).expect(2, "read it as input");
    desk.write("hw.tex#1", b).fa(&["equiv", "hw.tex#1", "/b/"]).expect(0, "");
}

#[test]
fn a_mermaid_chart_of_too_many_edges_gets_a_warning() {
    let desk = Desk::new();
    let chain = |edges: usize| format!("trim(minimize(/(a|ba){{{}}}/))", edges / 3);
    desk.fa(&["convert", &chain(600), "--to", "mmd"]).expect(0, "maxEdges");
    desk.fa(&["-e", &format!("save {} to \"a.mmd\"", chain(600))]).expect(0, "maxEdges");
    assert_eq!(desk.fa(&["convert", &chain(498), "--to", "mmd"]).err, "");
}
