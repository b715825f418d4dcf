// The control for an answer that is one value. Like the drawing, it is a view of the task's text.

import { byId, element, sentence, textInput } from "../dom";
import type { Task } from "../protocol";
import type { Workbench } from "../workbench";

const FIELDS = {
  number: "Your answer, a whole number",
  value: "Your answer: a number, true or false",
  regex: "Your regex",
  words: "Your words, with commas between them. The empty word is ε or eps.",
};

export class AnswerControl {
  private readonly inputs: HTMLInputElement[] = [];
  private readonly complaint = element("p", "complaint");
  /** The text as this control left it, which it need not read back. */
  private written: string | null = null;

  constructor(
    private readonly workbench: Workbench,
    { control }: Task,
    private readonly place: { sheet: string; task: number },
  ) {
    const parts: HTMLElement[] = [];
    if (control.kind === "truth") {
      parts.push(this.choices("Your answer", "radio", ["true", "false"]));
    } else if (control.kind === "ticks") {
      parts.push(this.choices("Tick the words of your answer", "checkbox", control.words));
    } else if (control.kind !== "drawing" && control.kind !== "text") {
      const input = textInput();
      if (control.kind === "number") input.inputMode = "numeric";
      input.oninput = () => this.fill(input.value);
      this.inputs.push(input);
      parts.push(element("label", "typed", FIELDS[control.kind], input));
    }
    this.complaint.role = "alert";
    byId("answer").replaceChildren(...parts, ...(parts.length > 0 ? [this.complaint] : []));
  }

  async followText(): Promise<void> {
    const { text } = this.workbench;
    if (this.inputs.length === 0 || text === this.written) return;
    const reply = await this.workbench.compiler.ask("entries", { text, ...this.place });
    if (text !== this.workbench.text || text === this.written) return;
    const entries = ("value" in reply && reply.value) || [];
    this.written = text;
    for (const input of this.inputs) {
      if (input.type !== "text") input.checked = entries.includes(input.value);
      else if (entries.length > 0 || input !== document.activeElement)
        input.value = entries.join(", ");
    }
  }

  private choices(title: string, type: string, values: string[]): HTMLElement {
    const labels = values.map((value) => {
      const input = Object.assign(element("input", ""), { type, value, name: "answer" });
      input.onchange = () => {
        const chosen = this.inputs.filter(({ checked }) => checked);
        void this.fill(chosen.map(({ value }) => value).join(", "));
      };
      this.inputs.push(input);
      return element("label", "", input, value);
    });
    return element("fieldset", "", element("legend", "", title), ...labels);
  }

  private async fill(typed: string): Promise<void> {
    const { workbench } = this;
    const reason = await workbench.applyEdit(({ text }) =>
      workbench.compiler.ask("fill", { text, typed, ...this.place }),
    );
    this.written = workbench.text;
    this.complaint.replaceChildren(element("span", "", ...sentence(reason ?? "")));
  }
}
