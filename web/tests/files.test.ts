import assert from "node:assert/strict";
import { fa } from "./browser";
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
  await user.sees("#outcomes .output", "3");
});

visit(
  "Copy TikZ gives the picture alone",
  PLACED,
  async (user) => {
    await user.pick("download", "Copy TikZ");
    await user.sees("#notice", "usetikzlibrary");
    const copied = await user.page.evaluate(() => navigator.clipboard.readText());
    assert.match(copied, /^\\begin\{tikzpicture\}.*\\end\{tikzpicture\}\n$/s);
    assert(fa({ "A.fa": PLACED }, "convert", "A.fa", "--to", "tex").includes(copied));
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);
