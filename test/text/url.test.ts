import { expect, test } from "vitest";
import { resolveUrl } from "../../src/text/url.js";

test.each([
  ["a.dtd", undefined, "a.dtd"],
  ["../g", "http://a/b/c/d;p?q", "http://a/b/g"],
  ["/g", "http://a/b/c/d;p?q", "http://a/g"],
  ["urn:x:y", "docs/a.xml", "urn:x:y"],
  ["a.dtd", "urn:x:y", "a.dtd"],
  ["./b c.dtd", "docs/a.xml", "docs/b c.dtd"],
  ["../../b.dtd", "docs/a.xml", "../b.dtd"],
  ["../b.dtd", "../a.xml", "../../b.dtd"],
  ["../../b.dtd", "/docs/a.xml", "/b.dtd"],
  ["/b.dtd", "docs/a.xml", "/b.dtd"],
  ["b.dtd", "docs/", "docs/b.dtd"],
  ["../b.dtd", "C:\\docs\\in\\a.xml", "C:\\docs/b.dtd"],
])("%s against %s is %s", (reference, base, expected) => {
  expect(resolveUrl(reference, base)).toBe(expected);
});
