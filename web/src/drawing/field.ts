// The field in which a name or a label is typed, on top of the drawing.

import { byId, element, sentence } from "../dom";
import type { Point } from "../protocol";

/** In screen pixels, so that the field does not hide what it is about. */
const CLEARANCE = 48;

export interface Question {
  /** From the top left corner of the stage. */
  at: Point;
  title: string;
  value: string;
  example: string;
  /** Gives the reason, if the text is refused. */
  commit(text: string): Promise<string | null>;
}

/** Enter or a click elsewhere commits, and Escape does not. Gives whether the keyboard closed it. */
export function askInField({ at, title, value, example, commit }: Question): Promise<boolean> {
  const stage = byId("stage");
  const input = element("input", "");
  const complaint = element("p", "complaint");
  const field = element("label", "field", element("span", "", title), input, complaint);
  Object.assign(input, { value, placeholder: example, autocapitalize: "off", spellcheck: false });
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
  input.focus();
  input.select();
  return new Promise((resolve) => {
    let refused = value;
    let isCommitting = false;
    const close = (byKeyboard: boolean) => {
      input.onblur = null;
      field.remove();
      resolve(byKeyboard);
    };
    const submit = async (byKeyboard: boolean) => {
      if (isCommitting) return;
      if (input.value === value || (input.value === refused && !byKeyboard))
        return close(byKeyboard);
      isCommitting = true;
      const reason = await commit(input.value);
      isCommitting = false;
      if (reason === null) return close(byKeyboard);
      refused = input.value;
      complaint.replaceChildren(element("span", "", ...sentence(reason)));
      place();
      input.focus();
    };
    input.onblur = () => submit(false);
    input.onkeydown = (event) => {
      if (event.key === "Enter" && !event.isComposing) void submit(true);
      if (event.key === "Escape") close(true);
    };
  });
}
