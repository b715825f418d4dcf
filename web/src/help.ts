// The help dialog: the gestures, and the REPL's own summary of the language.

import topics from "../../src/cli/repl/help.txt";
import { choose } from "./dialogs";
import { element } from "./dom";

const GESTURES = [
  ["To", "Mouse or touch", "Key"],
  ["add a state", "double-click an empty place", "Alt+N"],
  ["select", "click a state or an edge", "Tab"],
  ["move a state", "drag it", "arrows"],
  ["add an edge", "drag from the rim of a state, or drop it on another", "Alt+E, Tab, Enter"],
  ["change a label", "double-click the edge", "type, or Enter"],
  ["rename a state", "Rename", "type, or Enter"],
  ["make it accept", "double-click it", "Alt+A"],
  ["make it the start", "Start", "Alt+S"],
  ["set a Moore output", "Output", "Alt+O"],
  ["delete", "Delete", "Delete"],
  ["zoom", "pinch, or Ctrl and the wheel", ""],
  ["undo", "Undo", "Ctrl+Z"],
  ["step through a word", "Back and Step", "up and down"],
  ["complete a name", "", "Ctrl+Space"],
];

export function showHelp(): void {
  const rows = GESTURES.map((cells, row) =>
    element("tr", "", ...cells.map((cell) => element(row === 0 ? "th" : "td", "", cell))),
  );
  const sections = topics
    .split(/^# /m)
    .slice(1)
    .flatMap((topic) => {
      const [names = "", ...lines] = topic.trimEnd().split(/\r?\n/);
      return [element("h3", "", names.split(" ")[0]), element("pre", "", lines.join("\n"))];
    });
  const drawing = [element("h3", "", "drawing"), element("table", "", ...rows)];
  void choose("Help", [element("div", "manual", ...drawing, ...sections)], ["Close"]);
}
