import assert from "node:assert/strict";
import { visit } from "./visits";

visit("the first screen works, and so does each example", undefined, async (user) => {
  await user.sees("#summary", "2 assertions passed");
  assert.equal(await user.page.locator("#surface .state").count(), 3);
  await user.sees(".token-keyword", "dfa");
  await user.page.locator("#examples summary").click();
  const titles = await user.page.locator("#examples button").allTextContents();
  await user.page.keyboard.press("Escape");
  for (const title of titles.slice(1).filter((title) => !title.includes("sheet"))) {
    const before = await user.text();
    await user.pick("examples", title);
    await user.sees("#document-name", title);
    await user.settled();
    assert.notEqual(await user.text(), before);
    await user.sees("#summary", title.includes("mistake") ? "failed" : "passed");
  }
});

visit(
  "typing gives completion, diagnostics, fixes and hover",
  "# 😀\nlet Mine = /ab*/\n",
  async (user) => {
    await user.append("print ");
    await user.page.keyboard.type("shorte");
    await user.sees(".cm-tooltip-autocomplete", "shortest(L)");
    await user.page.locator(".cm-tooltip-autocomplete li").click();
    await user.page.keyboard.type("(Mien)");
    await user.sees(".cm-lintRange-error", /^Mien$/);
    await user.press("Apply the fix");
    await user.sees("#outcomes .output", '"a"');
    await user.page.locator(".token-name").first().hover();
    await user.sees(".tip.hover", /Mine: a regex.*alphabet \{a, b\}.*"abb"/);
    await user.append("\nexplain determinize(Mine)");
    await user.sees("#outcomes table", "∅");
    await user.sees("#outcomes figure svg", "∅");
  },
);

visit("the prompt knows the script and its own entries", "let A = /(a|b)*/", async (user) => {
  await user.enter("dfa B {");
  await user.page.waitForFunction(() => document.querySelector("textarea")?.value === "dfa B {\n");
  await user.page.keyboard.type("start p; accept p; p -> p : a }\n");
  await user.enter("count(A - B, 4)");
  await user.sees("#log .output", "15");
  await user.enter("A == B");
  await user.sees("#log", "proper superset");
  await user.enter(":list");
  await user.sees("#log", "B: a DFA");
});

const COSTLY = "assert /a/ == /a/\nprint count(/(a|b)*a(a|b){14}/, 30000) > 0";

visit("costly work stops at a limit, and Stop ends a longer run", COSTLY, async (user) => {
  await user.sees("#summary", "1 statement unfinished");
  await user.press("Run for longer");
  await user.press("Stop");
  await user.sees("#checks", "Stopped.");
  await user.enter("1 + 2");
  await user.sees("#log .output", "3");
});

const MARKUP = "<img src=x onerror=alert(1)></script>";
const HOSTILE = `nfa A { start "${MARKUP}"; accept q; "${MARKUP}" -> q : '<b>' }
print A
explain determinize(A)
assert empty(A), "${MARKUP}"`;

visit("a script's text stays text", HOSTILE, async (user) => {
  for (const place of ["#surface", "#outcomes table", "#outcomes figure", "#outcomes h3"]) {
    await user.sees(place, "<img");
  }
  await user.press(/Play \[/);
  await user.sees("#story", "accepted");
  assert.equal(
    await user.page.locator("main img:not(.cm-widgetBuffer), main b, main script").count(),
    0,
  );
});

visit("the page outlives deep nesting and broken characters", "", async (user) => {
  await user.append(`print ${"~(".repeat(900)}/a/${")".repeat(900)}`);
  await user.sees("#results-body", /1 word|nests too deeply/);
  await user.page.keyboard.press("ControlOrMeta+a");
  await user.page.evaluate(() => document.execCommand("insertText", false, "print \ud800"));
  await user.sees("#summary", "1 error");
  await user.page.keyboard.press("ControlOrMeta+a");
  await user.page.keyboard.insertText("assert 1 < 2");
  await user.sees("#summary", "1 assertion passed");
});

const PROOF = `let L = { a^n b^n : n >= 0 }
pumping P { word a^p b^p; pump 2 }
assert "aabb" in L and proves(P, L)`;

visit("set-builders and proofs are coloured and run", PROOF, async (user) => {
  await user.sees("#summary", "1 assertion passed");
  await user.sees(".token-regex", "a^n b^n");
  await user.sees(".token-keyword", "pumping");
  await user.sees("#placeholder", "No picture");
});
