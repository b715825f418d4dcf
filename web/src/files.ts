// Files that are dropped or picked: scripts open, and others are added to the text or kept for it.

import { choose, notify } from "./dialogs";
import type { Documents } from "./documents";
import { byId } from "./dom";
import { MAX_SCRIPT_BYTES } from "./links";
import { reportElement } from "./reports";
import { storeFiles } from "./storage";
import type { Workbench } from "./workbench";

/** A quarter of the memory that the compiler may use. */
const MAX_FILE_BYTES = 64 << 20;

const isScript = (name: string) => /\.fa$/i.test(name);
const isNamedIn = (text: string, name: string) => text.includes(`"${name}"`);

async function contentOf(file: File): Promise<[string, Uint8Array][]> {
  const most = isScript(file.name) ? MAX_SCRIPT_BYTES : MAX_FILE_BYTES;
  const content = file.size > most ? null : await file.arrayBuffer().catch(() => null);
  if (content) return [[file.name, new Uint8Array(content)]];
  notify(
    `${file.name} ${file.size > most ? `is larger than ${most >> 20} MB` : "cannot be read"}.`,
  );
  return [];
}

/** A file is added to a script, but in a sheet it becomes the answer. */
async function bring(file: string, workbench: Workbench, { sheet }: Documents): Promise<void> {
  const question = { text: sheet ? "" : workbench.text, file, name: sheet?.name ?? null };
  const reply = await workbench.compiler.ask("bring", question);
  if ("refusal" in reply) return notify(reply.refusal);
  const { text, checks } = reply.value;
  if (text && sheet) await sheet.offer(new Map([[sheet.name, text]]), file);
  else if (text) workbench.append(text);
  if (checks.length === 0) return;
  const reports = checks.map((report) => reportElement(report, {}));
  await choose(text ? `About ${file}` : `${file} could not be read`, reports, ["Close"]);
}

async function openFiles(files: File[], workbench: Workbench, documents: Documents): Promise<void> {
  const { compiler } = workbench;
  const contents = (await Promise.all(files.map(contentOf))).flat();
  for (const [name, content] of contents) compiler.addFile(name, content);
  const kept = storeFiles(contents);
  const names = contents.map(([name]) => name);
  const scripts = new Map<string, string>();
  for (const file of names.filter(isScript)) {
    const reply = await compiler.ask("read", { text: "", file });
    if ("value" in reply) scripts.set(file, reply.value);
    else notify(reply.refusal);
  }
  for (const [name, text] of scripts) {
    const users = [workbench.text, ...scripts.values()].filter((other) => other !== text);
    if (users.some((user) => isNamedIn(user, name))) continue;
    if (await documents.sheet?.takeAnswers(text, name)) continue;
    await documents.open(text, name.slice(0, -".fa".length) || name);
  }
  for (const name of names.filter((name) => !isScript(name))) {
    const isLoaded = () => isNamedIn(workbench.text, name) || isNamedIn(documents.shared, name);
    if (!isLoaded()) await bring(name, workbench, documents);
    if (isLoaded() && !kept.includes(name)) {
      notify(`${name} is too large to keep. Open it again after a reload.`);
    }
  }
  workbench.recheck();
}

export function connectFiles(workbench: Workbench, documents: Documents): void {
  const picker = byId<HTMLInputElement>("picker");
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = "";
    void openFiles(files, workbench, documents);
  };
  document.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void openFiles(files, workbench, documents);
  };
}
