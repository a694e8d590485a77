import { DOMParser } from "@xmldom/xmldom";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { documents } from "./support/arbitraries.js";

const runs = Number(process.env.RUNS ?? 300);
const check = (seed, predicate, ...more) =>
  fc.assert(fc.property(documents, ...more, predicate), { seed, numRuns: runs });

const writeOptions = fc.record(
  {
    indent: fc.constantFrom(2, "\t"),
    encoding: fc.constantFrom("UTF-16", "ISO-8859-1", "US-ASCII"),
    namespaces: fc.constantFrom({ pre: "urn:a" }, { "": "urn:b", ns1: "urn:other" }),
  },
  { requiredKeys: [] },
);

test("value → XML → value, for builders nested in each other, in XML that libxml2 reads", () => {
  check(
    1,
    ({ schema, values }, options) => {
      for (const value of values) {
        const bytes = xml.toBytes(schema, value, options);
        XmlDocument.fromBuffer(bytes).dispose();
        expect(xml.parse(schema, bytes)).toStrictEqual(value);
      }
    },
    writeOptions,
  );
});

test("value → JSON → value → the same XML, in JSON that json.schema describes", () => {
  const ajv = new Ajv2020({ strict: true });
  check(2, ({ schema, values }) => {
    const described = ajv.compile(json.schema(schema));
    for (const value of values) {
      const text = json.stringify(schema, value);
      expect(described(JSON.parse(text)), ajv.errorsText(described.errors)).toBe(true);
      expect(json.encode(schema, value)).toStrictEqual(JSON.parse(text));
      expect(json.parse(schema, text)).toStrictEqual(value);
      expect(xml.stringify(schema, json.parse(schema, text))).toBe(xml.stringify(schema, value));
    }
  });
});

test("Zod itself accepts what the binder gives, and the DOM gives the same", () => {
  check(3, ({ schema, values: [value] }) => {
    expect(schema.safeParse(schema.encode(value)).success).toBe(true);
    expect(xml.parse(schema, xml.toDom(schema, value))).toStrictEqual(value);
  });
});

/** Spoils a document in a way that leaves it well-formed. */
function spoil(text, edits) {
  const document = new DOMParser().parseFromString(text, "text/xml");
  for (const [target, edit] of edits) {
    const elements = [...document.getElementsByTagName("*")];
    const element = elements[target % elements.length];
    const parent = element.parentNode === document ? undefined : element.parentNode;
    const attribute = [...element.attributes].find(({ name }) => !name.startsWith("xmlns"));
    if (edit === "drop") parent?.removeChild(element);
    if (edit === "repeat") parent?.appendChild(element.cloneNode(true));
    if (edit === "text") element.appendChild(document.createTextNode("?"));
    if (edit === "child") element.appendChild(document.createElementNS(element.namespaceURI, `${element.tagName}x`));
    if (edit === "value" && attribute) element.setAttributeNS(attribute.namespaceURI, attribute.name, "?");
    if (edit === "unset" && attribute) element.removeAttributeNode(attribute);
  }
  return String(document).replaceAll("\r", "&#13;").replaceAll("\u0085", "&#x85;").replaceAll("\u2028", "&#x2028;");
}

const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom("drop", "repeat", "text", "child", "value", "unset")), {
  maxLength: 3,
});
const withoutPositions = (issues = []) =>
  issues.map(({ xml: { rule, path }, ...issue }) => ({ ...issue, rule, at: path }));

test("the reader, the walker, the asynchronous call and any chunking give the same values and issues", async () => {
  const property = fc.asyncProperty(
    documents,
    edits,
    fc.integer({ min: 1, max: 40 }),
    async ({ schema, values: [value] }, changes, size) => {
      const text = spoil(xml.stringify(schema, value), changes);
      const read = xml.safeParse(schema, text);
      const walked = xml.safeParse(schema, new DOMParser().parseFromString(text, "text/xml"));
      expect(walked.data).toStrictEqual(read.data);
      expect(withoutPositions(walked.error?.issues)).toEqual(withoutPositions(read.error?.issues));
      const awaited = await xml.safeParseAsync(schema, text);
      expect([awaited.data, awaited.error?.issues]).toEqual([read.data, read.error?.issues]);
      expect(xml.parseLenient(schema, text).issues).toEqual(read.error?.issues ?? []);

      const bytes = new TextEncoder().encode(text);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.slice(index * size, (index + 1) * size),
      );
      const streamed = [];
      for await (const message of xml.messages(schema, chunks, { onError: ({ issues }) => streamed.push(issues) }))
        streamed.push(message);
      expect(streamed).toEqual([read.success ? read.data : read.error.issues]);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: runs });
});
