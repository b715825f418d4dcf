//! TikZ's options and styles, as far as they bear on what a picture means.

use super::macros::{MAX_EXPANDED_TOKENS, substituted};
use super::placement::{NodePlacement, Spacing};
use super::tokens::{TexCursor, TexToken, source_text};
use crate::automata::{Budget, Limit};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

/// The words of TikZ's own options that take no value and say nothing about an automaton.
const DECORATIVE_WORDS: &str = "above below left right thick thin very ultra semithick solid dashed dotted densely loosely \
     rectangle diamond rounded corners fill auto swap sloped on grid text centered transform \
     shape drop circular shadow chain overlay  black gray red green blue cyan magenta yellow \
     orange purple brown violet teal pink lime olive darkgray lightgray";

const ARROW_TIPS: [&str; 9] =
    ["<", ">", "latex", "stealth", "to", "triangle", "angle", "barb", "rightarrow"];

/// Whether an option with no value only colours, thickens or aligns.
pub fn is_decorative(key: &str) -> bool {
    let is_known = |word| DECORATIVE_WORDS.split(' ').any(|known| known == word);
    key.is_empty() || key.contains('!') || key.split(' ').all(is_known)
}

#[derive(Clone)]
pub struct TikzOption<'a> {
    pub key: String,
    pub value: Vec<TexToken<'a>>,
}

impl TikzOption<'_> {
    pub fn bare(key: &str) -> Self {
        TikzOption { key: key.to_owned(), value: Vec::new() }
    }
}

/// A list like `state, right of=p`. A label in quotes, `"a"'`, becomes an `edge label`.
pub fn parse_options<'a>(tokens: &[TexToken<'a>]) -> Vec<TikzOption<'a>> {
    let mut options = Vec::new();
    let mut list = TexCursor::new(tokens);
    while list.peek().is_some() {
        if let Some(label) = list.enclosed("\"", "\"") {
            options.push(TikzOption { key: "edge label".to_owned(), value: label.to_vec() });
            list.field(",");
            continue;
        }
        let mut item = TexCursor::new(list.field(","));
        let key = source_text(item.field("="));
        let mut braced = item;
        let value = match braced.enclosed("{", "}") {
            Some(inside) if braced.peek().is_none() => inside,
            _ => item.rest,
        };
        let key = key.strip_prefix("/tikz/").unwrap_or(&key).to_owned();
        options.push(TikzOption { key, value: value.to_vec() });
    }
    options
}

/// What `command` sets, if it is `\tikzset` or `\tikzstyle`.
pub fn style_command<'a>(
    command: &str,
    cursor: &mut TexCursor<'_, 'a>,
) -> Option<Vec<TikzOption<'a>>> {
    match command {
        "\\tikzset" => Some(parse_options(cursor.argument())),
        "\\tikzstyle" => {
            let name = source_text(cursor.argument());
            let handler = if cursor.eat("+") { "append style" } else { "style" };
            cursor.eat("=");
            let value = cursor.enclosed("[", "]")?.to_vec();
            Some(vec![TikzOption { key: format!("{name}/.{handler}"), value }])
        }
        _ => None,
    }
}

/// Which ends of a line have an arrowhead.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Arrowheads {
    pub forward: bool,
    pub backward: bool,
}

impl Arrowheads {
    /// From an option like `->`, `latex-` or `-{Stealth[length=2mm]}`.
    fn parse(text: &str) -> Option<Arrowheads> {
        let text = text.to_lowercase();
        let (tail, head) = text.split_once('-')?;
        let is_tip = |end: &str| {
            let is_sign = end.contains(['<', '>']);
            is_sign || end.split(|c: char| !c.is_alphabetic()).any(|w| ARROW_TIPS.contains(&w))
        };
        let is_plain = |end: &str| matches!(end.trim(), "" | "|" | "o" | "*");
        if ![tail, head].into_iter().all(|end| is_tip(end) || is_plain(end)) {
            return None;
        }
        Some(Arrowheads {
            forward: tail.contains('>') || is_tip(head) && !head.contains('<'),
            backward: head.contains('<') || is_tip(tail) && !tail.contains('>'),
        })
    }
}

/// What the options of a node, a line or a scope come to.
#[derive(Clone, Default)]
pub struct Appearance<'a> {
    pub has_state_style: bool,
    pub is_initial: bool,
    /// It has a style called `start` or `init`, which may as well be the loose end of an arrow.
    pub is_called_start: bool,
    pub is_accepting: bool,
    pub is_double: bool,
    pub is_round: bool,
    pub is_coordinate: bool,
    /// `None` if no option says.
    pub is_drawn: Option<bool>,
    pub is_filled: bool,
    /// It has the style `help lines`, so it is there for its author and not for the reader.
    pub is_guide: bool,
    /// The nodes that it is a frame round.
    pub fitted: Option<String>,
    pub is_transparent: bool,
    pub is_decorated: bool,
    pub is_loop: bool,
    /// It has an option like `midway`, which puts a node on the line before it.
    pub is_on_line: bool,
    pub arrowheads: Arrowheads,
    pub name: Option<String>,
    /// Text that options put beside it.
    pub labels: Vec<Vec<TexToken<'a>>>,
    /// A style that neither TikZ nor the file defines.
    pub unknown_style: Option<String>,
    pub placement: NodePlacement,
    pub spacing: Spacing,
}

impl<'a> Appearance<'a> {
    /// What a node or a line takes from the scope or path around it.
    pub fn inherited(&self) -> Appearance<'a> {
        Appearance {
            is_transparent: self.is_transparent,
            is_guide: self.is_guide,
            arrowheads: self.arrowheads,
            spacing: self.spacing.shifted(&self.placement),
            ..Appearance::default()
        }
    }

    pub fn is_outlined(&self) -> bool {
        self.is_drawn == Some(true) && !self.is_transparent && !self.is_guide
    }

    /// Whether it puts an outline or an area on the page.
    pub fn has_ink(&self) -> bool {
        self.is_outlined() || self.is_filled && !self.is_transparent
    }

    /// Applies one option, and says whether it is one of TikZ's.
    fn set(&mut self, option: &TikzOption<'a>) -> bool {
        let value = source_text(&option.value);
        let words: Vec<_> = option.key.split(' ').collect();
        match words[..] {
            ["state", ..] => {
                self.has_state_style = true;
                self.is_drawn = Some(true);
            }
            ["initial" | "accepting", "text" | "where" | "distance"] => {}
            ["initial", ..] => self.is_initial = true,
            ["accepting", ..] | ["accept" | "final"] => self.is_accepting = true,
            ["start" | "init"] => self.is_called_start = true,
            ["double"] | ["double", "distance", ..] => self.is_double = value != "none",
            ["circle" | "ellipse", ..] => self.is_round = true,
            ["coordinate"] => self.is_coordinate = true,
            // A frame round other nodes is no more a state than a point is.
            ["fit"] => {
                self.is_coordinate = true;
                self.fitted = Some(value);
            }
            ["fill"] => self.is_filled = value != "none" && value != "white",
            ["help", "lines"] => self.is_guide = true,
            ["shape"] => {
                self.is_round = value == "circle" || value == "ellipse";
                self.is_coordinate = value == "coordinate";
            }
            ["draw"] => self.is_drawn = Some(value != "none" && value != "white"),
            ["white"] => self.is_drawn = Some(false),
            ["opacity"] | ["draw", "opacity"] => self.is_transparent = value.parse() == Ok(0.0),
            ["transparent" | "invisible"] => self.is_transparent = true,
            ["decorate"] => self.is_decorated = true,
            ["loop", ..] => self.is_loop = true,
            ["midway" | "pos"] | [.., "near" | "at", "start" | "end"] => self.is_on_line = true,
            ["pre"] => self.arrowheads = Arrowheads { forward: false, backward: true },
            ["post"] => self.arrowheads = Arrowheads { forward: true, backward: false },
            ["arrows"] => self.arrowheads = Arrowheads::parse(&value).unwrap_or(self.arrowheads),
            ["name"] => self.name = Some(value),
            ["edge", "label" | "label'"] => self.labels.push(option.value.clone()),
            ["edge", "node"] => {
                let mut node = TexCursor::new(&option.value);
                node.until("{");
                self.labels.extend(node.until("}").map(<[_]>::to_vec));
            }
            ["label"] => {
                let mut label = TexCursor::new(&option.value);
                label.enclosed("[", "]");
                let whole = label.rest;
                self.labels.push(label.until(":").map_or(whole, |_| label.rest).to_vec());
            }
            _ => match Arrowheads::parse(&option.key) {
                Some(arrowheads) => self.arrowheads = arrowheads,
                None => {
                    self.placement.set(&option.key, &value);
                    self.spacing.set(&option.key, &value);
                    return !value.is_empty() || is_decorative(&option.key);
                }
            },
        }
        true
    }
}

/// The styles in force. A copy is cheap, and what is defined in it stays there.
#[derive(Clone, Default)]
pub struct StyleSheet<'a> {
    styles: Rc<FxHashMap<String, Rc<Vec<TexToken<'a>>>>>,
    /// How many tokens styles have been replaced by, in all copies together.
    expanded: Rc<Cell<usize>>,
}

impl<'a> StyleSheet<'a> {
    /// Applies `options` in order, with each style replaced by what it stands for.
    pub fn apply(
        &mut self,
        options: Vec<TikzOption<'a>>,
        appearance: &mut Appearance<'a>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let mut pending = options;
        pending.reverse();

        while let Some(option) = pending.pop() {
            budget.tick(16 + option.value.len())?;
            if let Some((name, handler)) = option.key.split_once("/.") {
                self.define(name.trim(), handler, option.value, budget)?;
                continue;
            }
            match &*option.key {
                "nodes" => self.define("every node", "append style", option.value, budget)?,
                "style" => pending.extend(parse_options(&option.value).into_iter().rev()),
                key => {
                    let is_known = appearance.set(&option) || key.starts_with("every ");
                    if key.split(' ').next() == Some("state") {
                        pending.push(TikzOption::bare("every state"));
                    }
                    if let Some(body) = self.styles.get(key) {
                        let room = MAX_EXPANDED_TOKENS - self.expanded.get();
                        let body = substituted(body, &[&option.value], room)?;
                        self.expanded.set(self.expanded.get() + body.len());
                        pending.extend(parse_options(&body).into_iter().rev());
                    } else if !is_known {
                        appearance.unknown_style = Some(option.key);
                    }
                }
            }
        }
        Ok(())
    }

    fn define(
        &mut self,
        name: &str,
        handler: &str,
        body: Vec<TexToken<'a>>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let old = self.styles.get(name).map_or(&[][..], |old| old);
        let comma = [TexToken { text: ",", line: 0 }];
        let body = match handler {
            "style" => body,
            "append style" => [old, &comma, &body].concat(),
            "prefix style" => [&body, &comma[..], old].concat(),
            _ => return Ok(()),
        };
        budget.tick(self.styles.len() + body.len())?;
        Rc::make_mut(&mut self.styles).insert(name.to_owned(), Rc::new(body));
        Ok(())
    }
}
