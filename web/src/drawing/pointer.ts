// Mouse, pen and touch on the drawing.

import type { Point, State } from "../protocol";
import type { Camera } from "./camera";
import { type Figure, onCircle, type Part, RIM, stateKey } from "./figure";
import { Pinch } from "./pinch";
import type { Tools } from "./tools";

/** In screen pixels: a press that strays less is a click. */
const SLOP = 5;
/** Two clicks as near as this, in screen pixels and in time, are a double click. */
const DOUBLE_CLICK_REACH = 24;
const DOUBLE_CLICK_MS = 450;
const ZOOM_PER_WHEEL_PIXEL = 0.004;

/** What a press does as it moves and ends. */
interface Drag {
  move(event: PointerEvent): void;
  drop(event: PointerEvent): void;
}

const apart = (a: PointerEvent, b: PointerEvent) =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

export class PointerInput {
  private press: { down: PointerEvent; key: string | null; drag: Drag; hasMoved: boolean } | null =
    null;
  private lastClick: PointerEvent | null = null;
  private readonly pinch: Pinch;

  constructor(
    private readonly surface: SVGSVGElement,
    private readonly figure: Figure,
    private readonly camera: Camera,
    private readonly tools: Tools,
  ) {
    this.pinch = new Pinch(camera);
    surface.onpointerdown = (event) => this.down(event);
    surface.onpointermove = (event) => this.move(event);
    surface.onpointerup = (event) => this.up(event);
    surface.onpointercancel = (event) => {
      this.pinch.up(event);
      this.press = null;
      this.redraw();
    };
    // The focus is moved here, and the click that follows a tap must not take it from a field.
    surface.onmousedown = (event) => event.preventDefault();
    surface.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  /** Takes back what a drag has shown. */
  private redraw(): void {
    this.figure.draw(this.figure.picture);
    this.tools.onChange();
    this.tools.focus();
  }

  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const held = this.camera.pointOf(event);
    this.camera.zoom(Math.exp(-event.deltaY * ZOOM_PER_WHEEL_PIXEL));
    this.camera.drag(held, event);
  }

  private down(down: PointerEvent): void {
    this.pinch.down(down);
    if (this.pinch.isOn) {
      this.surface.setPointerCapture(down.pointerId);
      if (this.press?.hasMoved) this.redraw();
      this.press = null;
    }
    if (down.button !== 0 || !down.isPrimary) return;
    const held = this.camera.pointOf(down);
    const isOnLabel = down.target instanceof SVGTextElement;
    const inside = this.figure.stateAt(held, 0);
    const state = inside ?? (isOnLabel ? undefined : this.figure.stateAt(held, RIM));
    const key = state ? stateKey(state.name) : this.figure.keyOf(down.target);
    let drag: Drag = { move: (event) => this.camera.drag(held, event), drop: () => {} };
    if (state && this.tools.isEditable) {
      drag = inside && !down.shiftKey ? this.moving(state, held) : this.linking(state);
    }
    this.press = { down, key, drag, hasMoved: false };
    this.surface.setPointerCapture(down.pointerId);
    this.tools.select(key);
    this.tools.focus();
  }

  private move(event: PointerEvent): void {
    this.pinch.move(event);
    if (!event.isPrimary) return;
    const source = this.figure.state(this.tools.edgeSource);
    if (this.press) {
      this.press.hasMoved ||= apart(event, this.press.down) > SLOP;
      if (this.press.hasMoved) this.press.drag.move(event);
    } else if (source) {
      this.linking(source).move(event);
    }
  }

  private up(event: PointerEvent): void {
    this.pinch.up(event);
    const press = this.press;
    if (!press || !event.isPrimary) return;
    this.press = null;
    const last = this.lastClick;
    this.lastClick = null;
    const part = this.figure.part(press.key);
    const source = this.tools.edgeSource;
    if (press.hasMoved) press.drag.drop(event);
    else if (source === null) this.click(event, last, part);
    else if (part && "state" in part) this.tools.connect(source, part.state.name);
    else this.tools.cancel();
  }

  private click(event: PointerEvent, last: PointerEvent | null, part: Part | undefined): void {
    const isSecond =
      last &&
      event.timeStamp - last.timeStamp < DOUBLE_CLICK_MS &&
      apart(event, last) < DOUBLE_CLICK_REACH;
    if (!isSecond || !this.tools.isEditable) this.lastClick = event;
    else if (!part) void this.tools.addState(this.camera.pointOf(event));
    else if ("arrow" in part) this.tools.edit(part);
    else if (this.figure.picture?.kind === "acceptor") this.tools.toggleAccepting(part.state);
    else if (part.state.output === null) this.tools.rename(part.state);
    else this.tools.setOutput(part.state);
  }

  private moving(state: State, held: Point): Drag {
    const place = (event: PointerEvent) => {
      const { x, y } = this.camera.pointOf(event);
      return this.tools.restingPlace({ x: state.x + x - held.x, y: state.y + y - held.y }, state);
    };
    // States are never stacked: one that is dropped on another gets an edge to it.
    const targetOf = (event: PointerEvent) =>
      this.figure.stateAt(place(event), state.radius / 2, state);
    return {
      move: (event) => {
        const target = targetOf(event);
        this.figure.mark("target", target ? [stateKey(target.name)] : []);
        this.figure.displace(state, target ? state : place(event));
        if (target) this.sketchEdge(state, onCircle(target, target.radius, state));
      },
      drop: async (event) => {
        const before = this.figure.picture;
        const target = targetOf(event);
        if (!target) await this.tools.apply({ do: "move", state: state.name, ...place(event) });
        if (this.figure.picture === before) this.redraw();
        if (!target) return;
        this.sketchEdge(state, onCircle(target, target.radius, state));
        this.tools.connect(state.name, target.name);
      },
    };
  }

  private sketchEdge(source: State, end: Point): void {
    this.figure.sketchLines([[onCircle(source, source.radius, end), end]]);
  }

  private linking(source: State): Drag {
    const targetOf = (event: PointerEvent) => this.figure.stateAt(this.camera.pointOf(event), RIM);
    return {
      move: (event) => {
        const target = targetOf(event);
        const end = target ? onCircle(target, target.radius, source) : this.camera.pointOf(event);
        if (target === source) this.figure.sketchLines([]);
        else this.sketchEdge(source, end);
        this.figure.mark("target", target ? [stateKey(target.name)] : []);
      },
      drop: (event) => {
        const target = targetOf(event);
        if (target) this.tools.connect(source.name, target.name);
        else this.figure.sketchLines([]);
      },
    };
  }
}
