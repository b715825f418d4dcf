// The worker: runs the compiler, one request at a time.

import type { FromWorker, ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  fa_resize(length: number): number;
  fa_add_file(nameLength: number): void;
  fa_reply(): number;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
let fa: Exports;

/** The module's buffer. The view is good only until the module next runs. */
function buffer(length: number): Uint8Array {
  const address = fa.fa_resize(length) >>> 0;
  return new Uint8Array(fa.memory.buffer, address, length);
}

function handle(message: ToWorker): FromWorker | undefined {
  if ("module" in message) {
    fa = new WebAssembly.Instance(message.module).exports as unknown as Exports;
  } else if ("file" in message) {
    const name = encoder.encode(message.file);
    const both = buffer(name.length + message.content.length);
    both.set(name);
    both.set(message.content, name.length);
    fa.fa_add_file(name.length);
  } else {
    const request = encoder.encode(message.request);
    buffer(request.length).set(request);
    return { reply: decoder.decode(buffer(fa.fa_reply())) };
  }
}

self.onmessage = (event: MessageEvent<ToWorker>) => {
  try {
    const answer = handle(event.data);
    if (answer) self.postMessage(answer);
  } catch (error) {
    self.postMessage({ crash: String(error) } satisfies FromWorker);
  }
};
