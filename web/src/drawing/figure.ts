// The figure: the compiler's picture as SVG elements that can be selected and lit.

import { svg } from "../dom";
import type { Arrow, CaptionLine, Frame, Picture, Point, State } from "../protocol";

/** How far the rim, from which edges are dragged, reaches beyond a state's circle. */
export const RIM = 11;

export type Part = { state: State } | { arrow: Arrow; from: string };

export const stateKey = (name: string) => JSON.stringify([name]);
export const edgeKey = (from: string, to: string) => JSON.stringify([from, to]);

function caption(lines: CaptionLine[]): SVGElement[] {
  return lines.map(({ text, x, y }) => svg("text", { x, y }, text));
}

/** What follows a single letter in `q0`, `q_0` or `q_end`, also within a name like `{q0,q1}`. */
const SUBSCRIPT = /(?<=(?<![\p{L}\p{N}_])\p{L})(\d+|_\d+|_\p{L}{1,6})(?![\p{L}\p{N}_])/u;
/** In the units of the picture. Firefox has no `baseline-shift`. */
const SUBSCRIPT_DROP = 4;

function nameLine({ text, x, y }: CaptionLine, hasSubscripts: boolean): SVGElement {
  const [first, ...rest] = hasSubscripts ? text.split(SUBSCRIPT) : [text];
  const pieces = rest.map((piece, index) =>
    index % 2 === 0
      ? svg("tspan", { class: "subscript", dy: SUBSCRIPT_DROP }, piece.replace("_", ""))
      : svg("tspan", { dy: -SUBSCRIPT_DROP }, piece),
  );
  return svg("text", { x, y }, first, ...pieces);
}

function nameElement({ name, caption: lines, captionScale, x, y }: State): SVGElement {
  const transform = `translate(${x} ${y}) scale(${captionScale}) translate(${-x} ${-y})`;
  return svg("g", { transform }, ...lines.map((line) => nameLine(line, SUBSCRIPT.test(name))));
}

function stateElement(state: State): SVGGElement {
  const circle = (className: string, r: number) =>
    svg("circle", { class: className, cx: state.x, cy: state.y, r });
  const marks = [state.start && "start", state.innerRadius !== null && "accepting", "state"];
  const label = `${marks.filter(Boolean).join(" ")} ${state.name}`;
  return svg(
    "g",
    { class: "state", tabindex: 0, role: "button", "aria-label": label },
    circle("rim", state.radius + RIM),
    circle("body", state.radius),
    state.innerRadius !== null && circle("ring", state.innerRadius),
    nameElement(state),
  );
}

function arrowElement({ from, to, label, path, head, caption: lines }: Arrow): SVGGElement {
  const description = `edge from ${from} to ${to} on ${label}`;
  return svg(
    "g",
    from === null
      ? { class: "arrow" }
      : { class: "arrow edge", tabindex: 0, role: "button", "aria-label": description },
    from !== null && svg("path", { class: "grip", d: path }),
    svg("path", { class: "line", d: path }),
    svg("polygon", { points: head.join(" ") }),
    ...caption(lines),
  );
}

const fontOf = (picture: Picture | null) => ({
  "font-family": picture?.fontFamily ?? "",
  "font-size": picture?.fontSize ?? 0,
});

/** A picture that is only looked at. */
export function stillPicture(picture: Picture): SVGGElement {
  const parts = [...picture.states.map(stateElement), ...picture.arrows.map(arrowElement)];
  for (const part of parts.filter((part) => part.hasAttribute("tabindex"))) {
    part.removeAttribute("tabindex");
    part.setAttribute("role", "img");
  }
  return svg("g", fontOf(picture), ...parts);
}

export class Figure {
  picture: Picture | null = null;
  private readonly parts = new Map<string, [Part, SVGGElement]>();
  private readonly arrows = new Map<Arrow, SVGGElement>();
  private readonly sketch = svg("path", { class: "sketch" });

  constructor(private readonly surface: SVGSVGElement) {}

  draw(picture: Picture | null): void {
    this.picture = picture;
    this.parts.clear();
    this.arrows.clear();
    // Tab goes by name, since the order of the states changes with the text.
    const byName = (a: State, b: State) => a.name.localeCompare(b.name, "en", { numeric: true });
    for (const state of picture?.states.toSorted(byName) ?? []) {
      this.parts.set(stateKey(state.name), [{ state }, stateElement(state)]);
    }
    const states = [...this.parts.values()].map(([, element]) => element);
    for (const arrow of picture?.arrows ?? []) {
      const element = arrowElement(arrow);
      this.arrows.set(arrow, element);
      const { from, to } = arrow;
      if (from !== null) this.parts.set(edgeKey(from, to), [{ arrow, from }, element]);
    }
    this.sketchLines([]);
    this.surface.replaceChildren(
      svg("g", fontOf(picture), ...states, ...this.arrows.values(), this.sketch),
    );
  }

  part(key: string | null): Part | undefined {
    return this.parts.get(key ?? "")?.[0];
  }

  element(key: string | null): SVGGElement | undefined {
    return this.parts.get(key ?? "")?.[1];
  }

  keyOf(target: EventTarget | null): string | null {
    return [...this.parts].find(([, [, element]]) => element.contains(target as Node))?.[0] ?? null;
  }

  state(name: string | null | undefined): State | undefined {
    return this.picture?.states.find((state) => state.name === name);
  }

  /** The nearest state whose circle, widened by `reach`, holds the point. */
  stateAt({ x, y }: Point, reach: number, except?: State): State | undefined {
    const gap = (state: State) => Math.hypot(state.x - x, state.y - y) - state.radius;
    const near = this.picture?.states.filter(
      (state) => gap(state) <= reach && state.name !== except?.name,
    );
    return near?.sort((a, b) => gap(a) - gap(b))[0];
  }

  /** Gives the class to just the parts with these keys. */
  mark(className: string, keys: (string | null)[]): void {
    const marked = new Set(keys);
    for (const [key, [, element]] of this.parts)
      element.classList.toggle(className, marked.has(key));
  }

  light(frame: Frame | null): void {
    const edges = frame?.edges.map(([from, to]) => edgeKey(from, to)) ?? [];
    this.mark("lit", [...(frame?.states.map(stateKey) ?? []), ...edges]);
  }

  /** Dashed lines, for an edge that is being drawn. */
  sketchLines(lines: [Point, Point][]): void {
    this.sketch.setAttribute("d", lines.map(([a, b]) => `M${a.x},${a.y}L${b.x},${b.y}`).join(""));
  }

  /** Shows a state elsewhere while it is dragged, with straight lines for its edges. */
  displace(state: State, to: Point): void {
    const shift = `translate(${to.x - state.x} ${to.y - state.y})`;
    this.element(stateKey(state.name))?.setAttribute("transform", shift);
    const lines: [Point, Point][] = [];
    for (const [arrow, element] of this.arrows) {
      const ends = [arrow.from ?? arrow.to, arrow.to];
      if (!ends.includes(state.name)) continue;
      const other = this.state(ends.find((end) => end !== state.name));
      if (other) {
        element.classList.add("lifted");
        lines.push([onCircle(other, other.radius, to), onCircle(to, state.radius, other)]);
      } else {
        element.setAttribute("transform", shift);
      }
    }
    this.sketchLines(lines);
  }
}

/** The point of a circle that faces `towards`. */
export function onCircle(centre: Point, radius: number, towards: Point): Point {
  const angle = Math.atan2(towards.y - centre.y, towards.x - centre.x);
  return { x: centre.x + radius * Math.cos(angle), y: centre.y + radius * Math.sin(angle) };
}
