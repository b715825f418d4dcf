//! `pumping` and `fooling` blocks.

use super::letters::Sort;
use super::reader::{BoundLetter, MathReader};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Closure, NodeId, Op, ProofBlock, ProofKind, Type};
use crate::lower::lowerer::Lowerer;
use crate::source::Span;
use crate::stack::nested;
use crate::syntax::ast::{Expr, ExprKind, ProofLine, Quoting};
use crate::syntax::math::parse_pattern;
use std::sync::Arc;

const MAX_COUNTS: usize = 16;
const MAX_CLOSURES: usize = 8;
const LARGEST_COUNT: usize = 1_000;

/// The two lines that a proof of this kind must have, and an example of one.
fn form_of(kind: ProofKind) -> ([&'static str; 2], &'static str) {
    match kind {
        ProofKind::Pumping => {
            (["word", "pump"], "write a proof like `pumping P { word a^p b^p; pump 2 }`")
        }
        ProofKind::Fooling => {
            (["words", "suffix"], "write a proof like `fooling F { words a^i; suffix b^i }`")
        }
    }
}

impl Lowerer<'_> {
    fn bad_proof(&mut self, message: String, span: Span, help: &str) -> NodeId {
        self.fail(Diagnostic::error(Code::BadProof, message).at(span, "in this proof").help(help))
    }

    /// The pattern of `w = a^p b^p`, as a proof on paper has it.
    fn without_name(&self, span: Span) -> Span {
        let text = self.text(span);
        let sign = text
            .find(['=', ':'])
            .filter(|&at| text[..at].trim().chars().count() <= 1 && at + 1 < text.len());
        sign.map_or(span, |at| span.part(&(at + 1..text.len())))
    }

    /// The word of a pattern. It may add one to the `variables`.
    fn proof_pattern(
        &mut self,
        line: &ProofLine,
        variables: &mut Vec<BoundLetter>,
        help: &str,
    ) -> NodeId {
        let [Expr { kind: ExprKind::Math(_), span, .. }] = line.values[..] else {
            return self.bad_proof(
                format!("`{}` needs a pattern after it", line.word.text),
                line.word.span,
                help,
            );
        };
        let span = self.without_name(span);
        let (text, most) = (self.text(span).to_owned(), variables.len() + 1);
        if let Err(limit) = self.budget.tick(2_000 * text.len()) {
            return self.give_up(limit, span);
        }
        let pattern = match parse_pattern(&text, span, self) {
            Ok(pattern) => pattern,
            Err(error) => return self.fail(error),
        };
        let mut reader = MathReader::new(self, &pattern, None);
        reader.outer = std::mem::take(variables);
        let value = nested(|| reader.language(&pattern));
        *variables = reader.outer;
        let is_extra =
            |index: &usize| *index >= most || self.node(variables[*index].value).ty == Type::Word;
        if let Some(extra) = (0..variables.len()).find(is_extra) {
            let message =
                format!("{} is one variable too many", backticked(&variables[extra].letter));
            let help = "a `word` has only the pumping length; `words` has one variable, and its `suffix` may have one more";
            variables.truncate(extra);
            return self.bad_proof(message, span, help);
        } else if value != NodeId::UNKNOWN && !self.compiler.program.is_one_word(value) {
            let message =
                format!("{} is not one word for each value of its variable", backticked(&text));
            return self.bad_proof(
                message,
                span,
                "give each block an exponent, like `a^p b^{p+1}`",
            );
        }
        value
    }

    fn pump_counts(&mut self, line: &ProofLine) -> Vec<usize> {
        let count = |value: &Expr| {
            let numeral = value.as_atom().filter(|atom| atom.quoting == Quoting::Numeral)?;
            numeral.text.parse().ok().filter(|&count| count <= LARGEST_COUNT)
        };
        let counts = line.values.iter().map(count).collect::<Option<Vec<_>>>();
        counts.filter(|counts| (1..=MAX_COUNTS).contains(&counts.len())).unwrap_or_else(|| {
            let message =
                format!("`pump` takes up to {MAX_COUNTS} numerals from 0 to {LARGEST_COUNT}");
            self.bad_proof(
                message,
                line.word.span,
                "say how many copies of y to take, like `pump 2` or `pump 0, 2`",
            );
            Vec::new()
        })
    }

    /// The closures of a proof, and their languages. Reports each line that the proof cannot have.
    fn closures(&mut self, kind: ProofKind, lines: &[&ProofLine]) -> (Vec<Closure>, Vec<NodeId>) {
        let (required, help) = form_of(kind);
        let (mut closures, mut languages) = (Vec::new(), Vec::new());
        for ProofLine { word, values } in lines {
            match (&*word.text, &values[..]) {
                (text, _) if required.contains(&text) => {}
                _ if closures.len() == MAX_CLOSURES => {
                    self.bad_proof(
                        format!("a proof has at most {MAX_CLOSURES} closures"),
                        word.span,
                        "join the languages with `&`",
                    );
                    break;
                }
                ("complement", []) => closures.push(Closure::Complement),
                ("intersect", [language]) => {
                    closures.push(Closure::Intersect(self.text(language.span).to_owned()));
                    languages.push(self.language(language));
                }
                ("complement" | "intersect", _) => {
                    let help = "write `complement` alone, or `intersect` with one regular language, like `intersect /a*b*/`";
                    self.bad_proof(
                        format!("this is not how `{}` is written", word.text),
                        word.span,
                        help,
                    );
                }
                (text, _) => {
                    _ = self.bad_proof(
                        format!("{} has no line {}", kind.described(), backticked(text)),
                        word.span,
                        help,
                    )
                }
            }
        }
        (closures, languages)
    }

    fn unused_variable(&mut self, letter: &str, span: Span) -> BoundLetter {
        let value = self.bound_variable(Sort::Number, span);
        BoundLetter { letter: letter.to_owned(), value, nodes: vec![value] }
    }

    pub(in crate::lower) fn proof(
        &mut self,
        is_pumping: bool,
        written: &[Option<ProofLine>],
        span: Span,
    ) -> NodeId {
        let kind = if is_pumping { ProofKind::Pumping } else { ProofKind::Fooling };
        let (required, help) = form_of(kind);
        let lines: Vec<_> = written.iter().flatten().collect();
        let errors = self.error_count();
        let has_errors =
            |lowerer: &Self| lowerer.error_count() > errors || lines.len() < written.len();
        let (closures, languages) = self.closures(kind, &lines);
        let (mut variables, mut operands, mut patterns, mut counts) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for word in required {
            match lines.iter().filter(|line| line.word.text == word).collect::<Vec<_>>()[..] {
                // A line that is broken or unknown may have been meant as this one.
                [] if has_errors(self) => return NodeId::UNKNOWN,
                [] => {
                    return self.bad_proof(
                        format!("{} needs a line `{word}`", kind.described()),
                        span,
                        help,
                    );
                }
                [line] if word == "pump" => counts = self.pump_counts(line),
                [line] => {
                    operands.push(self.proof_pattern(line, &mut variables, help));
                    patterns.extend(line.values.iter().map(|value| {
                        self.text(self.without_name(value.span)).trim().trim_matches('$').to_owned()
                    }));
                    if variables.is_empty() {
                        variables.push(
                            self.unused_variable(if is_pumping { "p" } else { "i" }, span.before()),
                        );
                    }
                }
                [first, second, ..] => {
                    self.report_duplicate(word, second.word.span, first.word.span)
                }
            }
        }
        if has_errors(self) {
            return NodeId::UNKNOWN;
        } else if let [first] = &variables[..] {
            variables.push(
                self.unused_variable(if first.letter == "j" { "k" } else { "j" }, span.after()),
            );
        }
        let names = [0, 1].map(|index| variables[index].letter.clone());
        let block = ProofBlock { kind, variables: names, patterns, counts, closures };
        let operands =
            variables.iter().map(|variable| variable.value).chain(operands).chain(languages);
        self.apply(Op::Proof(Arc::new(block)), operands.collect(), Type::Proof(kind), span)
    }
}
