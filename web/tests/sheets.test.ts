import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fa, type User } from "./browser";
import { visit } from "./visits";

const ASSIGNMENT = readFileSync("../examples/assignment/key.fa", "utf8");

const field = (user: User) => user.page.locator("#answer input");
const handIn = (user: User) => user.downloaded(() => user.press("Download answers"));

function graded(key: string, answers: Buffer) {
  const report = fa({ "key.fa": key, "ada.fa": answers }, "grade", "key.fa", "ada.fa", "--json");
  const student: { score: number; problems: { status: string; feedback: string }[] } =
    JSON.parse(report).students[0];
  return student;
}

visit(
  "a sheet gives the grader's feedback, and a file that it accepts",
  ASSIGNMENT,
  async (user) => {
    await user.sees("#task", "even number of 1s");
    assert.doesNotMatch(await user.page.locator("body").innerText(), /#1\(w\) is even/);
    assert.equal(await user.page.locator(".error").count(), 0);
    await user.press("Add state");
    await user.wrote(/q0 @/);
    await user.press("Accept");
    await user.wrote(/accept q0/);
    await user.dragEdge("q0", "q0", "0, 1");
    await user.sees("#feedback", /Not right yet.*"1"/);
    const feedback = await user.page.locator("#feedback .note").first().innerText();
    await user.turnTo("Contains010");
    const right = 'alphabet {0, 1}\nlet A = minimize(contains("010"))';
    await user.drop({ "mine.jff": fa({ "A.fa": right }, "convert", "A.fa", "--to", "jff") });
    await user.sees("#total", "10 of 25");
    await user.turnTo("NoDoubleOne");
    await field(user).pressSequentially("(0+10)*(1+ε)");
    await user.sees("#feedback", "Correct");
    await user.reload();
    await user.sees("#feedback", "Correct");
    assert.equal(await field(user).inputValue(), "(0+10)*(1+ε)");
    const student = graded(ASSIGNMENT, await handIn(user));
    await user.sees("#total", `${student.score} of 25 points`);
    assert(student.problems[0]?.feedback.replaceAll("`", "").includes(feedback));

    await user.press("Show the key");
    await user.press("Not yet");
    assert.doesNotMatch(await user.text(), /#1\(w\) is even/);
    await user.press("Show the key");
    await user.press("Show it");
    await user.wrote(/#1\(w\) is even/);
    await user.press("Open as a sheet");
    await user.sees("#total", `${student.score} of 25 points`);
  },
);

const GIVEN = `alphabet {a, b}
nfa Shown { start p; accept q; p -> p : a, b; p -> q : a }
let Pattern = /(ab)*/
`;
const TASKS: [head: string, answer: string][] = [
  ['Ticks { given Shown; given Pattern; submit words; among {eps, "a", "ab", "ba"}', "Shown"],
  ["Truth {", "Shown == Pattern"],
  ["Number {", "count(Shown, 0)"],
  ["Words { submit words; count 2", "Pattern"],
  ["Small { submit dfa; max_states 1", "/a*/"],
  ["Proof { submit pumping", "{ a^n b^n : n >= 0 }"],
];
const KEY =
  GIVEN + TASKS.map(([head, answer]) => `problem ${head}\n  answer ${answer}\n}\n`).join("");
const HANDOUT = GIVEN + TASKS.map(([head]) => `problem ${head} }\n`).join("");

async function rewrite(user: User, task: string, text: string): Promise<void> {
  await user.turnTo(task);
  await user.page.locator(".cm-content").focus();
  await user.page.keyboard.press("ControlOrMeta+a");
  await user.page.keyboard.insertText(text);
}

visit("what is given is shown, and plain answers get plain controls", KEY, async (user) => {
  const tick = (name: string) => user.page.locator("#answer").getByLabel(name, { exact: true });
  assert.equal(await user.page.locator("#given .state").count(), 2);
  await user.sees("#given pre", "/(ab)*/");
  await tick("a").check();
  await tick("ba").check();
  await user.sees("#feedback", "Correct");
  await user.wrote(/let Ticks = \{"a", "ba"\}/);
  await user.turnTo("Truth");
  await user.sees("#feedback", "No answer yet");
  await tick("false").check();
  await user.sees("#feedback", "Correct");
  await user.turnTo("Number");
  await user.append(" ");
  await user.sees("#feedback", "No answer yet");
  await field(user).fill("none");
  await user.sees("#answer .complaint", "whole number");
  await field(user).fill("0");
  await user.turnTo("Words");
  await field(user).fill("ε, abab");
  await user.sees("#feedback", "Correct");
  await rewrite(user, "Proof", "pumping Proof { word a^p b^p; pump 2 }");
  await user.sees("#total", "5 of 6");
  await user.turnTo("Ticks");
  await user.press("Undo");
  await user.page.waitForFunction(() => document.querySelectorAll("#answer :checked").length === 1);
  await user.press("Redo");
  await user.sees("#total", "5 of 6");
  const statuses = graded(KEY, await handIn(user)).problems.map(({ status }) => status);
  assert.equal(statuses.join(" "), "correct correct correct correct missing correct");
});

const OPEN_ENDED = "problem P { answer /a/ }\nproblem Q { answer /b/ }\n";

visit("names are local to a task, and downloaded answers come back", OPEN_ENDED, async (user) => {
  await rewrite(user, "P", "let A = /a/\nlet P = A # first");
  await rewrite(user, "Q", "let A = /b/\nlet Q = A");
  await user.sees("#total", "2 of 2");
  const answers = await handIn(user);
  assert.equal(graded(OPEN_ENDED, answers).score, 2);
  await rewrite(user, "P", " ");
  await rewrite(user, "Q", "let Q = /bb/");
  await user.sees("#feedback", "Not right yet");
  await user.drop({ "answers.fa": String(answers) });
  await user.press("Keep mine");
  await user.sees("#tasks", "P1/1");
  assert.equal(await user.text(), "let Q = /bb/");
  await user.drop({ "answers.fa": String(answers) });
  await user.press("Replace mine");
  await user.sees("#total", "2 of 2");
  await user.turnTo("P");
  await user.wrote(/let P = A # first/);
});

visit("a sheet without its key checks only the form", HANDOUT, async (user) => {
  assert(!(await user.page.locator("#show-key").isVisible()));
  assert.equal(await user.page.locator("#given .state").count(), 2);
  await user.turnTo("Truth");
  await field(user).fill("True");
  await user.sees("#feedback", "In the form that is asked for");
  await rewrite(user, "Small", "dfa Small { start p; accept p; p -> p : a; p -> q : b }");
  await user.sees("#feedback", "allows 1 state");
  await user.select("q");
  await user.press("Delete");
  await user.sees("#total", "2 of 6 answered");
  const statuses = graded(KEY, await handIn(user)).problems.map(({ status }) => status);
  assert.equal(statuses.join(" "), "missing wrong missing missing correct missing");
});

visit(
  "a sheet that was filled in by hand opens with its answers",
  `${HANDOUT}let Number = 7`,
  async (user) => {
    await user.sees("#total", "1 of 6 answered");
    await user.turnTo("Number");
    await user.wrote(/let Number = 7/);
  },
);

visit("the example's subset construction is drawn from what is given", undefined, async (user) => {
  await user.pick("examples", "A sheet with every kind of task");
  await user.turnTo("Q5");
  await user.sees("#given", "SecondLast");
  const [p, pq, pr, pqr] = ["{p}", "{p, q}", "{p, r}", "{p,q,r}"] as const;
  for (const name of [p, pq, pr, pqr]) {
    await user.press("Add state");
    await user.sees("#surface .selected", /^q/);
    await user.page.keyboard.type(`${name}\n`);
    await user.page.locator(".field").waitFor({ state: "detached" });
    if (name.includes("r")) await user.press("Accept");
  }
  await user.wrote(/accept .*r.*r/);
  for (const [from, onZero, onOne] of [
    [p, p, pq],
    [pq, pr, pqr],
    [pr, p, pq],
    [pqr, pr, pqr],
  ] as const) {
    await user.dragEdge(from, onZero, "0");
    await user.dragEdge(from, onOne, "1");
  }
  await user.sees("#feedback", "Correct");
});
