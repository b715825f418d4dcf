// Generated from src/wasm/ by `INSTA_UPDATE=always cargo test --lib wasm`.

/**
 * All edges from one state to another, or the mark of a start state.
 */
export type Arrow = {
/**
 * The mark of a start state comes from no state.
 */
from: string | null, to: string,
/**
 * The label as it would be typed.
 */
label: string,
/**
 * The `d` of an SVG path.
 */
path: string,
/**
 * The corners of the arrowhead, from the tip round.
 */
head: [[number, number], [number, number], [number, number], [number, number]], caption: Array<CaptionLine>, };

export type BlockKind = "dfa" | "partial dfa" | "nfa" | "moore" | "mealy";

export type Box = { x: number, y: number, width: number, height: number, };

/**
 * One line of text, not escaped, with the middle of its baseline.
 */
export type CaptionLine = { x: number, y: number, text: string, };

export type Completion = { text: string, kind: CompletionKind,
/**
 * A function's parameters, or a value's type.
 */
detail: string, help: string, };

export type CompletionKind = "keyword" | "value" | "function" | "state" | "symbol";

/**
 * How a task is answered, besides by typing its text.
 */
export type Control = { "kind": "drawing" } | { "kind": "text" } | { "kind": "truth" } | { "kind": "number" } | { "kind": "value" } | { "kind": "regex" } | { "kind": "words" } | { "kind": "ticks", words: Array<string>, };

export type Conversion = "nfa" | "dfa" | "minimal" | "withoutEpsilon" | "regex" | "grammar" | "moore" | "mealy";

export type DiagramKind = "acceptor" | "moore" | "mealy";

/**
 * States go by their names, and positions are in pixels.
 */
export type Gesture = { "do": "add", x: number, y: number, } | { "do": "move", state: string, x: number, y: number, } | { "do": "rename", state: string, name: string, } | { "do": "delete", state: string, } | { "do": "start", state: string, on: boolean, } | { "do": "accept", state: string, on: boolean, } | { "do": "output", state: string, output: string, } | { "do": "label", from: string, to: string, label: string,
/**
 * Whether the edges that are between the two already stay.
 */
keepsOld: boolean,
/**
 * Whether the label's new symbols join the alphabet.
 */
widensAlphabet: boolean, } | { "do": "disconnect", from: string, to: string, } | { "do": "kind", kind: BlockKind, } | { "do": "arrange" };

/**
 * An automaton or machine is drawn, and anything else is shown as it is written.
 */
export type Given = { name: string, picture: Picture | null, text: string, };

/**
 * A line under a help: one of the user's that a fix changes, or a command to copy.
 */
export type HelpLine = { "kind": "removed", "text": string } | { "kind": "added", "text": string } | { "kind": "command", "text": string };

export type Highlight = "keyword" | "comment" | "string" | "regex" | "constant" | "name" | "function" | "state" | "operator" | "positions";

/**
 * A sentence, with the sentences that belong under it.
 */
export type Note = { text: string, details: Array<string>, };

/**
 * Each is named as the question that it answers.
 */
export type Answer = { "to": "analyse", "value": Results } | { "to": "view", "value": View | null } | { "to": "complete", "value": { range: Range, options: Array<Completion>, } } | { "to": "hover", "value": Hover | null } | { "to": "gesture", "value": Change } | { "to": "newBlock", "value": string } | { "to": "newSymbols", "value": Array<string> } | { "to": "play", "value": Array<Playback> } | { "to": "convert", "value": string } | { "to": "compare", "value": string } | { "to": "test", "value": Change } | { "to": "tikz", "value": string } | { "to": "export", "value": string } | { "to": "read", "value": string } | { "to": "bring", "value": { text: string, checks: Array<Report>, } } | { "to": "entry", "value": EntryResults } | { "to": "sheet", "value": Array<Task> } | { "to": "mark", "value": Mark } | { "to": "entries", "value": Array<string> | null } | { "to": "fill", "value": Change } | { "to": "handIn", "value": string } | { "to": "answersIn", "value": Array<string | null> };

export type Change = { from: number, to: number, insert: string, };

export type Choice = { title: string, range: Range, };

export type EntryResults = { isUnfinished: boolean, isSound: boolean, checks: Array<Report>, outcomes: Array<Outcome>,
/**
 * Each name in scope, with what it is.
 */
names: Array<[string, string]>, };

export type Frame = { states: Array<string>, edges: Array<[string, string]>, output: Array<string>, };

export type Help = { text: string, lines: Array<HelpLine>, };

export type Hover = { range: Range, title: string, facts: Array<string>, };

export type Label = { place: Place, message: string, };

export type Mark = { status: Status, score: number, notes: Array<Note>, repair: Help | null,
/**
 * All the feedback as the grader prints it, if that quotes errors or warnings.
 */
printed: string | null, };

export type Outcome = { "kind": "passed", statement: Place, } | { "kind": "printed", statement: Place, html: string, } | { "kind": "reported", statement: Place, report: Report, witnesses: Array<string>, } | { "kind": "save", statement: Place, file: string, };

/**
 * A place to quote. It has no range if it is in another file.
 */
export type Place = { range: Range | null, file: string, line: number, text: string, };

export type Playback = {
/**
 * As it could be typed.
 */
word: string, symbols: Array<string>, frames: Array<Frame>, succeeds: boolean, };

export type Range = { from: number, to: number, };

export type Report = { severity: Severity, code: string, message: string, range: Range, labels: Array<Label>, notes: Array<Note>, help: Help | null, fix: Array<Change>, };

export type Results = { highlights: Array<[number, number, Highlight]>, checks: Array<Report>, isSound: boolean, outcomes: Array<Outcome>, hasProblems: boolean, view: View | null, };

export type Task = { name: string, title: string, points: number, starter: string, control: Control, given: Array<Given>,
/**
 * Only the form of an answer can be checked.
 */
lacksAnswer: boolean, };

export type Test = {
/**
 * As it could be typed.
 */
word: string, expected: boolean | null,
/**
 * It is unknown while the automaton has an error.
 */
succeeds: boolean | null,
/**
 * What a machine writes.
 */
output: string, };

/**
 * The automaton under the cursor.
 */
export type View = { title: string, range: Range | null,
/**
 * Only a block that gestures can edit has a kind.
 */
kind: BlockKind | null, picture: Picture | null,
/**
 * Why there is no picture.
 */
trouble: string | null, choices: Array<Choice>, conversions: Array<Conversion>, tests: Array<Test>, };

export type Picture = { kind: DiagramKind,
/**
 * Holds everything, with a margin: the `viewBox`.
 */
bounds: Box, fontFamily: string, fontSize: number, states: Array<State>, arrows: Array<Arrow>, };

export type Question = { "ask": "analyse", unlimited: boolean, } | { "ask": "view" } | { "ask": "complete" } | { "ask": "hover" } | { "ask": "gesture", gesture: Gesture, } | { "ask": "newSymbols", label: string, } | { "ask": "newBlock", kind: BlockKind, name: string | null, } | { "ask": "play", words: string, } | { "ask": "convert", to: Conversion, showsSteps: boolean, } | { "ask": "compare", other: string, } | { "ask": "test", edit: TestEdit, } | { "ask": "tikz" } | { "ask": "export", extension: string, } | { "ask": "read", file: string, } | { "ask": "bring", file: string, name: string | null, } | { "ask": "entry", earlier: Array<string>, entry: string, } | { "ask": "sheet", sheet: string, } | { "ask": "mark", sheet: string, task: number, } | { "ask": "entries", sheet: string, task: number, } | { "ask": "fill", sheet: string, task: number, typed: string, } | { "ask": "handIn", sheet: string, answers: Array<string | null>, } | { "ask": "answersIn", sheet: string, };

export type Severity = "warning" | "failure" | "limit" | "error";

export type State = { name: string, start: boolean,
/**
 * Only a Moore state has one.
 */
output: string | null, x: number, y: number, radius: number,
/**
 * Only an accepting state has a second circle.
 */
innerRadius: number | null, caption: Array<CaptionLine>,
/**
 * A long name is set smaller.
 */
captionScale: number, };

/**
 * What became of one answer.
 */
export type Status = "correct" | "wrong" | "wrong-form" | "missing" | "error" | "limit" | "manual";

/**
 * A change to the table. Rows go by their places in it.
 */
export type TestEdit = { "do": "add", words: string, } | { "do": "expect", row: number, accepted: boolean | null, } | { "do": "remove", row: number, };
