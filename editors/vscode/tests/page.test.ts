import assert from "node:assert/strict";
import { test } from "node:test";
import { page } from "../src/page";

test("a script's text stays text", () => {
  const hostile = '"><script>ε</script>';
  for (const html of [
    page({ title: hostile, svg: hostile }),
    page({ title: hostile, message: hostile }),
  ]) {
    assert.doesNotMatch(html, /<script/);
    assert.match(html, /&#34;&#62;&#60;script&#62;ε/);
  }
});

test("the image holds the picture", () => {
  const encoded = /base64,([^"]*)"/.exec(page({ title: "A", svg: "<svg>ε</svg>" }))?.[1] ?? "";
  assert.equal(Buffer.from(encoded, "base64").toString(), "<svg>ε</svg>");
});
