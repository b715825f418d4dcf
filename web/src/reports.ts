// Reports and outcomes as elements.

import { button, element, sentence } from "./dom";
import type { Help, HelpLine, Note, Outcome, Place, Range, Report } from "./protocol";

export const SIGNS = { passed: "✓", failure: "✗", error: "!", limit: "…", warning: "!" };

/** What the buttons of a report do. A report shows only the buttons that it is given. */
export interface ReportActions {
  reveal?(range: Range): void;
  applyFix?(report: Report): void;
  play?(word: string, statement: Range): void;
  download?(file: string, statement: Range): void;
  runUnlimited?(): void;
}

function sign(kind: keyof typeof SIGNS): HTMLElement {
  const made = element("span", `sign ${kind}`, SIGNS[kind]);
  made.role = "img";
  made.ariaLabel = kind;
  return made;
}

function quoted({ range, file, line, text }: Place, { reveal }: ReportActions): HTMLElement {
  const code = element("code", "", text);
  if (!range) {
    const isFile = !file.startsWith("<");
    return element("span", "place", isFile && element("span", "line", `${file}:${line}`), code);
  }
  if (!reveal) return element("span", "place", code);
  const link = button("", () => reveal(range), "place");
  link.append(element("span", "line", String(line)), code);
  return link;
}

export function noteElements({ text, details }: Note): HTMLElement[] {
  const inner = details.map((detail) => element("p", "note inner", ...sentence(detail)));
  return [element("p", "note", ...sentence(text)), ...inner];
}

const LINE_MARKS: Record<HelpLine["kind"], string> = { removed: "- ", added: "+ ", command: "" };

export function helpElement({ text, lines }: Help): HTMLElement {
  const shown = lines.map((line) => element("pre", line.kind, LINE_MARKS[line.kind] + line.text));
  return element("div", "help", element("p", "", ...sentence(text)), ...shown);
}

export function reportElement(
  report: Report,
  actions: ReportActions,
  extras: HTMLElement[] = [],
): HTMLElement {
  const { applyFix, runUnlimited } = actions;
  const buttons = [...extras];
  if (applyFix && report.fix.length > 0) {
    const text = report.severity === "failure" ? "Apply the repair" : "Apply the fix";
    buttons.unshift(button(text, () => applyFix(report), "primary"));
  }
  const canRunLonger = runUnlimited && report.code === "step-limit";
  if (canRunLonger) buttons.push(button("Run for longer", runUnlimited, "primary"));
  const labels = report.labels.map(({ place, message }) =>
    element("li", "", quoted(place, actions), element("span", "label", ...sentence(message))),
  );
  const places = element("ul", "places", ...labels);
  const isFailure = report.severity === "failure";
  return element(
    "article",
    `report ${report.severity}`,
    element("h3", "", sign(report.severity), element("span", "", ...sentence(report.message))),
    !isFailure && places,
    ...report.notes.flatMap(noteElements),
    !canRunLonger && report.help && helpElement(report.help),
    buttons.length > 0 && element("div", "actions", ...buttons),
    isFailure && places,
  );
}

export function outcomeElement(outcome: Outcome, actions: ReportActions): HTMLElement {
  const { play, download } = actions;
  const { range } = outcome.statement;
  const statement = quoted(outcome.statement, actions);
  switch (outcome.kind) {
    case "passed":
      return element("article", "passed", sign("passed"), statement);
    case "reported": {
      const player = (word: string) =>
        play && range ? [button(`▶ Play ${word}`, () => play(word, range), "witness")] : [];
      return reportElement(outcome.report, actions, outcome.witnesses.flatMap(player));
    }
    case "printed": {
      // The compiler has escaped all of the user's text, and the page's policy runs no script in it.
      const output = element("div", "output");
      output.innerHTML = outcome.html;
      return element("article", "printed", actions.reveal && statement, output);
    }
    case "save": {
      const offer =
        download && range
          ? button(`Download ${outcome.file}`, () => download(outcome.file, range))
          : element("p", "note", "To download it, put this line in the script.");
      return element("article", "save", statement, offer);
    }
  }
}
