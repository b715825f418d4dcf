// The help dialog: the gestures, and the REPL's own summary of the language.

import topics from "../../src/cli/repl/help.txt";
import { choose } from "./dialogs";
import { element } from "./dom";

const GESTURES = [
  ["To", "Mouse or touch", "Key"],
  ["add a state", "double-click an empty place", "N"],
  ["select", "click a state or an edge", "Tab"],
  ["move a state", "drag it", "arrows"],
  ["add an edge", "drag from the rim of a state", "E, Tab, Enter"],
  ["change a label", "double-click the edge", "Enter"],
  ["rename a state", "Rename", "Enter"],
  ["make it accept", "double-click it", "A"],
  ["make it the start", "Start", "S"],
  ["set a Moore output", "Output", "O"],
  ["delete", "Delete", "Delete"],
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
