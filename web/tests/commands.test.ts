// What needs no script language.

import assert from "node:assert/strict";
import { visit } from "./visits";

const NFA = `nfa N {
  start q0
  accept q2
  q0 -> q0 : a, b
  q0 -> q1 : a
  q1 -> q2 : eps
}
`;

visit("Convert adds copies that can be edited and compared", NFA, async (user) => {
  const convert = async (item: string, written: RegExp) => {
    await user.page.locator("#subject").selectOption({ label: "N" });
    await user.settled();
    await user.pick("convert", item);
    await user.wrote(written);
  };
  await convert("Without ε edges", /remove_epsilon\(N\), written out\nnfa N_no_eps \{/);
  await convert("To a regex", /let N_regex = \/.+\//);
  await convert("To a grammar", /grammar N_grammar \{/);
  await convert("To the minimal one", /dfa N_min \{/);
  await user.pick("compare", "With N_regex");
  await user.wrote(/assert N_min == N_regex/);
  await user.sees("#summary", "1 assertion passed");
  await user.select("0");
  await user.press("Accept");
  await user.sees("#summary", "1 of 1 assertion failed");
});

visit("Convert shows its steps, and Compare takes a regex", NFA, async (user) => {
  await user.pick("convert", "Show the steps too");
  await user.press("To a DFA");
  await user.wrote(/explain determinize\(N\)\ndfa N_dfa \{/);
  await user.sees("#outcomes table", "{q0,q1,q2}");
  await user.pick("compare", "With a regex…");
  await user.page.keyboard.type("(a|b*a\n");
  await user.sees("dialog .complaint", /./);
  await user.page.locator("dialog input").fill("(a|b)*b");
  await user.press("OK");
  await user.wrote(/assert N_dfa == \/\(a\|b\)\*b\//);
  await user.sees("#outcomes .failure", '"a"');
});

visit("test words are lines of the script, judged as you draw", NFA, async (user) => {
  await user.press("Tests");
  await user.page.keyboard.type("ba, ab, ε\n");
  await user.wrote(/\}\nprint "ba" in N\nprint "ab" in N\nprint "" in N\n/);
  const verdicts = () => user.page.locator("#test-rows .verdict").allTextContents();
  assert.deepEqual(await verdicts(), ["accepted", "rejected", "rejected"]);
  await user.page.getByLabel("What should become of ab").selectOption("accept");
  await user.wrote(/assert "ab" in N/);
  await user.sees("#test-rows .failure", "rejected ✗");
  await user.dragEdge("q2", "q2", "b");
  await user.sees("#test-rows .passed", "accepted ✓");
  await user.press("Remove ba");
  await user.wrote(/\}\nassert "ab" in N\nprint "" in N\n/);
});

visit(
  "the drawing alone fills a projector",
  NFA,
  async (user) => {
    await user.press("Present");
    await user.page.waitForFunction(() => {
      const drawn = document.querySelector("#surface > g")?.getBoundingClientRect();
      return drawn && (drawn.width > 0.85 * innerWidth || drawn.height > 0.65 * innerHeight);
    });
    assert(!(await user.page.locator("#editor").isVisible()));
    await user.page.locator("#word").fill("a");
    await user.press("Step");
    await user.sees("#story", "accepted");
    await user.page.locator("#surface").focus();
    await user.page.keyboard.press("Escape");
    await user.page.locator("#editor").waitFor();
  },
  { viewport: { width: 1920, height: 1080 } },
);

const LONG = "an_even_number_of_zeros";
const NAMES = `nfa N { start q0; accept ${LONG}; states q0, q_1, seen01, ${LONG} }`;

visit("names get subscripts, and a long one fits a small state", NAMES, async (user) => {
  assert.deepEqual(await user.page.locator("#surface .subscript").allTextContents(), ["1", "0"]);
  const [short, long] = [await user.circle("q0"), await user.circle(LONG)];
  const name = await user.page.locator(`[aria-label$="${LONG}"] > g`).boundingBox();
  assert(long.radius < 2 * short.radius, `${long.radius} against ${short.radius}`);
  assert(name && Math.max(name.width, name.height) < 2 * long.radius);
});
