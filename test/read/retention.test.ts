import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

function held() {
  // The engine keeps the subject of the last match.
  /x/.test("x");
  collect();
  // A long string may lie outside the heap, and that count is one collection behind.
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

describe("a small result does not keep a large input alive", () => {
  const SIZE = 4_000_000;
  const text = "long enough to be a slice";
  const item = `<item id="${text}"><name>${text}</name><note>${text} &amp; <!--${text}--></note></item>`;
  const Item = z.object({ id: xml.attribute(z.string()), name: z.string(), note: z.string() });

  test.each([
    ["fields", { item: Item }, 1],
    ["enough items to be compiled", { item: Item.array() }, 200],
    ["markup", { item: xml.innerXml() }, 1],
    ["any element", { item: z.looseObject({}) }, 1],
    ["an XPath field", { name: xml.xpath("item/name", z.string()) }, 1],
    ["aliases", { item: Item }, 1, { namespaceAliases: { "urn:a": "urn:b" } }],
    ["XInclude", { item: Item }, 1, { xinclude: true }],
  ])("with %s", (_, shape, count, options = {}) => {
    const schema = xml.element("r", z.object(shape));
    const read = () => {
      const passedOver = `<other>${"x".repeat(SIZE / 10_000)}</other>`.repeat(10_000);
      return xml.parse(schema, Buffer.from(`<r>${passedOver}${item.repeat(count)}</r>`), {
        ...options,
        unknownElements: "ignore",
      });
    };
    read();
    const before = held();
    const kept = [read(), read(), read()];
    expect(held() - before).toBeLessThan(SIZE * 1.5);
    expect(JSON.stringify(kept)).toContain(text);
  });
});
