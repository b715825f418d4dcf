// What passes between the page, its worker and the compiler. Places are in UTF-16 code units, like
// the editor's.

import type { Answer, Question } from "./messages";

export type * from "./messages";

export interface Point {
  x: number;
  y: number;
}

/** For each question, what it takes besides the text and the cursor, and what it gives. */
export type Questions = {
  [K in Question["ask"]]: [
    Omit<Extract<Question, { ask: K }>, "ask">,
    Extract<Answer, { to: K }>["value"],
  ];
};

export type Reply<T> = { value: T } | { refusal: string };

export type ToWorker =
  { module: WebAssembly.Module } | { file: string; content: Uint8Array } | { request: string };

export type FromWorker = { reply: string } | { crash: string };
