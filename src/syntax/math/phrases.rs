//! The English that a set-builder may have.

use super::token::MathToken::{self, *};
use super::tree::{self, MathOperator};
use crate::automata::claims::Pieces;
use crate::spelling;

pub const EXISTS: MathToken = MathToken::Quantifier(spelling::Quantifier::Exists);
pub const FORALL: MathToken = MathToken::Quantifier(spelling::Quantifier::Forall);

/// Phrases, parted by commas, and their tokens. The longest that fits counts.
pub const PHRASES: &[(&str, &[MathToken])] = &[
    ("and,but", &[And]),
    ("or", &[Or]),
    ("not,does not,do not", &[Not]),
    ("implies", &[Implies]),
    ("iff,if and only if", &[Iff]),
    ("if", &[If]),
    ("then", &[Then]),
    ("is,are,is a,is an,are both,are all", &[]),
    ("is not,is not a,is not an,are not", &[Not]),
    ("in", &[Verb(tree::Verb::In)]),
    ("mod,modulo", &[Mod(MathOperator::Mod)]),
    ("such that,so that,where,with", &[Colon]),
    ("exists,there exists,there exist,there is,for some", &[EXISTS]),
    ("forall,for all,for every,for each,for any", &[FORALL]),
    ("even,even number", &[Adjective(tree::Adjective::Even)]),
    ("odd,odd number", &[Adjective(tree::Adjective::Odd)]),
    ("prime,prime number", &[Adjective(tree::Adjective::Prime)]),
    ("square,perfect square", &[Adjective(tree::Adjective::Square)]),
    ("palindrome", &[Adjective(tree::Adjective::Palindrome)]),
    ("divisible by,multiple of", &[Verb(tree::Verb::MultipleOf)]),
    ("divides,divide", &[Verb(tree::Verb::Divides)]),
    ("power of", &[Verb(tree::Verb::PowerOf)]),
    (
        "contains,contain,contains the substring,contain the substring",
        &[Verb(tree::Verb::Has(Pieces::Factors))],
    ),
    ("starts with,start with,begins with,begin with", &[Verb(tree::Verb::Has(Pieces::Prefixes))]),
    ("ends with,end with,ends in,end in", &[Verb(tree::Verb::Has(Pieces::Suffixes))]),
    ("substring of", &[Verb(tree::Verb::PieceOf(Pieces::Factors))]),
    ("prefix of", &[Verb(tree::Verb::PieceOf(Pieces::Prefixes))]),
    ("suffix of", &[Verb(tree::Verb::PieceOf(Pieces::Suffixes))]),
    ("eps,epsilon,lambda", &[Epsilon]),
    ("any,Sigma", &[Sigma]),
];

/// After a quantifier, these say nothing that the use of the variable does not.
pub const SORT_WORDS: [&str; 6] = ["number", "numbers", "string", "strings", "word", "words"];
