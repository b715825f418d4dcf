// The workbench: one text, and its views. Every change, typed or drawn, is an edit of the text in
// the editor, which is why one undo history covers them all.

import { isolateHistory } from "@codemirror/commands";
import { EditorState, type TransactionSpec } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Compiler } from "./compiler";
import { byId } from "./dom";
import { downloadAutomaton } from "./downloads";
import { checksForDrawing } from "./drawing/advice";
import { DrawingPane } from "./drawing/pane";
import { editorExtensions, marked } from "./editor";
import { Player } from "./player";
import type { BlockKind, Change, Gesture, Range, Reply, Report, Results, View } from "./protocol";
import { ResultsPane } from "./results";
import { TestTable } from "./test-table";

type Place = { text: string; at: number };

/** The least change that gives `state` this text, so that the cursor stays. It can be undone. */
export function changeTo(state: EditorState, text: string): TransactionSpec {
  const old = state.doc.toString();
  const most = Math.min(old.length, text.length);
  let [front, back] = [0, 0];
  while (front < most && old[front] === text[front]) front++;
  while (front + back < most && old.at(-1 - back) === text.at(-1 - back)) back++;
  const changes = {
    from: front,
    to: old.length - back,
    insert: text.slice(front, text.length - back),
  };
  return { changes, annotations: isolateHistory.of("full") };
}

export class Workbench {
  readonly editor: EditorView;
  /** The automaton under the cursor. */
  view: View | null = null;
  onEdit: () => void = () => {};
  onResults: (results: Results) => void = () => {};
  /** The task of a sheet that the text answers. */
  task: () => { name: string; isBegun: boolean } | null = () => null;
  private readonly tests: TestTable;
  private readonly results: ResultsPane;
  private readonly drawing: DrawingPane;
  private readonly player: Player;
  /** What the results on the page are for. */
  private checkedText: string | null = null;
  private viewedAt = -1;
  private wantsUnlimited = false;
  private isRunningUnlimited = false;
  private updating: Promise<void> | null = null;
  private edits: Promise<unknown> = Promise.resolve();
  /** From a gesture until something is typed in the editor. */
  private isDrawing = false;

  constructor(readonly compiler: Compiler) {
    this.editor = new EditorView({ parent: byId("editor"), state: this.newState("") });
    this.drawing = new DrawingPane({
      perform: (gesture) => this.perform(gesture),
      choose: (range) => this.moveTo(range.from),
      addBlock: (kind) => void this.addBlock(kind),
      newSymbols: (label) => this.newSymbols(label),
    });
    this.player = new Player(
      (words) => compiler.ask("play", { ...this.place, words }),
      (frame, verdict) => this.drawing.light(frame, verdict),
      (words) => void this.tests.add(words),
    );
    this.tests = new TestTable({
      edit: (edit) => this.applyEdit((place) => compiler.ask("test", { ...place, edit })),
      play: (word) => void this.player.play(word),
    });
    this.results = new ResultsPane({
      reveal: (range) => this.reveal(range),
      applyFix: (report) => this.applyFix(report),
      play: (word, statement) => void this.playWitness(word, statement),
      download: (file, { from }) =>
        void downloadAutomaton(compiler, { text: this.text, at: from }, file),
      runUnlimited: () => this.recheck(true),
    });
  }

  get text(): string {
    return this.editor.state.doc.toString();
  }

  get place(): Place {
    return { text: this.text, at: this.editor.state.selection.main.head };
  }

  newState(doc: string): EditorState {
    const listener = EditorView.updateListener.of((update) => this.notice(update));
    return EditorState.create({ doc, extensions: [editorExtensions(this.compiler), listener] });
  }

  /** Shows another text, which has its own history. */
  switchTo(state: EditorState): void {
    this.editor.setState(state);
    this.isDrawing = false;
    this.results.clear();
    this.player.clear();
    this.drawing.forget();
    this.recheck();
  }

  /** Replaces the text, in a way that can be undone. */
  replace(text: string): void {
    this.editor.dispatch(changeTo(this.editor.state, text));
  }

  /** Adds statements at the end, and puts the cursor in the last of them. */
  append(statements: string): void {
    const kept = this.text.trimEnd();
    const insert = (kept ? "\n\n" : "") + statements;
    this.edit({
      changes: { from: kept.length, to: this.editor.state.doc.length, insert },
      selection: { anchor: kept.length + insert.trimEnd().length },
      scrollIntoView: true,
    });
  }

  /** In a sheet, it is named as the task if it can be. */
  async addBlock(kind: BlockKind): Promise<void> {
    this.isDrawing = true;
    const name = this.task()?.name ?? null;
    await this.addLines(({ text }) => this.compiler.ask("newBlock", { text, kind, name }));
    this.drawing.focus();
  }

  /** Makes the change that the compiler gives, or gives the reason why there is none. */
  applyEdit(ask: (place: Place) => Promise<Reply<Change>>): Promise<string | null> {
    return this.inTurn(ask, (changes) => {
      if (changes.from < changes.to || changes.insert) this.edit({ changes });
    });
  }

  /** Like `applyEdit`, for lines at the end. The drawing stays as it is, unless it `follows`. */
  async addLines(
    ask: (place: Place) => Promise<Reply<string>>,
    follows = true,
  ): Promise<string | null> {
    const end = this.text.trimEnd().length;
    const reason = await this.inTurn(ask, (lines) => {
      const anchor = this.view?.range?.from;
      this.append(lines);
      if (!follows && anchor !== undefined) this.editor.dispatch({ selection: { anchor } });
    });
    if (reason === null) this.results.revealFrom(end);
    return reason;
  }

  /** An edit that is still with the compiler would be lost if the text were switched. */
  async finishEdits(): Promise<void> {
    await this.edits;
  }

  recheck(unlimited = false): void {
    this.wantsUnlimited = unlimited;
    this.checkedText = null;
    void this.update();
  }

  private edit(spec: TransactionSpec): void {
    this.editor.dispatch({ ...spec, annotations: isolateHistory.of("full") });
  }

  private moveTo(anchor: number): void {
    this.editor.dispatch({ selection: { anchor }, scrollIntoView: true });
  }

  private reveal({ from, to }: Range): void {
    if (this.checkedText !== this.text) return;
    this.editor.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
    this.editor.focus();
  }

  private applyFix(report: Report): void {
    if (this.checkedText !== this.text) return;
    this.edit({ changes: report.fix });
    // The button is about to go, and the keyboard must not lose its place.
    if (!this.editor.hasFocus) byId("results-body").focus({ preventScroll: true });
  }

  private async playWitness(word: string, statement: Range): Promise<void> {
    if (this.checkedText !== this.text) return;
    this.editor.dispatch({ selection: { anchor: statement.from } });
    await this.update();
    await this.player.play(word);
  }

  /** Each edit is asked for when the one before it has been made. */
  private inTurn<T>(
    ask: (place: Place) => Promise<Reply<T>>,
    apply: (value: T) => void,
  ): Promise<string | null> {
    const made = this.edits.then(async () => {
      const place = this.place;
      const reply = await ask(place);
      if ("refusal" in reply) return reply.refusal;
      if (place.text !== this.text) return "the text changed meanwhile";
      apply(reply.value);
      await this.update();
      return null;
    });
    this.edits = made;
    return made;
  }

  private perform(gesture: Gesture): Promise<string | null> {
    this.isDrawing = true;
    return this.applyEdit((place) => this.compiler.ask("gesture", { ...place, gesture }));
  }

  /** A task's alphabet is not the student's to change. */
  private async newSymbols(label: string): Promise<string[]> {
    if (this.task()) return [];
    const reply = await this.compiler.ask("newSymbols", { ...this.place, label });
    return "value" in reply ? reply.value : [];
  }

  private notice(update: ViewUpdate): void {
    if (update.docChanged) {
      if (this.isRunningUnlimited) this.compiler.stop();
      if (this.editor.hasFocus) this.isDrawing = false;
      this.onEdit();
    }
    if (update.docChanged || update.selectionSet) void this.update();
  }

  /** Brings the page up to date. Versions of the text that come and go meanwhile are skipped. */
  update(): Promise<void> {
    this.updating ??= Promise.resolve().then(async () => {
      document.body.ariaBusy = "true";
      try {
        while (this.checkedText !== this.text || this.viewedAt !== this.place.at) {
          await (this.checkedText === this.text ? this.updateView() : this.check());
        }
      } finally {
        this.updating = null;
        document.body.ariaBusy = "false";
      }
    });
    return this.updating;
  }

  private async check(): Promise<void> {
    const place = this.place;
    const unlimited = this.wantsUnlimited;
    this.wantsUnlimited = false;
    this.isRunningUnlimited = unlimited;
    const reply = await this.compiler.ask("analyse", { ...place, unlimited });
    this.isRunningUnlimited = false;
    if (place.text !== this.text) return;
    this.checkedText = place.text;
    this.viewedAt = place.at;
    const results = "value" in reply ? reply.value : NO_RESULTS;
    if (this.isDrawing) results.checks = checksForDrawing(results);
    // An answer that is still empty is not scolded for it.
    if (this.task()?.isBegun === false) results.checks = [];
    this.editor.dispatch(...marked(this.editor.state, results, (report) => this.applyFix(report)));
    if ("refusal" in reply) return this.results.showRefusal(reply.refusal, () => this.recheck());
    this.results.show(results);
    this.showView(results.view);
    this.onResults(results);
  }

  private async updateView(): Promise<void> {
    const place = this.place;
    const reply = await this.compiler.ask("view", place);
    this.viewedAt = place.at;
    if ("value" in reply && place.text === this.text) this.showView(reply.value);
  }

  private showView(view: View | null): void {
    this.view = view;
    this.drawing.show(view);
    this.tests.show(view);
    this.player.follow(view?.picture ?? null);
  }
}

const NO_RESULTS: Results = {
  highlights: [],
  checks: [],
  isSound: false,
  outcomes: [],
  hasProblems: false,
  view: null,
};
