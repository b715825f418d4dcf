// What someone who knows JFLAP does without thinking.

import assert from "node:assert/strict";
import { visit } from "./visits";

const twoStates = (kind: string, lines = "") =>
  `${kind} A {\n  states p, q\n  start p\n${lines}  p @ (0, 0), q @ (200, 0)\n}\n`;

visit("dragging adds to an edge, and editing replaces it", twoStates("nfa"), async (user) => {
  await user.dragEdge("p", "q", "a");
  await user.dragEdge("p", "q", "b");
  await user.wrote(/p -> q : a, b\n/);
  await user.dragEdge("p", "q", "");
  await user.sees("#surface .edge", "a,b,ε");
  await user.page.locator(".edge text").dblclick();
  await user.fillField("c");
  await user.wrote(/start p\n {2}p -> q : c\n {2}p @/);
  await user.press("Delete");
  await user.wrote(/start p\n {2}p @/);
});

visit("a state that is dropped on another gets an edge", twoStates("dfa"), async (user) => {
  await user.drag(await user.circle("p"), await user.circle("q"));
  await user.page.keyboard.press("Enter");
  await user.sees(".field .complaint", "only an NFA");
  await user.fillField("a");
  await user.wrote(/p -> q : a\n {2}p @ \(0, 0\), q @ \(200, 0\)/);
});

visit(
  "a new symbol may join the alphabet",
  `alphabet {0, 1}\n${twoStates("dfa")}`,
  async (user) => {
    await user.beginEdge("p", "q");
    await user.page.keyboard.type("a\n");
    await user.press(/^Add a to the alphabet/);
    await user.wrote(/^alphabet \{0, 1, a\}[^}]*p -> q : a/);
    await user.press("Undo");
    await user.wrote(/^alphabet \{0, 1\}\n[^>]*$/);
  },
);

visit(
  "a new automaton has no error, no alphabet and advice on drawing",
  undefined,
  async (user) => {
    await user.pick("new", "Empty script");
    await user.wrote(/^$/);
    for (const kind of ["a Moore machine", "a Mealy machine", "an NFA", "a DFA"]) {
      await user.pick("new", `Add ${kind}`);
      await user.wrote(new RegExp(`${kind.split(" ")[1]?.toLowerCase()} \\w \\{[^}]*\\}\\n$`));
      assert.equal(await user.page.locator("#checks .error").count(), 0);
    }
    await user.dragEdge("q0", "q0", "a, b");
    await user.wrote(/q0 -> q0 : a, b/);
    await user.sees("#checks", "double-click a state to make it accept");
    await user.append("# typed");
    await user.settled();
    assert.doesNotMatch(await user.page.locator("#checks").innerText(), /double-click/);
  },
);

visit("typing on a selected state names it", twoStates("dfa"), async (user) => {
  await user.select("q");
  await user.page.keyboard.type("seenA\n");
  await user.wrote(/seenA @/);
  assert.equal(await user.text(), twoStates("dfa").replaceAll("q", "seenA"));
});

visit("commas part Mealy labels, and words to run", twoStates("mealy"), async (user) => {
  await user.dragEdge("p", "p", "0/1, 1/0");
  await user.wrote(/p -> p : 0 \/ 1\n {2}p -> p : 1 \/ 0/);
  await user.page.locator("#word").fill("01, 110");
  await user.sees("#story", /01: 10.*110: 001/);
  await user.press("Keep as tests");
  await user.wrote(/print run\(A, "01"\)\nprint run\(A, "110"\)/);
  await user.sees("#test-rows", /110\s*001/);
});

visit("each of several words gets its verdict", "let A = /01|10/", async (user) => {
  await user.page.locator("#word").fill("01, 10, 0110");
  await user.sees("#story", /^01: accepted10: accepted0110: rejected/);
  await user.press("10: accepted");
  assert.equal(await user.page.locator("#word").inputValue(), "10");
});

const ONE_LINE = "nfa A { start p; p -> q : a; accept q; q -> q : b; p -> p : b }";

visit("deleting a state leaves no stray semicolon", ONE_LINE, async (user) => {
  await user.select("q");
  await user.page.keyboard.press("Delete");
  await user.wrote(/^nfa A \{ start p; p -> p : b; p @ \([-\d, ]+\) \}$/);
});

visit(
  "on a phone the drawing stays in view, and pinches",
  "print 1\n".repeat(60),
  async (user) => {
    const { page } = user;
    const isInView = () =>
      page.locator("#stage").evaluate((stage) => {
        const { top, bottom } = stage.getBoundingClientRect();
        return top >= 0 && bottom <= innerHeight;
      });
    await user.pick("new", "Add a DFA");
    await user.sees("#surface .state", "q0");
    assert(await isInView());
    await page.evaluate(() => scrollTo(0, 700));
    assert(await isInView());

    const text = await user.text();
    const { x, y, radius } = await user.circle("q0");
    const touch = await user.fingers();
    await touch("touchStart", { x, y });
    await touch("touchStart", { x, y }, { x: x + 50, y });
    await touch("touchMove", { x: x - 25, y }, { x: x + 75, y });
    await touch("touchEnd");
    await page.waitForFunction((wanted) => {
      const { width = 0 } = document.querySelector("#surface .body")?.getBoundingClientRect() ?? {};
      return Math.abs(width / wanted - 1) < 0.1;
    }, 4 * radius);
    assert.equal(await user.text(), text);
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
);
