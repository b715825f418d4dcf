// Downloads: the text, and an automaton in any format that the compiler writes.

import type { Compiler } from "./compiler";
import { copy, notify } from "./dialogs";
import { element } from "./dom";

/** Sharp enough for a slide or a printed page. */
const PNG_SCALE = 3;
/** Some browsers make no larger canvas. */
const MAX_PNG_SIDE = 4096;
const DOWNLOAD_MS = 60_000;

export function fileName(title: string, extension: string): string {
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
  return `${stem || "automaton"}.${extension}`;
}

export function download(name: string, content: Blob | string): void {
  const link = element("a", "");
  const blob =
    typeof content === "string"
      ? new Blob([content], { type: "application/octet-stream" })
      : content;
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  window.setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

async function rasterised(svg: string): Promise<Blob | null> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = element("canvas", "");
  canvas.width = image.width * scale;
  canvas.height = image.height * scale;
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** The automaton at `place`, in the format that the extension of `name` asks for. */
export async function downloadAutomaton(
  compiler: Compiler,
  place: { text: string; at: number },
  name: string,
): Promise<void> {
  const extension = name.slice(name.lastIndexOf(".") + 1);
  const isPng = extension === "png";
  const reply = await compiler.ask("export", { ...place, extension: isPng ? "svg" : extension });
  if ("refusal" in reply) return notify(`Nothing was downloaded: ${reply.refusal}`);
  const content = isPng ? await rasterised(reply.value).catch(() => null) : reply.value;
  if (content === null) return notify("This browser could not make a PNG. Try SVG.");
  download(name, content);
}

/** The picture alone, to paste into a document. */
export async function copyTikz(
  compiler: Compiler,
  place: { text: string; at: number },
): Promise<void> {
  const reply = await compiler.ask("tikz", place);
  if ("refusal" in reply) return notify(`Nothing was copied: ${reply.refusal}`);
  const preamble = "`\\usepackage{tikz}` and `\\usetikzlibrary{automata, arrows.meta, bending}`";
  await copy(reply.value, `The picture is copied. It needs ${preamble}.`);
}
