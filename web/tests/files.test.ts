import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fa, PAGE } from "./browser";
import { visit } from "./visits";

const PLACED = `alphabet {a}

partial dfa A {
  start p
  accept q
  p -> q : a
  p @ (70, 90), q @ (250, 160)
}
`;

visit("downloads are what the command writes, with the positions", PLACED, async (user) => {
  const download = (extension: string) =>
    user.downloaded(() => user.pick("download", new RegExp(`\\(\\.${extension}\\)`)));
  assert.equal(String(await download("fa")), PLACED);
  for (const format of ["jff", "tex", "svg"]) {
    assert.equal(
      String(await download(format)),
      fa({ "A.fa": PLACED }, "convert", "A.fa", "--to", format),
    );
  }
  assert.match(String(await download("svg")), /cx="250" cy="160"/);
  assert.equal(fa({ "A.jff": await download("jff") }, "convert", "A.jff", "--to", "fa"), PLACED);
  assert.equal((await download("png")).toString("latin1", 1, 4), "PNG");
  await user.append('save A to "a.dot"');
  assert.match(String(await user.downloaded(() => user.press("Download a.dot"))), /digraph/);
});

visit("dropped files become blocks, or are loaded, or get a diagnostic", "", async (user) => {
  await user.drop({ "mine.jff": fa({ "A.fa": PLACED }, "convert", "A.fa", "--to", "jff") });
  await user.wrote(/dfa mine \{[^}]*p @ \(70, 90\)/);
  await user.drop({ "list.txt": "a\naa\n" });
  await user.wrote(/load\("list.txt"\)/);
  await user.append("assert mine < list");
  await user.sees("#summary", "1 assertion passed");
  const before = await user.text();
  await user.drop({ "<b>.jff": "<structure><type>" });
  await user.sees("dialog", "<b>.jff could not be read");
  await user.press("Close");
  await user.reload();
  assert.equal(await user.text(), before);
  await user.sees("#summary", "1 assertion passed");
  await user.drop({ "main.fa": 'import "lib.fa"\r\nprint size(L)', "lib.fa": "let L = /a|b|c/" });
  await user.press("Replace it");
  await user.sees("#outcomes .output", "3");
});

visit(
  "a link asks before it replaces work, and carries any script",
  "print 1 # é+%",
  async (user) => {
    const { page } = user;
    await user.press("Share");
    const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
    await user.press("Close");
    await page.goto(`${PAGE}#src=print%207%20%%202+1`);
    await user.press("Keep my work");
    await page.waitForURL(PAGE);
    await user.reload();
    assert.equal(await user.text(), "print 1 # é+%");
    await page.goto(`${PAGE}#src=print%207%20%%202+1`);
    await user.press("Replace it");
    await user.sees("#outcomes .output", "2");
    await page.goto(link);
    const saved = await user.downloaded(() => user.press("Download it, then replace it"));
    assert.equal(String(saved), "print 7 % 2+1");
    await user.wrote(/^print 1 # é\+%$/);
    const otherTab = await page.context().newPage();
    await otherTab.goto(`${PAGE}#src=print%202`);
    await otherTab.getByRole("button", { name: "Keep my work" }).click();
    await otherTab.getByText("print 1 # é+%").first().waitFor();
    await otherTab.close();
    await page.goto(link.slice(0, -4));
    await user.sees("#notice", "damaged");
  },
);

const KEY = readFileSync("../examples/assignment/key.fa", "utf8");

visit("a sheet gives the grader's feedback, and a file that it accepts", KEY, async (user) => {
  const { keyboard } = user.page;
  await user.sees("#task", "even number of 1s");
  assert.doesNotMatch(await user.page.locator("body").innerText(), /count_mod/);
  await user.press("Add state");
  await user.wrote(/q0 @/);
  await user.press("Accept");
  await user.wrote(/accept q0/);
  await user.dragEdge("q0", "q0", "0, 1");
  await user.sees("#feedback", /Not right yet.*"1"/);
  const feedback = await user.page.locator("#feedback .note").first().innerText();
  await user.press(/^Contains010/);
  const right = 'alphabet {0, 1}\nlet A = minimize(contains("010"))';
  await user.drop({ "mine.jff": fa({ "A.fa": right }, "convert", "A.fa", "--to", "jff") });
  await user.sees("#total", "10 of 25");
  await user.press(/^NoDoubleOne/);
  await user.append("");
  await keyboard.press("Shift+ArrowUp");
  await keyboard.insertText("let NoDoubleOne = /(0+10)*(1+ε)/");
  await user.sees("#feedback", "Correct");
  await user.reload();
  await user.sees("#feedback", "Correct");
  const answers = await user.downloaded(() => user.press("Download answers"));
  const graded = fa({ "key.fa": KEY, "ada.fa": answers }, "grade", "key.fa", "ada.fa", "--json");
  const [student] = JSON.parse(graded).students;
  await user.sees("#total", `${student.score} of 25 points`);
  assert(student.problems[0].feedback.replaceAll("`", "").includes(feedback));
  await user.press("Leave");
  await user.wrote(/dfa NoDoubleOne/);
});
