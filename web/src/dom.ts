// Making and finding elements. A string child is always text, never markup.

type Child = Node | string | false | null | undefined;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

export function button(text: string, action: () => void, className = ""): HTMLButtonElement {
  const made = element("button", className, text);
  made.type = "button";
  made.onclick = action;
  return made;
}

/** A field for words, names or regexes, which a telephone must not correct. */
export function textInput(value = ""): HTMLInputElement {
  const settings = { value, autocapitalize: "off", autocomplete: "off", spellcheck: false };
  return Object.assign(element("input", ""), settings);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[K] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

export function byId<T extends Element = HTMLElement>(id: string): T {
  const found = document.querySelector<T>(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** A sentence of the compiler's, in which backticks mark code. An odd one is a user's own. */
export function sentence(text: string): Child[] {
  const pieces = text.split("`");
  const isCode = (index: number) => index % 2 === 1;
  if (pieces.length % 2 === 0 || pieces.some((piece, index) => isCode(index) && !piece)) {
    return [text];
  }
  return pieces.map((piece, index) => (isCode(index) ? element("code", "", piece) : piece));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
