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
