// The text editor: CodeMirror, with all that it knows of the language coming from the compiler.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, toggleComment } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import {
  EditorState,
  type Extension,
  Prec,
  RangeSet,
  StateEffect,
  StateField,
  type TransactionSpec,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutter,
  highlightActiveLine,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Compiler } from "./compiler";
import { element, sentence } from "./dom";
import type { Report, Results } from "./protocol";
import { helpElement, SIGNS } from "./reports";

class Sign extends GutterMarker {
  constructor(private readonly kind: keyof typeof SIGNS) {
    super();
  }

  override eq(other: Sign): boolean {
    return other.kind === this.kind;
  }

  override toDOM(): Node {
    return element("span", `sign ${this.kind}`, SIGNS[this.kind]);
  }
}

interface Markings {
  colours: DecorationSet;
  signs: RangeSet<Sign>;
}

const setMarkings = StateEffect.define<Markings>();

/** Until the compiler has answered, the old markings move with the text. */
const markings = StateField.define<Markings>({
  create: () => ({ colours: Decoration.none, signs: RangeSet.empty }),
  update: ({ colours, signs }, { changes, effects }) =>
    effects.find((effect) => effect.is(setMarkings))?.value ?? {
      colours: colours.map(changes),
      signs: signs.map(changes),
    },
  provide: (field) => [
    EditorView.decorations.from(field, (value) => value.colours),
    gutter({ class: "signs", markers: (view) => view.state.field(field).signs }),
  ],
});

function asDiagnostic(report: Report, applyFix: (report: Report) => void): Diagnostic {
  return {
    ...report.range,
    severity: report.severity === "warning" ? "warning" : "error",
    message: report.message,
    renderMessage: () =>
      element(
        "div",
        "tip",
        element("strong", "", ...sentence(report.message)),
        report.help && helpElement(report.help),
      ),
    actions:
      report.fix.length > 0 ? [{ name: "Apply the fix", apply: () => applyFix(report) }] : [],
  };
}

/** What shows `results` in the editor whose text they are for. */
export function marked(
  state: EditorState,
  results: Results,
  applyFix: (report: Report) => void,
): TransactionSpec[] {
  const colours = results.highlights.map(([from, to, kind]) =>
    Decoration.mark({ class: `token-${kind}` }).range(from, to),
  );
  const reports = [...results.checks];
  const signs = new Map<number, keyof typeof SIGNS>();
  const sign = (at: number, kind: keyof typeof SIGNS) => {
    const line = state.doc.lineAt(at).from;
    if (["passed", "warning", undefined].includes(signs.get(line))) signs.set(line, kind);
  };
  for (const outcome of results.outcomes) {
    const at = outcome.statement.range?.from ?? 0;
    if (outcome.kind === "passed") sign(at, "passed");
    if (outcome.kind === "reported") {
      reports.push(outcome.report);
      sign(at, outcome.report.severity);
    }
  }
  for (const report of results.checks) sign(report.range.from, report.severity);
  const effects = setMarkings.of({
    colours: Decoration.set(colours),
    signs: RangeSet.of(
      [...signs].map(([line, kind]) => new Sign(kind).range(line)),
      true,
    ),
  });
  const diagnostics = reports.map((report) => asDiagnostic(report, applyFix));
  return [{ effects }, setDiagnostics(state, diagnostics)];
}

const COMPLETION_ICONS: Record<string, string> = {
  value: "variable",
  state: "enum",
  symbol: "constant",
};

function completion(compiler: Compiler): Extension {
  const source = async (context: CompletionContext): Promise<CompletionResult | null> => {
    const reply = await compiler.ask("complete", {
      text: context.state.doc.toString(),
      at: context.pos,
    });
    if ("refusal" in reply) return null;
    const { range, options } = reply.value;
    const typed = context.state.sliceDoc(range.from, range.to);
    // States and symbols are often one letter, which is no sign that help is wanted.
    if (!context.explicit && typed.length < 2) return null;
    const fitting = options.filter(
      ({ text }) => text !== typed && text.toLowerCase().startsWith(typed.toLowerCase()),
    );
    // Enter after a whole word must begin a new line.
    if (!context.explicit && options.some(({ text }) => text === typed)) return null;
    return {
      from: range.from,
      options: fitting.map(({ text, kind, detail, help }) => ({
        label: text,
        type: COMPLETION_ICONS[kind] ?? kind,
        detail: kind === "function" ? detail.slice(text.length) : detail,
        ...(help && { info: help }),
      })),
    };
  };
  return [
    autocompletion({ override: [source] }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }])),
  ];
}

function hover(compiler: Compiler): Extension {
  return hoverTooltip(async (view, at) => {
    const reply = await compiler.ask("hover", { text: view.state.doc.toString(), at });
    if ("refusal" in reply || !reply.value) return null;
    const { range, title, facts } = reply.value;
    const lines = facts.map((fact) => element("p", "", fact));
    const dom = element("div", "tip hover", element("strong", "", title), ...lines);
    return { pos: range.from, end: range.to, create: () => ({ dom }) };
  });
}

/** Enter keeps the indent of the line, and adds to it after an opening brace. */
function newLine(view: EditorView): boolean {
  const { from } = view.state.selection.main;
  const before = view.state.sliceDoc(view.state.doc.lineAt(from).from, from);
  const indent = (/^\s*/.exec(before)?.[0] ?? "") + (before.trimEnd().endsWith("{") ? "  " : "");
  view.dispatch(view.state.replaceSelection(`\n${indent}`), {
    scrollIntoView: true,
    userEvent: "input",
  });
  return true;
}

/** A closing brace on a line of its own goes to the margin, since blocks do not nest. */
function closeBlock(view: EditorView, from: number, to: number, text: string): boolean {
  const line = view.state.doc.lineAt(from);
  if (text !== "}" || line.text.trim() || to > line.to) return false;
  view.dispatch({
    changes: { from: line.from, to: line.to, insert: text },
    selection: { anchor: line.from + 1 },
    userEvent: "input.type",
  });
  return true;
}

export function editorExtensions(compiler: Compiler): Extension {
  return [
    lineNumbers(),
    markings,
    history(),
    EditorView.lineWrapping,
    highlightActiveLine(),
    highlightSpecialChars(),
    completion(compiler),
    hover(compiler),
    keymap.of([
      { key: "Enter", run: newLine },
      { key: "Mod-/", run: toggleComment },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
    EditorView.inputHandler.of(closeBlock),
    EditorView.contentAttributes.of({ "aria-label": "Script" }),
    // A dropped file is the page's to open, and is not pasted.
    EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
  ];
}
