// The Convert and Compare menus. Each adds lines to the end of the script.

import { askForText, type MenuItem, menu, notify } from "./dialogs";
import type { Conversion } from "./protocol";
import type { Workbench } from "./workbench";

const CONVERSIONS: Record<Conversion, string> = {
  nfa: "To an NFA",
  dfa: "To a DFA",
  minimal: "To the minimal one",
  withoutEpsilon: "Without ε edges",
  regex: "To a regex",
  grammar: "To a grammar",
  moore: "To a Moore machine",
  mealy: "To a Mealy machine",
};

function connectConvert(workbench: Workbench): void {
  let showsSteps = false;
  const convert = async (to: Conversion) => {
    const reason = await workbench.addLines((place) =>
      workbench.compiler.ask("convert", { ...place, to, showsSteps }),
    );
    if (reason !== null) notify(`Not converted: ${reason}`);
  };
  menu("convert", () => {
    const offered = workbench.view?.conversions ?? [];
    if (offered.length === 0) return [{ text: "First fix the errors of this automaton" }];
    const toggle = () => {
      showsSteps = !showsSteps;
    };
    return [
      ...offered.map((to) => ({ text: CONVERSIONS[to], action: () => convert(to) })),
      { text: "Show the steps too", isChosen: showsSteps, staysOpen: true, action: toggle },
    ];
  });
}

function connectCompare(workbench: Workbench): void {
  const compare = (other: string) =>
    workbench.addLines((place) => workbench.compiler.ask("compare", { ...place, other }), false);
  const withName = (name: string): MenuItem => ({
    text: `With ${name}`,
    action: async () => {
      const reason = await compare(name);
      if (reason !== null) notify(`Not compared: ${reason}`);
    },
  });
  menu("compare", () => {
    const { title = "", choices = [], picture = null } = workbench.view ?? {};
    const items = choices
      .filter((other) => other.title !== title)
      .map((other) => withName(other.title));
    const ask = () =>
      askForText(`Compare ${title} with a regex`, "A regex, like (a|b)*ab", "", compare);
    if (!picture || picture.kind === "acceptor") items.push({ text: "With a regex…", action: ask });
    return items.length > 0 ? items : [{ text: "First add another machine" }];
  });
}

export function connectCommands(workbench: Workbench): void {
  connectConvert(workbench);
  connectCompare(workbench);
}
