//! The FSM designer's LaTeX, against a plain writer that draws as the designer does.

use super::{check, check_refused, read};
use crate::automata::testing::for_seeds;
use crate::formats::FileContent;
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

type Spot = (f64, f64);

const RADIUS: f64 = 3.0;

fn towards(from: Spot, angle: f64, length: f64) -> Spot {
    (from.0 + length * angle.cos(), from.1 + length * angle.sin())
}

fn angle(from: Spot, to: Spot) -> f64 {
    (to.1 - from.1).atan2(to.0 - from.0)
}

fn point((x, y): Spot) -> String {
    format!("({x:.2},{y:.2})")
}

fn arrowhead(tip: Spot, heading: f64) -> String {
    let base = towards(tip, heading, -0.8);
    let [left, right] = [0.5, -0.5].map(|side| point(towards(base, heading + PI / 2.0, side)));
    format!("\\fill [black] {} -- {left} -- {right};\n", point(tip))
}

/// A text beside `at`, on the side that `outwards` points to.
fn label(text: &str, at: Spot, outwards: f64) -> String {
    let (sin, cos) = outwards.sin_cos();
    let half_width = 0.5 * text.len() as f64;
    let (side, across, up) = match cos.abs() > sin.abs() {
        true => (if cos > 0.0 { "right" } else { "left" }, 0.5, 1.5 * sin.abs()),
        false => (if sin > 0.0 { "above" } else { "below" }, (half_width + 0.5) * cos.abs(), 0.5),
    };
    let at = (at.0 + across * cos.signum(), at.1 + up * sin.signum());
    format!("\\draw {} node [{side}] {{${text}$}};\n", point(at))
}

fn straight(from: Spot, to: Spot, text: &str) -> String {
    let heading = angle(from, to);
    let [tail, tip] = [towards(from, heading, RADIUS), towards(to, heading, -RADIUS)];
    let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
    let line = format!("\\draw [black] {} -- {};\n", point(tail), point(tip));
    line + &arrowhead(tip, heading) + &label(text, middle, heading + PI / 2.0)
}

/// From the angle `first` to `last`. The designer writes each arc clockwise, whichever way it runs.
fn arc(centre: Spot, radius: f64, [first, last]: [f64; 2], text: &str) -> String {
    let [high, low] = [first.max(last), first.min(last)];
    let start = point(towards(centre, high, radius));
    let shape = format!("{:.5}:{:.5}:{radius:.3}", high.to_degrees(), low.to_degrees());
    let middle = first.midpoint(last);
    format!("\\draw [black] {start} arc ({shape});\n")
        + &arrowhead(towards(centre, last, radius), last + (last - first).signum() * PI / 2.0)
        + &label(text, towards(centre, middle, radius), middle)
}

/// `bend` is half the angle that the arc turns between the two centres.
fn curved(from: Spot, to: Spot, bend: f64, text: &str) -> String {
    let half = (to.0 - from.0).hypot(to.1 - from.1) / 2.0;
    let middle = (from.0.midpoint(to.0), from.1.midpoint(to.1));
    let centre = towards(middle, angle(from, to) + PI / 2.0, half / bend.tan());
    let radius = half / bend.sin().abs();
    let (first, cut) = (angle(centre, from), bend.signum() * RADIUS / radius);
    arc(centre, radius, [first + cut, first + 2.0 * bend - cut], text)
}

fn looping(at: Spot, anchor: f64, text: &str) -> String {
    let ends = [anchor + 0.8 * PI, anchor - 0.8 * PI];
    arc(towards(at, anchor, 1.5 * RADIUS), 0.75 * RADIUS, ends, text)
}

fn state(at: Spot, name: &str, accepts: bool) -> String {
    let circle = |radius| format!("\\draw [black] {} circle ({radius});\n", point(at));
    let ring = if accepts { circle(2.4) } else { String::new() };
    circle(RADIUS) + &format!("\\draw {} node {{${name}$}};\n", point(at)) + &ring
}

fn start(at: Spot) -> String {
    let tip = (at.0 - RADIUS, at.1);
    format!("\\draw [black] {} -- {};\n", point((at.0 - 7.0, at.1)), point(tip))
        + &arrowhead(tip, 0.0)
}

fn picture(body: &str) -> String {
    let style = r"\tikzstyle{every node}+=[inner sep=0pt]";
    format!("\\begin{{tikzpicture}}[scale=0.2]\n{style}\n{body}\\end{{tikzpicture}}")
}

fn random_edge(rng: &mut Rng, from: Spot, to: Spot, text: &str) -> String {
    match rng.u8(..3) {
        _ if from == to => looping(from, rng.f64() * TAU, text),
        0 => straight(from, to, text),
        _ => curved(from, to, (0.1 + 2.0 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 }, text),
    }
}

#[test]
fn a_drawing_reads_back_and_in_another_order_is_never_misread() {
    let mut shuffled_read = 0;
    for_seeds(150, |rng| {
        let place = |index: usize| {
            (
                15.0 * (index % 3) as f64 + 5.0 * rng.f64(),
                -15.0 * (index / 3) as f64 - 5.0 * rng.f64(),
            )
        };
        let places = Vec::from_iter((0..5).map(place));
        let accepting = rng.usize(..5);
        let mut body = String::new();
        for (index, &at) in places.iter().enumerate() {
            body += &state(at, &format!("q_{index}"), index == accepting);
        }
        body += &start(places[0]);
        let mut edges = Vec::new();
        for symbol in ["a", "b", "0", "1", "coin", "x", "y"] {
            let (from, to) = (rng.usize(..5), rng.usize(..5));
            body += &random_edge(rng, places[from], places[to], symbol);
            edges.push(format!("q{from} {symbol} q{to}"));
        }
        edges.sort();
        let check = |content| {
            let FileContent::StateDiagram(diagram) = content else { panic!("{content:?}") };
            let spelt = |edge: &crate::automata::Edge| {
                let symbol = edge.label.symbols().only().unwrap();
                format!("{} {symbol} {}", diagram.name(edge.from), diagram.name(edge.to))
            };
            let mut found = Vec::from_iter(diagram.edges.iter().map(spelt));
            found.sort();
            assert_eq!(found, edges);
            let names =
                |states: &[_]| String::from_iter(states.iter().map(|&state| diagram.name(state)));
            assert_eq!(names(&diagram.starts), "q0");
            assert_eq!(names(&diagram.accepting_states()), format!("q{accepting}"));
        };
        check(read("tex", picture(&body)).unwrap().content);
        let mut lines = Vec::from_iter(body.split_inclusive('\n'));
        rng.shuffle(&mut lines);
        if let Ok(file) = read("tex", picture(&lines.concat())) {
            check(file.content);
            shuffled_read += 1;
        }
    });
    assert!(shuffled_read > 30, "{shuffled_read}");
}

const P: Spot = (10.0, -10.0);
const Q: Spot = (25.0, -10.0);

fn two_states(rest: &str) -> String {
    picture(&(state(P, "p", false) + &state(Q, "q", true) + &start(P) + rest))
}

#[test]
fn labels_are_read_as_in_any_picture() {
    let back = straight(Q, P, r"\epsilon");
    let edges = straight(P, Q, r"a,\mbox{ }b") + &back;
    check("tex", two_states(&edges), "A == /(a|b)+/", &[]);
    check("tex", two_states(&straight(P, Q, "")), "A == eps", &["unlabelled-edge"]);
    check("tex", two_states(r"\draw (3,-10) node [left] {$start$};"), "empty(A)", &[]);
    check("tex", two_states(r"\draw (3,-10) node [left] {$a$};"), "empty(A)", &["ignored-element"]);
}

#[test]
fn what_is_in_doubt_is_refused() {
    let edge = straight(P, Q, "a");
    for (rest, cause) in [
        (r"\draw [black] (13,-10) -- (22,-10);".to_owned(), "no arrowhead"),
        (arrowhead((40.0, 0.0), 0.0), "end of no line"),
        (straight(P, (40.0, 0.0), "a"), "points to no state"),
        (edge.replace("(13.00,", "(13.60,"), "at which state"),
        (edge.replace("(13.00,", "(15.00,"), "beside no edge"),
        (edge.clone() + r"\draw (50,0) node {$b$};", "beside no edge"),
        (edge.clone() + r"\draw (17.5,-10.5) node [below] {$b$};", "which line this label"),
        (state(P, "r", false), "on top"),
        (state((11.0, -10.0), "r", false), "inside another"),
        (state((50.0, 0.0), "...", false), "dots"),
        (edge.replace("[black] (13", "[->] (13"), "circles"),
    ] {
        check_refused("tex", two_states(&rest), "unsupported-tikz", cause);
    }
    check_refused("tex", picture(&state(P, "p", true)), "no-start-state", "start");
}
