// A practice sheet: its tasks, an answer to each in the workbench, and the grader's feedback.

import type { EditorState } from "@codemirror/state";
import { button, byId, element } from "./dom";
import type { Mark, Task } from "./protocol";
import { helpElement, noteElements } from "./reports";
import type { SheetWork } from "./storage";
import type { Workbench } from "./workbench";

const STATUSES: Record<Mark["status"], [text: string, kind: string]> = {
  correct: ["Correct", "passed"],
  wrong: ["Not right yet", "failure"],
  "wrong-form": ["Not in the form that is asked for", "failure"],
  missing: ["No answer yet", "missing"],
  error: ["The answer has an error", "error"],
  limit: ["Too large to check", "limit"],
  manual: ["Marked by a person", "missing"],
};

/** Marking waits for a pause in the typing. */
const MARKING_DELAY_MS = 150;

const rounded = (score: number) => Math.round(score * 100) / 100;

export class Sheet {
  private readonly states: EditorState[];
  private readonly tabs: HTMLButtonElement[];
  private marks: Mark[] = [];
  private current: number;
  private isClosed = false;
  private timer: number | undefined;

  constructor(
    private readonly workbench: Workbench,
    private readonly tasks: Task[],
    private readonly work: SheetWork,
    private readonly onChange: () => void,
  ) {
    const answers = new Map(work.answers);
    this.states = tasks.map(({ name, starter }) =>
      workbench.newState(answers.get(name) ?? starter),
    );
    this.tabs = tasks.map((_, index) => button("", () => this.turnTo(index)));
    byId("tasks").replaceChildren(...this.tabs);
    this.current = tasks[work.task] ? work.task : 0;
    this.showTask();
  }

  /** The file to hand in. It is also just what is marked here. */
  get answers(): string {
    return this.work.answers.map(([, text]) => `${text.trimEnd()}\n`).join("\n");
  }

  /** The name of the task in the workbench. */
  get name(): string {
    return this.tasks[this.current]?.name ?? "";
  }

  get isBegun(): boolean {
    return this.work.answers.some(([name]) => name === this.name);
  }

  /** To be called when the text in the workbench has changed. */
  noteEdit(): void {
    this.states[this.current] = this.workbench.editor.state;
    this.work.answers = this.tasks.flatMap(({ name, starter }, index) => {
      const text = this.states[index]?.doc.toString() ?? starter;
      return text === starter ? [] : [[name, text] as [string, string]];
    });
    byId("feedback").ariaBusy = "true";
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.mark(), MARKING_DELAY_MS);
  }

  close(): void {
    this.isClosed = true;
    window.clearTimeout(this.timer);
  }

  private turnTo(index: number): void {
    this.states[this.current] = this.workbench.editor.state;
    this.current = index;
    this.work.task = index;
    this.showTask();
    this.onChange();
  }

  private showTask(): void {
    const state = this.states[this.current];
    if (state) this.workbench.switchTo(state);
    this.render();
    void this.mark();
  }

  private async mark(): Promise<void> {
    const answers = this.answers;
    const reply = await this.workbench.compiler.ask("marks", { text: this.work.key, answers });
    if (answers !== this.answers || this.isClosed) return;
    this.marks = "value" in reply ? reply.value : [];
    this.render();
    if ("refusal" in reply) byId("feedback").replaceChildren(element("p", "note", reply.refusal));
    byId("feedback").ariaBusy = "false";
  }

  private render(): void {
    this.tasks.forEach(({ name, points }, index) => {
      const mark = this.marks[index];
      const tab = this.tabs[index];
      if (!tab) return;
      const score = `${rounded(mark?.score ?? 0)}/${points}`;
      tab.replaceChildren(
        name,
        element("span", `score ${STATUSES[mark?.status ?? "missing"][1]}`, score),
      );
      tab.ariaCurrent = String(index === this.current);
    });
    const total = (numbers: number[]) => rounded(numbers.reduce((sum, number) => sum + number, 0));
    const earned = total(this.marks.map((mark) => mark.score));
    byId("total").textContent =
      `${earned} of ${total(this.tasks.map((task) => task.points))} points`;
    const task = this.tasks[this.current];
    byId("task").textContent = task?.title || task?.name || "";
    const mark = this.marks[this.current];
    byId("feedback").replaceChildren(...(mark ? [this.feedback(mark)] : []));
  }

  private feedback({ status, notes, repair, printed }: Mark): HTMLElement {
    const [title, kind] = STATUSES[status];
    const advice = this.isBegun
      ? [...notes.flatMap(noteElements), repair && helpElement(repair)]
      : [element("p", "note", "Draw your answer, or type it.")];
    // Folded, since the editor shows the same errors and warnings better than a terminal can.
    const summary = element("summary", "", "As the grader prints it");
    const whole = printed && element("details", "", summary, element("pre", "", printed));
    const className = `report ${kind} ${this.isBegun ? "" : "not-begun"}`;
    return element("article", className, element("h3", "", title), ...advice, whole);
  }
}
