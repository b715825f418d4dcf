// What outlasts the page. Each document has an entry to itself, so that a tab writes only the one
// that it has changed.

import { fromBase64, toBase64 } from "./bytes";

const DOCUMENT = "finita.document.";
const OPEN = "finita.open";
const FILES = "finita.files";
/** Earlier pages kept one script and one sheet here. It stays, since such a page may still be used. */
const EARLIER_WORK = "finita.work";
const IMPORTED = "finita.imported.";

/** Browsers allow about 5 MB in all, and documents come first. */
const MAX_KEPT_FILE_BYTES = 1 << 20;

/** By the name of the problem, those that have been begun. */
export type Answers = [name: string, text: string][];

export interface Work {
  id: string;
  name: string;
  /** The script, or the sheet with its key if it has one. */
  text: string;
  /** Only a sheet has them. */
  answers: Answers | null;
  /** It is new with each change, so that a tab can tell whether another has written since. */
  version: string;
  changedAt: number;
}

/** What a tab shows. A new tab begins where the latest one was. */
export interface Bookmark {
  id: string;
  task: number;
}

type Area = "localStorage" | "sessionStorage";

export const freshId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** False if the browser keeps nothing, or has no room. */
function write(area: Area, name: string, value: unknown): boolean {
  try {
    window[area].setItem(name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Null if there is no such entry, or `check` finds it damaged. */
function read<T>(area: Area, name: string, check: (value: T) => boolean): T | null {
  try {
    const value: T = JSON.parse(window[area].getItem(name) ?? "");
    return check(value) ? value : null;
  } catch {
    return null;
  }
}

const areTexts = (...values: unknown[]) => values.every((value) => typeof value === "string");
const arePairs = (pairs: [string, string][]) => pairs.every(([a, b]) => areTexts(a, b));

export function storeWork(work: Work): boolean {
  return write("localStorage", DOCUMENT + work.id, work);
}

export function storedWork(id: string): Work | null {
  return read<Work>(
    "localStorage",
    DOCUMENT + id,
    (work) => work.id === id && areTexts(work.name, work.text) && arePairs(work.answers ?? []),
  );
}

export function allStoredWork(): Work[] {
  try {
    const names = Object.keys(localStorage).filter((name) => name.startsWith(DOCUMENT));
    return names.flatMap((name) => storedWork(name.slice(DOCUMENT.length)) ?? []);
  } catch {
    return [];
  }
}

export function removeWork(id: string): void {
  if (storedWork(id)) localStorage.removeItem(DOCUMENT + id);
}

export function storeBookmark(bookmark: Bookmark): void {
  write("sessionStorage", OPEN, bookmark);
  write("localStorage", OPEN, bookmark);
}

export function storedBookmark(): Bookmark | null {
  const check = ({ id, task }: Bookmark) => areTexts(id) && Number.isInteger(task);
  return read("sessionStorage", OPEN, check) ?? read("localStorage", OPEN, check);
}

export interface EarlierWork {
  script: string;
  sheet: { key: string; answers: Answers; task: number; isOpen: boolean } | null;
}

/** FNV-1a, with the length. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

/**
 * Hands over what an earlier page kept for all tabs, and then for this one. `keep` says whether it
 * is now safe, and only then is it not handed over again.
 */
export function importEarlierWork(keep: (work: EarlierWork) => boolean): void {
  for (const area of ["localStorage", "sessionStorage"] as const) {
    const work = read<EarlierWork>(area, EARLIER_WORK, ({ script }) => areTexts(script));
    if (!work) continue;
    const receipt = IMPORTED + fingerprint(JSON.stringify(work));
    if (read("localStorage", receipt, Boolean)) continue;
    const isWhole = ({ sheet }: EarlierWork) =>
      !sheet || (areTexts(sheet.key) && arePairs(sheet.answers));
    const sheet = read(area, EARLIER_WORK, isWhole)?.sheet ?? null;
    if (keep({ script: work.script, sheet })) write("localStorage", receipt, true);
  }
}

/** Adds files to those that any tab has kept. The latest that fit stay, and their names are given. */
export function storeFiles(added: [string, Uint8Array][]): string[] {
  const files = new Map(storedFiles());
  for (const [name, content] of added) {
    files.delete(name);
    files.set(name, content);
  }
  let room = MAX_KEPT_FILE_BYTES;
  const kept: [string, string][] = [];
  for (const [name, content] of [...files].reverse()) {
    if (content.length > room) continue;
    room -= content.length;
    kept.unshift([name, toBase64(content)]);
  }
  return write("localStorage", FILES, kept) ? kept.map(([name]) => name) : [];
}

export function storedFiles(): [string, Uint8Array][] {
  // Only earlier pages kept files for one tab.
  const areas = ["sessionStorage", "localStorage"] as const;
  const files = areas.flatMap((area) => read(area, FILES, arePairs) ?? []);
  try {
    return files.map(([name, content]) => [name, fromBase64(content)]);
  } catch {
    return [];
  }
}

/** `react` is called when another tab has stored something, or may have while this one slept. */
export function watchStorage(react: (filesChanged: boolean) => void): void {
  window.addEventListener("storage", (event) => react(event.key === FILES));
  window.addEventListener("pageshow", () => react(false));
  document.addEventListener("visibilitychange", () => react(false));
}
