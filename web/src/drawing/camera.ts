// The camera: which part of the picture is seen, and how large.

import type { Box, Point } from "../protocol";

/** A small automaton is shown larger than life, but not blown up to fill the pane. */
const BEST_SCALE = 1.4;
const MIN_SCALE = 0.1;
const MAX_SCALE = 8;
/** In screen pixels. The lower one leaves room for the tools. */
const MARGIN = 16;
const BOTTOM_MARGIN = 48;

export class Camera {
  /**
   * `fitting` follows every change. `steady` moves only to bring something back into sight, so that
   * nothing shifts under a hand that is drawing. `manual` is the user's.
   */
  mode: "fitting" | "steady" | "manual" = "fitting";
  /** Whether even a small automaton is made as large as the pane allows. */
  fillsPane = false;
  private origin: Point = { x: 0, y: 0 };
  private scale = BEST_SCALE;

  constructor(private readonly surface: SVGSVGElement) {}

  get box(): Box {
    const { width, height } = this.surface.getBoundingClientRect();
    return { ...this.origin, width: width / this.scale, height: height / this.scale };
  }

  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.surface.getBoundingClientRect();
    return {
      x: this.origin.x + (clientX - left) / this.scale,
      y: this.origin.y + (clientY - top) / this.scale,
    };
  }

  /** From the top left corner of the surface. */
  onScreen({ x, y }: Point): Point {
    return { x: (x - this.origin.x) * this.scale, y: (y - this.origin.y) * this.scale };
  }

  holdSteady(): void {
    if (this.mode === "fitting") this.mode = "steady";
  }

  /** `bounds` is null for an empty picture. */
  frame(bounds: Box | null): void {
    const isLost = this.mode === "steady" && bounds && !this.sees(bounds);
    if (this.mode === "fitting" || isLost) this.fit(bounds);
    this.apply();
  }

  /** Moves the picture so that its point `held` is under the pointer. */
  drag(held: Point, pointer: { clientX: number; clientY: number }): void {
    const { x, y } = this.pointOf(pointer);
    this.origin = { x: this.origin.x + held.x - x, y: this.origin.y + held.y - y };
    this.mode = "manual";
    this.apply();
  }

  zoom(factor: number): void {
    const before = this.box;
    this.scale = Math.max(MIN_SCALE, Math.min(this.scale * factor, MAX_SCALE));
    const { width, height } = this.box;
    this.origin = {
      x: before.x + (before.width - width) / 2,
      y: before.y + (before.height - height) / 2,
    };
    this.mode = "manual";
    this.apply();
  }

  /** What lies under the tools is not seen: a double click on it would press one of them. */
  private sees({ x, y, width, height }: Box): boolean {
    const visible = this.box;
    return (
      x >= visible.x &&
      y >= visible.y &&
      x + width <= visible.x + visible.width &&
      y + height <= visible.y + visible.height - BOTTOM_MARGIN / this.scale
    );
  }

  private fit(bounds: Box | null): void {
    if (!bounds) {
      this.origin = { x: 0, y: 0 };
      this.scale = BEST_SCALE;
      return;
    }
    const { width, height } = this.surface.getBoundingClientRect();
    const room = { width: width - 2 * MARGIN, height: height - MARGIN - BOTTOM_MARGIN };
    const fitting = Math.min(room.width / bounds.width, room.height / bounds.height);
    this.scale = Math.max(
      Math.min(fitting, this.fillsPane ? MAX_SCALE : BEST_SCALE),
      Number.EPSILON,
    );
    this.origin = {
      x: bounds.x + bounds.width / 2 - (MARGIN + room.width / 2) / this.scale,
      y: bounds.y + bounds.height / 2 - (MARGIN + room.height / 2) / this.scale,
    };
  }

  private apply(): void {
    const { x, y, width, height } = this.box;
    this.surface.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  }
}
