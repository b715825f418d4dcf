// What is open: the script or a sheet. Nothing here replaces work without asking.

import type { EditorState } from "@codemirror/state";
import { choose, notify } from "./dialogs";
import { byId, element } from "./dom";
import { download } from "./downloads";
import { EMPTY_SCRIPT, EXAMPLES, FIRST_SCRIPT } from "./examples";
import { MAX_SCRIPT_BYTES } from "./links";
import type { Task } from "./protocol";
import { reportElement } from "./reports";
import { Sheet } from "./sheet";
import {
  type SheetWork,
  storedFiles,
  storedWork,
  storeFiles,
  storeWork,
  type Work,
} from "./storage";
import type { Workbench } from "./workbench";

/** A quarter of the memory that the compiler may use. */
const MAX_FILE_BYTES = 64 << 20;

const KEEP = "Keep my work";
const SAVE_AND_REPLACE = "Download it, then replace it";

const withPlainLineEnds = (text: string) => text.replace(/\r\n?/g, "\n");

/** `what` is replaced by `source` only if the user agrees. */
async function mayReplace(what: string, source: string, save: () => void): Promise<boolean> {
  const question = element("p", "", `Opening ${source} replaces ${what}.`);
  const answer = await choose(
    "Replace your work?",
    [question],
    [KEEP, SAVE_AND_REPLACE, "Replace it"],
  );
  if (answer === SAVE_AND_REPLACE) save();
  return answer !== "" && answer !== KEEP;
}

export class Documents {
  private readonly work: Work = storedWork() ?? { script: FIRST_SCRIPT, sheet: null };
  private scriptState: EditorState;
  private sheet: Sheet | null = null;
  private hasWarnedOfStorage = false;

  constructor(private readonly workbench: Workbench) {
    for (const [name, content] of storedFiles()) workbench.compiler.addFile(name, content);
    this.scriptState = workbench.newState(this.work.script);
    workbench.switchTo(this.scriptState);
    workbench.onEdit = () => {
      if (this.sheet) this.sheet.noteEdit();
      else this.work.script = workbench.text;
      this.store();
    };
    workbench.onResults = ({ hasProblems }) => {
      byId("as-sheet").hidden = !hasProblems || this.sheet !== null;
      byId("to-sheet").hidden = hasProblems || this.sheet !== null || !this.work.sheet;
    };
    byId("as-sheet").onclick = () => this.openSheet(workbench.text, "this sheet", notify);
    byId("to-sheet").onclick = () => this.resumeSheet();
    byId("leave-sheet").onclick = () => this.leaveSheet();
    byId("show-key").onclick = () => this.openScript(this.shared, "the key");
    byId("hand-in").onclick = () => this.download();
  }

  /** What a link carries: the script, or the sheet without its answers. */
  get shared(): string {
    return this.sheet && this.work.sheet ? this.work.sheet.key : this.work.script;
  }

  async restore(): Promise<void> {
    if (this.work.sheet?.isOpen) await this.resumeSheet();
  }

  download(): void {
    if (this.sheet) download("answers.fa", this.sheet.answers);
    else download("script.fa", this.work.script);
  }

  /** Opens a script, as a sheet if it is one. `source` says where it is from. */
  async open(text: string, source: string): Promise<void> {
    const script = withPlainLineEnds(text);
    const asScript = () => this.openScript(script, source);
    await (script.includes("problem") ? this.openSheet(script, source, asScript) : asScript());
  }

  async openScript(script: string, source: string): Promise<void> {
    const old = this.work.script;
    const isOwn =
      old.trim() !== "" && old !== EMPTY_SCRIPT && !EXAMPLES.some(([, example]) => example === old);
    const save = () => download("script.fa", old);
    if (isOwn && old !== script && !(await mayReplace("your script", source, save))) return;
    this.leaveSheet();
    if (old !== script) this.workbench.replace(script);
  }

  /** Scripts go last, since they may load the others. */
  async openFiles(files: File[]): Promise<void> {
    const { compiler } = this.workbench;
    const read: string[] = [];
    const scripts = new Map<string, string>();
    for (const file of files) {
      const isScript = /\.fa$/i.test(file.name);
      const most = isScript ? MAX_SCRIPT_BYTES : MAX_FILE_BYTES;
      const content = file.size > most ? null : await file.arrayBuffer().catch(() => null);
      if (!content) {
        const why = file.size > most ? `is larger than ${most >> 20} MB` : "cannot be read";
        notify(`${file.name} ${why}.`);
        continue;
      }
      compiler.addFile(file.name, new Uint8Array(content));
      const reply = isScript ? await compiler.ask("read", { text: "", file: file.name }) : null;
      if (!reply) read.push(file.name);
      else if ("value" in reply) scripts.set(file.name, reply.value);
      else notify(reply.refusal);
    }
    const kept = storeFiles(compiler.files);
    const isNamedIn = (text: string, name: string) => text.includes(`"${name}"`);
    for (const [name, text] of scripts) {
      const users = [this.workbench.text, ...scripts.values()].filter((other) => other !== text);
      if (!users.some((user) => isNamedIn(user, name))) await this.open(text, name);
    }
    for (const name of read) {
      if (!isNamedIn(this.workbench.text, name)) await this.bring(name);
      if (isNamedIn(this.workbench.text, name) && !kept.includes(name)) {
        notify(`${name} is too large to keep. Open it again after a reload.`);
      }
    }
    this.workbench.recheck();
  }

  /** A file is added to a script, but in a sheet it becomes the answer. */
  private async bring(file: string): Promise<void> {
    const { sheet, workbench } = this;
    const question = { text: sheet ? "" : workbench.text, file, name: sheet?.name ?? null };
    const reply = await workbench.compiler.ask("bring", question);
    if ("refusal" in reply) return notify(reply.refusal);
    const { text, checks } = reply.value;
    if (text && sheet) {
      if (sheet.isBegun && !(await mayReplace("this answer", file, () => this.download()))) return;
      workbench.replace(text);
    } else if (text) {
      workbench.append(text);
    }
    if (checks.length === 0) return;
    const reports = checks.map((report) => reportElement(report, {}));
    await choose(text ? `About ${file}` : `${file} could not be read`, reports, ["Close"]);
  }

  private async openSheet(
    key: string,
    source: string,
    otherwise: (why: string) => unknown,
  ): Promise<void> {
    const reply = await this.workbench.compiler.ask("sheet", { text: key });
    if ("refusal" in reply) return void (await otherwise(reply.refusal));
    const old = this.work.sheet;
    if (old && old.key !== key && old.answers.length > 0) {
      const save = () => download("answers.fa", old.answers.map(([, text]) => text).join("\n"));
      if (!(await mayReplace("your answers to another sheet", source, save))) return;
    }
    this.enterSheet(
      old?.key === key ? old : { key, answers: [], task: 0, isOpen: true },
      reply.value,
    );
  }

  private async resumeSheet(): Promise<void> {
    if (this.work.sheet) await this.openSheet(this.work.sheet.key, "the sheet", notify);
  }

  private enterSheet(work: SheetWork, tasks: Task[]): void {
    if (this.sheet) this.sheet.close();
    else this.scriptState = this.workbench.editor.state;
    this.work.sheet = work;
    work.isOpen = true;
    document.body.classList.add("in-sheet");
    this.sheet = new Sheet(this.workbench, tasks, work, () => this.store());
    this.store();
  }

  private leaveSheet(): void {
    if (!this.sheet || !this.work.sheet) return;
    this.sheet.close();
    this.sheet = null;
    this.work.sheet.isOpen = false;
    document.body.classList.remove("in-sheet");
    this.workbench.switchTo(this.scriptState);
    this.store();
  }

  private store(): void {
    if (storeWork(this.work) || this.hasWarnedOfStorage) return;
    this.hasWarnedOfStorage = true;
    notify("This browser is not keeping your work. Download it before you leave.");
  }
}
