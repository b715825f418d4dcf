//! The built-in functions. This one table feeds the checker, completion, `:help` and a test of the
//! manual; the evaluator's `match` on [`Builtin`] supplies the code.

use super::types::{Shape, Type};
use crate::automata::DiagramKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Language,
    /// Any language, taken as an automaton.
    Automaton,
    /// An automaton or regex, whose states are promised.
    WithStates,
    Dfa,
    Regex,
    Machine,
    LanguageOrMachine,
    WithStatesOrMachine,
    Word,
    Number,
    Proof,
    StateName,
    Path,
}

#[derive(Clone, Copy, Debug)]
pub enum Returns {
    Always(Type),
    /// A DFA for a DFA, else an NFA.
    SameAutomaton,
    /// An NFA for an automaton, else a language.
    Reversal,
    /// A machine for a machine, else a DFA.
    Minimal,
    /// A language over the alphabet in force, which becomes a last operand.
    Builder,
    /// Whatever the file holds.
    Loaded,
}

pub struct Signature {
    /// The name, with letters for the parameters.
    pub usage: &'static str,
    pub parameters: &'static [Parameter],
    pub returns: Returns,
    pub help: &'static str,
}

macro_rules! builtins {
    ($($variant:ident $usage:literal [$($parameter:ident),*] $returns:expr, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin { $($variant),* }

        impl Builtin {
            pub const ALL: &[Builtin] = &[$(Builtin::$variant),*];

            pub fn signature(self) -> Signature {
                match self {
                    $(Builtin::$variant => Signature {
                        usage: $usage,
                        parameters: &[$(Parameter::$parameter),*],
                        returns: $returns,
                        help: $help,
                    }),*
                }
            }
        }
    };
}

const LANGUAGE: Returns = Returns::Always(Type::Language(Shape::Opaque));
const DFA: Returns = Returns::Always(Type::Language(Shape::Dfa));
const NFA: Returns = Returns::Always(Type::Language(Shape::Nfa));
const REGEX: Returns = Returns::Always(Type::Language(Shape::Regex));
const GRAMMAR: Returns = Returns::Always(Type::Language(Shape::Grammar));
const MEALY: Returns = Returns::Always(Type::Machine(DiagramKind::Mealy));
const MOORE: Returns = Returns::Always(Type::Machine(DiagramKind::Moore));
const TRUTH: Returns = Returns::Always(Type::Truth);
const NUMBER: Returns = Returns::Always(Type::Number);
const WORD: Returns = Returns::Always(Type::Word);

builtins! {
    Determinize "determinize(A)" [Automaton] DFA, "the subset construction: the reachable subsets, named like {0,2}";
    Minimize "minimize(L)" [LanguageOrMachine] Returns::Minimal, "the minimal complete DFA, or the minimal machine";
    Complete "complete(A)" [Automaton] Returns::SameAutomaton, "A with a dead state, if it needs one";
    Trim "trim(A)" [Automaton] Returns::SameAutomaton, "A without the states that are on no accepting run";
    Thompson "thompson(R)" [Regex] NFA, "the ε-NFA of Thompson's construction; R may join automata, like A | B";
    RemoveEpsilon "remove_epsilon(A)" [Automaton] Returns::SameAutomaton, "A without ε edges";
    Regex "regex(L)" [Language] REGEX, "a short regex for L; regex(A, \"b\", \"c\") eliminates those states first";
    Simplify "simplify(R)" [Regex] REGEX, "a regex for the same words that is no longer";
    Reverse "reverse(L)" [Language] Returns::Reversal, "the words of L, backwards";
    Prefixes "prefixes(L)" [Language] LANGUAGE, "the beginnings of the words of L";
    Suffixes "suffixes(L)" [Language] LANGUAGE, "the endings of the words of L";
    Factors "factors(L)" [Language] LANGUAGE, "the unbroken pieces of the words of L";
    Shuffle "shuffle(A, B)" [Language, Language] LANGUAGE, "every interleaving of a word of A with a word of B";
    SymmetricDifference "symmetric_difference(A, B)" [Language, Language] LANGUAGE, "the words in exactly one of the two";
    LeftQuotient "left_quotient(A, B)" [Language, Language] LANGUAGE, "the words of A with a word of B taken off the front";
    RightQuotient "right_quotient(A, B)" [Language, Language] LANGUAGE, "the words of A with a word of B taken off the end";
    Substitute "substitute(L, \"a\", R)" [Language, Word, Language] LANGUAGE, "the words of L with every a replaced by a word of R";
    Contains "contains(L)" [Language] Returns::Builder, "the words with a word of L inside";
    StartsWith "starts_with(L)" [Language] Returns::Builder, "the words that begin with a word of L";
    EndsWith "ends_with(L)" [Language] Returns::Builder, "the words that end with a word of L";
    CountMod "count_mod(S, m, r)" [Language, Number, Number] Returns::Builder, "the words whose number of symbols from S is r modulo m";
    Multiples "multiples(n)" [Number] Returns::Builder, "the numerals divisible by n, in the base whose digits are the alphabet";
    WordsTo "words_to(A, \"q\")" [WithStates, StateName] LANGUAGE, "the words that reach state q";
    WordsFrom "words_from(A, \"q\")" [WithStates, StateName] LANGUAGE, "the words accepted from state q";
    Empty "empty(L)" [Language] TRUTH, "whether L has no word";
    Finite "finite(L)" [Language] TRUTH, "whether L has finitely many words";
    Universal "universal(L)" [Language] TRUTH, "whether L has every word over its alphabet";
    Deterministic "deterministic(A)" [WithStates] TRUTH, "whether A has one start, no ε edge and no choice";
    Minimal "minimal(A)" [Dfa] TRUTH, "whether all states of a DFA are reachable and no two are equivalent";
    Isomorphic "isomorphic(A, B)" [Dfa, Dfa] TRUTH, "whether two DFAs differ only in the names of their states";
    States "states(A)" [WithStatesOrMachine] NUMBER, "how many states an automaton or machine has";
    Count "count(L, n)" [Language, Number] NUMBER, "how many words of L have length n";
    Size "size(L)" [Language] NUMBER, "how many words a finite language has";
    Shortest "shortest(L)" [Language] WORD, "the first word of L";
    Words "words(L, n)" [Language, Number] LANGUAGE, "the first n words of L";
    Sample "sample(L, n)" [Language, Number] WORD, "a word of L of length n, drawn uniformly; see --seed";
    Run "run(M, w)" [Machine, Word] WORD, "what a machine writes on reading w";
    ToMealy "to_mealy(M)" [Machine] MEALY, "a Mealy machine that writes the same, but for a Moore start output";
    ToMoore "to_moore(M)" [Machine] MOORE, "a Moore machine that writes the same";
    Learn "learn(L)" [Language] DFA, "the DFA that L* learns by asking about L";
    Tests "tests(L)" [Language] LANGUAGE, "words that tell L from every other complete DFA no larger than its minimal one";
    ToGrammar "to_grammar(L)" [Language] GRAMMAR, "a right-linear grammar for L";
    Distinguish "distinguish(L, u, v)" [Language, Word, Word] WORD, "the first word that, put after just one of u and v, gives a word of L";
    Follows "follows(Mine, determinize(N))" [WithStates, WithStates] TRUTH, "whether Mine is what the construction gives, cell by cell";
        Proves "proves(P, L)" [Proof, Language] TRUTH, "whether a pumping or fooling block shows that L is not regular";
    Regular "regular(L)" [Language] TRUTH, "true if L has a DFA, and false if a fooling set is found and proved";
    Length "length(w)" [Word] NUMBER, "how many symbols w has";
    Occurrences "occurrences(w, L)" [Word, Language] NUMBER, "at how many places of w a word of L ends";
    Value "value(w)" [Word] NUMBER, "w as a numeral, in the base whose digits are the alphabet";
    Abs "abs(n)" [Number] NUMBER, "n without its sign";
    Load "load(\"file\")" [Path] Returns::Loaded, "the automaton, machine or regex in a file";
}

impl Builtin {
    pub fn name(self) -> &'static str {
        let usage = self.signature().usage;
        usage.split_once('(').map_or(usage, |(name, _)| name)
    }

    pub fn named(name: &str) -> Option<Builtin> {
        Builtin::ALL.iter().copied().find(|builtin| builtin.name() == name)
    }
}
