// Links that carry a script in their fragment, which a browser sends to no server.

import { fromBase64, toBase64, transformed } from "./bytes";

/** Of a script from a link or a file. */
export const MAX_SCRIPT_BYTES = 2 << 20;

export async function linkTo(script: string): Promise<string> {
  const bytes = new TextEncoder().encode(script);
  const packed = await transformed(bytes, new CompressionStream("deflate-raw"));
  return `${location.href.split("#")[0]}#z=${toBase64(packed)}`;
}

/** A `%` that begins no escape stands for itself, and so does a `+`. */
function percentDecoded(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (escapes) => {
    const bytes = escapes.split("%").slice(1);
    return new TextDecoder().decode(Uint8Array.from(bytes, (hex) => Number.parseInt(hex, 16)));
  });
}

/** Null if the fragment carries no script. Fails if it is damaged. */
export async function scriptIn(fragment: string): Promise<string | null> {
  if (fragment.startsWith("#src=")) return percentDecoded(fragment.slice("#src=".length));
  if (!fragment.startsWith("#z=")) return null;
  const packed = fromBase64(fragment.slice("#z=".length));
  const unpacker = new DecompressionStream("deflate-raw");
  return new TextDecoder().decode(await transformed(packed, unpacker, MAX_SCRIPT_BYTES));
}
