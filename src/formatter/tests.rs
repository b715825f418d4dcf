use super::formatted;
use crate::automata::Budget;
use crate::source::SourceId;

fn format(text: &str) -> Option<String> {
    formatted(SourceId::default(), text, &Budget::default()).ok()
}

#[track_caller]
fn check(written: &str, wanted: &str) {
    assert_eq!(format(written).as_deref(), Some(wanted));
    assert_eq!(format(wanted).as_deref(), Some(wanted));
}

#[test]
fn expressions_are_spaced_and_keep_their_signs() {
    for (written, wanted) in [
        ("let  f ( x,y )=x∪y *", "let f(x, y) = x ∪ y*"),
        ("print ~ A\\B.any { 2 , 5 }", "print ~A \\ B . any{2,5}"),
        ("print \\neg  A \\cup/a | b/", "print \\neg A \\cup /a | b/"),
        ("assert forall R,S :(R|S)==S,\"why\"", "assert forall R, S: (R | S) == S, \"why\""),
        ("print {w:exists p in f(w) :1+2*3>- 1}", "print { w : exists p in f(w): 1 + 2 * 3 > -1 }"),
        ("alphabet{ a .. z,'_' } ;print[ a,b ]", "alphabet {a..z, '_'}; print [a, b]"),
        ("print L ^ 3|L ²|L^{n+1}", "print L^3 | L² | L^{n + 1}"),
        ("let L={a^nb^m|n≥2,  #a(w)=1}", "let L = {a^nb^m|n≥2,  #a(w)=1}"),
        ("print {w:w in a+ b}", "print { w : w in a+ b }"),
        ("for w in{\"a\"}{print w;print 1}", "for w in {\"a\"} { print w; print 1 }"),
        (
            "for k in 1..2{\nfor j in 1..2{\nprint k-\nj\n}\n}",
            "for k in 1..2 {\n  for j in 1..2 {\n    print k -\n      j\n  }\n}",
        ),
        (
            "pumping P{complement;word  a^p  b^{p+1};pump 0,2}",
            "pumping P { complement; word a^p  b^{p+1}; pump 0, 2 }",
        ),
        ("problem P\"t\"{answer(A);points 0.5}", "problem P \"t\" { answer (A); points 0.5 }"),
    ] {
        check(written, &format!("{wanted}\n"));
    }
}

#[test]
fn lines_are_indented_and_keep_their_ends() {
    check(
        "\n\n let A =\nB|\n# why\nf(\nC\n)\n\n\n\nA  \n\n",
        "let A =\n  B |\n  # why\n  f(\n    C\n  )\n\nA\n",
    );
    check("dfa A\r\n {\r\nstart p\n }", "dfa A\r\n{\r\n  start p\r\n}\r\n");
    check("a # one \nlonger// two\n\nb #", "a       # one\nlonger  // two\n\nb  #\n");
    check(" \n", "");
}

#[test]
fn edges_and_rules_are_aligned_by_their_width_on_screen() {
    check(
        "mealy M {\n状態->p:a,b/x\nstart p\np->long:c/y\n\np->p:d/z\np@( -1,2 ),q@(3,- 4)\n}",
        "mealy M {\n  状態 -> p    : a, b / x\n  start p\n  p    -> long : c    / y\n\n  \
         p -> p : d / z\n  p @ (-1, 2), q @ (3, -4)\n}\n",
    );
    check(
        "grammar G {\nS->0S|a  B\n|ε\nLong→b\n}",
        "grammar G {\n  S    -> 0S | a B\n        | ε\n  Long → b\n}\n",
    );
}

#[test]
fn tables_with_bars_are_aligned() {
    check(
        "nfa N {\nδ|a b\n->*p|{p,q} -\nq*|p,q q # last\n}",
        "nfa N {\n  δ       | a       b\n  -> * p  | {p, q}  -\n       q* | p, q    q  # last\n}\n",
    );
    check(
        "nfa N {\n|a|b\n->p||long\nlong|long|p\n}",
        "nfa N {\n          | a    | b\n  -> p    |      | long\n     long | long | p\n}\n",
    );
}

#[test]
fn marks_and_phrases_stay_whole() {
    check(
        "nfa N {\n|δ(p,a) x=b\n<->p|{@p,q} *p\nq|- q\n}",
        "nfa N {\n        | δ(p, a)  x = b\n  <-> p | {@p, q}  *p\n      q | -        q\n}\n",
    );
}

#[test]
fn a_five_tuple_is_spaced() {
    check(
        "nfa N {\nQ={p,q}\nq0=p\nδ(p,a)={p,q}\n\\delta(q,ε)=∅\n}",
        "nfa N {\n  Q = {p, q}\n  q0 = p\n  δ(p, a) = {p, q}\n  \\delta(q, ε) = ∅\n}\n",
    );
}

#[test]
fn pasted_tables_are_kept() {
    for table in ["\ta\tb\n->p\t\tp\n*q\tp\t", "| | a |\n|---|-|\n|->p|p|", "   a b\n-> p p  p"] {
        check(&format!("nfa  N {{\n{table}\n }}"), &format!("nfa N {{\n{table}\n}}\n"));
    }
}

#[test]
fn a_text_that_cannot_be_kept_whole_is_refused() {
    assert_eq!(format("let A = (a"), None);
    // The no-break space hides the last bar, which would end an empty cell.
    assert_eq!(format("nfa N {\n| a | b\n-> p | p |\u{A0}|\n}"), None);
}
