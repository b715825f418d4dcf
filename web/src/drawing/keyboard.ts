// The keyboard on the drawing. Tab moves between states and edges, and the focus is the selection.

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
    const direction = DIRECTIONS[key];
    const isEnter = key === "enter" || key === " " || key === "f2";
    if (key === "escape") tools.cancel();
    else if (!tools.isEditable) return false;
    else if (key === "n") void tools.addState();
    else if (!part) return false;
    else if (isEnter && state && tools.edgeSource !== null)
      tools.label(tools.edgeSource, state.name);
    else if (isEnter) tools.edit(part);
    else if (key === "delete" || key === "backspace") tools.remove(part);
    else if (!state) return false;
    else if (direction) void nudge(state, direction, isShifted ? LONG_STEP : 1);
    else if (key === "a") tools.toggleAccepting(state);
    else if (key === "s") tools.toggleStart(state);
    else if (key === "e") tools.beginEdge(state);
    else if (key === "o") tools.setOutput(state);
    else return false;
    return true;
  }

  surface.addEventListener("keydown", (event) => {
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (isPlain && press(event.key.toLowerCase(), event.shiftKey)) event.preventDefault();
  });
  surface.addEventListener("focusin", (event) => {
    const key = figure.keyOf(event.target);
    if (key !== null && key !== tools.selection) tools.select(key);
  });
}
