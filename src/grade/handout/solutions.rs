//! What the instructor's copy adds. Each answer that it shows has been marked as a student's would be.

use super::values::Shown;
use crate::automata::descriptions::{Description, Substitute, WordPattern};
use crate::automata::grammar::Linearity;
use crate::automata::proofs::{Regularity, parameter};
use crate::automata::{Budget, Word};
use crate::eval::{EvalError, Evaluator, SEARCH_STEPS};
use crate::grade::key::Key;
use crate::grade::marks::{Mark, Status};
use crate::ir::{Builtin, Form, NodeId, Problem, Setting, Type, WordTask};
use crate::session::Session;
use crate::spelling;
use crate::spelling::grammar::grammar_block;
use crate::spelling::word_list;

const FIRST_WORDS: usize = 6;

#[derive(Default)]
pub struct ModelAnswer {
    pub answer: Option<Shown>,
    /// The first words of the language, and the first that it lacks.
    pub first_words: Option<[Vec<Word>; 2]>,
    /// Answers that take no thought, each with its score.
    pub trivial_scores: Vec<(&'static str, f64)>,
}

fn mark_of(key: &Key, index: usize, answer: &Shown) -> Mark {
    key.mark_script(index, &(Setting::default().change_to(&answer.setting) + &answer.text))
}

/// The functions that may turn the key's answer into one of the kind that is asked for.
fn derivations(form: Form, answer: Type) -> &'static [&'static [Builtin]] {
    use Builtin::{Minimize, Regex, RemoveEpsilon, Reverse, ToGrammar, Trim};
    match form {
        _ if answer.shape().is_none() => &[&[], &[Minimize]],
        Form::Dfa | Form::Proof(None) | Form::Any => &[&[Minimize], &[Minimize, Trim], &[]],
        Form::Nfa if answer.is_automaton() => {
            &[&[], &[RemoveEpsilon, Trim], &[Minimize, Trim], &[Minimize]]
        }
        Form::Nfa => &[
            &[Minimize, Trim],
            &[Reverse, Minimize, Trim, Reverse],
            &[RemoveEpsilon, Trim],
            &[Minimize],
        ],
        Form::Regex => &[&[], &[Regex]],
        Form::Grammar => &[&[], &[ToGrammar]],
        Form::Construction => &[&[]],
        Form::Mealy | Form::Moore | Form::Words | Form::Proof(Some(_)) | Form::Manual => &[],
    }
}

fn first_words(
    language: &Description,
    count: usize,
    budget: &Budget,
) -> Result<Vec<Word>, EvalError> {
    Ok(language.first_words(count, SEARCH_STEPS / 10, budget)?.0)
}

/// A fooling set, and proofs by the pumping lemma that its words suggest.
fn proofs(evaluator: &mut Evaluator, problem: &Problem) -> Result<Vec<String>, EvalError> {
    let Regularity::NotRegular(set) = evaluator.regularity(problem.answer)? else {
        return Ok(Vec::new());
    };
    let name = &problem.name;
    let [words, suffix] =
        [&set.words, &set.suffix].map(|pattern| spelling::pattern_in(pattern, ["i", "j"]));
    let joined = WordPattern::joined([set.words, set.suffix])
        .substituted(&|_| Some(Substitute::from(parameter(0))));
    let word = spelling::pattern_in(&joined, ["p", "p"]);
    let pumpings = ["", "  complement\n"].into_iter().flat_map(|closure| {
        ["2", "0", "0, 2"]
            .map(|counts| format!("pumping {name} {{\n{closure}  word {word}\n  pump {counts}\n}}"))
    });
    Ok([format!("fooling {name} {{\n  words {words}\n  suffix {suffix}\n}}")]
        .into_iter()
        .chain(pumpings)
        .collect())
}

/// `reversed` is a right-linear grammar for the reverse of the language.
fn left_linear(
    evaluator: &mut Evaluator,
    reversed: NodeId,
    name: &str,
) -> Result<String, EvalError> {
    let mut grammar = (*evaluator.grammar(reversed)?).clone();
    grammar.linearity = Linearity::Left;
    grammar.productions.iter_mut().for_each(|rule| rule.word.reverse());
    Ok(grammar_block(name, &grammar))
}

/// Answers that no function of the language gives.
fn other_candidates(
    session: &mut Session,
    problem: &Problem,
    among: &[Word],
) -> Result<Vec<String>, EvalError> {
    let reversal = [Builtin::Reverse, Builtin::Minimize, Builtin::ToGrammar];
    let reversed = (problem.submit == Form::Grammar)
        .then(|| session.derived(problem.answer, &reversal, &problem.setting))
        .flatten();
    let budget = session.budget();
    let evaluator = &mut session.evaluator(&budget);
    let words = match (problem.word_task, reversed) {
        (Some(WordTask::Count(count)), _) if evaluator.is_described(problem.answer)? => {
            first_words(&evaluator.description(problem.answer)?, count, &budget)?
        }
        (Some(WordTask::Count(count)), _) => evaluator.first_words(problem.answer, count)?,
        (Some(WordTask::Among(_)), _) => {
            let mut members = Vec::new();
            for word in among {
                members.extend(evaluator.accepts(problem.answer, word)?.then(|| word.clone()));
            }
            members
        }
        (None, Some(reversed)) => {
            return Ok(vec![left_linear(evaluator, reversed, &problem.name)?]);
        }
        (None, None) if matches!(problem.submit, Form::Proof(_)) => {
            return proofs(evaluator, problem);
        }
        (None, None) => return Ok(Vec::new()),
    };
    Ok(vec![format!("let {} = {}", problem.name, word_list(&words))])
}

fn right_answer(session: &mut Session, key: &Key, index: usize, among: &[Word]) -> Option<Shown> {
    let problem = key.problem(index);
    let is_right = |answer: &Shown| mark_of(key, index, answer).status == Status::Correct;
    for functions in derivations(problem.submit, session.program().node(problem.answer).ty) {
        let Some(value) = session.derived(problem.answer, functions, &problem.setting) else {
            continue;
        };
        let budget = session.budget();
        let shown = Shown::of_value(
            &mut session.evaluator(&budget),
            &problem.name,
            value,
            &problem.setting,
        );
        if let Some(answer) = shown.ok().flatten().filter(is_right) {
            return Some(answer);
        }
    }
    let others = other_candidates(session, problem, among).unwrap_or_default();
    others
        .into_iter()
        .map(|text| Shown::of_text(&problem.name, text, &problem.setting))
        .find(is_right)
}

fn trivial_answers(problem: &Problem, answer: Type, among: &[Word]) -> Vec<(&'static str, String)> {
    let name = &problem.name;
    let value = |expression: &str| format!("let {name} = {expression}");
    let automaton = |accept| format!("dfa {name} {{ start p; {accept} p -> p : any }}");
    let [all, none] = match problem.submit {
        Form::Words if among.is_empty() => return Vec::new(),
        Form::Words => [value(&word_list(among)), value("{}")],
        Form::Any if answer == Type::Truth => {
            return vec![("`true`", value("true")), ("`false`", value("false"))];
        }
        _ if answer.shape().is_none() => return Vec::new(),
        Form::Dfa | Form::Nfa | Form::Any | Form::Construction | Form::Proof(None) => {
            [automaton("accept p;"), automaton("")]
        }
        Form::Regex => [value("/Σ*/"), value("/∅/")],
        Form::Grammar => {
            let symbols =
                problem.setting.alphabet.iter().flat_map(|alphabet| alphabet.iter().take(64));
            let bodies: String = symbols
                .map(|symbol| format!("{} Start | ", spelling::quoted(&symbol.to_string(), '\'')))
                .collect();
            [
                format!("grammar {name} {{ Start -> {bodies}ε }}"),
                format!("grammar {name} {{ Start -> Start }}"),
            ]
        }
        Form::Mealy | Form::Moore | Form::Proof(Some(_)) | Form::Manual => return Vec::new(),
    };
    vec![("every word", all), ("no word", none)]
}

/// Whatever cannot be worked out is left out, since the key itself is sound.
pub fn model_answer(session: &mut Session, key: &Key, index: usize, among: &[Word]) -> ModelAnswer {
    let mut problem = key.problem(index).clone();
    if problem.submit == Form::Manual {
        return ModelAnswer::default();
    }
    let node = session.program().node(problem.answer).clone();
    problem.setting.alphabet.get_or_insert(node.alphabet.symbols);
    let score = |(what, text)| {
        (what, mark_of(key, index, &Shown::of_text(&problem.name, text, &problem.setting)).score)
    };
    let budget = session.budget();
    let in_and_out = |evaluator: &mut Evaluator| -> Result<_, EvalError> {
        let language = evaluator.description(problem.answer)?;
        Ok([
            first_words(&language, FIRST_WORDS, &budget)?,
            first_words(&language.complement(), FIRST_WORDS, &budget)?,
        ])
    };
    ModelAnswer {
        first_words: node.ty.shape().and_then(|_| in_and_out(&mut session.evaluator(&budget)).ok()),
        answer: right_answer(session, key, index, among),
        trivial_scores: trivial_answers(&problem, node.ty, among).into_iter().map(score).collect(),
    }
}

impl ModelAnswer {
    /// All but the answer itself.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        for (words, place) in self
            .first_words
            .iter()
            .flatten()
            .zip(["in", "outside"])
            .filter(|(words, _)| !words.is_empty())
        {
            remarks.push(format!("The first words {place} the language: `{}`.", word_list(words)));
        }
        let scores = Vec::from_iter(
            self.trivial_scores.iter().map(|(what, score)| format!("{what} scores {score}")),
        );
        if !scores.is_empty() {
            remarks.push(format!("Of the trivial answers, {}.", scores.join(", and ")));
        }
        remarks
    }
}
