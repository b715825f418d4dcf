// Dialogs, menus and short notices.

import { button, byId, element, sentence } from "./dom";

const NOTICE_MS = 6000;
let noticeTimer: number | undefined;

export function notify(text: string): void {
  const notice = byId("notice");
  notice.replaceChildren(element("p", "", ...sentence(text)));
  window.clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), NOTICE_MS);
}

/** Gives the answer that was chosen, or "" for Escape. The first answer has the focus. */
export function choose(title: string, body: Node[], answers: string[]): Promise<string> {
  const dialog = element("dialog", "", element("h2", "", title), element("div", "body", ...body));
  dialog.ariaLabel = title;
  const buttons = answers.map((answer) => button(answer, () => dialog.close(answer)));
  buttons[0]?.setAttribute("autofocus", "");
  dialog.append(element("div", "answers", ...buttons));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}

/** Fills the `details` element `id` with a button for each item. */
export function menu(id: string, items: [text: string, action: () => void][]): void {
  const details = byId<HTMLDetailsElement>(id);
  const summary = details.querySelector("summary");
  const close = () => {
    details.open = false;
    summary?.focus();
  };
  const buttons = items.map(([text, action]) =>
    button(text, () => {
      close();
      action();
    }),
  );
  details.append(element("div", "items", ...buttons));
  details.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close();
    if (step === undefined) return;
    event.preventDefault();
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
