// The page's side of the worker: a queue of questions. Stopping ends the worker and starts another,
// so it works whatever the compiler is doing.

import type { FromWorker, Questions, Reply, ToWorker } from "./protocol";

/** The bundled text of `worker.ts`. */
declare const WORKER_SOURCE: string;

export const STOPPED = "Stopped.";

interface Job {
  request: string;
  settle(reply: Reply<unknown>): void;
}

/** The editor may hold half of a surrogate pair, which is not text to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

export class Compiler {
  readonly files = new Map<string, Uint8Array>();
  onBusy: (isBusy: boolean) => void = () => {};
  private readonly source = URL.createObjectURL(
    new Blob([WORKER_SOURCE], { type: "text/javascript" }),
  );
  private worker: Worker;
  /** The first is with the worker. */
  private jobs: Job[] = [];

  constructor(private readonly module: WebAssembly.Module) {
    this.worker = this.spawn();
  }

  ask<K extends keyof Questions>(
    ask: K,
    question: { text: string; at?: number } & Questions[K][0],
  ): Promise<Reply<Questions[K][1]>> {
    return new Promise((resolve) => {
      const request = JSON.stringify({ ask, ...question }, wellFormed);
      this.jobs.push({ request, settle: resolve as Job["settle"] });
      if (this.jobs.length === 1) this.next();
    });
  }

  addFile(file: string, content: Uint8Array): void {
    this.files.set(file, content);
    this.worker.postMessage({ file, content } satisfies ToWorker);
  }

  stop(): void {
    const jobs = this.jobs.splice(0);
    this.restart();
    this.next();
    for (const job of jobs) job.settle({ refusal: STOPPED });
  }

  private spawn(): Worker {
    const worker = new Worker(this.source);
    worker.onmessage = (event: MessageEvent<FromWorker>) => this.receive(event.data);
    worker.postMessage({ module: this.module } satisfies ToWorker);
    for (const [file, content] of this.files) {
      worker.postMessage({ file, content } satisfies ToWorker);
    }
    return worker;
  }

  private restart(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.spawn();
  }

  private receive(message: FromWorker): void {
    const job = this.jobs.shift();
    if ("crash" in message) {
      if (job) this.restart();
      const refusal = `This nests too deeply or needs too much memory for a browser (${message.crash}).`;
      job?.settle({ refusal });
    } else {
      job?.settle(JSON.parse(message.reply));
    }
    this.next();
  }

  private next(): void {
    const job = this.jobs[0];
    if (job) this.worker.postMessage({ request: job.request } satisfies ToWorker);
    this.onBusy(job !== undefined);
  }
}
