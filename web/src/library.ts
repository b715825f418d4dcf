// The library: all documents, by name. No change to it overwrites work that this tab has not seen.

import { notify } from "./dialogs";
import {
  type Answers,
  allStoredWork,
  type Bookmark,
  freshId,
  importEarlierWork,
  removeWork,
  storedWork,
  storeWork,
  type Work,
} from "./storage";

export class Library {
  /** What the browser would not keep, by id. It lasts as long as the tab. */
  private readonly unkept = new Map<string, Work>();

  constructor() {
    window.addEventListener("beforeunload", (event) => {
      if (this.unkept.size > 0) event.preventDefault();
    });
  }

  /** The latest change comes first. */
  get all(): Work[] {
    const kept = allStoredWork().filter(({ id }) => !this.unkept.has(id));
    return [...this.unkept.values(), ...kept].sort((a, b) => b.changedAt - a.changedAt);
  }

  find(id: string): Work | null {
    return this.unkept.get(id) ?? storedWork(id);
  }

  /** A document with a free name. It is not kept until it is saved. */
  draft(name: string, text: string, answers: Answers | null): Work {
    return { id: freshId(), name: this.freeName(name), text, answers, version: "", changedAt: 0 };
  }

  /** The sheet or script with just this text, which is added if there is none. */
  withText(name: string, text: string, isSheet: boolean): Work {
    const same = this.all.find((work) => work.text === text && (work.answers !== null) === isSheet);
    return same ?? this.save(this.draft(name, text, isSheet ? [] : null));
  }

  /** Gives what was saved: a copy, if another tab has changed the document meanwhile. */
  save(changed: Work): Work {
    const known = this.find(changed.id);
    const isStale = known !== null && known.version !== changed.version;
    const base = isStale ? this.draft(changed.name, changed.text, changed.answers) : changed;
    if (isStale) notify(`Another tab has changed ${changed.name}. Yours is kept as ${base.name}.`);
    const work = { ...base, version: freshId(), changedAt: Date.now() };
    if (storeWork(work)) {
      this.unkept.delete(work.id);
    } else {
      if (!this.unkept.has(work.id)) {
        notify("This browser is not keeping your work. Download it before you leave.");
      }
      this.unkept.set(work.id, work);
    }
    return work;
  }

  remove(id: string): void {
    this.unkept.delete(id);
    removeWork(id);
  }

  freeName(wanted: string): string {
    const taken = new Set(this.all.map((work) => work.name));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
    return name;
  }

  /** Makes documents of what an earlier page kept, and gives the place where that page was. */
  importEarlier(): Bookmark | null {
    let bookmark: Bookmark | null = null;
    importEarlierWork(({ script, sheet }) => {
      bookmark = { id: this.withText("My script", script, false).id, task: 0 };
      if (sheet) {
        const isSame = ({ text, answers }: Work) =>
          text === sheet.key && JSON.stringify(answers) === JSON.stringify(sheet.answers);
        const work =
          this.all.find(isSame) ?? this.save(this.draft("My sheet", sheet.key, sheet.answers));
        if (sheet.isOpen) bookmark = { id: work.id, task: sheet.task };
      }
      return this.unkept.size === 0;
    });
    return bookmark;
  }
}
