//! Transition tables in CSV.

use super::{check, check_refused};

const ODD_ONES: &str = "A == /0*1(0|10*1)*/";

#[test]
fn tables_as_spreadsheets_save_them() {
    for file in [
        "| # | Input 0 | δ(q, 1) |\n|:--|--|--|\n| ->p | p | q |\n| *q | q | p |",
        " , 0, 1\n->p,p,q\n*q,q,p\n",
        "\u{FEFF}state;0;1\r\n;;\r\n→ p;p;q\r\nq*;q;p\r\n",
        "sep=;\nδ;0;1;;\n'->p;p;q;;\n*q;q;p;;",
        "Problem 1,,\n,,\n\"State\",\"0\",\"1\"\n\">p\",\"p\",\"q\"\n\"*q\",\"q\",\"p\"",
        ",,0,1\n->,p,p,q\n*,q,q,p",
        ",state,0,1\n,->p,p,q\n,*q,q,p",
        "0,1\n->p,p,q\n*q,q,p",
        "1,0,state\nq,p,->p\np,q,*q",
        "State,Next state,\n,0,1\n->p,p,q\n*q,q,p",
        "state,start,accepting?,0,1\np,yes,FALSE,p,q\nq,,x,q,p",
        " , 0, 1\n-> 0, 0, 1\n* 1, 1, 0",
        ",0,1\n>p,p,q\n@q,q,p",
        ",0,1\n->p,->p,*q\n*q,q*,p",
        "State,x=0,X = 1\n->p,p,q\n*q,q,p",
        ",state,Input 0,Input 1\n*,q,q,p\n->,p,p,q",
        ",state,Input 0,Input 1\n,r,q,p\n*,q,q,p\n->,p,p,q",
        "δ,->p,*q\n0,p,q\n1,q,p",
        ",->,*\n,p,q\n0,p,q\n1,q,p",
    ] {
        check("csv", file, ODD_ONES, &[]);
    }
    check("tsv", "\t0\t1\n->p\tp\tq\n*q\tq\tp\n", ODD_ONES, &[]);
    check("csv", ",0,1\n->p,p,q\n*q,q,p\n\nSaved on Monday", ODD_ONES, &["ignored-element"]);
}

#[test]
fn cells_that_list_targets() {
    for cell in ["\"{p, q}\"", "{p,q}", "\"q,p\"", "p q", "p;q"] {
        check("csv", format!(",a,b,ε\n->p,{cell},∅,-\nq,,{{}},{{r}}\n*r"), "A == /a+/", &[]);
    }
    check("csv", ",\"a, b\",0..2\n->*p,p,p", "A == /[ab0-2]*/", &[]);
}

#[test]
fn a_set_that_has_a_row_is_one_state() {
    let subsets = ";a;b\n->{0};{1, 0};∅\n*{0,1};{0,1};{0}\n∅;{};∅";
    check("csv", subsets, "A == /a+(ba+)*/ and states(A) == 3 and deterministic(A)", &[]);
    check("csv", ",a\n->(p,r),(q, r)\n*(q,r),-", "A == /a/", &[]);
}

#[test]
fn machines() {
    for moore in [",a,output\n->p,q,0\nq,p,1", ",a\n->p / 0,q\nq / 1,p"] {
        check("csv", moore, r#"run(A, "aa") == "010""#, &[]);
    }
    check(
        "csv",
        ",a,output\n->p,p,0.0\nTotal,,0",
        "states(A) == 1",
        &["ignored-element", "doubtful-label"],
    );
    check("csv", ",a,b\n->p,q / 1,p/ε\nq,p/0,-", r#"run(A, "baa") == "10""#, &[]);
}

#[test]
fn each_symbol_may_have_a_column_of_outputs() {
    let beside = "->p,q,0,p,1\nq,p,1,q,0";
    let apart = "->p,q,p,0,1\nq,p,q,1,0";
    for (heading, body) in [
        ("State,0,output,1,output", beside),
        ("Present State,0,,1,\n,Next State,Output,Next State,Output", beside),
        (",Input 0,,Input 1,\nState,next,out,next,out", beside),
        ("State,Next state (0),Output (0),Next state (1),Output (1)", beside),
        ("State,0,1,Output,Output", apart),
        ("State,δ(q,0),δ(q,1),λ(q,0),λ(q,1)", apart),
        ("Present state,Next state,,Output,\n,x=0,x=1,x=0,x=1", apart),
        ("State,Next state,,Output,\n,0,1,1,0", "->p,q,p,1,0\nq,p,q,0,1"),
    ] {
        check("csv", format!("{heading}\n{body}"), r#"run(A, "0110101") == "0001100""#, &[]);
    }
    let moore = "State,Next state,,Output\n,0,1,z\n->p,q/1,p,0\nq,p,q,1";
    check("csv", moore, r#"run(A, "01") == "011""#, &[]);
}

#[test]
fn no_column_is_dropped_without_a_word() {
    check("csv", ",start,stop\n->0,0,1\n*1,1,1", "[start, stop] in A", &[]);
    check("csv", ",start,a\n->0,1,1\n*1,0,1", "A == /a+/", &["doubtful-label"]);
    check("csv", ",in,out\n->*p,q,-\nq,-,p", "[in, out] in A", &[]);
    check("csv", "a,b\n->p,q,\n*q,q,", "A == /a+/", &[]);
    check("csv", "q,d\n->s,t,\n*t,,t", "A == /qd*/", &[]);
    check("csv", ",{a, b}\n->p,*q\nq,-", "A == /a|b/", &["doubtful-label"]);
    for (file, code, cause) in [
        (",a,b,c,out,out\n->p,p,p,p,0,1", "malformed-table", "column 5"),
        (",a,b,out a,out c\n->p,p,p,0,1", "malformed-table", "column 5"),
        (",a,out,b,out\n->p,p,0,p,", "malformed-label", "lacks an output"),
        (",a,out,b,out\n->p,p,0,-,1", "malformed-label", "no state"),
        (",a,out,b,out\n->p,p/1,0,p,1", "malformed-label", "another"),
        (",a,output\n->p,p/1,0", "malformed-table", "another output"),
    ] {
        check_refused("csv", file, code, cause);
    }
}

#[test]
fn other_tables_are_refused() {
    for (file, code, cause) in [
        ("", "no-automaton", "no table"),
        ("name,grade\nAda,10", "no-start-state", "no transition table"),
        (",a\n->p,q", "malformed-table", "`q` is in a cell"),
        (",a\n->p,p\np,p", "malformed-table", "two rows"),
        (",a,a\n->p,p,p", "malformed-table", "two columns"),
        (",a\n->p,p,p", "malformed-table", "no symbol above"),
        ("s,a\n->p,p,q\nq,q", "malformed-table", "no symbol above"),
        (",a\n#NAME?,p", "malformed-table", "spreadsheet"),
        (",a\n->\"p,p", "malformed-table", "quote"),
        (",a\n->{p,p", "malformed-table", "bracket"),
        (",a,b\n->p,p/0,p", "malformed-label", "lacks an output"),
        (",a,output\n->*p,p,0", "malformed-table", "accepting"),
    ] {
        check_refused("csv", file, code, cause);
    }
}

#[test]
fn one_column_is_a_list_of_words() {
    check("csv", "ab\nc\n", "A == /ab|c/", &["guessed-format"]);
}
