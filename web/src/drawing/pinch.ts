// Two fingers on the drawing: they zoom it and move it.

import type { Camera } from "./camera";

export class Pinch {
  private readonly fingers = new Map<number, PointerEvent>();

  constructor(private readonly camera: Camera) {}

  get isOn(): boolean {
    return this.fingers.size > 1;
  }

  down(event: PointerEvent): void {
    // The first finger of a touch is the only one, whatever was lost of the last touch.
    if (event.isPrimary) this.fingers.clear();
    if (event.pointerType === "touch") this.fingers.set(event.pointerId, event);
  }

  move(event: PointerEvent): void {
    if (!this.fingers.has(event.pointerId)) return;
    const before = this.grip();
    this.fingers.set(event.pointerId, event);
    const after = this.grip();
    if (!before || !after) return;
    const held = this.camera.pointOf(before);
    this.camera.zoom(after.span / before.span);
    this.camera.drag(held, after);
  }

  up(event: PointerEvent): void {
    this.fingers.delete(event.pointerId);
  }

  /** The point between the first two fingers, and how far apart they are. */
  private grip(): { clientX: number; clientY: number; span: number } | null {
    const [a, b] = this.fingers.values();
    if (!a || !b) return null;
    const span = Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY));
    return { clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2, span };
  }
}
