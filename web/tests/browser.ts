// The built page in headless Chromium, from `file://`, and the acts of a user on it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const PAGE = pathToFileURL(resolve("dist/index.html")).href;

/** Only a failing test waits this long, so a busy machine may have all it needs. */
export const PATIENCE_MS = 60_000;

export function launch(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
  return chromium.launch(existsSync(executablePath) ? { executablePath } : { channel: "chrome" });
}

/** What the command prints, when it is run in a folder with these files. */
export function fa(files: Record<string, string | Buffer>, ...args: string[]): string {
  const folder = mkdtempSync(join(tmpdir(), "fa-web-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const command = resolve("..", process.env.CARGO_TARGET_DIR ?? "target", "debug/fa");
    return execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export class User {
  private constructor(
    readonly page: Page,
    private readonly faults: string[] = [],
  ) {
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("request", (request) => {
      const isOwn = request.url().startsWith(PAGE) || /^(blob|data):/.test(request.url());
      if (!isOwn) this.faults.push(`asked for ${request.url()}`);
    });
  }

  /** Someone who has never been here, and follows a link to `script` if there is one. */
  static async arrive(
    browser: Browser,
    script?: string,
    options: BrowserContextOptions = {},
  ): Promise<User> {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    const user = new User(await context.newPage());
    await user.page.goto(script === undefined ? PAGE : `${PAGE}#src=${encodeURIComponent(script)}`);
    await user.ready();
    return user;
  }

  /** The same person in a new tab. Its faults count as this one's. */
  async inAnotherTab(): Promise<User> {
    const other = new User(await this.page.context().newPage(), this.faults);
    await other.page.goto(PAGE);
    await other.ready();
    return other;
  }

  /** Fails if the page threw an error, or asked the network for anything. */
  async leave(): Promise<void> {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }

  async ready(): Promise<void> {
    await this.page.waitForFunction(() => performance.getEntriesByName("ready").length > 0);
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.ready();
  }

  async settled(): Promise<void> {
    await this.page.locator('body[aria-busy="false"]').waitFor();
  }

  /** Waits until the element shows this text. */
  async sees(selector: string, hasText: string | RegExp): Promise<void> {
    await this.page.locator(selector).filter({ hasText }).first().waitFor();
  }

  async text(): Promise<string> {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Waits until the text matches, and its results are shown. */
  async wrote(pattern: RegExp): Promise<void> {
    const matches = (source: string) => {
      const lines = [...document.querySelectorAll(".cm-line")].map((line) => line.textContent);
      return new RegExp(source).test(lines.join("\n"));
    };
    await this.page.waitForFunction(matches, pattern.source).catch(() => {});
    assert.match(await this.text(), pattern);
    await this.settled();
  }

  async append(text: string): Promise<void> {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  async press(name: string | RegExp): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).first().click();
  }

  async pick(menu: string, item: string | RegExp): Promise<void> {
    await this.page.locator(`#${menu} summary`).click();
    await this.page.locator(`#${menu}`).getByRole("button", { name: item, exact: true }).click();
  }

  /** The names in the menu of documents, the latest first. */
  async documents(): Promise<string[]> {
    await this.page.locator("#documents summary").click();
    const names = await this.page
      .locator("#documents [aria-pressed]")
      .evaluateAll((items) => items.map((item) => item.firstChild?.textContent ?? ""));
    await this.page.keyboard.press("Escape");
    return names;
  }

  async turnTo(task: string): Promise<void> {
    await this.page.locator(`#tasks button:text-is("${task}")`).click();
    await this.page.locator(`#tasks [aria-current="true"]:text-is("${task}")`).waitFor();
    await this.settled();
  }

  async enter(text: string): Promise<void> {
    await this.page.locator("#entry").fill(text);
    await this.page.keyboard.press("Enter");
  }

  async downloaded(act: () => Promise<void>): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return readFileSync(await download.path());
  }

  async drop(files: Record<string, string>): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle((named) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(named)) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await this.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  }

  async select(state: string): Promise<void> {
    const { x, y } = await this.circle(state);
    await this.page.mouse.click(x, y);
  }

  /** Gives a function that puts fingers on the screen, moves them or lifts them. */
  async fingers() {
    const screen = await this.page.context().newCDPSession(this.page);
    return (
      type: "touchStart" | "touchMove" | "touchEnd",
      ...touchPoints: { x: number; y: number }[]
    ) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  }

  /** On the screen. */
  async circle(state: string): Promise<{ x: number; y: number; radius: number }> {
    const box = await this.page
      .locator(`#surface [aria-label$="state ${state}"] .body`)
      .boundingBox();
    assert(box);
    return { x: box.x + box.width / 2, y: box.y + box.height / 2, radius: box.width / 2 };
  }

  async drag(from: { x: number; y: number }, to: { x: number; y: number }): Promise<void> {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 3 });
    await this.page.mouse.up();
  }

  async fillField(text: string): Promise<void> {
    await this.page.locator(".field input").fill(text);
    await this.page.keyboard.press("Enter");
    await this.page.locator(".field").waitFor({ state: "detached" });
  }

  async beginEdge(from: string, to: string): Promise<void> {
    const { x, y, radius } = await this.circle(from);
    await this.drag({ x, y: y + radius + 5 }, await this.circle(to));
  }

  async dragEdge(from: string, to: string, label: string): Promise<void> {
    await this.beginEdge(from, to);
    await this.fillField(label);
  }

  /** The labels of the states and edges that a run has lit. */
  lit(): Promise<(string | null)[]> {
    return this.page.locator(".lit").evaluateAll((parts) => parts.map((part) => part.ariaLabel));
  }
}
