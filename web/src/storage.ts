// Work that outlasts the page. Each tab keeps its own copy, and a new tab begins with the latest.

import { fromBase64, toBase64 } from "./bytes";

const WORK = "finita.work";
const FILES = "finita.files";

/** Browsers allow about 5 MB in all, and the script comes first. */
const MAX_KEPT_FILE_BYTES = 1 << 20;

export interface SheetWork {
  key: string;
  /** By the name of the problem, those that have been begun. */
  answers: [name: string, text: string][];
  task: number;
  isOpen: boolean;
}

export interface Work {
  script: string;
  sheet: SheetWork | null;
}

/** False if the browser keeps nothing, or has no room. */
function store(name: string, value: unknown): boolean {
  try {
    const text = JSON.stringify(value);
    sessionStorage.setItem(name, text);
    localStorage.setItem(name, text);
    return true;
  } catch {
    return false;
  }
}

function stored<T>(name: string, read: (value: T) => T | null): T | null {
  try {
    return read(JSON.parse(sessionStorage.getItem(name) ?? localStorage.getItem(name) ?? ""));
  } catch {
    return null;
  }
}

function arePairs(pairs: [string, string][]): boolean {
  return pairs.every(([name, text]) => typeof name === "string" && typeof text === "string");
}

export function storeWork(work: Work): boolean {
  return store(WORK, work);
}

export function storedWork(): Work | null {
  return stored<Work>(WORK, ({ script, sheet }) => {
    const isSheet = typeof sheet?.key === "string" && arePairs(sheet.answers);
    return typeof script === "string" ? { script, sheet: isSheet ? sheet : null } : null;
  });
}

/** Keeps the latest files that fit, and gives their names. */
export function storeFiles(files: Map<string, Uint8Array>): string[] {
  let room = MAX_KEPT_FILE_BYTES;
  const kept: [string, string][] = [];
  for (const [name, content] of [...files].reverse()) {
    if (content.length > room) continue;
    room -= content.length;
    kept.unshift([name, toBase64(content)]);
  }
  return store(FILES, kept) ? kept.map(([name]) => name) : [];
}

export function storedFiles(): [string, Uint8Array][] {
  const files = stored<[string, string][]>(FILES, (pairs) => (arePairs(pairs) ? pairs : null));
  try {
    return (files ?? []).map(([name, content]) => [name, fromBase64(content)]);
  } catch {
    return [];
  }
}
