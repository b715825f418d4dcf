// Dialogs, menus and short notices.

import { button, byId, element, sentence, textInput } from "./dom";

const NOTICE_MS = 6000;
let noticeTimer: number | undefined;

export function notify(text: string): void {
  const notice = byId("notice");
  notice.replaceChildren(element("p", "", ...sentence(text)));
  window.clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), NOTICE_MS);
}

/** Shows a dialog until it is closed, and gives the value that it was closed with. */
function shown(
  dialog: HTMLDialogElement,
  title: string,
  body: Node[],
  buttons: Node[],
): Promise<string> {
  dialog.ariaLabel = title;
  dialog.append(
    element("h2", "", title),
    element("div", "body", ...body),
    element("div", "answers", ...buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}

/** Gives the answer that was chosen, or "" for Escape. The first answer has the focus. */
export function choose(title: string, body: Node[], answers: string[]): Promise<string> {
  const dialog = element("dialog", "");
  const buttons = answers.map((answer) => button(answer, () => dialog.close(answer)));
  buttons[0]?.setAttribute("autofocus", "");
  return shown(dialog, title, body, buttons);
}

/** Asks for one line. `commit` gives the reason, if the text is refused. */
export async function askForText(
  title: string,
  label: string,
  value: string,
  commit: (text: string) => Promise<string | null>,
): Promise<void> {
  const dialog = element("dialog", "");
  const input = textInput(value);
  const complaint = element("p", "complaint");
  complaint.role = "alert";
  const submit = async () => {
    const reason = await commit(input.value);
    if (reason === null) dialog.close();
    else complaint.replaceChildren(element("span", "", ...sentence(reason)));
  };
  input.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    void submit();
  };
  const buttons = [button("Cancel", () => dialog.close()), button("OK", submit, "primary")];
  const closed = shown(
    dialog,
    title,
    [element("label", "typed", label, input), complaint],
    buttons,
  );
  input.select();
  await closed;
}

/** Copies a text. If the browser will not, the text is shown for the user to copy. */
export async function copy(text: string, confirmation: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(confirmation);
  } catch {
    const advice = element(
      "p",
      "",
      "This browser would not copy it. Select it, and copy it yourself.",
    );
    await choose("Copy", [advice, element("pre", "to-copy", text)], ["Close"]);
  }
}

export interface MenuItem {
  text: string;
  /** Without one, the item cannot be chosen. */
  action?: () => unknown;
  note?: string;
  isChosen?: boolean;
  staysOpen?: boolean;
}

/** Makes a menu of the `details` element `id`. Its items are asked for each time that it opens. */
export function menu(id: string, items: () => MenuItem[]): void {
  const details = byId<HTMLDetailsElement>(id);
  const summary = details.querySelector("summary");
  const list = element("div", "items");
  let buttons: HTMLButtonElement[] = [];
  const close = () => {
    details.open = false;
    summary?.focus();
  };
  const itemButton = ({ text, action, note, isChosen, staysOpen }: MenuItem, index: number) => {
    const made = button(text, () => {
      if (!staysOpen) close();
      action?.();
      if (!staysOpen) return;
      fill();
      buttons[index]?.focus();
    });
    made.disabled = !action;
    if (isChosen !== undefined) made.ariaPressed = String(isChosen);
    if (note) made.append(element("span", "aside", note));
    return made;
  };
  const fill = () => {
    buttons = items().map(itemButton);
    list.replaceChildren(...buttons);
  };
  details.append(list);
  summary?.addEventListener("click", fill);
  details.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close();
    if (step === undefined) return;
    event.preventDefault();
    if (!details.open) fill();
    details.open = true;
    const current = buttons.indexOf(document.activeElement as HTMLButtonElement);
    buttons.at((current + step) % buttons.length)?.focus();
  };
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, (event) => {
      if (!details.contains(event.target as Node)) details.open = false;
    });
  }
}
