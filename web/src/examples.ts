// The examples in the menu.

import sheet from "../../examples/assignment/key.fa";
import laws from "../../examples/lectures/algebraic_laws.fa";
import moore from "../../examples/lectures/bounce_filter.fa";
import mealy from "../../examples/lectures/coffee_machine.fa";
import nfa from "../../examples/lectures/ends_in_man.fa";
import regexes from "../../examples/lectures/regex_to_automaton_and_back.fa";
import subsets from "../../examples/lectures/subset_construction.fa";
import tables from "../../examples/lectures/transition_tables.fa";
import mistake from "../../examples/mistake.fa";
import everyKind from "../../examples/sheet/key.fa";
import first from "../examples/first.fa";

type Example = [title: string, script: string];

export const EXAMPLES: [Example, ...Example[]] = [
  ["A first DFA", first],
  ["A mistake, and its repair", mistake],
  ["An NFA that guesses", nfa],
  ["Transition tables", tables],
  ["The subset construction", subsets],
  ["From a regex to a DFA and back", regexes],
  ["Laws of regexes", laws],
  ["A Mealy machine", mealy],
  ["A bounce filter", moore],
  ["A practice sheet", sheet],
  ["A sheet with every kind of task", everyKind],
];
