// The table of test words, with a verdict for each on the automaton that is drawn.

import { button, byId, element, sentence } from "./dom";
import type { Test, TestEdit, View } from "./protocol";

const EXPECTATIONS: [text: string, accepted: boolean | null][] = [
  ["either", null],
  ["accept", true],
  ["reject", false],
];

export interface TestActions {
  /** Gives the reason, if the edit is refused. */
  edit(edit: TestEdit): Promise<string | null>;
  play(word: string): void;
}

export class TestTable {
  private readonly pane = byId("tests");
  private readonly input = byId<HTMLInputElement>("test-words");
  private readonly toggle = byId("show-tests");
  private shown = "";

  constructor(private readonly actions: TestActions) {
    this.toggle.onclick = () => {
      this.setOpen(Boolean(this.pane.hidden));
      this.input.focus({ preventScroll: true });
    };
    this.input.onkeydown = async ({ key, isComposing }) => {
      if (key !== "Enter" || isComposing) return;
      const words = this.input.value;
      if ((await this.edit({ do: "add", words })) && this.input.value === words)
        this.input.value = "";
    };
  }

  /** Words that were typed elsewhere. */
  async add(words: string): Promise<void> {
    this.setOpen(true);
    await this.edit({ do: "add", words });
  }

  show(view: View | null): void {
    const tests = view?.tests ?? [];
    const isMachine = view?.picture?.kind !== "acceptor";
    const shown = JSON.stringify([tests, isMachine]);
    this.toggle.textContent = tests.length > 0 ? `Tests (${tests.length})` : "Tests";
    if (shown === this.shown) return;
    this.shown = shown;
    const table = byId("test-rows");
    const controls = () => [...table.querySelectorAll<HTMLElement>("button, select")];
    const focused = controls().indexOf(document.activeElement as HTMLElement);
    const headings = isMachine ? ["Word", "Output", ""] : ["Word", "Verdict", "Should"];
    const heading = element("tr", "", ...headings.map((text) => element("th", "", text)));
    const rows = tests.map((test, row) => this.row(test, row, isMachine));
    table.replaceChildren(...(rows.length > 0 ? [heading, ...rows] : []));
    if (focused >= 0) (controls()[focused] ?? this.input).focus({ preventScroll: true });
  }

  private setOpen(isOpen: boolean): void {
    this.pane.hidden = !isOpen;
    this.toggle.ariaPressed = String(isOpen);
  }

  private async edit(edit: TestEdit): Promise<boolean> {
    const reason = await this.actions.edit(edit);
    byId("test-complaint").replaceChildren(element("span", "", ...sentence(reason ?? "")));
    return reason === null;
  }

  private row(
    { word, expected, succeeds, output }: Test,
    row: number,
    isMachine: boolean,
  ): HTMLElement {
    const play = button(word, () => this.actions.play(word), "word");
    play.title = "Play this word";
    const remove = button("×", () => this.edit({ do: "remove", row }));
    remove.ariaLabel = `Remove ${word}`;
    const should = element("select", "", ...EXPECTATIONS.map(([text]) => new Option(text)));
    should.ariaLabel = `What should become of ${word}`;
    should.selectedIndex = EXPECTATIONS.findIndex(([, accepted]) => accepted === expected);
    should.onchange = () =>
      this.edit({ do: "expect", row, accepted: EXPECTATIONS[should.selectedIndex]?.[1] ?? null });
    const [ifSo, ifNot] = isMachine ? [output, "stuck"] : ["accepted", "rejected"];
    const verdict = succeeds === null ? "?" : succeeds ? ifSo : ifNot;
    const isJudged = expected !== null && succeeds !== null;
    const [kind, sign] = !isJudged
      ? ["", ""]
      : expected === succeeds
        ? ["passed", " ✓"]
        : ["failure", " ✗"];
    const cells = [
      element("td", "", play),
      element("td", `verdict ${succeeds ? "succeeds" : ""}`, verdict + sign),
      element("td", "", !isMachine && should, remove),
    ];
    return element("tr", kind, ...cells);
  }
}
