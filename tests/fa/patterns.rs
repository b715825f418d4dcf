//! Set-builders as textbooks write them: random patterns against a plain generator of their words,
//! and each way to write a thing against a regex or a list.

use crate::support::{binary_words, for_seeds, printed, run};
use fastrand::Rng;
use std::collections::BTreeSet;

const LONGEST: usize = 6;

/// The values of `n`, `m`, `x` and `y`.
#[derive(Clone, Copy)]
struct Values<'w> {
    n: usize,
    m: usize,
    x: &'w str,
    y: &'w str,
}

type Written<T> = (&'static str, fn(Values) -> T);

fn backwards(word: &str) -> String {
    word.chars().rev().collect()
}

fn count(word: &str, symbol: char) -> usize {
    word.matches(symbol).count()
}

const PARTS: [Written<String>; 13] = [
    ("0", |_| "0".into()),
    ("(10)", |_| "10".into()),
    ("0^n", |v| "0".repeat(v.n)),
    ("1^n", |v| "1".repeat(v.n)),
    ("1^m", |v| "1".repeat(v.m)),
    ("0^{2m}", |v| "0".repeat(2 * v.m)),
    ("1^{n+m}", |v| "1".repeat(v.n + v.m)),
    ("0^{n+1}", |v| "0".repeat(v.n + 1)),
    ("(01)^m", |v| "01".repeat(v.m)),
    ("x", |v| v.x.into()),
    ("x", |v| v.x.into()),
    ("x^R", |v| backwards(v.x)),
    ("y", |v| v.y.into()),
];

const CLAIMS: [Written<bool>; 23] = [
    ("n >= 1", |v| v.n >= 1),
    ("n, m <= 2", |v| v.n <= 2 && v.m <= 2),
    ("n = m", |v| v.n == v.m),
    ("n ≠ m", |v| v.n != v.m),
    ("1 < m < n", |v| 1 < v.m && v.m < v.n),
    ("n m >= 3", |v| v.n * v.m >= 3),
    ("n + m is even", |v| (v.n + v.m) % 2 == 0),
    ("2*n <= m + 1", |v| 2 * v.n <= v.m + 1),
    ("m ≡ 1 (mod 3)", |v| v.m % 3 == 1),
    ("n is prime", |v| [2, 3, 5].contains(&v.n)),
    ("|x| = n", |v| v.x.len() == v.n),
    ("|x| <= 1", |v| v.x.len() <= 1),
    ("|x| = |y|", |v| v.x.len() == v.y.len()),
    ("#0(x) = #1(x)", |v| count(v.x, '0') == count(v.x, '1')),
    ("|y|_1 > m", |v| count(v.y, '1') > v.m),
    ("x = x^R", |v| v.x == backwards(v.x)),
    ("x ≠ y", |v| v.x != v.y),
    ("x[1] = 0", |v| v.x.starts_with('0')),
    ("y[-1] = 1", |v| v.y.ends_with('1')),
    ("x[2] = x[-1]", |v| v.x.len() > 1 && v.x.ends_with(&v.x[1..2])),
    ("forall i: i <= |y| and i is odd implies y[i] = 1", |v| {
        v.y.bytes().step_by(2).all(|symbol| symbol == b'1')
    }),
    ("\"01\" in x", |v| v.x.contains("01")),
    ("x x in /1*0*1*/", |v| !v.x.repeat(2).trim_matches('1').contains('1')),
];

/// A set-builder, and its words of up to [`LONGEST`] symbols.
fn random_builder(rng: &mut Rng, words: &[String]) -> (String, BTreeSet<String>) {
    let parts: Vec<_> = (0..rng.usize(1..=3)).map(|_| PARTS[rng.usize(..PARTS.len())]).collect();
    let head = parts.iter().map(|part| part.0).collect::<Vec<_>>().join(" ");
    // Only a variable of the head is bounded by the length of the word.
    let fits = |claim: &&Written<bool>| {
        let mut names = claim.0.split(|c: char| !c.is_alphabetic());
        names.all(|name| !["n", "m", "x", "y"].contains(&name) || head.contains(name))
    };
    let usable: Vec<_> = CLAIMS.iter().filter(fits).collect();
    let claims: Vec<_> = (0..2).filter_map(|_| rng.choice(&usable)).collect();
    let (sign, join): (_, fn(bool, bool) -> bool) = match rng.u8(..4) {
        0 => ("or", |a, b| a || b),
        1 => ("implies", |a, b| !a || b),
        2 => ("and not", |a, b| a && !b),
        _ => ("and", |a, b| a && b),
    };
    let claim = match claims[..] {
        [first, second] => format!("({}) {sign} ({})", first.0, second.0),
        _ => "1 = 1".to_owned(),
    };
    let numbers = |name| 0..=if head.contains(name) { LONGEST } else { 0 };
    let texts = |name| &words[..if head.contains(name) { words.len() } else { 1 }];
    let pairs = texts('x').iter().flat_map(|x| texts('y').iter().map(move |y| (x, y)));
    let mut members = BTreeSet::new();
    for (x, y) in pairs.filter(|(x, y)| x.len() + y.len() <= LONGEST) {
        for (n, m) in numbers('n').flat_map(|n| numbers('m').map(move |m| (n, m))) {
            let values = Values { n, m, x, y };
            if claims.is_empty() || join(claims[0].1(values), claims[1].1(values)) {
                members.insert(parts.iter().map(|part| part.1(values)).collect::<String>());
            }
        }
    }
    members.retain(|word| word.len() <= LONGEST);
    (format!("{{ {head} : {claim} }}"), members)
}

#[test]
fn random_patterns_have_the_words_of_a_plain_generator() {
    let words = binary_words(LONGEST);
    for_seeds(120, |rng| {
        let (builder, members) = random_builder(rng, &words);
        let mut script = format!("alphabet {{0, 1}}\nlet L = {builder}\n");
        for word in &words {
            let verb = if members.contains(word) { "in" } else { "not in" };
            script += &format!("assert \"{word}\" {verb} L;");
        }
        let total = members.iter().filter(|word| word.len() == LONGEST).count();
        script += &format!("assert count(L, {LONGEST}) == {total}\n");
        printed(&script);
    });
}

#[test]
fn each_way_to_write_a_regular_language_has_its_exact_dfa() {
    let mut script = "alphabet {a, b}\nnotation unix\nlet A = /(ab)*/\n".to_owned();
    for (builder, regex) in [
        ("{ a^n b^m : n >= 2, m <= 1 }", "aaa*b?"),
        ("{ aⁿbᵐ | n, m ≥ 1 }", "a+b+"),
        (r"\left\{\, a^{2n}b \;\middle|\; n \in \mathbb{N} \,\right\}", "(aa)*b"),
        (r"$\{\mathtt{a}^n \mid n \bmod 3 \neq 0\}$", "(aaa)*(a|aa)"),
        (r"\{ a^n : n \equiv 2 \pmod{3} \}", "aa(aaa)*"),
        (r"\{ a^n b^m : n + m \text{ is odd} \}", "(aa)*(a|b)(bb)*"),
        ("{ (ab)^k : 1 <= k <= 2 }", "ab|abab"),
        ("{ a^n : n = 2k + 1 for some k }", "a(aa)*"),
        ("{ a^n : 3 | n }", "(aaa)*"),
        ("{ a^n : n = 1, 2, 3, ... }", "a+"),
        ("{ a^n : n in {1, 3} }", "a|aaa"),
        ("{ a^n b^m : n >= 1 implies m = 0 }", "a*|b*"),
        ("{ a^n b^m : nm >= 2 }", "aa+b+|a+bb+"),
        ("{ a^n b^n : n < 3 }", "ε|ab|aabb"),
        ("{ w ∈ {a,b}* : |w| mod 2 = 0 }", "(..)*"),
        ("{ w ∈ Σ* | n_a(w) = 1 }", "b*ab*"),
        ("{ w : #a(w) = 1 }", "b*ab*"),
        ("{ w : |w|_a ≡ 1 (mod 2) }", "b*a(b|ab*a)*"),
        ("{ w : w[2] = a, w[-1] = b }", ".a.*b"),
        ("{ w : w[1] 6= w[-1], |w| = 2 }", "ab|ba"),
        ("{ w : \"ab\" in w }", ".*ab.*"),
        ("{ w : w contains ab }", ".*ab.*"),
        ("{ w : w = xaby for some x, y }", ".*ab.*"),
        ("{ w : ∃x: w = xb }", ".*b"),
        ("{ awa : w ∈ (a+bb)* }", "a(a|bb)*a"),
        ("{ xwx : |x| = 1 }", "a.*a|b.*b"),
        ("{ ww^R : |w| = 1 }", "aa|bb"),
        ("{ xy : xay ∈ A }", "(ab)*b(ab)*"),
        ("{ w : ww ∈ A }", "(ab)*"),
        ("{ x : exists y: |x| = |y|, xy in A }", "(ab)*a?"),
        ("{ a^k w a^k : k >= 1 }", "a.*a"),
        ("{ w : forall r in runs(w): |r| <= 1 }", "b?(ab)*a?"),
        ("{ p : |p| = 1 }", "."),
        ("{ anbm | n ≥ 1 }", "a+b*"),
        ("{(ab)i aj bk | i, j, k ≥ 1}", "(ab)+a+b+"),
        ("{ aibjak | i = j = k = 1 }", "aba"),
        ("{ wwR : |w| = 2, na(w) = 1 }", "abba|baab"),
        ("{ w : forall i: 1 <= i <= |w| implies w[i] = a }", "a*"),
        ("{ w : w[2k] = a for all k >= 1 with 2k <= |w| }", "(.a)*.?"),
        ("{ a^n (a|b)^2 : n >= 1 }", "a+.."),
        (r"\set{ w \mid \|w\| = 2 }", ".."),
        ("{ w : abs(#a(w) - #b(w)) % 2 = 0 }", "(..)*"),
    ] {
        script += &format!("assert minimize({builder}) == /{regex}/\n");
    }
    printed(&script);
}

#[test]
fn languages_with_no_dfa_answer_questions() {
    printed(
        r#"alphabet {a, b}
        let Equal = { a^n b^n : n >= 0 }
        assert "a"{500} . "b"{500} in Equal and "a"{500} . "b"{499} not in Equal
        assert words(Equal, 3) == {"", "ab", "aabb"} and shortest(~Equal) == "a"
        assert count({ w : #a(w) = #b(w) }, 20) == 184756
        assert Equal == { a^i b^j : i <= j } & { a^i b^j : i >= j } and Equal < /a*b*/
        assert empty(Equal & /(aa)*b(bb)*/)
        assert words({ a^{n^2} : n >= 1 }, 3) == {"a", "a"{4}, "a"{9}}
        assert words({ a^{n!} : n >= 2 }, 2) == {"aa", "a"{6}}
        assert count({ ww : w in Σ* } - { w : w = w^R }, 4) == 2"#,
    );
}

#[test]
fn a_witness_is_found_however_long_it_is() {
    let json = run("assert { a^n b^n : n >= 0 } <= /a{0,300}b*/");
    assert_eq!(json["assertions"][0]["only_left"].as_array().unwrap().len(), 602);
}

#[test]
fn a_large_constant_costs_no_more_than_the_dfa() {
    let script = "alphabet {0, 1}\nprint states(minimize({ w : value(w) < 4294967296 }))";
    assert_eq!(printed(script), "34\n");
}
