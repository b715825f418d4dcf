import assert from "node:assert/strict";
import { PAGE, type User } from "./browser";
import { visit } from "./visits";

const KEY = "alphabet {a}\nproblem P { answer 2 }\nproblem Q { answer 3 }\n";
const answer = (user: User) => user.page.locator("#answer input");

/** Like a tab that the browser has frozen, it hears of nothing that other tabs do. */
async function deafen(user: User): Promise<void> {
  await user.page.addInitScript(() => {
    for (const type of ["storage", "visibilitychange"]) {
      addEventListener(type, (event) => event.stopImmediatePropagation(), true);
    }
  });
  await user.reload();
}

visit("a link, an example and a new script replace nothing", "print 1 # é+%", async (user) => {
  const { page } = user;
  await user.press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await user.press("Close");
  await user.append("\nprint 2");
  await user.pick("documents", "Rename…");
  await page.keyboard.type("<b>Homework\n");
  await page.goto(`${PAGE}#src=%23%20Sums%0Aprint%207%20%%202+1`);
  await user.sees("#outcomes .output", "2");
  await page.waitForURL(PAGE);
  await user.reload();
  await user.wrote(/^# Sums\nprint 7 % 2\+1$/);
  await page.goto(link);
  await user.wrote(/^print 1 # é\+%$/);
  await user.pick("examples", "A Mealy machine");
  await user.wrote(/mealy/);
  await user.pick("new", "Empty script");
  await user.wrote(/^$/);
  const others = ["A Mealy machine", "From a link", "Sums", "<b>Homework"];
  assert.deepEqual(await user.documents(), ["Untitled", ...others]);
  await user.pick("documents", "Delete…");
  await user.press("Delete it");
  await user.wrote(/mealy/);
  assert.deepEqual(await user.documents(), others);
  await user.pick("documents", "<b>Homework");
  await user.wrote(/é\+%\nprint 2$/);
  await page.goto(link.slice(0, -4));
  await user.sees("#notice", "damaged");
});

visit("two tabs on one script follow each other", "print 1", async (user) => {
  const other = await user.inAnotherTab();
  await other.append("\nprint 2");
  await user.wrote(/print 2/);
  await user.append("\nprint 3");
  await other.wrote(/^print 1\nprint 2\nprint 3$/);
  await other.pick("new", "Empty script");
  await other.wrote(/^$/);
  await user.reload();
  await user.wrote(/^print 1\nprint 2\nprint 3$/);
});

visit("a stale tab keeps its work beside the other's", "print 1", async (stale) => {
  await deafen(stale);
  const other = await stale.inAnotherTab();
  await other.append("\nprint 2");
  await stale.page.waitForFunction(() => Object.values(localStorage).join().includes("print 2"));
  await stale.append("\nprint 3");
  await stale.sees("#notice", "kept as From a link 2");
  for (const user of [stale, other]) await user.reload();
  assert.equal(await stale.text(), "print 1\nprint 3");
  assert.equal(await other.text(), "print 1\nprint 2");
});

visit("two tabs on one sheet keep both answers", KEY, async (user) => {
  const other = await user.inAnotherTab();
  await other.turnTo("Q");
  await answer(other).fill("3");
  await user.sees("#total", "1 of 2");
  await answer(user).fill("2");
  await other.sees("#total", "2 of 2");
  await other.reload();
  await other.sees("#total", "2 of 2");
  await other.wrote(/let Q = 3/);
});

visit("what an earlier page kept opens whole, once", undefined, async (user) => {
  const sheet = { key: KEY, answers: [["Q", "let Q = 3 # mine\n"]], task: 1, isOpen: true };
  const script = 'print size(load("list.txt")) # kept';
  const kept = {
    local: JSON.stringify({ script, sheet }),
    session: JSON.stringify({ script: "print 8 # of this tab", sheet }),
    files: JSON.stringify([["list.txt", Buffer.from("a\nb\nab\n").toString("base64url")]]),
  };
  await user.page.evaluate(({ local, session, files }) => {
    localStorage.clear();
    sessionStorage.clear();
    localStorage.setItem("finita.work", local);
    localStorage.setItem("finita.files", files);
    sessionStorage.setItem("finita.work", session);
  }, kept);
  await user.reload();
  await user.wrote(/let Q = 3 # mine/);
  await user.sees("#total", "1 of 2");
  await user.pick("documents", "My script 2");
  await user.wrote(/of this tab/);
  await user.pick("documents", "My script");
  await user.sees("#outcomes .output", "3");
  await user.append(" and changed");
  await user.reload();
  assert.equal(await user.text(), `${script} and changed`);
  assert.deepEqual((await user.documents()).sort(), ["My script", "My script 2", "My sheet"]);
  assert.equal(await user.page.evaluate(() => localStorage.getItem("finita.work")), kept.local);
});

visit("damaged or full storage costs nothing that is open", "print 1", async (user) => {
  await user.page.evaluate(() => {
    localStorage.setItem("finita.work", '{"script":"print 9","sheet":{"key":"","answers":7}}');
    localStorage.setItem("finita.document.x", '{"id":"x","name":3}');
  });
  await user.reload();
  await user.wrote(/^print 9$/);
  await user.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await user.append("\nprint 2");
  await user.sees("#notice", "not keeping your work");
  await user.pick("documents", "From a link");
  await user.wrote(/^print 1$/);
  await user.pick("documents", "My script");
  await user.wrote(/^print 9\nprint 2$/);
});
