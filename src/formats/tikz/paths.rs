//! TikZ's path syntax: `(p) edge node {a} (q)`, `(p) -- (q)`, `node (p) {text}` and their like.

use super::options::{Appearance, TikzOption};
use super::picture::{TikzCircle, TikzLine, TikzNode, TikzPicture, TikzScope};
use super::placement::sweep;
use super::tokens::{TexCursor, TexToken, source_text};
use super::{malformed, unsupported_tikz};
use crate::automata::{Budget, Limit};
use crate::formats::messages::{FormatError, echo};

/// A coordinate is copied to each node that is put there.
const MAX_PLACE_TOKENS: usize = 500;

struct PathParser<'p, 't, 'a> {
    cursor: TexCursor<'t, 'a>,
    scope: TikzScope<'a>,
    picture: &'p mut TikzPicture<'a>,
    budget: &'p Budget,
    /// The node at the current point, if there is one, and the text that named the point.
    current: Option<usize>,
    current_place: Option<String>,
    /// What the last step drew, if it was no move. A node that follows is its label.
    last: Option<LastLine>,
    /// The lines that are part of this path itself, as an `edge` is not.
    segments: Vec<usize>,
    has_rectangle: bool,
    line: usize,
}

#[derive(Clone, Copy)]
enum LastLine {
    Edge(usize),
    Segment(usize),
}

/// Adds to `picture` what `command` draws with `tokens`, which end before the semicolon.
pub fn read_path<'a>(
    command: TexToken<'a>,
    tokens: &[TexToken<'a>],
    scope: &TikzScope<'a>,
    picture: &mut TikzPicture<'a>,
    budget: &Budget,
) -> Result<(), FormatError> {
    let mut parser = PathParser {
        cursor: TexCursor::new(tokens),
        scope: scope.inner("every path", budget)?,
        picture,
        budget,
        current: None,
        current_place: None,
        last: None,
        segments: Vec::new(),
        has_rectangle: false,
        line: command.line,
    };
    match command.text {
        "\\node" => parser.node_at_point()?,
        "\\coordinate" => parser.coordinate()?,
        "\\draw" | "\\filldraw" => parser.scope.appearance.is_drawn = Some(true),
        "\\fill" => parser.scope.appearance.is_filled = true,
        _ => {}
    }
    while let Some(token) = parser.cursor.peek() {
        parser.line = token.line;
        budget.tick(32)?;
        parser.step(token)?;
        budget.check_size(0, parser.picture.heap_bytes())?;
    }
    let appearance = &parser.scope.appearance;
    let is_only_filled = appearance.has_ink() && !appearance.is_outlined();
    if parser.has_rectangle && appearance.has_ink() || is_only_filled && !parser.segments.is_empty()
    {
        parser.picture.areas.push(command.line);
    }
    Ok(())
}

impl<'a> PathParser<'_, '_, 'a> {
    fn step(&mut self, first: TexToken<'a>) -> Result<(), FormatError> {
        if first.text == "[" {
            self.path_options()
        } else if matches!(first.text, "(" | "+") {
            self.move_to()
        } else if self.cursor.eat("rectangle") {
            self.has_rectangle = true;
            self.move_to()
        } else if self.cursor.eat("grid") {
            self.cursor.enclosed("[", "]");
            self.move_to()
        } else if self.cursor.eat("node") {
            self.node_at_point()
        } else if self.cursor.eat("coordinate") {
            self.coordinate()
        } else if self.cursor.eat("edge") {
            self.edge()
        } else if ["--", "-|", "|-", "to"].iter().any(|operation| self.cursor.eat(operation)) {
            self.segment()
        } else if self.cursor.eat("..") {
            self.control_points()?;
            self.segment()
        } else if self.cursor.eat("arc") {
            self.arc()
        } else if self.cursor.eat("circle") || self.cursor.eat("ellipse") {
            self.circle();
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    fn move_to(&mut self) -> Result<(), FormatError> {
        let place = self.place()?;
        self.current = self.node_named(&place)?;
        self.current_place = Some(place);
        self.last = None;
        Ok(())
    }

    fn circle(&mut self) {
        self.cursor.enclosed("[", "]").or_else(|| self.cursor.enclosed("(", ")"));
        let mut centre = self.scope.appearance.inherited();
        let place = self.current_place.as_deref().unwrap_or("0,0");
        centre.placement.set("at", place);
        let is_off_centre = place.contains('.') && !place.ends_with(".center");
        self.picture.circles.push(TikzCircle {
            node: self.current.filter(|_| !is_off_centre),
            position: self.placed(centre, Vec::new()).position.filter(|_| self.current.is_none()),
            is_outlined: self.scope.appearance.is_outlined(),
            line: self.line,
        });
    }

    fn unexpected(&mut self) -> FormatError {
        let text = match self.cursor.peek() {
            None => return malformed("a path ends too soon", self.line).into(),
            Some(token) if token.is_command() => token.text.to_owned(),
            Some(_) => source_text(self.cursor.field(" ")),
        };
        if matches!(&*text, "\\node" | "\\path" | "\\draw") {
            return malformed(format!("a `;` is missing before `{text}`"), self.line).into();
        }
        unsupported_tikz(format!("a path has {}, which cannot be read", echo(&text)), self.line)
            .into()
    }

    /// Options hold for the whole of their path, wherever in it they stand.
    fn path_options(&mut self) -> Result<(), FormatError> {
        self.scope.read_options(&mut self.cursor, self.budget)?;
        self.budget.tick(self.segments.len())?;
        let appearance = &self.scope.appearance;
        for &index in &self.segments {
            self.picture.lines[index].arrowheads = appearance.arrowheads;
            self.picture.lines[index].is_visible = appearance.is_outlined();
        }
        Ok(())
    }

    /// The text in the parentheses that come next. A relative point keeps its `+`.
    fn place(&mut self) -> Result<String, FormatError> {
        let sign = if self.cursor.eat("++") || self.cursor.eat("+") { "+" } else { "" };
        let Some(inside) = self.cursor.enclosed("(", ")") else { return Err(self.unexpected()) };
        if inside.len() > MAX_PLACE_TOKENS {
            return Err(Limit::Size("tokens in a TikZ coordinate", MAX_PLACE_TOKENS).into());
        }
        let mut inside = TexCursor::new(inside);
        inside.enclosed("[", "]");
        Ok(sign.to_owned() + &source_text(inside.rest))
    }

    /// The node at `place`; `None` for a bare point.
    fn node_named(&self, place: &str) -> Result<Option<usize>, FormatError> {
        match self.picture.node_at(place) {
            Some(node) if self.picture.nodes[node].appearance.is_coordinate => Ok(None),
            Some(node) => Ok(Some(node)),
            None if place.contains([',', ':', '$', '|', '+']) => Ok(None),
            None if place.starts_with("current bounding box") => Ok(None),
            None => Err(malformed(format!("no node is named {}", echo(place)), self.line).into()),
        }
    }

    /// The name, position and options of a node or a coordinate, in any order.
    fn node_heading(&mut self) -> Result<Appearance<'a>, FormatError> {
        let mut scope = self.scope.inner("every node", self.budget)?;
        if let Some(place) = &self.current_place {
            scope.appearance.placement.set("at", place);
        }
        loop {
            scope.read_options(&mut self.cursor, self.budget)?;
            if self.cursor.eat("at") {
                scope.appearance.placement.set("at", &self.place()?);
            } else if scope.appearance.name.is_none() && self.cursor.is_at("(") {
                scope.appearance.name = Some(self.place()?);
            } else {
                return Ok(scope.appearance);
            }
        }
    }

    fn node(&mut self) -> Result<TikzNode<'a>, FormatError> {
        let appearance = self.node_heading()?;
        let Some(text) = self.cursor.enclosed("{", "}") else {
            return Err(match self.cursor.peek() {
                Some(token) if token.is_command() => self.unexpected(),
                _ => malformed("a node has no text in braces", self.line).into(),
            });
        };
        Ok(self.placed(appearance, text.to_vec()))
    }

    fn placed(&self, appearance: Appearance<'a>, text: Vec<TexToken<'a>>) -> TikzNode<'a> {
        let position_of = |place: &str| self.picture.nodes[self.picture.node_at(place)?].position;
        let position = appearance.placement.position(&appearance.spacing, position_of);
        let name = appearance.name.clone().unwrap_or_default();
        TikzNode { name, text, appearance, position, line: self.line }
    }

    fn add_node(&mut self, node: TikzNode<'a>) -> usize {
        let index = self.picture.nodes.len();
        if !node.name.is_empty() {
            self.picture.named.insert(node.name.clone(), index);
        }
        self.picture.nodes.push(node);
        index
    }

    fn coordinate(&mut self) -> Result<(), FormatError> {
        let appearance = Appearance { is_coordinate: true, ..self.node_heading()? };
        self.cursor.enclosed("{", "}");
        self.add_node(self.placed(appearance, Vec::new()));
        Ok(())
    }

    /// A node that does not stand between a line's operation and its target.
    fn node_at_point(&mut self) -> Result<(), FormatError> {
        let node = self.node()?;
        let labelled = match self.last {
            _ if node.appearance.has_state_style => None,
            Some(LastLine::Segment(index)) if node.appearance.is_on_line => Some(index),
            // Elsewhere it is a label only for want of another, and may be a caption.
            Some(LastLine::Edge(index) | LastLine::Segment(index)) => {
                self.picture.lines[index].labels.is_empty().then_some(index)
            }
            None => None,
        };
        if let Some(index) = labelled {
            let labels = self.labels_in(node);
            self.picture.lines[index].labels.extend(labels);
            return Ok(());
        }
        let takes_over = node.appearance.has_state_style
            || self.current.is_none() && self.last.is_none() && !node.appearance.is_coordinate;
        let index = self.add_node(node);
        if takes_over {
            self.current = Some(index);
            self.last = None;
        }
        Ok(())
    }

    /// The texts of a node on a line. If it has a name, that stays usable as a point.
    fn labels_in(&mut self, node: TikzNode<'a>) -> Vec<Vec<TexToken<'a>>> {
        if !node.name.is_empty() {
            let appearance = Appearance { is_coordinate: true, ..Appearance::default() };
            let name = node.name.clone();
            self.add_node(TikzNode { name, ..self.placed(appearance, Vec::new()) });
        }
        let mut labels = node.appearance.labels;
        labels.push(node.text);
        labels
    }

    /// Reads the options, labels and target of a line, and gives it with the target's text.
    fn line_to_target(
        &mut self,
        mut scope: TikzScope<'a>,
    ) -> Result<(TikzLine<'a>, String), FormatError> {
        let mut labels = Vec::new();
        loop {
            scope.read_options(&mut self.cursor, self.budget)?;
            if !self.cursor.eat("node") {
                break;
            }
            let node = self.node()?;
            labels.extend(self.labels_in(node));
        }
        let place = if self.cursor.eat("cycle") { "+".to_owned() } else { self.place()? };
        let appearance = &mut scope.appearance;
        // TikZ draws a `loop` at its source, whatever target follows.
        let is_loop = appearance.is_loop || place.is_empty();
        let lacks_target = is_loop && !appearance.is_loop;
        let to = if is_loop { self.current } else { self.node_named(&place)? };
        appearance.arrowheads.forward |= is_loop;
        labels.append(&mut appearance.labels);
        Ok((TikzLine { lacks_target, ..self.line_from_here(to, labels, appearance) }, place))
    }

    fn line_from_here(
        &self,
        to: Option<usize>,
        labels: Vec<Vec<TexToken<'a>>>,
        appearance: &Appearance,
    ) -> TikzLine<'a> {
        TikzLine {
            from: self.current,
            to,
            labels,
            arrowheads: appearance.arrowheads,
            is_visible: appearance.is_outlined(),
            is_decorated: appearance.is_decorated,
            lacks_target: false,
            line: self.line,
        }
    }

    /// An edge is a path of its own, and leaves the current point where it is.
    fn edge(&mut self) -> Result<(), FormatError> {
        let mut scope = self.scope.inner("every edge", self.budget)?;
        scope.appearance.is_drawn.get_or_insert(true);
        let (line, _) = self.line_to_target(scope)?;
        self.last = Some(LastLine::Edge(self.picture.lines.len()));
        self.picture.lines.push(line);
        Ok(())
    }

    fn segment(&mut self) -> Result<(), FormatError> {
        let mut scope = self.scope.clone();
        scope.apply(vec![TikzOption::bare("every to")], self.budget)?;
        let (line, place) = self.line_to_target(scope)?;
        self.current_place = Some(place);
        self.add_segment(line);
        Ok(())
    }

    /// `controls (a) and (b) ..`, which only shape a curve.
    fn control_points(&mut self) -> Result<(), FormatError> {
        while self.cursor.eat("controls") || self.cursor.eat("and") {
            self.place()?;
        }
        if self.cursor.eat("..") { Ok(()) } else { Err(self.unexpected()) }
    }

    /// An arc names no end. From the rim of a state, one of over half a turn is a loop.
    fn arc(&mut self) -> Result<(), FormatError> {
        let shape = self.cursor.enclosed("[", "]").or_else(|| self.cursor.enclosed("(", ")"));
        let shape = source_text(shape.unwrap_or_default());
        let is_loop = sweep(&shape).is_some_and(|degrees| degrees.abs() > 180.0);
        let to = self.current.filter(|_| is_loop);
        self.add_segment(self.line_from_here(to, Vec::new(), &self.scope.appearance));
        Ok(())
    }

    /// Segments that meet at a bare point are one line.
    fn add_segment(&mut self, mut segment: TikzLine<'a>) {
        self.current = segment.to;
        match self.last {
            Some(LastLine::Segment(index)) if segment.from.is_none() => {
                self.picture.lines[index].to = segment.to;
                self.picture.lines[index].labels.append(&mut segment.labels);
            }
            _ => {
                self.last = Some(LastLine::Segment(self.picture.lines.len()));
                self.segments.push(self.picture.lines.len());
                self.picture.lines.push(segment);
            }
        }
    }
}
