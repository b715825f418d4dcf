// The prompt: a REPL that knows the names of the script.

import type { Compiler } from "./compiler";
import { byId, element, sentence } from "./dom";
import { showHelp } from "./help";
import { outcomeElement, reportElement } from "./reports";

export class Prompt {
  private readonly input = byId<HTMLTextAreaElement>("entry");
  private readonly log = byId("log");
  /** The entries without errors, whose definitions later ones see. */
  private earlier: string[] = [];
  private readonly history: string[] = [];
  private recalled = 0;
  private pending: Promise<void> = Promise.resolve();

  constructor(
    private readonly compiler: Compiler,
    private readonly script: () => string,
  ) {
    this.input.oninput = () => this.set(this.input.value);
    this.input.onkeydown = (event) => {
      const isOneLine = !this.input.value.includes("\n");
      if (event.key === "Enter" && !event.shiftKey && !event.isComposing) this.submit();
      else if (event.key === "ArrowUp" && isOneLine) this.recall(-1);
      else if (event.key === "ArrowDown" && isOneLine) this.recall(1);
      else return;
      event.preventDefault();
    };
  }

  private set(text: string): void {
    if (this.input.value !== text) this.input.value = text;
    this.input.rows = Math.min(text.split("\n").length, 8);
  }

  private recall(by: number): void {
    this.recalled = Math.max(0, Math.min(this.recalled + by, this.history.length));
    this.set(this.history[this.recalled] ?? "");
  }

  private submit(): void {
    const entry = this.input.value;
    if (!entry.trim()) return;
    this.set("");
    this.pending = this.pending.then(async () => {
      const shown = await this.run(entry);
      if (!shown) return this.set(`${entry}\n${this.input.value}`);
      this.recalled = this.history.push(entry.trim());
      const record = element("div", "record", element("pre", "entered", entry.trim()), ...shown);
      this.log.append(record);
      this.log.scrollTop = record.offsetTop;
    });
  }

  /** Null if the entry goes on. An empty line ends it whether or not it is finished. */
  private async run(typed: string): Promise<HTMLElement[] | null> {
    const note = (text: string) => [element("p", "note", ...sentence(text))];
    const [, command, rest = ""] = /^\s*:(\S*)(.*)$/s.exec(typed) ?? [];
    if (command === "help") {
      showHelp();
      return [];
    }
    if (command === "reset") {
      this.earlier = [];
      this.log.replaceChildren();
      return note("The prompt's own definitions are forgotten.");
    }
    if (command !== undefined && command !== "list" && command !== "show") {
      return note("The commands here are `:help`, `:list`, `:show` and `:reset`.");
    }
    const entry = command ? rest : typed;
    const question = { text: this.script(), earlier: this.earlier, entry };
    const reply = await this.compiler.ask("entry", question);
    if ("refusal" in reply) return note(reply.refusal);
    const { isUnfinished, isSound, checks, outcomes, names } = reply.value;
    if (isUnfinished && !typed.endsWith("\n")) return null;
    if (command === "list") {
      const lines = names.map(([name, type]) => `${name}: ${type}`);
      return [element("pre", "", lines.join("\n") || "Nothing is defined.")];
    }
    if (isSound) this.earlier.push(entry);
    const lacksScript = !isSound && byId("outcomes").inert;
    return [
      ...checks.map((report) => reportElement(report, {})),
      ...outcomes.map((outcome) => outcomeElement(outcome, {})),
      ...(lacksScript ? note("The script has an error, so its names are not known here.") : []),
    ];
  }
}
