//! What a script prints, as plain text, Markdown, LaTeX or HTML.

pub mod html;
mod latex;
mod markdown;
pub mod text;

use crate::automata::{Budget, Limit};
use crate::diagnostic::counted;
use crate::explain::document::{Block, Table};
use crate::render::picture::PictureCache;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Text,
    Markdown,
    Latex,
    Html,
}

impl Markup {
    pub const NAMES: [(&str, Markup); 4] = [
        ("text", Markup::Text),
        ("markdown", Markup::Markdown),
        ("latex", Markup::Latex),
        ("html", Markup::Html),
    ];

    /// What makes the blocks of a run one whole file: the text before them and the text after.
    pub fn frame(self, title: &str) -> [String; 2] {
        match self {
            Markup::Text | Markup::Markdown => Default::default(),
            Markup::Latex => latex::frame(),
            Markup::Html => html::frame(title, "", None),
        }
    }

    /// Plain text is wrapped at `width`, or else at a usual width.
    pub fn render(
        self,
        blocks: &[Block],
        width: Option<usize>,
        budget: &Budget,
    ) -> Result<String, Limit> {
        self.render_with(blocks, width, &PictureCache::default(), budget)
    }

    /// The same, for one who renders much the same blocks again and again.
    pub fn render_with(
        self,
        blocks: &[Block],
        width: Option<usize>,
        pictures: &PictureCache,
        budget: &Budget,
    ) -> Result<String, Limit> {
        let block = |(index, block): (usize, &Block)| match self {
            Markup::Text => Ok(text::block(block, width)),
            Markup::Markdown => Ok(markdown::block(block)),
            Markup::Latex => Ok(latex::room_for(&blocks[index..]) + &latex::block(block, budget)?),
            Markup::Html => html::block(block, pictures, budget),
        };
        let mut text = blocks.iter().enumerate().map(block).collect::<Result<String, _>>()?;
        if matches!(blocks.first(), Some(Block::Heading(_)))
            && self == Markup::Text
            && !text.ends_with("\n\n")
        {
            text.push('\n');
        }
        Ok(text)
    }
}

/// The pieces of a sentence, each with whether it is code. An odd backtick, which is a user's,
/// makes it all plain, so that no character is lost.
fn pieces(sentence: &str) -> Vec<(&str, bool)> {
    let pieces: Vec<_> = sentence.split('`').zip([false, true].into_iter().cycle()).collect();
    let is_marked =
        pieces.len() % 2 == 1 && pieces.iter().all(|(text, is_code)| !is_code || !text.is_empty());
    if is_marked { pieces } else { vec![(sentence, false)] }
}

fn omission(table: &Table) -> Option<String> {
    (table.omitted > 0).then(|| format!("{} left out", counted(table.omitted, "more row")))
}
