//! Parses the XML and tells which of JFLAP's layouts it has.

use super::context::{JflapContext, malformed};
use super::{classic, version8, xml};
use crate::formats::FileContent;
use crate::formats::context::ReadContext;
use crate::formats::input::encoding::with_plain_spaces;
use crate::formats::messages::{FormatError, echo};
use crate::source::LineIndex;

pub fn read(text: &str, context: &ReadContext) -> Result<FileContent, FormatError> {
    let _tree = context.budget.hold(xml::check_size(text, context.budget)?);
    let respaced;
    let (text, document) = match xml::parse(text) {
        Ok(document) => (text, document),
        Err(_) => {
            respaced = with_plain_spaces(text);
            (&*respaced, xml::parse(&respaced)?)
        }
    };
    let skipped = text.len() - text.trim_start().len();
    let context = JflapContext { lines: LineIndex::new(text), skipped, file: context };
    let root = document.root_element();
    if !root.has_tag_name("structure") {
        let name = echo(root.tag_name().name());
        Err(malformed(format!("the XML is not JFLAP's: its outermost element is {name}")).into())
    } else if root.has_attribute("type") {
        version8::read(root, &context)
    } else {
        classic::read(root, &context)
    }
}
