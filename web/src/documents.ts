// The open document, a script or a sheet. Opening another never replaces it.

import { askForText, choose, type MenuItem, menu, notify } from "./dialogs";
import { byId, element } from "./dom";
import { download, fileName } from "./downloads";
import { EXAMPLES } from "./examples";
import { Library } from "./library";
import { Sheet } from "./sheet/sheet";
import { storeBookmark, storedBookmark, storedFiles, type Work, watchStorage } from "./storage";
import type { Workbench } from "./workbench";

const MAX_NAME_LENGTH = 60;

/** Its first comment if that is short, or else `otherwise`. */
export function titleOf(script: string, otherwise: string): string {
  const comment = /^\s*# *([^\s#][^\r\n]*)/.exec(script)?.[1]?.trim() ?? "";
  return (comment.length <= MAX_NAME_LENGTH && comment.replace(/[.:]$/, "")) || otherwise;
}

export class Documents {
  sheet: Sheet | null = null;
  private readonly library = new Library();
  private work: Work = this.firstExample();
  /** While the editor takes up another tab's text, which must not be stored again. */
  private isFollowing = false;

  constructor(private readonly workbench: Workbench) {
    this.loadFiles();
    workbench.onEdit = () => {
      if (this.sheet) this.sheet.noteEdit();
      else this.change({ text: workbench.text });
    };
    workbench.onResults = ({ hasProblems }) => {
      byId("as-sheet").hidden = !hasProblems || this.sheet !== null;
    };
    watchStorage((filesChanged) => {
      if (filesChanged) this.loadFiles();
      this.followOtherTabs();
    });
    byId("as-sheet").onclick = () => this.tryAsSheet();
    byId("show-key").onclick = () => this.showKey();
    byId("hand-in").onclick = () => this.download();
    menu("documents", () => this.menuItems());
  }

  /** What a link carries: the script, or the sheet without its answers. */
  get shared(): string {
    return this.work.text;
  }

  async restore(): Promise<void> {
    const bookmark = this.library.importEarlier() ?? storedBookmark();
    const marked = bookmark && this.library.find(bookmark.id);
    if (!marked || !(await this.show(marked, bookmark.task))) await this.showLatestScript();
  }

  async download(): Promise<void> {
    if (this.sheet) await this.sheet.downloadAnswers();
    else download(fileName(this.work.name, "fa"), this.work.text);
  }

  async openEmpty(): Promise<void> {
    await this.show(this.library.save(this.library.draft("Untitled", "", null)));
  }

  /** Opens a text, as a sheet if it is one. It becomes a document unless there is one like it. */
  async open(original: string, name: string): Promise<void> {
    const text = original.replace(/\r\n?/g, "\n");
    const isSheet = text.includes("problem") && "value" in (await this.tasksOf(text));
    const work = this.library.withText(name, text, isSheet);
    await this.show(work);
    // A sheet that was filled in elsewhere brings its answers.
    if (work.answers?.length === 0) await this.sheet?.takeAnswers(text, name);
  }

  private firstExample(): Work {
    const [title, script] = EXAMPLES[0];
    return this.library.draft(title, script, null);
  }

  private loadFiles(): void {
    for (const [name, content] of storedFiles()) this.workbench.compiler.addFile(name, content);
  }

  private tasksOf(sheet: string) {
    return this.workbench.compiler.ask("sheet", { text: "", sheet });
  }

  /** False if it is a sheet that cannot be opened now, as when a file that it loads is gone. */
  private async show(work: Work, task = 0): Promise<boolean> {
    await this.workbench.finishEdits();
    const reply = work.answers ? await this.tasksOf(work.text) : null;
    if (reply && "refusal" in reply) {
      void this.offerRescue(work, reply.refusal);
      return false;
    }
    this.sheet?.close();
    this.sheet = null;
    this.work = this.library.find(work.id) ?? work;
    document.body.classList.toggle("in-sheet", reply !== null);
    if (reply) {
      this.sheet = new Sheet(this.workbench, this.work, reply.value, task, {
        change: (answers) => this.change({ answers }),
        turn: () => this.markPlace(),
      });
    } else {
      this.workbench.switchTo(this.workbench.newState(this.work.text));
    }
    this.markPlace();
    return true;
  }

  private async showLatestScript(): Promise<void> {
    await this.show(this.library.all.find((work) => !work.answers) ?? this.firstExample());
  }

  private async offerRescue({ id, name, text, answers }: Work, reason: string): Promise<void> {
    const choices = ["Close", "Open it and its answers as a script", "Delete it"];
    const choice = await choose(`${name} cannot be opened`, [element("p", "", reason)], choices);
    const whole = [text, ...(answers ?? []).map(([, answer]) => answer)].join("\n");
    if (choice === choices[1]) await this.show(this.library.withText(name, whole, false));
    if (choice === choices[2]) this.library.remove(id);
  }

  private change(changes: Partial<Work>): void {
    if (this.isFollowing) return;
    const old = this.work;
    this.work = this.library.save({ ...old, ...changes });
    if (this.work.name !== old.name || old.version === "") this.markPlace();
  }

  private markPlace(): void {
    storeBookmark({ id: this.work.id, task: this.sheet?.current ?? 0 });
    byId("document-name").textContent = this.work.name;
    document.title = `${this.work.name} · fa`;
  }

  private followOtherTabs(): void {
    const latest = this.library.find(this.work.id);
    if (!latest || latest.version === this.work.version) return;
    const isRenamed = latest.name !== this.work.name;
    this.work = latest;
    this.isFollowing = true;
    if (this.sheet) this.sheet.adopt(new Map(latest.answers));
    else this.workbench.replace(latest.text);
    this.isFollowing = false;
    if (isRenamed) this.markPlace();
  }

  private menuItems(): MenuItem[] {
    const entry = (work: Work): MenuItem => ({
      text: work.name,
      note: work.answers ? "sheet" : "",
      isChosen: work.id === this.work.id,
      action: () => work.id !== this.work.id && this.show(work),
    });
    return [
      { text: "Rename…", action: () => this.rename() },
      { text: "Delete…", action: () => this.remove() },
      ...this.library.all.map(entry),
    ];
  }

  private async rename(): Promise<void> {
    await askForText("Rename this document", "Name", this.work.name, async (typed) => {
      const name = typed.trim().slice(0, MAX_NAME_LENGTH);
      if (!name) return "a document needs a name";
      if (name === this.work.name) return null;
      if (this.library.freeName(name) !== name) return "another document has this name";
      this.change({ name });
      return null;
    });
  }

  private async remove(): Promise<void> {
    const warning = element("p", "", "It cannot be brought back, unless you have downloaded it.");
    const choice = await choose(`Delete ${this.work.name}?`, [warning], ["Keep it", "Delete it"]);
    if (choice !== "Delete it") return;
    this.library.remove(this.work.id);
    await this.showLatestScript();
  }

  /** A key that is being written is tried often, so a trial that has no answers makes way. */
  private async tryAsSheet(): Promise<void> {
    const { text } = this.work;
    const reply = await this.tasksOf(text);
    if ("refusal" in reply) return notify(reply.refusal);
    const name = `${this.work.name}, as a sheet`;
    const trial = this.library.all.find((work) => work.name === name && work.answers?.length === 0);
    if (trial) this.library.remove(trial.id);
    await this.open(text, name);
  }

  private async showKey(): Promise<void> {
    const warning = element(
      "p",
      "",
      "The key has the answer to every task. Your answers are kept.",
    );
    const choice = await choose("Show the key?", [warning], ["Not yet", "Show it"]);
    if (choice !== "Show it") return;
    await this.show(this.library.withText(`${this.work.name}, its key`, this.work.text, false));
  }
}
