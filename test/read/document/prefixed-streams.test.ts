import { expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";

const namespaces = { dc: "urn:dc", f: "urn:feed" };
const Item = z.object({ title: z.string(), "dc:creator": z.string() });
const item = (tag, title) => `<${tag}><title>${title}</title><d:creator>Ada</d:creator></${tag}>`;
const feed = (...items) => `<feed xmlns="urn:feed" xmlns:d="urn:dc">${items.join("")}</feed>`;

async function titles(schema, text, path) {
  const found = [];
  for await (const { title } of xml.stream(schema, [...text], { path })) found.push(title);
  return found;
}

test("a step's prefix is the schema's, and picks one namespace", async () => {
  const text = feed(item("item", "a"), item("d:item", "b"), item("item", "c"));
  for (const schema of [xml.element("f:item", Item, { namespaces }), xml.element(Item, { namespaces })]) {
    expect(await titles(schema, text, "/f:feed/f:item")).toEqual(["a", "c"]);
  }
});

test("a schema that gives only prefixes takes its name and namespace from the record", async () => {
  expect(await titles(xml.element(Item, { namespaces }), feed(item("item", "a")), "/feed/item")).toEqual(["a"]);
});

test("a prefix that only the document has is refused, with the cure", () => {
  const stream = () => xml.stream(xml.element(Item, { namespaces }), [], { path: "/d:feed/item" });
  expect(stream).toThrow(/"d:feed" in path is unknown: add \{ namespaces: .* or write "feed"/);
});

test.each([
  [z.object({ creator: z.string() }), '<r><dc:creator xmlns:dc="urn:dc"/></r>', 'names that "dc:creator"'],
  [z.object({ lang: xml.attribute(z.string()) }), '<r xml:lang="en"/>', 'names that "xml:lang"'],
  [z.string(), "<r> <java.version>21</java.version> </r>", "use z.record"],
])("an issue says how a schema takes what was found (%#)", (type, text, advice) => {
  expect(xml.safeParse(xml.element("r", type), text).error?.issues[0].message).toContain(advice);
});
