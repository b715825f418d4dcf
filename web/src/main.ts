// Start-up: unpacks the compiler, and connects the parts of the page.

import { redo, undo } from "@codemirror/commands";
import { fromBase64, transformed } from "./bytes";
import { connectCommands } from "./commands";
import { Compiler } from "./compiler";
import { choose, copy, menu, notify } from "./dialogs";
import { Documents, titleOf } from "./documents";
import { byId, element } from "./dom";
import { copyTikz, downloadAutomaton, fileName } from "./downloads";
import { EXAMPLES } from "./examples";
import { connectFiles } from "./files";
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
  menu("new", () => [
    { text: "Empty script", action: () => documents.openEmpty() },
    { text: "Add a DFA", action: () => workbench.addBlock("dfa") },
    { text: "Add an NFA", action: () => workbench.addBlock("nfa") },
    { text: "Add a Moore machine", action: () => workbench.addBlock("moore") },
    { text: "Add a Mealy machine", action: () => workbench.addBlock("mealy") },
  ]);
  menu("examples", () =>
    EXAMPLES.map(([text, script]) => ({ text, action: () => documents.open(script, text) })),
  );
  const as = (extension: string) => () =>
    downloadAutomaton(
      workbench.compiler,
      workbench.place,
      fileName(workbench.view?.title ?? "", extension),
    );
  menu("download", () => [
    { text: "The text (.fa)", action: () => documents.download() },
    { text: "For JFLAP (.jff)", action: as("jff") },
    { text: "A LaTeX document (.tex)", action: as("tex") },
    { text: "Picture (.svg)", action: as("svg") },
    { text: "Picture (.png)", action: as("png") },
    { text: "Copy TikZ", action: () => copyTikz(workbench.compiler, workbench.place) },
  ]);
  byId("help").onclick = showHelp;
}

async function share(documents: Documents): Promise<void> {
  const link = element("input", "link");
  link.value = await linkTo(documents.shared);
  link.readOnly = true;
  link.ariaLabel = "Link";
  link.onfocus = () => link.select();
  const ofSheet = documents.sheet?.hasKey ? "the sheet and its key" : "the sheet as you opened it";
  const about = documents.sheet
    ? `This link holds ${ofSheet}, but not what you have answered here.`
    : "This link holds the whole script, but no file that it loads.";
  const body = [element("p", "", about), link];
  if (location.protocol === "file:") {
    body.push(
      element("p", "note", "The page is a file on this computer, so the link works only here."),
    );
  }
  if ((await choose("Share", body, ["Copy the link", "Close"])) !== "Copy the link") return;
  await copy(link.value, "The link is copied.");
}

/** The fragment is then dropped, so that a reload keeps what has been done since. */
async function followLink(documents: Documents): Promise<void> {
  const script = await scriptIn(location.hash).catch(() => {
    notify("This link is damaged or too large, so it was not opened.");
    return null;
  });
  if (script === null) return;
  await documents.open(script, titleOf(script, "From a link"));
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
  connectCommands(workbench);
  connectFiles(workbench, documents);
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
