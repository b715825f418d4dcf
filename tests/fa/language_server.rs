//! `fa lsp`, through its protocol. `.ci/editors` tries it in a real editor too.

use crate::support::{Desk, for_seeds, project};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

const MISTAKE: &str = "alphabet {0, 1}\r\n# 𝔸\r\ndfa 𝔸 {\r\n  start a; accept b\r\n  a -> a : 0\r\n  \
    a -> b : 1\r\n  b -> a : any\r\n}\r\nassert 𝔸 == /(0|1)*1/\r\n";

struct Editor {
    desk: Desk,
    server: Child,
    output: BufReader<ChildStdout>,
    /// Of the open files, by name.
    texts: HashMap<String, String>,
    /// Numbers both requests and versions.
    counter: u64,
}

/// A position as the protocol counts it, worked out in the plainest way.
fn position(text: &str, offset: usize) -> Value {
    let lines: Vec<_> = text[..offset].split('\n').collect();
    json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() })
}

fn offset(text: &str, wanted: &Value) -> usize {
    let mut offsets = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
    offsets.find(|&at| position(text, at) == *wanted).unwrap()
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("not a list: {value}"))
}

fn edited(text: &str, edits: &Value) -> String {
    let mut edits: Vec<_> =
        list(edits).iter().map(|edit| (bytes(text, &edit["range"]), edit)).collect();
    edits.sort_by_key(|(place, _)| place.start);
    let mut result = text.to_owned();
    for (place, edit) in edits.into_iter().rev() {
        result.replace_range(place, edit["newText"].as_str().unwrap());
    }
    result
}

impl Editor {
    fn start() -> Editor {
        let desk = Desk::new();
        let mut command = desk.command(&["lsp", "--stdio"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor { desk, server, output, texts: HashMap::new(), counter: 0 };
        editor.request("initialize", json!({ "rootUri": editor.uri(""), "capabilities": {} }));
        editor
    }

    fn uri(&self, name: &str) -> String {
        let path = self.desk.path(name).to_str().unwrap().replace('\\', "/").replace(' ', "%20");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    fn send(&mut self, message: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{message}", message.len());
        self.server.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive_until(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has ended");
            }
            let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// The result, or the text of the error.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        let reply = self.receive_until(|message| message["id"] == id);
        reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
    }

    fn change(&mut self, name: &str, text: &str) {
        self.counter += 1;
        let mut document = json!({ "uri": self.uri(name), "version": self.counter });
        if self.texts.insert(name.to_owned(), text.to_owned()).is_some() {
            let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            self.notify("textDocument/didChange", params);
        } else {
            document["text"] = text.into();
            self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
    }

    /// The diagnostics for that text.
    fn show(&mut self, name: &str, text: &str) -> Value {
        self.change(name, text);
        let version = self.counter;
        self.receive_until(|message| message["params"]["version"] == version)["params"]["diagnostics"]
            .take()
    }

    fn ask_at(&mut self, method: &str, name: &str, at: usize, mut params: Value) -> Value {
        let cursor = position(&self.texts[name], at);
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["range"] = json!({ "start": cursor, "end": cursor });
        params["position"] = cursor;
        self.request(method, params)
    }

    /// With the cursor at the start of the last `word`.
    fn ask(&mut self, method: &str, name: &str, word: &str) -> Value {
        let params = json!({ "context": { "includeDeclaration": true } });
        self.ask_at(method, name, self.texts[name].rfind(word).unwrap(), params)
    }

    fn rename(&mut self, name: &str, word: &str, new_name: &str) -> Value {
        let at = self.texts[name].rfind(word).unwrap();
        self.ask_at("textDocument/rename", name, at, json!({ "newName": new_name }))
    }

    /// The text of a file after a workspace edit.
    fn after(&self, edit: &Value, name: &str) -> String {
        let text = self.texts.get(name).cloned().unwrap_or_else(|| self.desk.read(name));
        let mut changes = edit["changes"].as_object().unwrap_or_else(|| panic!("{edit}")).iter();
        let change = changes.find(|(uri, _)| uri.ends_with(&name.replace(' ', "%20")));
        edited(&text, change.unwrap().1)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

#[test]
fn a_failed_assertion_has_its_witness_its_run_and_a_fix_that_works() {
    let mut editor = Editor::start();
    let shown = editor.show("a.fa", MISTAKE);
    let [failure] = list(&shown) else { panic!("{shown}") };
    assert!(failure["message"].as_str().unwrap().contains("\"11\""), "{failure}");
    assert_eq!(&MISTAKE[bytes(MISTAKE, &failure["range"])], "assert 𝔸 == /(0|1)*1/");
    let places = list(&failure["relatedInformation"]).iter();
    let places = places.map(|related| &MISTAKE[bytes(MISTAKE, &related["location"]["range"])]);
    assert!(places.into_iter().any(|text| text.contains("b -> a")), "{failure}");

    let actions = editor.ask("textDocument/codeAction", "a.fa", "==");
    let mended = editor.after(&actions[0]["edit"], "a.fa");
    assert_eq!(editor.show("a.fa", &mended), json!([]));
    editor.change("a.fa", "let Even = /a/\nprint Evn");
    let actions = editor.ask("textDocument/codeAction", "a.fa", "Evn");
    assert_eq!(editor.after(&actions[0]["edit"], "a.fa"), "let Even = /a/\nprint Even");
}

#[test]
fn it_describes_completes_outlines_formats_and_draws() {
    let mut editor = Editor::start();
    editor.change("a.fa", MISTAKE);
    let hover = editor.ask("textDocument/hover", "a.fa", "𝔸")["contents"]["value"].to_string();
    for fact in ["a DFA", "alphabet {0, 1}", "2 states", "01"] {
        assert!(hover.contains(fact), "{hover}");
    }
    let completions = editor.ask("textDocument/completion", "a.fa", "𝔸");
    assert!(
        list(&completions).iter().any(|item| item["label"] == "𝔸" && item["detail"] == "a DFA")
    );
    let outline = editor.ask("textDocument/documentSymbol", "a.fa", "");
    assert_eq!([&outline[0]["name"], &outline[0]["children"][1]["name"]], ["𝔸", "b"]);
    let edits = editor.ask("textDocument/formatting", "a.fa", "");
    assert_eq!(edited(MISTAKE, &edits), MISTAKE.replace("; ", ";  "));
    let picture = editor.ask("fa/preview", "a.fa", "start");
    assert!(picture["title"] == "𝔸" && picture["svg"].as_str().unwrap().starts_with("<svg"));
}

#[test]
fn names_and_states_are_found_and_renamed_across_imports() {
    let mut editor = Editor::start();
    let library = "nfa N { start p; accept q; p -> q : a; p @ (0, 0) }\nassert \"a\" in N";
    editor.desk.write("my lib.fa", library).write("unrelated.fa", "let N = /b/");
    editor.desk.write("deep/closed.fa", "import \"../my lib.fa\"\nlet unused(x) = x . /𝔸{N}/");
    editor.change("a.fa", "import \"my lib.fa\"\nprint words_from(N, \"p\")");

    let definition = editor.ask("textDocument/definition", "a.fa", "N");
    assert!(definition["uri"].as_str().unwrap().ends_with("/my%20lib.fa"));
    assert_eq!(bytes(library, &definition["range"]), 4..5);
    assert_eq!(editor.ask("textDocument/definition", "a.fa", "lib")["uri"], definition["uri"]);
    assert_eq!(list(&editor.ask("textDocument/references", "a.fa", "N")).len(), 4);

    let edit = editor.rename("a.fa", "N", "M'");
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
    assert_eq!(editor.after(&edit, "my lib.fa"), library.replace('N', "M'"));
    assert!(editor.after(&edit, "deep/closed.fa").ends_with("/𝔸{M'}/"));
    let edit = editor.rename("a.fa", "\"p\"", "at home");
    assert_eq!(editor.after(&edit, "my lib.fa"), library.replace(" p", " \"at home\""));
    assert!(editor.after(&edit, "a.fa").ends_with("(N, \"at home\")"));
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut editor = Editor::start();
    let script = "alphabet {a}\nnfa N { start p; accept q; p -> q : a }\nlet B = {a}\nlet f(x) = x . B\n\
        grammar G { S -> aS | ε }";
    editor.change("a.fa", script);
    for (word, name, reason) in [
        ("q", "p", "already means"),
        ("x", "B", "already means"),
        ("N", "a", "already means"),
        ("S |", "a", "a.fa"),
        ("N", "B", "would break"),
        ("N", "print", "would break"),
        ("N", "A B", "cannot be a name"),
        ("start", "A", "no name or state"),
    ] {
        let refusal = editor.rename("a.fa", word, name);
        assert!(refusal.as_str().is_some_and(|text| text.contains(reason)), "{name}: {refusal}");
    }
    editor.change("a.fa", "let A = /a/\nprint (A");
    assert_eq!(editor.rename("a.fa", "A =", "B"), "fix the errors in a.fa first");
}

#[test]
fn an_import_sees_the_unsaved_text_and_follows_its_changes() {
    let mut editor = Editor::start();
    editor.desk.write("lib.fa", "let A = /b/");
    assert_eq!(list(&editor.show("a.fa", "import \"lib.fa\"\nassert A == /a/")).len(), 1);
    let uri = editor.uri("a.fa");
    let count = |editor: &mut Editor| {
        list(&editor.receive_until(|message| message["params"]["uri"] == uri)["params"]["diagnostics"])
            .len()
    };
    editor.change("lib.fa", "let A = /a/");
    assert_eq!(count(&mut editor), 0);
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("lib.fa") } }),
    );
    assert_eq!(count(&mut editor), 1);
}

#[test]
fn it_never_saves_and_leaves_long_work_unchecked() {
    let mut editor = Editor::start();
    let script =
        "save /a/ to \"a.dot\"\nassert states(minimize(/(a|b)*a(a|b){40}/)) == 1\nassert false";
    let shown = editor.show("a.fa", script);
    assert_eq!([&shown[0]["severity"], &shown[1]["severity"]], [3, 1]);
    assert!(!editor.desk.path("a.dot").exists());

    // The second change comes while the first is still being worked on, or before that.
    editor.change("a.fa", &script.replace("40", "41"));
    editor.change("a.fa", "assert true");
    let next = editor.receive_until(|_| true);
    assert_eq!(next["params"]["version"], editor.counter);
}

#[test]
fn it_survives_half_typed_text_and_bad_messages() {
    let mut editor = Editor::start();
    editor.send("{ not JSON");
    assert!(editor.request("textDocument/hover", json!({ "position": 3 })).is_string());
    let closed = json!({ "textDocument": { "uri": editor.uri("closed.fa") } });
    assert_eq!(editor.request("textDocument/hover", closed), Value::Null);
    assert_eq!(editor.request("no/such", Value::Null), "there is no method no/such");
    let read = |name| std::fs::read_to_string(project(name)).unwrap();
    let scripts =
        [read("examples/answer_key.fa"), read("examples/assignment/key.fa"), MISTAKE.into()];
    for_seeds(45, |rng| {
        let mut text = scripts[rng.usize(..scripts.len())].clone();
        let cut = text.floor_char_boundary(rng.usize(..text.len()));
        text.replace_range(cut..text.floor_char_boundary(cut + rng.usize(..30)), "");
        for diagnostic in list(&editor.show("a.fa", &text)) {
            assert!(text.get(bytes(&text, &diagnostic["range"])).is_some());
        }
        for method in "hover completion definition references prepareRename documentSymbol formatting codeAction".split(' ') {
            let reply = editor.ask_at(&format!("textDocument/{method}"), "a.fa", cut, json!({}));
            assert!(!reply.is_string(), "{method}: {reply}");
        }
    });
    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn early_and_malformed_messages_get_the_protocols_errors() {
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    let request = |id: u8, method| framed(&json!({ "id": id, "method": method }).to_string());
    let exchange = [
        (request(1, "shutdown"), json!([1, -32002])),
        (request(2, "initialize"), json!([2, null])),
        (request(3, "initialize"), json!([3, -32600])),
        (framed("{ not JSON"), json!([null, -32700])),
        (framed("[]"), json!([null, -32600])),
        (framed(r#"{ "id": 4, "method": 5 }"#), json!([4, -32600])),
        (request(5, "textDocument/hover"), json!([5, -32602])),
        ("Content-Length: 99999999999999\r\n\r\n{}".to_owned(), json!([null, -32700])),
        (request(6, "no/such"), json!([6, -32601])),
    ];
    let (input, wanted): (String, Vec<Value>) = exchange.into_iter().unzip();
    // It was never shut down.
    let outcome = Desk::new().piped(&["lsp", "--clientProcessId=12"], input).expect(1, "");
    let replies = outcome.out.split("Content-Length: ").filter_map(|part| {
        let reply: Value = serde_json::from_str(part.split_once("\r\n\r\n")?.1).ok()?;
        Some(json!([reply["id"], reply["error"]["code"]]))
    });
    assert_eq!(Vec::from_iter(replies), wanted);
}
