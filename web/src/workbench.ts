// The workbench: one text, and its views. Every change, typed or drawn, is an edit of the text in
// the editor, which is why one undo history covers them all.

import { isolateHistory } from "@codemirror/commands";
import { EditorState, type TransactionSpec } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Compiler } from "./compiler";
import { byId } from "./dom";
import { downloadAutomaton } from "./downloads";
import { DrawingPane } from "./drawing/pane";
import { editorExtensions, marked } from "./editor";
import { Player } from "./player";
import type { BlockKind, Gesture, Range, Report, Results, View } from "./protocol";
import { ResultsPane } from "./results";

export class Workbench {
  readonly editor: EditorView;
  /** The automaton under the cursor. */
  view: View | null = null;
  onEdit: () => void = () => {};
  onResults: (results: Results) => void = () => {};
  private readonly results: ResultsPane;
  private readonly drawing: DrawingPane;
  private readonly player: Player;
  /** What the results on the page are for. */
  private checkedText: string | null = null;
  private viewedAt = -1;
  private wantsUnlimited = false;
  private isRunningUnlimited = false;
  private updating: Promise<void> | null = null;
  private gestures: Promise<unknown> = Promise.resolve();

  constructor(readonly compiler: Compiler) {
    this.editor = new EditorView({ parent: byId("editor"), state: this.newState("") });
    this.drawing = new DrawingPane({
      perform: (gesture) => this.perform(gesture),
      choose: (range) => this.moveTo(range.from),
      addBlock: (kind) => void this.addBlock(kind),
    });
    this.player = new Player(
      (word) => compiler.ask("play", { ...this.place, word }),
      (frame, verdict) => this.drawing.light(frame, verdict),
    );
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

  get place(): { text: string; at: number } {
    return { text: this.text, at: this.editor.state.selection.main.head };
  }

  newState(doc: string): EditorState {
    const listener = EditorView.updateListener.of((update) => this.notice(update));
    return EditorState.create({ doc, extensions: [editorExtensions(this.compiler), listener] });
  }

  /** Shows another text, which has its own history. */
  switchTo(state: EditorState): void {
    this.editor.setState(state);
    this.beginAfresh();
  }

  /** Replaces the text, in a way that can be undone. */
  replace(text: string): void {
    const changes = { from: 0, to: this.editor.state.doc.length, insert: text };
    this.edit({ changes, selection: { anchor: 0 }, scrollIntoView: true });
    this.beginAfresh();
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

  async addBlock(kind: BlockKind): Promise<void> {
    const reply = await this.compiler.ask("newBlock", { text: this.text, kind });
    if ("refusal" in reply) return;
    this.append(reply.value);
    await this.update();
    this.drawing.focus();
  }

  recheck(unlimited = false): void {
    this.wantsUnlimited = unlimited;
    this.checkedText = null;
    void this.update();
  }

  private beginAfresh(): void {
    this.results.clear();
    this.player.clear();
    this.drawing.forget();
    this.recheck();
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

  /** Gives the reason, if the gesture is refused. Each waits for the one before it. */
  private perform(gesture: Gesture): Promise<string | null> {
    const performed = this.gestures.then(async () => {
      const place = this.place;
      const reply = await this.compiler.ask("gesture", { ...place, gesture });
      if ("refusal" in reply) return reply.refusal;
      if (place.text !== this.text) return "the text changed meanwhile";
      const { from, to, insert } = reply.value;
      if (from < to || insert) this.edit({ changes: reply.value });
      await this.update();
      return null;
    });
    this.gestures = performed;
    return performed;
  }

  private notice(update: ViewUpdate): void {
    if (update.docChanged) {
      if (this.isRunningUnlimited) this.compiler.stop();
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
