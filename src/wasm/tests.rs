//! Writes the page's types from the Rust ones.

use super::messages::PageAnswer;
use super::requests::Question;
use std::collections::BTreeMap;
use ts_rs::{Config, TS, TypeVisitor};

/// By their names, the declarations of the types visited and of all that they hold.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_some() && !self.0.contains_key(&T::ident(&config)) {
            let docs = T::docs().unwrap_or_default();
            self.0.insert(T::ident(&config), format!("\n{docs}export {}\n", T::decl(&config)));
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_pages_types_are_up_to_date() {
    let mut declarations = Declarations::default();
    declarations.visit::<Question>();
    declarations.visit::<PageAnswer>();
    let update = "INSTA_UPDATE=always cargo test --lib wasm";
    // The prefix only keeps the names apart from the library's own.
    let types = String::from_iter(declarations.0.into_values()).replace("Page", "");
    let wanted = format!("// Generated from src/wasm/ by `{update}`.\n{types}");
    let wanted: String = wanted.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/web/src/messages.ts");
    if std::env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
        std::fs::write(path, &wanted).unwrap();
    }
    let found = std::fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(found == wanted, "web/src/messages.ts is stale: run `{update}`");
}
