// The player: steps through the runs on a word, forwards and backwards.

import { button, byId, element, sentence } from "./dom";
import type { Frame, Picture, Playback, Reply } from "./protocol";

const STEP_MS = 700;

export type Verdict = "accepted" | "rejected" | null;

function outputOf(frames: Frame[]): string {
  const written = frames.flatMap((frame) => frame.output);
  return written.join(written.some((symbol) => [...symbol].length > 1) ? " " : "") || "ε";
}

export class Player {
  private readonly input = byId<HTMLInputElement>("word");
  private readonly tape = byId("tape");
  private readonly story = byId("story");
  private picture: Picture | null = null;
  private pictureKey = "";
  private playback: Playback | null = null;
  /** The empty word is played only when it is asked for. */
  private isActive = false;
  private position = 0;
  private timer: number | undefined;

  constructor(
    private readonly ask: (words: string) => Promise<Reply<Playback[]>>,
    private readonly light: (frame: Frame | null, verdict: Verdict) => void,
    private readonly keepAsTests: (words: string) => void,
  ) {
    this.input.oninput = () => {
      this.isActive = this.input.value !== "";
      this.pause();
      this.position = 0;
      void this.load();
    };
    this.input.onkeydown = (event) => {
      if (event.key === "Enter") void this.play(this.input.value);
      else if (event.key === "ArrowDown") void this.step(1);
      else if (event.key === "ArrowUp") void this.step(-1);
      else if (event.key === "Escape") this.clear();
      else return;
      event.preventDefault();
    };
    byId("back").onclick = () => this.step(-1);
    byId("forward").onclick = () => this.step(1);
    byId("play").onclick = () => (this.timer ? this.pause() : this.play(this.input.value));
  }

  clear(): void {
    this.input.value = "";
    this.isActive = false;
    this.pause();
    void this.load();
  }

  /** The word stays when the automaton changes, and is run again. */
  follow(picture: Picture | null): void {
    const key = JSON.stringify(picture);
    this.picture = picture;
    byId<HTMLFieldSetElement>("player").disabled = !picture;
    if (this.isActive && (key !== this.pictureKey || !this.playback)) void this.load();
    this.pictureKey = key;
  }

  async play(word: string): Promise<void> {
    const isAtEnd = this.position === this.playback?.symbols.length;
    if (word !== this.input.value || isAtEnd) this.position = 0;
    this.input.value = word;
    this.isActive = true;
    await this.load();
    this.pause();
    byId("drawing").scrollIntoView({ block: "nearest" });
    if (!this.playback?.symbols.length) return;
    byId("play").textContent = "Pause";
    this.timer = window.setInterval(() => {
      this.show(this.position + 1);
      if (this.position >= (this.playback?.symbols.length ?? 0)) this.pause();
    }, STEP_MS);
  }

  private pause(): void {
    window.clearInterval(this.timer);
    this.timer = undefined;
    byId("play").textContent = "Play";
  }

  private async step(by: number): Promise<void> {
    this.pause();
    this.isActive = true;
    if (!this.playback) await this.load();
    this.show(this.position + by);
  }

  private async load(): Promise<void> {
    const word = this.input.value;
    this.playback = null;
    const reply = this.isActive && this.picture ? await this.ask(word) : null;
    if (word !== this.input.value) return;
    const playbacks = reply && "value" in reply ? reply.value : [];
    if (playbacks.length === 1) {
      this.playback = playbacks[0] ?? null;
      return this.show(this.position);
    }
    this.tape.replaceChildren();
    this.light(null, null);
    const refusal = reply && "refusal" in reply ? reply.refusal : "";
    if (playbacks.length > 1) this.tellOfEach(playbacks);
    else this.story.replaceChildren(element("span", "rejected", ...sentence(refusal)));
  }

  /** Several words get their verdicts, and each can be played. */
  private tellOfEach(playbacks: Playback[]): void {
    const isMachine = this.picture?.kind !== "acceptor";
    const told = playbacks.map(({ word, frames, succeeds }) => {
      const verdict = succeeds ? "accepted" : "rejected";
      const outcome = isMachine ? (succeeds ? outputOf(frames) : "stuck") : verdict;
      return button(`${word}: ${outcome}`, () => this.play(word), isMachine ? "" : verdict);
    });
    this.story.replaceChildren(
      ...told,
      button("Keep as tests", () => this.keepAsTests(this.input.value)),
    );
  }

  private show(wanted: number): void {
    if (!this.playback) return;
    const { symbols, frames, succeeds } = this.playback;
    this.position = Math.max(0, Math.min(wanted, symbols.length));
    const frame = frames[this.position] ?? null;
    const cells = symbols.map((symbol, index) => {
      const jump = () => {
        this.pause();
        this.show(index + 1);
      };
      const isLast = index + 1 === this.position;
      const cell = button(symbol, jump, isLast ? "read last" : index < this.position ? "read" : "");
      cell.tabIndex = -1;
      return cell;
    });
    this.tape.replaceChildren(...cells);
    this.tape.scrollLeft = (cells[this.position - 1]?.offsetLeft ?? 0) - this.tape.clientWidth / 2;
    const isOver = this.position === symbols.length;
    const verdict: Verdict = isOver ? (succeeds ? "accepted" : "rejected") : null;
    this.tell(frames.slice(0, this.position + 1), verdict);
    this.light(frame, verdict);
  }

  private tell(frames: Frame[], verdict: Verdict): void {
    const { states = [], edges = [] } = frames.at(-1) ?? {};
    const isMachine = this.picture?.kind !== "acceptor";
    const nowhere = edges.length > 0 ? "on an edge" : "no edge to take";
    const where = states.length > 0 ? ["in ", element("code", "", states.join(", "))] : [nowhere];
    const output = [", wrote ", element("code", "", outputOf(frames))];
    this.story.replaceChildren(...where, ...(isMachine ? output : []));
    if (verdict && !isMachine) this.story.append(": ", element("strong", verdict, verdict));
  }
}
