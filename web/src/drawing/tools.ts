// The tools: what can be done to the drawing, whichever of mouse, finger, key or button asks for it.

import { notify } from "../dialogs";
import type { Arrow, Gesture, Point, State } from "../protocol";
import type { Camera } from "./camera";
import { askInField, type Question } from "./field";
import { edgeKey, type Figure, type Part, stateKey } from "./figure";

/** States come to rest on a grid, so that rows are easy to make straight. */
export const GRID = 10;
/** Between the centres of a new state and its neighbours. */
const SPACING = 110;

const snapped = ({ x, y }: Point): Point => ({
  x: Math.round(x / GRID) * GRID,
  y: Math.round(y / GRID) * GRID,
});

export interface ToolActions {
  /** Gives the reason, if the gesture is refused. */
  perform(gesture: Gesture): Promise<string | null>;
  /** The symbols of a label that could join the alphabet. */
  newSymbols(label: string): Promise<string[]>;
}

export class Tools {
  isEditable = false;
  hasEpsilonEdges = false;
  selection: string | null = null;
  /** The state from which an edge is being drawn, while its target is chosen. */
  edgeSource: string | null = null;
  onChange: () => void = () => {};

  constructor(
    private readonly surface: SVGSVGElement,
    private readonly figure: Figure,
    private readonly camera: Camera,
    private readonly actions: ToolActions,
  ) {}

  get selected(): Part | undefined {
    return this.figure.part(this.selection);
  }

  select(key: string | null): void {
    this.selection = key;
    this.onChange();
  }

  /** Gives the keyboard to what is selected. */
  focus(): void {
    (this.figure.element(this.selection) ?? this.surface).focus({ preventScroll: true });
  }

  cancel(): void {
    if (this.edgeSource === null) this.selection = null;
    this.edgeSource = null;
    this.onChange();
    this.focus();
  }

  async apply(gesture: Gesture): Promise<void> {
    this.camera.holdSteady();
    const reason = await this.actions.perform(gesture);
    if (reason !== null) notify(`Not changed: ${reason}`);
    this.onChange();
  }

  /** Where a state that is dropped at `point` comes to rest: in line with another, or on the grid. */
  restingPlace(point: Point, moved?: State): Point {
    const others = this.figure.picture?.states.filter((state) => state.name !== moved?.name) ?? [];
    const along = (axis: "x" | "y") =>
      others.find((state) => Math.abs(state[axis] - point[axis]) < GRID)?.[axis] ??
      snapped(point)[axis];
    return { x: along("x"), y: along("y") };
  }

  async addState(at: Point = this.freePlace()): Promise<void> {
    const before = new Set(this.figure.picture?.states.map((state) => state.name));
    await this.apply({ do: "add", ...this.restingPlace(at) });
    const added = this.figure.picture?.states.find((state) => !before.has(state.name));
    if (!added) return;
    this.select(stateKey(added.name));
    this.focus();
  }

  toggleStart({ name, start }: State): void {
    void this.apply({ do: "start", state: name, on: !start });
  }

  toggleAccepting({ name, innerRadius }: State): void {
    void this.apply({ do: "accept", state: name, on: innerRadius === null });
  }

  remove(part: Part): void {
    void this.apply(
      "state" in part
        ? { do: "delete", state: part.state.name }
        : { do: "disconnect", from: part.from, to: part.arrow.to },
    );
  }

  beginEdge({ name }: State): void {
    this.edgeSource = name;
    this.onChange();
    this.focus();
  }

  /** Asks for the label of a new edge. Any that is between the two already stays. */
  connect(from: string, to: string): void {
    this.edgeSource = null;
    this.onChange();
    this.askForLabel(from, to, null);
  }

  /** What is typed replaces the label of `replaced`. */
  private askForLabel(from: string, to: string, replaced: Arrow | null, typed?: string): void {
    const [source, target] = [this.figure.state(from), this.figure.state(to)];
    if (!source || !target) return;
    const part = this.figure.part(edgeKey(from, to));
    const arrow = part && "arrow" in part ? part.arrow : undefined;
    const middle = { x: (source.x + target.x) / 2, y: (source.y + target.y) / 2 };
    const forAcceptor = this.hasEpsilonEdges ? "a, b, or blank for ε" : "symbols, like a, b";
    const keepsOld = replaced === null;
    const commit = (widensAlphabet: boolean) => (label: string) =>
      this.actions.perform({ do: "label", from, to, label, keepsOld, widensAlphabet });
    void this.ask((from !== to && arrow?.caption[0]) || middle, {
      title: `${from} → ${to}${arrow && keepsOld ? `, besides ${arrow.label}` : ""}`,
      value: replaced?.label ?? "",
      typed,
      example: this.figure.picture?.kind === "mealy" ? "a/0, b/1" : forAcceptor,
      takesBlank: keepsOld,
      commit: commit(false),
      remedy: async (label) => {
        const symbols = await this.actions.newSymbols(label);
        const title = `Add ${symbols.join(", ")} to the alphabet`;
        return symbols.length > 0 ? { title, commit: commit(true) } : null;
      },
    });
  }

  rename(state: State, typed?: string): void {
    void this.ask(state, {
      title: "Name",
      value: state.name,
      typed,
      example: "",
      commit: async (name) => {
        const reason = await this.actions.perform({ do: "rename", state: state.name, name });
        if (reason === null) this.select(stateKey(name.trim().normalize()));
        return reason;
      },
    });
  }

  setOutput(state: State): void {
    if (state.output === null) return;
    void this.ask(state, {
      title: `Output of ${state.name}`,
      value: state.output,
      example: "1",
      commit: (output) => this.actions.perform({ do: "output", state: state.name, output }),
    });
  }

  /** Renames a state, or relabels an edge. The new text may begin with a key that was `typed`. */
  edit(part: Part, typed?: string): void {
    if ("state" in part) this.rename(part.state, typed);
    else this.askForLabel(part.from, part.arrow.to, part.arrow, typed);
  }

  private async ask(near: Point, question: Omit<Question, "at">): Promise<void> {
    this.camera.holdSteady();
    const byKeyboard = await askInField({ ...question, at: this.camera.onScreen(near) });
    this.figure.sketchLines([]);
    if (byKeyboard) this.focus();
  }

  /** The first place in sight with room for a state, or else one to the right of them all. */
  private freePlace(): Point {
    const states = this.figure.picture?.states ?? [];
    const box = this.camera.box;
    const first = states[0] ?? { x: box.x + 0.7 * SPACING, y: box.y + box.height / 2 };
    const isInSight = ({ x, y }: Point) =>
      x < box.x + box.width - SPACING / 3 &&
      y > box.y + SPACING / 3 &&
      y < box.y + box.height - SPACING / 3;
    const isFree = ({ x, y }: Point) =>
      states.every((state) => Math.hypot(state.x - x, state.y - y) > 0.8 * SPACING);
    for (const row of [0, 1, -1, 2, -2]) {
      for (let column = 0; column <= states.length; column++) {
        const place = { x: first.x + column * SPACING, y: first.y + row * SPACING };
        if (isInSight(place) && isFree(place)) return place;
      }
    }
    return { x: Math.max(first.x, ...states.map((state) => state.x + SPACING)), y: first.y };
  }
}
