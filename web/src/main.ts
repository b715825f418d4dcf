// Start-up: unpacks the compiler, and connects the parts of the page.

import { redo, undo } from "@codemirror/commands";
import { fromBase64, transformed } from "./bytes";
import { Compiler } from "./compiler";
import { choose, menu, notify } from "./dialogs";
import { Documents } from "./documents";
import { byId, element } from "./dom";
import { downloadAutomaton } from "./downloads";
import { EMPTY_SCRIPT, EXAMPLES } from "./examples";
import { showHelp } from "./help";
import { linkTo, scriptIn } from "./links";
import { Prompt } from "./prompt";
import { connectSplitter } from "./splitters";
import { Workbench } from "./workbench";

/** Work that ends sooner shows no Stop button, which would only flicker. */
const STOP_DELAY_MS = 300;

function connectStop(compiler: Compiler): void {
  let timer: number | undefined;
  const stop = byId("stop");
  stop.onclick = () => compiler.stop();
  compiler.onBusy = (isBusy) => {
    if (isBusy) {
      timer ??= window.setTimeout(() => stop.removeAttribute("hidden"), STOP_DELAY_MS);
    } else {
      window.clearTimeout(timer);
      timer = undefined;
      stop.hidden = true;
    }
  };
}

function connectUndo({ editor }: Workbench): void {
  byId("undo").onclick = () => undo(editor);
  byId("redo").onclick = () => redo(editor);
  document.addEventListener("keydown", (event) => {
    const hasOwnUndo = (event.target as Element).closest("input, textarea, dialog, .cm-editor");
    const key = event.key.toLowerCase();
    if (hasOwnUndo || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)(editor);
  });
}

function connectMenus(workbench: Workbench, documents: Documents): void {
  menu("new", [
    ["Empty script", () => documents.openScript(EMPTY_SCRIPT, "an empty script")],
    ["Add a DFA", () => workbench.addBlock("dfa")],
    ["Add an NFA", () => workbench.addBlock("nfa")],
    ["Add a Moore machine", () => workbench.addBlock("moore")],
    ["Add a Mealy machine", () => workbench.addBlock("mealy")],
  ]);
  menu(
    "examples",
    EXAMPLES.map(([title, script]) => [title, () => documents.open(script, "the example")]),
  );
  const as = (extension: string) => () => {
    const name = workbench.view?.title.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
    return downloadAutomaton(
      workbench.compiler,
      workbench.place,
      `${name || "automaton"}.${extension}`,
    );
  };
  menu("download", [
    ["The text (.fa)", () => documents.download()],
    ["For JFLAP (.jff)", as("jff")],
    ["For LaTeX, in TikZ (.tex)", as("tex")],
    ["Picture (.svg)", as("svg")],
    ["Picture (.png)", as("png")],
  ]);
  byId("help").onclick = showHelp;
}

function connectFiles(documents: Documents): void {
  const picker = byId<HTMLInputElement>("picker");
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = "";
    void documents.openFiles(files);
  };
  document.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void documents.openFiles(files);
  };
}

async function share(documents: Documents): Promise<void> {
  const link = element("input", "link");
  link.value = await linkTo(documents.shared);
  link.readOnly = true;
  link.ariaLabel = "Link";
  link.onfocus = () => link.select();
  const about = document.body.classList.contains("in-sheet")
    ? "This link holds the sheet and its key, but not your answers."
    : "This link holds the whole script, but no file that it loads.";
  const body = [element("p", "", about), link];
  if (location.protocol === "file:") {
    body.push(
      element("p", "note", "The page is a file on this computer, so the link works only here."),
    );
  }
  if ((await choose("Share", body, ["Copy the link", "Close"])) !== "Copy the link") return;
  try {
    await navigator.clipboard.writeText(link.value);
    notify("The link is copied.");
  } catch {
    notify("This browser would not copy the link. Select it, and copy it yourself.");
  }
}

/** The fragment is then dropped, so that a reload keeps what has been done since. */
async function followLink(documents: Documents): Promise<void> {
  const script = await scriptIn(location.hash).catch(() => {
    notify("This link is damaged or too large, so it was not opened.");
    return null;
  });
  if (script === null) return;
  await documents.open(script, "the link");
  history.replaceState(null, "", location.href.split("#")[0]);
}

async function start(): Promise<void> {
  const packed = fromBase64(byId("compiler").textContent ?? "");
  const module = await WebAssembly.compile(
    await transformed(packed, new DecompressionStream("gzip")),
  );
  const compiler = new Compiler(module);
  connectStop(compiler);
  const workbench = new Workbench(compiler);
  const documents = new Documents(workbench);
  new Prompt(compiler, () => workbench.text);
  document.querySelectorAll<HTMLElement>(".splitter").forEach(connectSplitter);
  connectUndo(workbench);
  connectMenus(workbench, documents);
  connectFiles(documents);
  byId("share").onclick = () => share(documents);
  byId("loading").remove();
  window.onhashchange = () => followLink(documents);
  await documents.restore();
  await followLink(documents);
  await workbench.update();
  performance.mark("ready");
}

start().catch((error: unknown) => {
  const text = `The page could not start (${error}). It needs a browser from 2023 or later.`;
  document.body.replaceChildren(element("p", "failed", text));
});
