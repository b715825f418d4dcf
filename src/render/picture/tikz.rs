//! A layout as TikZ, written as a person would write it: edges name their states and labels hang
//! from their edges, so both follow when a state is moved by hand.

use super::geometry::{Point, decimal};
use super::layout::Layout;
use super::route::RoutedArrow;
use super::sketch::MIN_RADIUS;
use super::stroke::{ArrowShape, Curve, LABEL_PADDING, START_LENGTH, Spot};
use super::text::{FONT_SIZE, Text};
use crate::automata::StateDiagram;
use crate::render::escape::latex;
use crate::spelling::{self, kind_word, latex::TIKZ_HEADER};

/// What a LaTeX document needs before it can hold a picture.
pub const TIKZ_PREAMBLE: &str =
    "\\usepackage{tikz}\n\\usetikzlibrary{automata, arrows.meta, bending}\n";

/// The layout's font becomes LaTeX's 10 points.
const POINTS_PER_PIXEL: f64 = 10.0 / FONT_SIZE;
const POINTS_PER_CM: f64 = 28.4528;
/// The longest diagonal. TeX's arithmetic overflows at 16,384 points, and TikZ needs room for sums.
const MAX_POINTS: f64 = 3000.0;
/// TikZ's `bend` overflows much sooner, so a longer edge is given by its control points.
const MAX_BEND_PIXELS: f64 = 1200.0;

pub fn write(diagram: &StateDiagram, layout: &Layout) -> String {
    let size = layout.bounds.size();
    let shrink = (MAX_POINTS / (POINTS_PER_PIXEL * size.length())).min(1.0);
    let radius = layout.circles.iter().map(|circle| circle.radius).reduce(f64::min);
    let writer = PictureWriter { layout, shrink, usual_radius: radius.unwrap_or(MIN_RADIUS) };
    let mut out = format!("\\begin{{tikzpicture}}[{}]\n", writer.options());
    out += &header(diagram);
    out.extend((0..layout.circles.len()).map(|state| writer.state(state)));
    let mut arrows: Vec<_> = layout.arrows.iter().collect();
    arrows.sort_by_key(|arrow| (arrow.from, arrow.to));
    out.extend(arrows.into_iter().map(|arrow| writer.arrow(arrow)));
    out + "\\end{tikzpicture}\n"
}

/// A comment with what the drawing does not show, so that the picture reads back exactly.
fn header(diagram: &StateDiagram) -> String {
    let mut facts =
        format!("{}; alphabet {}", kind_word(diagram.kind), spelling::alphabet(&diagram.alphabet));
    let outputs = diagram.output_symbols();
    if !outputs.is_empty() {
        facts += &format!("; outputs {{{}}}", spelling::items(&outputs).join(", "));
    }
    // No symbol may become a command if the line is ever joined or uncommented.
    format!("  {TIKZ_HEADER}{}\n", facts.replace(r"\\", r"\u{5c}"))
}

/// The page is cut to size by hand, because small TeX installations lack the `standalone` class.
pub fn document(picture: &str) -> String {
    format!(
        r"\documentclass{{article}}
{TIKZ_PREAMBLE}\newsavebox{{\automaton}}
\begin{{document}}
\begin{{lrbox}}{{\automaton}}
{picture}\end{{lrbox}}
% One page, the size of the picture.
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\automaton+12pt\relax
\pdfpageheight=\dimexpr\ht\automaton+12pt\relax
\hoffset=\dimexpr6pt-1in\relax \voffset=\hoffset
\shipout\box\automaton
\end{{document}}
"
    )
}

struct PictureWriter<'a> {
    layout: &'a Layout,
    /// Below 1 only for a picture too large for TeX.
    shrink: f64,
    usual_radius: f64,
}

impl PictureWriter<'_> {
    fn length(&self, pixels: f64) -> String {
        format!("{}pt", self.shrunk(pixels * POINTS_PER_PIXEL, 1))
    }

    fn shrunk(&self, value: f64, places: i32) -> String {
        decimal(value * self.shrink, if self.shrink < 1.0 { places + 2 } else { places })
    }

    fn text(&self, text: &Text) -> String {
        let mut lines = String::new();
        for (index, line) in text.lines.iter().enumerate() {
            if index > 0 {
                // The empty group tells the reader that a space was here.
                let follows_space = text.lines[index - 1].ends_with(' ');
                lines += if follows_space { r"\\{}" } else { r"\\ " };
            }
            let is_last = index + 1 == text.lines.len();
            lines += &latex(line.strip_suffix(' ').filter(|_| !is_last).unwrap_or(line));
        }
        // Scaling the node instead would overflow, when TikZ inverts its transformation.
        if self.shrink < 1.0 {
            format!("\\scalebox{{{}}}{{\\shortstack{{{lines}}}}}", decimal(self.shrink, 4))
        } else {
            lines
        }
    }

    fn options(&self) -> String {
        format!(
            ">={{Stealth[length={}]}}, line width={}, initial text={{}}, initial distance={},\n    \
             every node/.style={{align=center, inner sep={}}},\n    \
             every state/.style={{minimum size={}, inner sep=0pt}},\n    \
             accepting/.style={{double, double distance={}, outer sep={}}}",
            self.length(10.0),
            self.length(1.0),
            self.length(START_LENGTH),
            self.length(LABEL_PADDING + 1.8),
            self.length(2.0 * self.usual_radius),
            self.length(2.2),
            self.length(2.0),
        )
    }

    fn state(&self, state: usize) -> String {
        let Layout { sketch, circles, arrows, .. } = self.layout;
        let node = &sketch.nodes[state];
        let mut options = vec!["state".to_owned()];
        let shapes =
            arrows.iter().filter(|arrow| arrow.to == state).map(|arrow| arrow.stroke.shape);
        options.extend(shapes.filter_map(initial_option).map(str::to_owned));
        if node.accepting {
            options.push("accepting".to_owned());
        }
        if node.radius != self.usual_radius {
            options.push(format!("minimum size={}", self.length(2.0 * node.radius)));
        }
        let options = options.join(", ");
        let at = self.coordinates(circles[state].centre);
        format!("  \\node[{options}] (s{state}) at {at} {{{}}};\n", self.text(&node.text))
    }

    /// In centimetres from the first state, with y growing upwards.
    fn coordinates(&self, point: Point) -> String {
        let origin = self.layout.circles.first().map_or(point, |first| first.centre);
        let at = (point - origin) * (POINTS_PER_PIXEL / POINTS_PER_CM);
        format!("({}, {})", self.shrunk(at.x, 2), self.shrunk(-at.y, 2))
    }

    fn arrow(&self, arrow: &RoutedArrow) -> String {
        let RoutedArrow { from, to, stroke, .. } = arrow;
        let label = arrow.label.map_or(String::new(), |(link, spot)| {
            format!(
                "node[{}] {{{}}}",
                placement(spot),
                self.text(&self.layout.sketch.links[link].text)
            )
        });
        match (stroke.shape, stroke.curve) {
            (shape, _) if initial_option(shape).is_some() => String::new(),
            (_, Curve::Cubic([tail, one, other, tip])) if tail.distance(tip) > MAX_BEND_PIXELS => {
                let [one, other] = [one, other].map(|control| self.coordinates(control));
                format!(
                    "  \\draw[->] (s{from}) .. controls {one} and {other} .. {label} (s{to});\n"
                )
            }
            (ArrowShape::Bend { angle, looseness }, _) => {
                format!("  \\path[->] (s{from}) edge{} {label} (s{to});\n", bend(angle, looseness))
            }
            (_, Curve::Arc { circle, start, sweep }) => {
                let rim = (stroke.ends.0 - self.layout.circles[*from].centre).angle();
                let [rim, start] = [rim, start].map(|angle| decimal(angle.rem_euclid(360.0), 0));
                let sweep = decimal(sweep, 0);
                let radius = self.length(circle.radius);
                let arc =
                    format!("arc[start angle={start}, delta angle=-{sweep}, radius={radius}]");
                format!("  \\draw[->] (s{from}.{rim}) {arc} {label};\n")
            }
            (ArrowShape::Start { angle } | ArrowShape::Loop { angle }, _) => {
                format!(
                    "  \\draw[<-] (s{to}.{angle}) -- ++({angle}:{});\n",
                    self.length(START_LENGTH)
                )
            }
        }
    }
}

/// The `automata` library draws start arrows from four sides only.
fn initial_option(shape: ArrowShape) -> Option<&'static str> {
    match shape {
        ArrowShape::Start { angle: 180.0 } => Some("initial left"),
        ArrowShape::Start { angle: 90.0 } => Some("initial above"),
        ArrowShape::Start { angle: 270.0 } => Some("initial below"),
        ArrowShape::Start { angle: 0.0 } => Some("initial right"),
        _ => None,
    }
}

fn bend(angle: f64, looseness: f64) -> String {
    let side = if angle > 0.0 { "left" } else { "right" };
    match (angle.abs(), looseness) {
        (0.0, _) => String::new(),
        (size, 1.0) => format!("[bend {side}={size}]"),
        (size, _) => format!("[bend {side}={size}, looseness={looseness}]"),
    }
}

fn placement(Spot { time, side, .. }: Spot) -> String {
    let Point { x, y } = side;
    let words = [(y < 0.0, "above"), (y > 0.0, "below"), (x < 0.0, "left"), (x > 0.0, "right")];
    let words: Vec<_> = words.into_iter().filter(|word| word.0).map(|word| word.1).collect();
    format!("pos={time}, {}", words.join(" "))
}
