import assert from "node:assert/strict";
import { visit } from "./visits";

visit("a DFA is drawn from nothing, fails, and is repaired", "alphabet {0, 1}\n", async (user) => {
  await user.press("Draw a DFA");
  await user.wrote(/dfa A \{\n {2}start q0/);
  await user.page.locator("#surface").dblclick({ position: { x: 560, y: 170 } });
  await user.wrote(/q1 @/);
  await user.dragEdge("q0", "q0", "0");
  await user.dragEdge("q0", "q1", "1");
  await user.dragEdge("q1", "q1", "0, 1");
  const { x, y } = await user.circle("q1");
  await user.page.mouse.dblclick(x, y);
  await user.wrote(/accept q1/);
  await user.append("assert A == /(0|1)*1/");
  await user.sees("#summary", "1 of 1 assertion failed");
  await user.press("Apply the repair");
  await user.sees("#summary", "1 assertion passed");
  assert.match(await user.text(), /q1 -> q0 : 0\n {2}q0 @ \(-?\d+, -?\d+\), q1 @/);
  assert.equal(await user.page.locator(".signs .passed").count(), 1);
});

const COMMENTED = `alphabet {a, b}
partial dfa A { # about A
  start p
  accept q
  p -> q : a # the way in
  p @ (0, 0), q @ (150, 0)
}
`;

visit("gestures keep comments, and share the text's history", COMMENTED, async (user) => {
  const q = await user.circle("q");
  await user.drag(q, { x: q.x, y: q.y + 70 });
  await user.wrote(/q @ \(150, 50\)/);
  await user.press("Rename");
  await user.fillField("the end");
  await user.page.locator(".edge text").dblclick();
  await user.page.locator(".field input").fill("z");
  await user.page.keyboard.press("Enter");
  await user.sees(".complaint", "alphabet");
  await user.fillField("a, b");
  await user.wrote(/# about A[^}]*p -> "the end" : a, b # the way in/);
  await user.append("print 1");
  await user.settled();
  const p = await user.circle("p");
  await user.page.mouse.click(p.x, p.y);
  await user.press("Delete");
  await user.sees("#checks", "has no start state");
  assert.equal(await user.page.locator("#surface .state").count(), 1);
  for (let count = 0; count < 5; count++) await user.page.keyboard.press("ControlOrMeta+z");
  assert.equal(await user.text(), COMMENTED);
  await user.press("Redo");
  await user.wrote(/q @ \(150, 50\)/);
});

visit("a machine is drawn with the keyboard alone", "moore M {}", async (user) => {
  const { keyboard } = user.page;
  const isOnSurface = () => user.page.evaluate(() => document.activeElement?.id === "surface");
  for (let count = 0; count < 30 && !(await isOnSurface()); count++) await keyboard.press("Tab");
  await keyboard.press("Alt+n");
  await user.wrote(/start q0/);
  await keyboard.press("Alt+n");
  await user.wrote(/q1 @/);
  await keyboard.press("Alt+o");
  await user.fillField("1");
  for (const key of ["Alt+s", "ArrowDown", "ArrowDown"]) await keyboard.press(key);
  await user.wrote(/start q1/);
  for (const key of ["Alt+e", "Shift+Tab", "Enter"]) await keyboard.press(key);
  await user.fillField("a");
  await user.wrote(/q1 \/ 1\n {2}q1 -> q0 : a/);
  const [, top = "", bottom = ""] =
    /q0 @ \(\d+, (\d+)\), q1 @ \(\d+, (\d+)\)/.exec(await user.text()) ?? [];
  assert.equal(Number(bottom) - Number(top), 20);
});

visit(
  "a Mealy machine is drawn by touch at 360 px, in the dark",
  "mealy M {}",
  async (user) => {
    const { page } = user;
    const tap = async (state: string) => {
      const { x, y } = await user.circle(state);
      await page.touchscreen.tap(x, y);
    };
    await page.locator("#add-state").tap();
    await user.wrote(/q0 @/);
    await page.locator("#add-state").tap();
    await user.wrote(/q1 @/);
    await tap("q0");
    await page.getByRole("button", { name: "Edge", exact: true }).tap();
    await tap("q1");
    await user.fillField("a / 0; b / 1");
    await user.wrote(/q0 -> q1 : a \/ 0\n {2}q0 -> q1 : b \/ 1/);

    const before = await user.text();
    const { x, y } = await user.circle("q1");
    const touch = await user.fingers();
    await touch("touchStart", { x, y });
    await touch("touchMove", { x, y: y - 56 });
    await touch("touchEnd");
    await user.wrote(new RegExp(`q1 @ \\(\\d+, ${Number(/(\d+)\)\n}/.exec(before)?.[1]) - 40}\\)`));

    const look = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      red: Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)),
    }));
    assert(look.width <= 360 && look.red < 64, JSON.stringify(look));
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true, colorScheme: "dark" },
);

const GUESSING = `nfa N { start p; accept r; p -> p : a, b; p -> q : a; q -> r : eps }
mealy M { start s; s -> s : a / 1; s -> s : b / 0 }
assert N == /(a|b)*b/`;

visit("a word and a witness are stepped through", GUESSING, async (user) => {
  await user.page.locator("#word").fill("ba");
  await user.sees("#story", "in p");
  await user.press("Step");
  await user.press("Step");
  await user.sees("#story", "in p, q, r: accepted");
  assert.equal((await user.lit()).length, 6);
  await user.press("Back");
  assert.deepEqual(await user.lit(), ["start state p", "edge from p to p on a, b"]);
  await user.page.locator("#subject").selectOption({ label: "M" });
  await user.sees("#story", "wrote 0");
  await user.press('▶ Play "b"');
  await user.sees("#story", "in p: rejected");
});
