// Puts the page, its styles, its scripts and the compiler into dist/index.html. `build` runs it.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** Small enough to attach to a course page or a mail. */
const MAX_BYTES = 3_500_000;

function bundled(entry, define = {}) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    loader: { ".fa": "text", ".txt": "text" },
    define,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** The licences of the packages in the bundle, each text once. */
function licences(inputs) {
  const packages = inputs.flatMap(
    (path) => /^node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  const byText = new Map();
  for (const name of new Set(packages)) {
    const text = readFileSync(`node_modules/${name}/LICENSE`, "utf8");
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `${names.join(", ")}:\n\n${text}`).join("\n");
}

const worker = bundled("src/worker.ts").text;
const script = bundled("src/main.ts", { WORKER_SOURCE: JSON.stringify(worker) });
const parts = {
  STYLE: bundled("src/styles/page.css").text,
  SCRIPT: script.text,
  SCRIPT_HASH: `sha256-${createHash("sha256").update(script.text).digest("base64")}`,
  COMPILER: gzipSync(readFileSync(process.argv[2]), { level: 9 }).toString("base64"),
  LICENCES: licences(script.inputs),
};
const template = readFileSync("src/index.html", "utf8");
const page = template.replace(/%([A-Z_]{5,})%/g, (_, name) => parts[name]);
const bytes = Buffer.byteLength(page);
if (bytes > MAX_BYTES) throw new Error(`the page has ${bytes} bytes, more than ${MAX_BYTES}`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", page);
console.log(`web/dist/index.html: ${(bytes / 1e6).toFixed(2)} MB`);
