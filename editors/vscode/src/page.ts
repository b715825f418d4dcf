// The preview's HTML. It runs no script, and the picture is an image, so a script's text stays text.

/** What the server answers to `fa/preview`: a picture, or why there is none. */
export type Picture = { title: string; svg: string } | { title: string; message: string };

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
// The picture is black, whatever the theme.
const STYLE = "img { background: white; max-width: 100%; padding: 8px; box-sizing: border-box }";

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function body(picture: Picture | null): string {
  if (picture === null) {
    return "<p>Put the cursor on an automaton or a regex.</p>";
  }
  const title = escaped(picture.title);
  if ("message" in picture) {
    return `<h3>${title}</h3><p>No picture: ${escaped(picture.message)}.</p>`;
  }
  const source = `data:image/svg+xml;base64,${Buffer.from(picture.svg).toString("base64")}`;
  return `<h3>${title}</h3><img alt="The state diagram of ${title}" src="${source}">`;
}

export function page(picture: Picture | null): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<style>${STYLE}</style>
${body(picture)}
</html>`;
}
