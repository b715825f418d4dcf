// The messages between the page and the compiler, as `src/wasm/` reads and writes them. Places are in
// UTF-16 code units, like the editor's.

export interface Range {
  from: number;
  to: number;
}

export interface Change extends Range {
  insert: string;
}

/** A place to quote. It has no range if it is in another file. */
export interface Place {
  range: Range | null;
  file: string;
  line: number;
  text: string;
}

export interface Report {
  severity: "warning" | "failure" | "limit" | "error";
  code: string;
  message: string;
  range: Range;
  labels: { place: Place; message: string }[];
  notes: string[];
  help: string;
  fix: Change[];
}

export type Outcome = { statement: Place } & (
  | { kind: "passed" }
  | { kind: "printed"; html: string }
  | { kind: "reported"; report: Report; witnesses: string[] }
  | { kind: "save"; file: string }
);

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export interface CaptionLine extends Point {
  text: string;
}

export interface State extends Point {
  name: string;
  start: boolean;
  /** Of a Moore state. */
  output: string | null;
  radius: number;
  /** Of an accepting state. */
  innerRadius: number | null;
  caption: CaptionLine[];
}

export interface Arrow {
  /** Null for the mark of a start state. */
  from: string | null;
  to: string;
  /** As it is typed. */
  label: string;
  path: string;
  head: [number, number][];
  caption: CaptionLine[];
}

export interface Picture {
  kind: "acceptor" | "moore" | "mealy";
  bounds: Box;
  fontFamily: string;
  fontSize: number;
  states: State[];
  arrows: Arrow[];
}

export type BlockKind = "dfa" | "partial dfa" | "nfa" | "moore" | "mealy";

/** The automaton under the cursor. */
export interface View {
  title: string;
  range: Range | null;
  /** Null unless it is a block that gestures can edit. */
  kind: BlockKind | null;
  picture: Picture | null;
  /** Why there is no picture. */
  trouble: string | null;
  choices: { title: string; range: Range }[];
}

export interface Results {
  highlights: [from: number, to: number, kind: string][];
  checks: Report[];
  isSound: boolean;
  outcomes: Outcome[];
  hasProblems: boolean;
  view: View | null;
}

export type Gesture =
  | ({ do: "add" } & Point)
  | ({ do: "move"; state: string } & Point)
  | { do: "rename"; state: string; name: string }
  | { do: "delete"; state: string }
  | { do: "start" | "accept"; state: string; on: boolean }
  | { do: "output"; state: string; output: string }
  | { do: "label"; from: string; to: string; label: string }
  | { do: "kind"; kind: BlockKind }
  | { do: "arrange" };

export interface Frame {
  states: string[];
  edges: [from: string, to: string][];
  output: string[];
}

export interface Playback {
  symbols: string[];
  frames: Frame[];
  succeeds: boolean;
}

export interface Completions {
  range: Range;
  options: { text: string; kind: string; detail: string; help: string }[];
}

export interface EntryResults extends Pick<Results, "checks" | "isSound" | "outcomes"> {
  isUnfinished: boolean;
  names: [name: string, type: string][];
}

export interface Task {
  name: string;
  title: string;
  points: number;
  starter: string;
}

export interface Mark {
  status: "correct" | "wrong" | "wrong-form" | "missing" | "error" | "limit" | "manual";
  score: number;
  feedback: string;
}

/** For each question, what it takes besides the text and the cursor, and what it gives. */
export interface Questions {
  analyse: [{ unlimited: boolean }, Results];
  view: [object, View | null];
  complete: [object, Completions];
  hover: [object, { range: Range; title: string; facts: string[] } | null];
  gesture: [{ gesture: Gesture }, Change];
  newBlock: [{ kind: BlockKind }, string];
  play: [{ word: string }, Playback];
  export: [{ extension: string }, string];
  read: [{ file: string }, string];
  bring: [{ file: string; name: string | null }, { text: string; checks: Report[] }];
  entry: [{ earlier: string[]; entry: string }, EntryResults];
  sheet: [object, Task[]];
  marks: [{ answers: string }, Mark[]];
}

export type Reply<T> = { value: T } | { refusal: string };

export type ToWorker =
  { module: WebAssembly.Module } | { file: string; content: Uint8Array } | { request: string };

export type FromWorker = { reply: string } | { crash: string };
