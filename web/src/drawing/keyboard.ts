// The keyboard on the drawing. Tab moves between states and edges, and the focus is the selection.
// A letter alone is text for what is selected, so shortcuts take Alt.

import type { Point, State } from "../protocol";
import type { Figure } from "./figure";
import { GRID, type Tools } from "./tools";

const DIRECTIONS: Record<string, Point> = {
  arrowleft: { x: -1, y: 0 },
  arrowright: { x: 1, y: 0 },
  arrowup: { x: 0, y: -1 },
  arrowdown: { x: 0, y: 1 },
};

/** In steps of the grid, with Shift. */
const LONG_STEP = 5;

export function connectKeyboard(surface: SVGSVGElement, figure: Figure, tools: Tools): void {
  /** Keys may come faster than pictures, so each move starts where the last one was sent. */
  let sent: { name: string; to: Point } | null = null;

  async function nudge(state: State, direction: Point, steps: number): Promise<void> {
    const from = sent?.name === state.name ? sent.to : state;
    const to = { x: from.x + direction.x * steps * GRID, y: from.y + direction.y * steps * GRID };
    sent = { name: state.name, to };
    await tools.apply({ do: "move", state: state.name, ...to });
    if (sent?.to === to) sent = null;
  }

  /** Whether the key means something. */
  function press(key: string, isShifted: boolean): boolean {
    const part = tools.selected;
    const state = part && "state" in part ? part.state : null;
    const direction = DIRECTIONS[key.toLowerCase()];
    const isEnter = key === "Enter" || key === " " || key === "F2";
    if (key === "Escape" && (part || tools.edgeSource !== null)) tools.cancel();
    else if (!tools.isEditable || !part) return false;
    else if (isEnter && state && tools.edgeSource !== null)
      tools.connect(tools.edgeSource, state.name);
    else if (isEnter) tools.edit(part);
    else if (key === "Delete" || key === "Backspace") tools.remove(part);
    else if (state && direction) void nudge(state, direction, isShifted ? LONG_STEP : 1);
    else if ([...key].length === 1 && tools.edgeSource === null) tools.edit(part, key);
    else return false;
    return true;
  }

  function pressWithAlt(letter: string): boolean {
    const part = tools.selected;
    if (!tools.isEditable) return false;
    else if (letter === "n") void tools.addState();
    else if (!part || !("state" in part)) return false;
    else if (letter === "a") tools.toggleAccepting(part.state);
    else if (letter === "s") tools.toggleStart(part.state);
    else if (letter === "e") tools.beginEdge(part.state);
    else if (letter === "o") tools.setOutput(part.state);
    else return false;
    return true;
  }

  surface.addEventListener("keydown", (event) => {
    const { key, code } = event;
    if (event.ctrlKey || event.metaKey) return;
    // On a Mac, Alt changes the character of a key.
    const letter = (/^[a-z]$/i.test(key) ? key : code.replace("Key", "")).toLowerCase();
    if (event.altKey ? pressWithAlt(letter) : press(key, event.shiftKey)) event.preventDefault();
  });
  surface.addEventListener("focusin", (event) => {
    const key = figure.keyOf(event.target);
    if (key !== null && key !== tools.selection) tools.select(key);
  });
}
