// What a task gives the student: a picture of an automaton, or the text of anything else.

import { element, svg } from "../dom";
import { stillPicture } from "../drawing/figure";
import type { Given } from "../protocol";

/** As large as an automaton that is being drawn. */
const SCALE = 1.25;

export function givenElement({ name, picture, text }: Given): HTMLElement {
  const caption = element("figcaption", "", "Given: ", element("code", "", name));
  if (!picture) return element("figure", "", caption, element("pre", "", text));
  const { x, y, width, height } = picture.bounds;
  const frame = { viewBox: `${x} ${y} ${width} ${height}`, width: SCALE * width };
  const drawn = svg("svg", { class: "figure", role: "group", "aria-label": name, ...frame });
  drawn.append(stillPicture(picture));
  return element("figure", "", caption, drawn);
}
