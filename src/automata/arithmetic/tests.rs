//! The solver against its plain twin, which tries every point of a box.

use super::{Condition, ConstraintKind, LinearForm, Model};
use crate::automata::Budget;
use crate::automata::testing::for_seeds;
use fastrand::Rng;

const SIDE: i128 = 5;

fn random_condition(rng: &mut Rng, depth: u32) -> Condition {
    if depth > 0 && rng.u8(..4) > 0 {
        let parts = Vec::from_iter((0..rng.u8(2..4)).map(|_| random_condition(rng, depth - 1)));
        return if rng.bool() {
            Condition::all(parts)
        } else {
            Condition::any(parts).negated().negated()
        };
    }
    let constant = LinearForm::from(rng.i128(-6..7));
    let form =
        (0..3).fold(constant, |form, unknown| form.plus(rng.i128(-3..4), &LinearForm::of(unknown)));
    let kind = match rng.u8(..6) {
        0 => ConstraintKind::Zero,
        1 => ConstraintKind::MultipleOf(rng.i128(1..5)),
        2 => ConstraintKind::NotMultipleOf(rng.i128(1..5)),
        _ => ConstraintKind::AtLeastZero,
    };
    let atom = Condition::atom(form.clone(), kind);
    assert!(
        points().all(|point| atom.holds(&point) == kind.allows(form.value(&point))),
        "{form:?} {kind:?}"
    );
    atom
}

fn points() -> impl Iterator<Item = Model> {
    let point = |index| {
        Model::from_iter([(0, index / SIDE / SIDE), (1, index / SIDE % SIDE), (2, index % SIDE)])
    };
    (0..SIDE.pow(3)).map(point)
}

fn in_the_box(condition: Condition) -> Condition {
    let sides = (0..3).map(LinearForm::of).flat_map(|form| {
        [Condition::at_least(&form, &0.into()), Condition::greater(&SIDE.into(), &form)]
    });
    Condition::all(sides).and(condition)
}

#[test]
fn solutions_and_bounds_are_those_of_the_points() {
    let budget = Budget::default();
    for_seeds(300, |rng| {
        let open = random_condition(rng, 2);
        let solution = open.solution(&budget).unwrap();
        assert!(
            solution.map_or_else(
                || !points().any(|point| open.holds(&point)),
                |model| open.holds(&model)
            )
        );
        let condition = in_the_box(open);
        let forms = [0, 1, 2].map(LinearForm::of);
        let values = |model: Model| forms.each_ref().map(|form| form.value(&model));
        let solutions = Vec::from_iter(points().filter(|point| condition.holds(point)).map(values));
        let least = condition.least_solution(&forms.each_ref(), &budget).unwrap();
        assert_eq!(least.map(values).as_ref(), solutions.first(), "{condition:?}");
        let greatest = solutions.iter().map(|point| point[1]).max().unwrap_or(0);
        assert_eq!(condition.greatest(&forms[1], &budget), Ok(Some(greatest)));
    });
}

#[test]
fn a_projection_holds_where_the_dropped_unknowns_have_values() {
    for_seeds(200, |rng| {
        let condition = in_the_box(random_condition(rng, 2));
        let kept = rng.u32(1..3);
        let projected = condition.projected(&|unknown| unknown < kept, &Budget::default()).unwrap();
        let solutions = Vec::from_iter(points().filter(|point| condition.holds(point)));
        for point in points() {
            let extends =
                |solution: &Model| (0..kept).all(|unknown| solution[&unknown] == point[&unknown]);
            assert_eq!(projected.holds(&point), solutions.iter().any(extends), "{condition:?}");
        }
    });
}
