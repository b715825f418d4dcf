// How soon the page is ready, and how soon a key shows its results: `npm run bench`.

import { launch, User } from "./browser";

const LOADS = 7;
const KEYS = 40;

/** Five DFAs of six states, each with its assertions, and a picture for each. */
function hundredLines(): string {
  const lines = ["alphabet {0, 1}"];
  for (let remainder = 0; remainder < 5; remainder++) {
    const name = `Mod${remainder}`;
    lines.push(`dfa ${name} {`, "  start r0", `  accept r${remainder}`);
    for (let edge = 0; edge < 12; edge++)
      lines.push(`  r${edge >> 1} -> r${edge % 6} : ${edge & 1}`);
    lines.push("}", `assert ${name} == {w : value(w) % 6 == ${remainder}}`);
    lines.push(`assert ${name} <= /(0|1)*${remainder & 1}|ε/`, `print minimize(${name})`, "");
  }
  return lines.slice(0, -1).join("\n");
}

function report(what: string, times: number[], goal: number): void {
  times.sort((a, b) => a - b);
  const [median, worst] = [times[times.length >> 1], times.at(-1)].map((ms) => ms?.toFixed(0));
  console.log(
    `${what}: median ${median} ms, worst ${worst} ms of ${times.length} (goal ${goal} ms)`,
  );
}

/** From the key going down until the frame with its results has been painted. */
async function timeKey(user: User, key: string): Promise<number> {
  const timing = await user.page.evaluateHandle(() => ({
    done: new Promise<number>((resolve) => {
      let start = 0;
      addEventListener(
        "keydown",
        (event) => {
          start = event.timeStamp;
        },
        { once: true, capture: true },
      );
      const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(document.querySelector("#outcomes") as Node, { childList: true });
    }),
  }));
  await user.page.keyboard.press(key);
  return timing.evaluate(({ done }) => done);
}

const browser = await launch();
const loads: number[] = [];
for (let count = 0; count < LOADS; count++) {
  const user = await User.arrive(browser);
  loads.push(
    await user.page.evaluate(
      () => performance.getEntriesByName("ready")[0]?.startTime ?? Number.NaN,
    ),
  );
  await user.leave();
}
report("ready, with the first verdicts and picture", loads, 1000);

// Each key sends an edge elsewhere, so the picture is laid out again and every other key fails an
// assertion, with a search for its repair.
const script = hundredLines();
const user = await User.arrive(browser, script);
await user.page.locator(".cm-line", { hasText: "r1 -> r2" }).first().click();
for (const key of ["End", ...Array(4).fill("ArrowLeft")]) await user.page.keyboard.press(key);
const keys: number[] = [];
for (let count = 0; count < KEYS; count++) {
  const isRight = count % 2 === 1;
  await user.page.keyboard.press("Shift+ArrowLeft");
  await user.settled();
  keys.push(await timeKey(user, isRight ? "2" : "4"));
  await user.sees("#summary", isRight ? "10 assertions passed" : "failed");
}
report(`a key in a script of ${script.split("\n").length} lines`, keys, 100);
await user.leave();
await browser.close();
