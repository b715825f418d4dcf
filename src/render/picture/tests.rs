use super::geometry::{Point, Rect};
use super::*;
use crate::automata::testing::{for_seeds, letters, random_dfa, random_nfa, random_regex};
use crate::automata::{Connective, Edge, Label, NamedAutomaton, State, StateId, Symbol, SymbolSet};
use std::process::Command;

/// Measures the true curves, not the straight pieces that the router tests.
fn assert_nothing_touches(diagram: &StateDiagram) -> Layout {
    let layout = Layout::of(diagram, &Budget::default()).unwrap();
    let Layout { sketch, circles, arrows, bounds } = &layout;
    assert_eq!(arrows.len(), sketch.links.len() + diagram.starts.len());
    let labels: Vec<Rect> = arrows.iter().filter_map(|arrow| Some(arrow.label?.1.area)).collect();
    for (state, circle) in circles.iter().enumerate() {
        assert!(sketch.nodes[state].text.size.length() < 2.0 * circle.radius);
        for other in &circles[..state] {
            assert!(circle.centre.distance(other.centre) > circle.radius + other.radius + 10.0);
        }
        assert!(labels.iter().all(|label| label.distance(circle.centre) > circle.radius));
    }
    for (index, label) in labels.iter().enumerate() {
        assert!(labels[..index].iter().all(|other| !other.meets(*label)));
    }
    for arrow in arrows {
        for (state, time) in
            [(arrow.to, 1.0), (arrow.from, 0.0)].into_iter().take(1 + arrow.label.iter().len())
        {
            let reach = arrow.stroke.curve.at(time).distance(circles[state].centre);
            assert!((reach - circles[state].radius).abs() < 0.01);
        }
        for point in (0..=200).map(|step| arrow.stroke.curve.at(f64::from(step) / 200.0)) {
            assert!(
                circles.iter().all(|circle| point.distance(circle.centre) > circle.radius - 0.01)
            );
            assert!(labels.iter().all(|label| label.distance(point) > 0.0));
            assert_eq!(bounds.distance(point), 0.0);
        }
    }
    layout
}

fn sample(name: &str) -> StateDiagram {
    samples::all().into_iter().find(|sample| sample.0 == name).unwrap().1
}

fn texts_in(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(document.descendants().all(|node| !node.has_attribute("id")));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| Some(node.text()?.to_owned())).collect()
}

#[test]
fn nothing_touches_in_course_material() {
    samples::all().iter().for_each(|(_, diagram)| drop(assert_nothing_touches(diagram)));
}

#[test]
fn nothing_touches_in_random_automata() {
    for_seeds(25, |rng| {
        let mut diagram = random_nfa(rng, 7);
        diagram.states[0].name = "long,".repeat(rng.usize(..12));
        assert_nothing_touches(&diagram);
        assert_nothing_touches(&samples::thompson_of(&random_regex(rng, 2)));
    });
}

#[test]
fn nothing_touches_wherever_the_author_dropped_the_states() {
    for_seeds(60, |rng| {
        let extent = [0.0, 100.0, 600.0, 1e9][rng.usize(..4)];
        let positions = [(); 7].map(|()| (extent * rng.f64(), extent * rng.f64()));
        assert_nothing_touches(&samples::placed(random_nfa(rng, 7), &positions));
    });
}

#[test]
fn roomy_positions_are_kept() {
    let given = [(50.0, 300.0), (200.0, 80.0), (420.0, 90.0), (400.0, 310.0)];
    let diagram = samples::placed(sample("ends-abb"), &given);
    assert_eq!(positions(&diagram, &Budget::default()).unwrap(), given);
    let circles = assert_nothing_touches(&diagram).circles;
    for (circle, (x, y)) in circles.iter().zip(given) {
        assert_eq!(circle.centre - circles[0].centre, Point::new(x - 50.0, y - 300.0));
    }
    assert_nothing_touches(&samples::placed(diagram, &[(f64::NAN, f64::INFINITY)]));
}

#[test]
fn some_positions_are_kept_and_the_rest_go_round_them() {
    let given = [(50.0, 300.0), (400.0, 80.0)];
    let circles = assert_nothing_touches(&samples::placed(sample("ends-abb"), &given)).circles;
    assert_eq!([circles[0].centre, circles[1].centre], given.map(|(x, y)| Point::new(x, y)));
    for_seeds(40, |rng| {
        let mut diagram = random_nfa(rng, 7);
        for state in &mut diagram.states {
            state.position = rng.bool().then(|| (300.0 * rng.f64() - 100.0, 300.0 * rng.f64()));
        }
        assert_nothing_touches(&diagram);
        let drawn = scene(&diagram, &Budget::default()).unwrap();
        let for_editor = positions(&diagram, &Budget::default()).unwrap();
        for ((state, circle), at) in diagram.states.iter().zip(&drawn.states).zip(for_editor) {
            assert!(state.position.is_none_or(|given| given == (circle.x, circle.y)));
            assert!(state.position.is_none_or(|given| given == at));
        }
    });
}

#[test]
fn the_scene_has_what_the_svg_has_and_survives_a_pile_of_states() {
    let diagram = sample("ends-abb");
    let drawn = scene(&diagram, &Budget::default()).unwrap();
    let picture = svg(&diagram, &Budget::default()).unwrap();
    assert!(drawn.arrows.iter().all(|arrow| picture.contains(&format!("d=\"{}\"", arrow.path))));
    let ends = |drawn: &scene::Scene| -> std::collections::BTreeSet<_> {
        drawn.arrows.iter().map(|arrow| (arrow.from.clone(), arrow.to.clone())).collect()
    };
    let name = |state| diagram.name(state).to_owned();
    let edges = diagram.edges.iter().map(|edge| (Some(name(edge.from)), name(edge.to)));
    assert_eq!(ends(&drawn), edges.chain([(None, name(diagram.starts[0]))]).collect());
    let piled = scene(&samples::placed(diagram, &[(9.0, 9.0); 4]), &Budget::default()).unwrap();
    assert_eq!(ends(&piled), ends(&drawn));
    assert!(!format!("{piled:?}").contains("NaN"));
}

#[test]
fn a_product_is_a_grid() {
    for_seeds(12, |rng| {
        let sides = [3, 4].map(|count| samples::counter(count, 2, |n, bit| n + 1 + bit));
        let [left, right] = sides.map(|mut side| {
            let edge = rng.usize(..side.edges.len());
            side.edges[edge].to = StateId::ZERO;
            NamedAutomaton::of_diagram(side.into(), &Budget::default()).unwrap()
        });
        let product = left.product(Connective::And, &right, &Budget::default()).unwrap();
        let diagram = product.to_diagram(&Budget::default()).unwrap();
        let circles = assert_nothing_touches(&diagram).circles;
        for (one, at) in diagram.states.iter().zip(&circles) {
            for (other, other_at) in diagram.states.iter().zip(&circles) {
                assert_eq!(one.name[..2] == other.name[..2], at.centre.y == other_at.centre.y);
                assert_eq!(one.name[2..] == other.name[2..], at.centre.x == other_at.centre.x);
            }
        }
    });
}

#[test]
fn automata_that_look_for_a_word_read_in_one_row() {
    for name in ["ends-abb", "man", "third-last"] {
        for pair in assert_nothing_touches(&sample(name)).circles.windows(2) {
            assert!(pair[0].centre.x < pair[1].centre.x && pair[0].centre.y == pair[1].centre.y);
        }
    }
}

#[test]
fn svg_holds_names_and_merged_labels_as_text() {
    for (name, expected) in [
        ("awkward", &["<a&b>", "a_b%", "*/", "\"é猫\"", "ε", r"'\\',_"][..]),
        ("man", &["Σ−{a,m}", "Σ"]),
        ("number", &["0..9", "+,-"]),
        ("moore", &["r2 / 2"]),
        ("mealy", &["0 / 0", "1 / 1"]),
    ] {
        let picture = svg(&sample(name), &Budget::default()).unwrap();
        assert_eq!(picture, svg(&sample(name), &Budget::default()).unwrap());
        let texts = texts_in(&picture);
        assert!(expected.iter().all(|text| texts.iter().any(|found| found == text)), "{texts:?}");
    }
}

#[test]
fn no_states_and_endless_text_are_drawn() {
    assert!(texts_in(&svg(&StateDiagram::default(), &Budget::default()).unwrap()).is_empty());
    let scattered: SymbolSet = ('\u{4e00}'..'\u{9000}').step_by(2).map(Symbol::Char).collect();
    let mut diagram = samples::diagram("p a q; q a p", "q");
    diagram.states[0].name = "\0\n".repeat(100_000);
    diagram.edges.push(Edge::new(StateId::new(1), StateId::new(1), Label::Symbols(scattered)));
    assert_nothing_touches(&diagram);
    assert!(svg(&diagram, &Budget::default()).unwrap().len() < 10_000);
}

#[test]
fn mermaid_numbers_the_signs_that_it_would_obey() {
    let chart = mermaid(&samples::diagram("\"<b> 0123 x_*; x_* | x_*", "x_*"), &Budget::default());
    let expected = r##"flowchart LR
  s0(("#34;#60;b#62;"))
  s1((("x#95;#42;")))
  start0[" "]:::hidden --> s0
  s0 -->|"Σ−{#124;}"| s1
  s1 -->|"#124;"| s1
  classDef hidden fill:none,stroke:none
"##;
    assert_eq!(chart.unwrap(), expected);
}

#[test]
fn thousands_of_states_get_positions_but_no_picture() {
    for count in [1, 9, 20_000] {
        let diagram = random_dfa(&mut fastrand::Rng::with_seed(0), count, &letters("ab"), 10);
        let all = positions(&diagram, &Budget::default()).unwrap();
        let distinct: std::collections::HashSet<_> =
            all.iter().map(|&(x, y)| (x as u64, y as u64)).collect();
        assert_eq!(distinct.len(), count as usize);
        assert!(all.iter().all(|&(x, y)| x > 0.0 && y > 0.0));
    }
    let states = (0..501).map(|state| State::named(state.to_string())).collect();
    let refusal = svg(&StateDiagram { states, ..StateDiagram::default() }, &Budget::default());
    assert_eq!(refusal, Err(Limit::Size("states in a picture", 500)));
}

#[test]
fn layout_stops_when_the_budget_is_spent() {
    let budget = Budget::default();
    let diagram = sample("random-15");
    assert_eq!(budget.within_steps(10_000, || svg(&diagram, &budget)), Ok(None));
}

#[test]
fn pdflatex_compiles_pictures_and_any_escaped_text() {
    let budget = Budget::default();
    let every_character: Vec<char> = ('\0'..'\u{2800}').chain("猫🦀\u{feff}".chars()).collect();
    let row = |chars: &[char]| crate::render::escape::latex(&String::from_iter(chars)) + "\\par\n";
    let text: String = every_character.chunks(16).map(row).collect();
    let too_wide_for_tex = samples::placed(sample("turnstile"), &[(0.0, 0.0), (40_000.0, 0.0)]);
    let wide = tikz(&too_wide_for_tex, &budget).unwrap();
    let documents = [
        tikz_document(&samples::awkward(), &budget).unwrap(),
        format!(
            "\\documentclass{{article}}{TIKZ_PREAMBLE}\\begin{{document}}{text}{wide}\\\
             end{{document}}"
        ),
    ];
    let may_skip = std::env::var_os("CI").is_none();
    let folder = tempfile::tempdir().unwrap();
    for document in documents {
        std::fs::write(folder.path().join("test.tex"), document).unwrap();
        let arguments = ["-draftmode", "-interaction=nonstopmode", "test.tex"];
        let Ok(run) = Command::new("pdflatex").args(arguments).current_dir(&folder).output() else {
            assert!(may_skip, "pdflatex is not installed");
            return eprintln!("pdflatex is not installed, so nothing is compiled");
        };
        let log = String::from_utf8_lossy(&run.stdout);
        assert!(
            run.status.success() || may_skip && log.contains("`tikz.sty' not found"),
            "{}",
            &log[log.find("\n!").unwrap_or(0)..]
        );
    }
}

#[test]
fn a_kept_picture_is_the_same_and_costs_the_same() {
    let cache = PictureCache::default();
    for_seeds(20, |rng| {
        let mut diagram = random_nfa(rng, 4);
        for position in [None, Some((10.0, 20.0)), Some((300.0, 20.0)), None] {
            diagram.states[0].position = position;
            let (fresh, kept) = (Budget::default(), Budget::default());
            assert_eq!(cache.svg(&diagram, &kept), svg(&diagram, &fresh));
            assert_eq!(kept.steps(), fresh.steps());
            let too_few = Budget::default().capped(fresh.steps() / 2);
            assert_eq!(cache.svg(&diagram, &too_few), Err(Limit::Steps));
        }
    });
}
