//! The little of XML that JFLAP needs.

use crate::automata::{Budget, Limit, Symbol};
use crate::diagnostic::Code;
use crate::formats::drawing::builder;
use crate::formats::messages::{FileMessage, FormatError, cannot_hold, echo};
use crate::spelling;
use roxmltree::{Document, Error, Node};

/// The parser compares each attribute of a tag with every other.
const MAX_ATTRIBUTES: usize = 1000;

/// JFLAP 8 nests seven deep.
const MAX_DEPTH: usize = 1000;

/// The parser copies all namespaces in force at each tag that declares one. JFLAP declares none.
const MAX_NAMESPACES: usize = 100;

/// For a tag, the text after it, and their share of the graph.
const BYTES_PER_TAG: usize = 200;

/// The parser's messages quote the file, at any length.
const MAX_CAUSE: usize = 100;

pub const FORMAT: &str = "a JFLAP file";

/// Checks that the tree will fit, and says about how large it will be.
pub fn check_size(text: &str, budget: &Budget) -> Result<usize, Limit> {
    if text.matches("xmlns").nth(MAX_NAMESPACES).is_some() {
        return Err(Limit::Size("XML namespaces", MAX_NAMESPACES));
    }
    let mut bytes = text.len().saturating_mul(5);
    let mut depth = 0usize;
    for piece in text.split('<').skip(1) {
        if piece.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !piece.starts_with(['!', '?']) && !piece.contains("/>") {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(Limit::Size("levels of XML elements", MAX_DEPTH));
        }
        let attributes = memchr::memchr_iter(b'=', piece.as_bytes()).count();
        if attributes > MAX_ATTRIBUTES {
            return Err(Limit::Size("attributes in an XML tag", MAX_ATTRIBUTES));
        }
        budget.tick(16 + attributes * attributes)?;
        bytes = bytes.saturating_add(BYTES_PER_TAG * (1 + attributes / 2));
    }
    budget.check_size(0, bytes).map(|()| bytes)
}

/// The parser keeps its own stack, and refuses the DTDs that could define entities.
pub fn parse(text: &str) -> Result<Document<'_>, FileMessage> {
    let xml = text.trim_start();
    Document::parse(xml).map_err(|error| {
        let skipped_lines = text[..text.len() - xml.len()].matches('\n').count();
        let line = skipped_lines + error.pos().row as usize;
        let (cause, line) = match error {
            _ if xml.is_empty() => ("the file is empty".to_owned(), None),
            Error::DtdDetected => ("it has a DOCTYPE, which JFLAP never writes".to_owned(), None),
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
                ("it ends too soon".to_owned(), Some(text.lines().count()))
            }
            _ => {
                let text = error.to_string().replace(&format!(" at {}", error.pos()), "");
                (spelling::printable(&text.chars().take(MAX_CAUSE).collect::<String>()), Some(line))
            }
        };
        let help = "the file may be damaged or cut short: save it from JFLAP again";
        FileMessage::new(Code::MalformedXml, format!("the XML is broken: {cause}"), help).at(line)
    })
}

pub fn children<'a>(parent: Node<'a, 'a>, tag: &str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |node| node.has_tag_name(tag))
}

pub fn child<'a>(parent: Node<'a, 'a>, tag: &str) -> Option<Node<'a, 'a>> {
    children(parent, tag).next()
}

/// The untrimmed text of a child; empty if the child is.
pub fn text_of<'a>(parent: Node<'a, 'a>, tag: &str) -> Option<&'a str> {
    let text = child(parent, tag)?.children().find(Node::is_text);
    Some(text.and_then(|node| node.text()).unwrap_or_default())
}

pub fn position_in(parent: Node) -> Option<(f64, f64)> {
    let coordinate = |tag| text_of(parent, tag)?.trim().parse().ok();
    builder::position(coordinate("x"), coordinate("y"))
}

/// References keep characters safe from the normalising of line ends, spaces and accents.
pub fn escape(text: &str) -> Result<String, FormatError> {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '"' => escaped.push_str("&quot;"),
            '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => {
                return Err(cannot_hold(
                    FORMAT,
                    &format!("the character {}", echo(&c.to_string())),
                ));
            }
            _ if spelling::needs_escape(c) => escaped += &format!("&#{};", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    Ok(escaped)
}

pub fn char_of(symbol: &Symbol) -> Result<char, FormatError> {
    match symbol {
        Symbol::Char(c) => Ok(*c),
        Symbol::Name(name) => {
            let what = format!("the named symbol {}: its symbols are characters", echo(name));
            Err(cannot_hold(FORMAT, &what))
        }
    }
}

/// A whole file of the given type.
pub fn document(kind: &str, body: &str) -> String {
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
    format!("{declaration}\n<structure>\n\t<type>{kind}</type>\n{body}</structure>\n")
}
