// The field in which a name or a label is typed, on top of the drawing.

import { button, byId, element, sentence, textInput } from "../dom";
import type { Point } from "../protocol";

/** In screen pixels, so that the field does not hide what it is about. */
const CLEARANCE = 48;

export interface Question {
  /** From the top left corner of the stage. */
  at: Point;
  title: string;
  value: string;
  /** A key that opened the field, and takes the place of `value`. */
  typed?: string;
  example: string;
  /** Whether Enter commits the text even as it was. */
  takesBlank?: boolean;
  /** Gives the reason, if the text is refused. */
  commit(text: string): Promise<string | null>;
  /** A way to have a refused text after all. */
  remedy?(text: string): Promise<Remedy | null>;
}

export interface Remedy {
  title: string;
  commit(text: string): Promise<string | null>;
}

/** Enter or a click elsewhere commits, and Escape does not. Gives whether the keyboard closed it. */
export function askInField(question: Question): Promise<boolean> {
  const { at, title, value, typed, example } = question;
  const stage = byId("stage");
  const input = textInput(typed ?? value);
  const complaint = element("p", "complaint");
  const field = element("div", "field", element("label", "", title, input), complaint);
  input.placeholder = example;
  complaint.role = "alert";
  stage.append(field);
  const place = () => {
    const within = (centre: number, size: number, room: number) =>
      `${Math.max(4, Math.min(centre - size / 2, room - size - 4))}px`;
    field.style.left = within(at.x, field.offsetWidth, stage.clientWidth);
    const shift = CLEARANCE + field.offsetHeight / 2;
    const fitsBelow = at.y + shift + field.offsetHeight / 2 < stage.clientHeight;
    field.style.top = within(
      at.y + (fitsBelow ? shift : -shift),
      field.offsetHeight,
      stage.clientHeight,
    );
  };
  place();
  input.focus({ preventScroll: true });
  if (typed === undefined) input.select();
  return new Promise((resolve) => {
    let refused = value;
    let remedy: Remedy | null = null;
    let isCommitting = false;
    const close = (byKeyboard: boolean) => {
      input.onblur = null;
      field.remove();
      resolve(byKeyboard);
    };
    const complain = (reason: string) => {
      complaint.replaceChildren(element("span", "", ...sentence(reason)));
      if (remedy) {
        const offer = button(`${remedy.title} (Enter)`, () => submit(true), "primary");
        // The field must keep the focus, or it would close before the click.
        offer.onmousedown = (event) => event.preventDefault();
        complaint.replaceChildren(offer);
      }
      place();
      input.focus({ preventScroll: true });
    };
    const submit = async (byKeyboard: boolean) => {
      if (isCommitting) return;
      const text = input.value;
      const isUnchanged = text === value && !(byKeyboard && question.takesBlank);
      if (isUnchanged || (text === refused && !byKeyboard)) return close(byKeyboard);
      isCommitting = true;
      const reason = await (remedy ?? question).commit(text);
      remedy = reason === null || remedy ? null : ((await question.remedy?.(text)) ?? null);
      isCommitting = false;
      if (reason === null) return close(byKeyboard);
      refused = text;
      if (input.value !== text) remedy = null;
      complain(reason);
    };
    input.oninput = () => {
      remedy = null;
      complaint.replaceChildren();
    };
    input.onblur = () => submit(false);
    input.onkeydown = (event) => {
      if (event.key === "Enter" && !event.isComposing) void submit(true);
      if (event.key !== "Escape") return;
      event.preventDefault();
      close(true);
    };
  });
}
