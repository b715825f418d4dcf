// Advice for someone who is drawing, in place of advice on what to type.

import type { Report, Results } from "../protocol";

const ADVICE: Record<string, string> = {
  "no-start-state": "select a state, and press Start",
  "no-accepting-state": "double-click a state to make it accept",
  "missing-transition":
    "drag from the rim of the state to draw each missing edge, or choose partial DFA above the drawing",
  "unreachable-state": "drag from the rim of another state to draw an edge to it, or delete it",
  "missing-output": "select the state, and press Output",
};

const ADVICE_ON_CHOICES = "double-click an edge to change its label, or select it and press Delete";

/** The checks, with those about the drawn block in the terms of the drawing. */
export function checksForDrawing({ checks, view }: Results): Report[] {
  const block = view?.kind ? view.range : null;
  const ifAcceptor =
    view?.picture?.kind === "acceptor" ? "; if it is meant, choose NFA above the drawing" : "";
  return checks.map((report) => {
    const text =
      report.code === "nondeterministic" ? ADVICE_ON_CHOICES + ifAcceptor : ADVICE[report.code];
    const isInBlock = block && block.from <= report.range.from && report.range.to <= block.to;
    return text && isInBlock ? { ...report, help: { text, lines: [] }, fix: [] } : report;
  });
}
