// The drawing pane: the automaton under the cursor, with its buttons and hints.

import { button, byId, element, sentence } from "../dom";
import type { Verdict } from "../player";
import type { BlockKind, Frame, Range, View } from "../protocol";
import { Camera } from "./camera";
import { Figure, stateKey } from "./figure";
import { connectKeyboard } from "./keyboard";
import { PointerInput } from "./pointer";
import { type ToolActions, Tools } from "./tools";

const ZOOM_STEP = 1.25;

export interface DrawingActions extends ToolActions {
  choose(statement: Range): void;
  addBlock(kind: BlockKind): void;
}

export class DrawingPane {
  private readonly surface = byId<SVGSVGElement>("surface");
  private readonly subject = byId<HTMLSelectElement>("subject");
  private readonly kind = byId<HTMLSelectElement>("kind");
  private readonly figure = new Figure(this.surface);
  private readonly camera = new Camera(this.surface);
  private readonly tools: Tools;
  private view: View | null = null;
  private drawn = "";
  private frame: Frame | null = null;

  constructor(private readonly actions: DrawingActions) {
    this.tools = new Tools(this.surface, this.figure, this.camera, actions);
    this.tools.onChange = () => this.showSelection();
    new PointerInput(this.surface, this.figure, this.camera, this.tools);
    connectKeyboard(this.surface, this.figure, this.tools);
    new ResizeObserver(() => this.aim()).observe(byId("stage"));
    this.connectButtons();
    this.connectPresenting();
  }

  /** The next picture is of something else, whatever its name. */
  forget(): void {
    this.camera.mode = "fitting";
    this.tools.edgeSource = null;
    this.tools.select(null);
  }

  focus(): void {
    this.tools.focus();
  }

  show(view: View | null): void {
    if (view?.title !== this.view?.title) this.forget();
    this.view = view;
    this.tools.isEditable = Boolean(view?.kind && view.picture);
    this.tools.hasEpsilonEdges = view?.kind === "nfa";
    const drawn = JSON.stringify(view?.picture ?? null);
    if (drawn !== this.drawn) {
      const hadFocus = this.surface.contains(document.activeElement);
      this.drawn = drawn;
      this.figure.draw(view?.picture ?? null);
      this.aim();
      if (hadFocus) this.tools.focus();
    }
    this.showHeading();
    this.showPlaceholder();
    this.showSelection();
  }

  light(frame: Frame | null, verdict: Verdict): void {
    this.frame = frame;
    this.figure.light(frame);
    this.surface.dataset.verdict = verdict ?? "";
  }

  private aim(): void {
    const picture = this.figure.picture;
    this.camera.frame(picture?.states.length ? picture.bounds : null);
  }

  private fit(): void {
    this.camera.mode = "fitting";
    this.aim();
  }

  private connectButtons(): void {
    const { tools } = this;
    this.subject.onchange = () => {
      const choice = this.view?.choices[Number(this.subject.value)];
      if (choice) this.actions.choose(choice.range);
    };
    this.kind.onchange = async () => {
      await tools.apply({ do: "kind", kind: this.kind.value as BlockKind });
      this.showHeading();
    };
    byId("add-state").onclick = () => tools.addState();
    byId("arrange").onclick = () => tools.apply({ do: "arrange" }).then(() => this.fit());
    byId("fit").onclick = () => this.fit();
    byId("zoom-in").onclick = () => this.camera.zoom(ZOOM_STEP);
    byId("zoom-out").onclick = () => this.camera.zoom(1 / ZOOM_STEP);
  }

  /** The drawing and its player alone, as large as the screen. */
  private connectPresenting(): void {
    const toggle = byId("present");
    const present = (isOn: boolean) => {
      document.body.classList.toggle("presenting", isOn);
      toggle.textContent = isOn ? "Leave" : "Present";
      this.camera.fillsPane = isOn;
      this.fit();
      // A browser may refuse the whole screen, and then the window will do.
      if (isOn) document.documentElement.requestFullscreen?.().catch(() => {});
      else if (document.fullscreenElement) void document.exitFullscreen();
    };
    toggle.onclick = () => present(!this.camera.fillsPane);
    document.onfullscreenchange = () => {
      if (!document.fullscreenElement) present(false);
    };
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented && this.camera.fillsPane)
        present(false);
    });
  }

  private showHeading(): void {
    const { title = "", choices = [], kind = null, range = null } = this.view ?? {};
    const options = choices.map((choice, index) => new Option(choice.title, String(index)));
    const chosen = choices.findIndex((choice) => choice.range.from === range?.from);
    if (chosen < 0) options.push(new Option(title, String(chosen)));
    this.subject.replaceChildren(...options);
    this.subject.value = String(chosen);
    this.subject.hidden = !this.view;
    this.kind.hidden = kind === null || kind === "moore" || kind === "mealy";
    this.kind.value = kind ?? "dfa";
    byId("commands").hidden = !this.view;
    byId("add-state").hidden = !this.tools.isEditable;
    byId("arrange").hidden = !this.tools.isEditable;
    this.surface.classList.toggle("editable", this.tools.isEditable);
  }

  private showPlaceholder(): void {
    const say = (text: string) => element("p", "", ...sentence(text));
    const parts: HTMLElement[] = [];
    if (!this.view) {
      const begin = (text: string, kind: BlockKind) =>
        button(text, () => this.actions.addBlock(kind));
      const buttons = [begin("Draw a DFA", "dfa"), begin("Draw an NFA", "nfa")];
      parts.push(say("Nothing to draw yet."), element("div", "actions", ...buttons));
    } else if (this.view.trouble !== null) {
      parts.push(say(`No picture: ${this.view.trouble}.`));
    } else if (this.view.picture?.states.length === 0) {
      parts.push(say("Double-click to add the first state."));
    }
    byId("placeholder").replaceChildren(...parts);
  }

  private showSelection(): void {
    const { tools, figure } = this;
    figure.mark("selected", [tools.selection]);
    figure.mark("target", tools.edgeSource === null ? [] : [stateKey(tools.edgeSource)]);
    figure.light(this.frame);
    const bar = byId("selection");
    const focused = bar.contains(document.activeElement)
      ? document.activeElement?.textContent
      : null;
    const parts = this.selectionBar();
    bar.replaceChildren(...parts);
    if (focused) (parts.find((part) => part.textContent === focused) ?? this.surface).focus();
  }

  private selectionBar(): HTMLElement[] {
    const { tools } = this;
    const part = tools.selected;
    const hint = (text: string) => [element("p", "hint", text)];
    const tool = (text: string, key: string, action: () => void, isOn?: boolean) => {
      const made = button(text, action);
      made.title = `${text} (${key})`;
      if (isOn !== undefined) made.ariaPressed = String(isOn);
      return made;
    };
    if (!this.figure.picture?.states.length) return [];
    if (!tools.isEditable) return hint("This picture is worked out from the text.");
    if (tools.edgeSource !== null) return hint("Choose the state that the edge goes to.");
    if (!part) return hint("Double-click to add a state. Drag from a state's rim to add an edge.");
    const remove = tool("Delete", "Delete", () => tools.remove(part));
    if ("arrow" in part) return [tool("Label", "Enter", () => tools.edit(part)), remove];
    const { state } = part;
    const toolsOfKind = {
      acceptor: [
        tool("Accept", "Alt+A", () => tools.toggleAccepting(state), state.innerRadius !== null),
      ],
      moore: [tool("Output", "Alt+O", () => tools.setOutput(state))],
      mealy: [],
    };
    return [
      tool("Start", "Alt+S", () => tools.toggleStart(state), state.start),
      ...toolsOfKind[this.figure.picture.kind],
      tool("Edge", "Alt+E", () => tools.beginEdge(state)),
      tool("Rename", "Enter", () => tools.rename(state)),
      remove,
    ];
  }
}
