// Marks as elements. A task that is not begun has no mark.

import { element } from "../dom";
import type { Mark, Task } from "../protocol";
import { helpElement, noteElements } from "../reports";

const STATUSES: Record<Mark["status"], [text: string, kind: string]> = {
  correct: ["Correct", "passed"],
  wrong: ["Not right yet", "failure"],
  "wrong-form": ["Not in the form that is asked for", "failure"],
  missing: ["No answer yet", "missing"],
  error: ["The answer has an error", "error"],
  limit: ["Too large to check", "limit"],
  manual: ["Marked by a person", "missing"],
};

const rounded = (score: number) => Math.round(score * 100) / 100;

/** Without its key, a sheet leaves an answer in the right form to be marked later. */
const isWellFormed = (task: Task, mark: Mark | null) =>
  task.lacksAnswer && mark?.status === "manual";

export function scoreElement(task: Task, mark: Mark | null): HTMLElement {
  const kind = STATUSES[mark?.status ?? "missing"][1];
  const withoutKey = isWellFormed(task, mark) ? "answered" : kind === "missing" ? "" : "to fix";
  const text = task.lacksAnswer ? withoutKey : `${rounded(mark?.score ?? 0)}/${task.points}`;
  return element("span", `score ${kind}`, text);
}

export function totalText(results: { task: Task; mark: Mark | null }[]): string {
  const total = (numbers: number[]) => rounded(numbers.reduce((sum, number) => sum + number, 0));
  const points = total(results.map(({ task }) => task.points));
  const unkeyed = results.filter(({ task }) => task.lacksAnswer);
  if (unkeyed.length > 0) {
    const answered = unkeyed.filter(({ task, mark }) => isWellFormed(task, mark));
    return `${answered.length} of ${unkeyed.length} answered, for ${points} points`;
  }
  return `${total(results.map(({ mark }) => mark?.score ?? 0))} of ${points} points`;
}

function invitation({ control }: Task): string {
  if (control.kind === "drawing") return "Draw your answer, or type it.";
  return control.kind === "text" ? "Type your answer in the text." : "Fill in your answer.";
}

/** A sentence in place of a mark says why there is none. */
export function feedbackElement(task: Task, mark: Mark | string | null): HTMLElement {
  const report = (className: string, title: string, ...body: (HTMLElement | null)[]) =>
    element("article", `report ${className}`, element("h3", "", title), ...body);
  const note = (text: string) => element("p", "note", text);
  if (mark === null) return report("missing", STATUSES.missing[0], note(invitation(task)));
  if (typeof mark === "string") return report("limit", "Not checked", note(mark));
  if (isWellFormed(task, mark)) {
    const caution = "This sheet has no key, so it cannot tell whether the answer is right.";
    return report("missing", "In the form that is asked for", note(caution));
  }
  const { status, notes, repair, printed } = mark;
  const [title, kind] = STATUSES[status];
  // Folded, since the editor shows the same errors and warnings better than a terminal can.
  const summary = element("summary", "", "As the grader prints it");
  const whole = printed ? element("details", "", summary, element("pre", "", printed)) : null;
  return report(kind, title, ...notes.flatMap(noteElements), repair && helpElement(repair), whole);
}
