// The main path in Firefox. Playwright drives only its own build of it, so this takes Puppeteer.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import puppeteer, { type Page } from "puppeteer-core";
import { PAGE, PATIENCE_MS } from "./browser";

class FirefoxUser {
  constructor(private readonly page: Page) {}

  /** Waits until the element's text matches, and the page is at rest. */
  async sees(selector: string, pattern: RegExp): Promise<void> {
    const matches = (selector: string, source: string) =>
      document.body.ariaBusy === "false" &&
      new RegExp(source).test(document.querySelector(selector)?.textContent ?? "");
    await this.page.waitForFunction(matches, {}, selector, pattern.source).catch(() => {});
    assert.match(await this.page.$eval(selector, (found) => found.textContent ?? ""), pattern);
  }

  async press(...names: string[]): Promise<void> {
    for (const name of names) {
      await this.page.locator(`::-p-xpath((//button | //summary)[.="${name}"])`).click();
    }
  }

  centre(state: string): Promise<[x: number, y: number, radius: number]> {
    return this.page.$eval(`#surface [aria-label$="state ${state}"] .body`, (circle) => {
      const { x, y, width } = circle.getBoundingClientRect();
      return [x + width / 2, y + width / 2, width / 2] as [number, number, number];
    });
  }

  async dragEdge(from: string, to: string, label: string): Promise<void> {
    const { mouse, keyboard } = this.page;
    const [[x, y, radius], [endX, endY]] = [await this.centre(from), await this.centre(to)];
    await mouse.move(x, y + radius + 5);
    await mouse.down();
    await mouse.move(endX, endY, { steps: 3 });
    await mouse.up();
    await this.page.waitForSelector(".field input");
    await keyboard.type(`${label}\n`);
    await this.page.waitForSelector(".field", { hidden: true });
  }
}

test("in Firefox, an NFA is drawn, tested, converted and kept, and a sheet is answered", async (t) => {
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  if (!existsSync(executablePath) && !process.env.CI) return t.skip("Firefox is not installed");
  const defaultViewport = { width: 1280, height: 800 };
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport,
    timeout: PATIENCE_MS,
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.setDefaultTimeout(PATIENCE_MS);
  const user = new FirefoxUser(page);
  await page.goto(PAGE);
  await user.sees("#summary", /2 assertions passed/);

  await user.press("New", "Empty script", "Draw an NFA");
  await user.sees("#editor", /start q0/);
  await user.press("Add state", "Accept");
  await user.sees("#editor", /accept q1/);
  await user.dragEdge("q0", "q0", "a, b");
  await user.dragEdge("q0", "q1", "a");
  await user.press("Tests");
  await page.keyboard.type("ba, ab\n");
  await user.sees("#test-rows", /baaccepted.*abrejected/);
  await user.press("Convert", "To a DFA");
  await user.sees("#editor", /dfa A_dfa/);
  await user.press("Compare", "With A");
  await user.sees("#summary", /1 assertion passed/);

  await page.evaluate(() => {
    location.hash = "#src=problem P { answer 1 < 2 }";
  });
  await page.locator('#answer [value="true"]').click();
  await user.sees("#feedback", /Correct/);
  await page.reload();
  await user.sees("#feedback", /Correct/);
  await user.press("From a link", "Untitled");
  await user.sees("#editor", /print "ab" in A.*assert A_dfa == A/);
  assert.deepEqual(faults, []);
});
