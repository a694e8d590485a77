import { expect, test } from "vitest";
import { parseContentType } from "../../src/http/content-type.js";

test.each([
  ["text/xml; charset=utf-8, text/xml; charset=utf-8", "text/xml", "utf-8"],
  ["text/xml, text/xml", "text/xml", undefined],
  ["text/plain; charset=gbk, text/xml", "text/xml", undefined],
  ["text/xml; charset=gbk; a=b, text/xml; x=y", "text/xml", "gbk"],
  ["text/xml; charset=gbk, x/x, text/xml", "text/xml", undefined],
  ["text/xml, nonsense", "text/xml", undefined],
  ["text/xml, */*", "text/xml", undefined],
  ["text/xml,", "text/xml", undefined],
  ['text/xml; a="b, text/html"; charset=gbk', "text/xml", "gbk"],
])("the header %s is read by the Fetch standard's rule", (header, mediaType, charset) => {
  expect(parseContentType(header)).toMatchObject({ mediaType, charset });
});
