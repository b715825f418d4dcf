// A sheet: its tasks, an answer to each in the workbench, and the grader's feedback.

import type { EditorState } from "@codemirror/state";
import { choose, notify } from "../dialogs";
import { button, byId, counted, element } from "../dom";
import { download } from "../downloads";
import type { Mark, Task } from "../protocol";
import type { Answers, Work } from "../storage";
import { changeTo, type Workbench } from "../workbench";
import { AnswerControl } from "./control";
import { feedbackElement, scoreElement, totalText } from "./feedback";
import { givenElement } from "./given";

/** Marking waits for a pause in the typing. */
const MARKING_DELAY_MS = 150;

export interface SheetEvents {
  change(answers: Answers): void;
  turn(): void;
}

interface Attempt {
  task: Task;
  tab: HTMLButtonElement;
  state: EditorState;
  /** With the text that it is for. A refusal is a sentence. */
  marked: { text: string; mark: Mark | string } | null;
}

/** Null while it is the starting text, whatever has become of its spaces. */
function answerOf({ task, state }: Attempt): string | null {
  const text = state.doc.toString();
  const packed = text.replace(/\s/g, "");
  return packed === "" || packed === task.starter.replace(/\s/g, "") ? null : text;
}

export class Sheet {
  current: number;
  private readonly text: string;
  private readonly attempts: Attempt[];
  private control: AnswerControl | null = null;
  private isClosed = false;
  private timer: number | undefined;

  constructor(
    private readonly workbench: Workbench,
    work: Work,
    tasks: Task[],
    first: number,
    private readonly events: SheetEvents,
  ) {
    this.text = work.text;
    const answers = new Map(work.answers);
    this.attempts = tasks.map((task, index) => ({
      task,
      tab: button("", () => this.turnTo(index)),
      state: workbench.newState(answers.get(task.name) ?? task.starter),
      marked: null,
    }));
    byId("tasks").replaceChildren(...this.attempts.map(({ tab }) => tab));
    byId("show-key").hidden = !this.hasKey;
    this.current = tasks[first] ? first : 0;
    workbench.task = () => ({ name: this.name, isBegun: answerOf(this.attempt) !== null });
    this.showTask();
  }

  /** The name of the task in the workbench. */
  get name(): string {
    return this.attempt.task.name;
  }

  get hasKey(): boolean {
    return !this.attempts.some(({ task }) => task.lacksAnswer);
  }

  /** To be called when the text in the workbench has changed. */
  noteEdit(): void {
    this.attempt.state = this.workbench.editor.state;
    this.noteChange();
  }

  close(): void {
    this.isClosed = true;
    window.clearTimeout(this.timer);
    this.workbench.task = () => null;
    delete document.body.dataset.control;
  }

  async downloadAnswers(): Promise<void> {
    await this.workbench.finishEdits();
    const question = { text: "", sheet: this.text, answers: this.attempts.map(answerOf) };
    const reply = await this.workbench.compiler.ask("handIn", question);
    if ("value" in reply) download("answers.fa", reply.value);
    else notify(`Nothing was downloaded: ${reply.refusal}`);
  }

  /** Makes these the only answers. Each task can undo its change. */
  adopt(answers: Map<string, string>): void {
    for (const attempt of this.attempts) {
      const text = answers.get(attempt.task.name) ?? attempt.task.starter;
      if (attempt === this.attempt) this.workbench.replace(text);
      else attempt.state = attempt.state.update(changeTo(attempt.state, text)).state;
    }
    this.noteChange();
  }

  /** Fills tasks in, and asks before it replaces an answer. */
  async offer(offered: Map<string, string>, source: string): Promise<void> {
    const differs = ([name, text]: Answers[number]) =>
      (offered.get(name) ?? text).trim() !== text.trim();
    const rivals = this.answers.filter(differs).map(([name]) => name);
    const choices = ["Keep mine", "Replace mine"];
    const question = element("p", "", `${source} has other answers to ${rivals.join(", ")}.`);
    const choice =
      rivals.length > 0 ? await choose("Replace your answers?", [question], choices) : choices[0];
    if (!choice || this.isClosed) return;
    const inOrder =
      choice === choices[0] ? [...offered, ...this.answers] : [...this.answers, ...offered];
    this.adopt(new Map(inOrder));
  }

  /** False if the script has no answer to this sheet. */
  async takeAnswers(script: string, source: string): Promise<boolean> {
    const reply = await this.workbench.compiler.ask("answersIn", {
      text: script,
      sheet: this.text,
    });
    const found = this.named("value" in reply ? reply.value : []);
    if (found.length === 0) return false;
    await this.offer(new Map(found), source);
    notify(`${source} has answers to ${counted(found.length, "task")}.`);
    return true;
  }

  private get attempt(): Attempt {
    const attempt = this.attempts[this.current];
    if (!attempt) throw new Error("a sheet has at least one task");
    return attempt;
  }

  private get answers(): Answers {
    return this.named(this.attempts.map(answerOf));
  }

  private named(texts: (string | null)[]): Answers {
    return this.attempts.flatMap(({ task }, index): Answers => {
      const text = texts[index];
      return text ? [[task.name, text]] : [];
    });
  }

  private noteChange(): void {
    this.events.change(this.answers);
    byId("feedback").ariaBusy = "true";
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.mark(), MARKING_DELAY_MS);
  }

  private async turnTo(index: number): Promise<void> {
    await this.workbench.finishEdits();
    if (this.isClosed) return;
    this.attempt.state = this.workbench.editor.state;
    this.current = index;
    this.showTask();
    this.events.turn();
  }

  private showTask(): void {
    const { task, state, tab } = this.attempt;
    document.body.dataset.control = task.control.kind;
    byId("task").textContent = task.title || task.name;
    byId("given").replaceChildren(...task.given.map(givenElement));
    this.workbench.switchTo(state);
    this.control = new AnswerControl(this.workbench, task, {
      sheet: this.text,
      task: this.current,
    });
    this.render();
    tab.scrollIntoView({ block: "nearest", inline: "nearest" });
    void this.mark();
  }

  /** Each task is marked alone, so that its names and mistakes bear on no other. */
  private async mark(): Promise<void> {
    await this.control?.followText();
    for (const [task, attempt] of this.attempts.entries()) {
      const text = answerOf(attempt);
      if (text === null) attempt.marked = null;
      if (text === null || text === attempt.marked?.text) continue;
      const reply = await this.workbench.compiler.ask("mark", { text, sheet: this.text, task });
      if (this.isClosed || text !== answerOf(attempt)) return;
      attempt.marked = { text, mark: "value" in reply ? reply.value : reply.refusal };
    }
    if (this.isClosed) return;
    this.render();
    byId("feedback").ariaBusy = "false";
  }

  private render(): void {
    const results = this.attempts.map(({ task, marked }) => ({
      task,
      mark: typeof marked?.mark === "object" ? marked.mark : null,
    }));
    results.forEach(({ task, mark }, index) => {
      const tab = this.attempts[index]?.tab;
      tab?.replaceChildren(task.name, scoreElement(task, mark));
      tab?.setAttribute("aria-current", String(index === this.current));
    });
    byId("total").textContent = totalText(results);
    const { task, marked } = this.attempt;
    byId("feedback").replaceChildren(feedbackElement(task, marked?.mark ?? null));
  }
}
