// The results pane: what the checks found, and what each statement gave.

import { button, byId, counted, element } from "./dom";
import type { Results } from "./protocol";
import { outcomeElement, type ReportActions, reportElement } from "./reports";

/** More would make each key slow. */
const MAX_SHOWN = 300;

function summary({ checks, outcomes }: Results): [text: string, kind: string] {
  const reported = outcomes.flatMap((outcome) =>
    outcome.kind === "reported" ? [outcome.report] : [],
  );
  const count = (severity: string) =>
    [...checks, ...reported].filter((report) => report.severity === severity).length;
  const passed = outcomes.filter((outcome) => outcome.kind === "passed").length;
  const assertions = counted(passed + count("failure"), "assertion");
  if (count("error") > 0) return [counted(count("error"), "error"), "error"];
  if (count("failure") > 0) return [`${count("failure")} of ${assertions} failed`, "failure"];
  if (count("limit") > 0) return [`${counted(count("limit"), "statement")} unfinished`, "limit"];
  return passed > 0 ? [`${assertions} passed`, "passed"] : ["", ""];
}

export class ResultsPane {
  private readonly checks = byId("checks");
  private readonly outcomes = byId("outcomes");
  private readonly summary = byId("summary");
  /** Where the statement of each shown outcome begins. */
  private places: number[] = [];

  constructor(private readonly actions: Required<ReportActions>) {}

  clear(): void {
    this.outcomes.replaceChildren();
  }

  /** Scrolls to what the first statement from this place in the text has given. */
  revealFrom(offset: number): void {
    const index = this.places.findIndex((place) => place >= offset);
    const outcome = this.outcomes.children[index];
    const body = byId("results-body");
    if (outcome)
      body.scrollTop += outcome.getBoundingClientRect().top - body.getBoundingClientRect().top;
  }

  show(results: Results): void {
    const reports = results.checks.map((report) => reportElement(report, this.actions));
    this.checks.replaceChildren(...reports);
    // While a line is half typed, the last outcomes stay, greyed, so that the pane does not jump.
    this.outcomes.inert = !results.isSound;
    if (results.isSound) {
      const wanted = (outcome: { kind: string }, index: number) =>
        index < MAX_SHOWN || outcome.kind === "reported";
      const shown = results.outcomes.filter(wanted).slice(0, 2 * MAX_SHOWN);
      this.places = shown.map(({ statement }) => statement.range?.from ?? 0);
      const rest = results.outcomes.length - shown.length;
      this.outcomes.replaceChildren(
        ...shown.map((outcome) => outcomeElement(outcome, this.actions)),
      );
      if (rest > 0) this.outcomes.append(element("p", "", `${counted(rest, "result")} left out.`));
    }
    this.summarise(...summary(results));
  }

  /** There are no results, for this reason. */
  showRefusal(reason: string, retry: () => void): void {
    const again = element("div", "actions", button("Check again", retry));
    this.checks.replaceChildren(
      element("article", "report limit", element("h3", "", reason), again),
    );
    this.outcomes.inert = true;
    this.summarise("not checked", "limit");
  }

  private summarise(text: string, kind: string): void {
    if (this.summary.textContent !== text) this.summary.textContent = text;
    this.summary.className = kind;
  }
}
