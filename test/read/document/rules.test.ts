import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import { parseBody } from "xmlzod/http";
import { writeFile } from "xmlzod/node";
import * as z from "zod";
import { enforceRules } from "../../../src/read/document/rules.js";
import { attributesOf } from "../../../src/text/cursor.js";
import { temporaryFolder } from "../../http/servers.js";

/** Finds each text and attribute that is "bad" or "odd", with no Schematron, so that the core's side is tested alone. */
const rules = {
  enforce: enforceRules,
  check(cursor) {
    const found = [];
    const open = [];
    const look = (text, attribute?) => {
      if (text !== "bad" && text !== "odd") return;
      const { ordinal, position } = open.at(-1);
      const xml = { path: open.map(({ local }) => `/${local}`).join(""), ...position };
      const severity = text === "bad" ? "error" : "warning";
      found.push({ ordinal, attribute, finding: { id: "R1", flag: severity, message: `Is ${text}`, severity, xml } });
    };
    do {
      if (cursor.next(false)) {
        open.push({ local: cursor.local, ordinal: cursor.ordinal, position: cursor.position() });
        for (const attribute of attributesOf(cursor)) look(attribute.value, attribute);
      } else {
        look(cursor.text);
        open.pop();
      }
    } while (open.length > 0);
    return found;
  },
};

const Line = z.object({ code: xml.attribute("id", z.string().optional()), name: z.string().optional() });
const Order = xml.element(
  "order",
  z.object({
    lines: xml.element("line", Line).array(),
    notes: xml.element("note", z.string(), { wrapper: "notes" }).array().optional(),
    pay: xml.choice({ card: z.string(), cash: z.string() }).optional(),
    either: z.union([z.object({ n: z.int() }), z.object({ s: z.string() })]).optional(),
    map: z.record(z.string(), z.string()).optional(),
    points: xml
      .group(z.object({ u: z.string(), v: z.string() }))
      .array()
      .optional(),
    settings: xml.entries("p", z.record(z.string(), z.string()), { key: "@k", value: "@v" }).optional(),
    free: xs.anyType().optional(),
    others: xml.anyAttributes(),
  }),
);
const order = (inside, attributes = "") => `<order${attributes}>${inside}</order>`;
const BAD = order("<line/>\n<line><name>bad</name></line>");
const PATH = ["lines", 1, "name"];

test("an error is an ordinary issue", async () => {
  const issue = {
    code: "custom",
    path: PATH,
    message: "Is bad",
    params: { id: "R1", flag: "error", role: undefined },
    xml: { rule: "schematron", path: "/order/line/name", line: 2, column: 7 },
  };
  expect(xml.safeParse(Order, BAD, { rules }).error?.issues).toEqual([issue]);
  expect((await xml.safeParseAsync(Order, BAD, { rules: [rules, rules] })).error?.issues).toEqual([issue, issue]);
  const request = new Request("http://127.0.0.1/", {
    method: "POST",
    body: BAD,
    headers: { "content-type": "text/xml" },
  });
  await expect(parseBody(Order, request, { rules })).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining("Is bad"),
  });
});

test.each([
  [order('<line id="bad"/>'), ["lines", 0, "code"]],
  [order('<line other="bad"/>'), ["lines", 0]],
  [order("<line><x><y>bad</y></x></line>"), ["lines", 0]],
  [order("<notes><note/><note>bad</note></notes>"), ["notes", 1]],
  [order("<cash>bad</cash>"), ["pay", "value"]],
  [order("<either><s>bad</s></either>"), ["either", "s"]],
  [order("<map><k>bad</k></map>"), ["map", "k"]],
  [order("<u/><v/><u/><v>bad</v>"), ["points", 1, "v"]],
  [order('<p k="a" v="bad"/>'), ["settings", "a"]],
  [order("<free><a>bad</a></free>"), ["free"]],
  [order("", ' x="bad"'), ["others", "x"]],
])("the path for %s is that of its field, or of the nearest that was read", (text, path) => {
  // Often enough for the types to be compiled.
  for (let turn = 0; turn < 60; turn++) xml.parse(Order, text, { unknownElements: "ignore" });
  const { error } = xml.safeParse(Order, text, { rules, unknownElements: "ignore" });
  expect(error?.issues.map((issue) => issue.path)).toEqual([path]);
});

test("functions are told once of warnings and of skips", () => {
  const told = [];
  const tell = ({ message }) => told.push(message);
  xml.safeParse(Order, order('<line id="odd"><x>bad</x></line>'), { rules, onFinding: tell, unknownElements: tell });
  expect(told).toEqual(["Is odd", expect.stringContaining("<x>")]);
});

test("rules see only what the schema has accepted, and their issues are limited", () => {
  expect(xml.safeParse(Order, BAD.replace("<line/>", "<x/>"), { rules }).error?.issues).toMatchObject([
    { xml: { rule: "unexpected" } },
  ]);
  const { error } = xml.safeParse(Order, order('<line id="bad"/>'.repeat(5)), { rules, limits: { issues: 2 } });
  expect(error?.issues.map((issue) => issue.xml.rule)).toEqual(["schematron", "schematron", "limit"]);
});

describe("in writing", () => {
  const issues = [expect.objectContaining({ path: PATH, xml: { rule: "schematron", path: "/order/line/name" } })];
  const value = { lines: [{}, { name: "bad" }] };

  test.each([xml.stringify, xml.toBytes, xml.toDom])("%o checks them", (write) => {
    expect(() => write(Order, value, { rules })).toThrow(expect.objectContaining({ issues }));
  });

  test("a file is written only if they hold", async () => {
    const file = join(temporaryFolder(), "a.xml");
    await writeFile(Order, {}, file, { rules, declaration: false });
    await expect(writeFile(Order, value, file, { rules })).rejects.toMatchObject({ issues });
    expect(readFileSync(file, "utf8")).toBe("<order/>");
  });

  test("an edit is judged by its result alone", () => {
    const naming = (name) => () =>
      xml.edit(Order, BAD, ({ lines }) => void Object.assign(lines[1], { name }), { rules });
    expect(naming("good")()).toBe(BAD.replace("bad", "good"));
    expect(naming("bad")).toThrow(/Is bad/);
  });
});

test.each([
  () => xml.parse(Order, BAD, { rules, ignoreCase: true }),
  () => xml.edit(Order, BAD, () => {}, { rules, ignoreNamespaces: true }),
  () => xml.stream(Line, BAD, { rules, path: "/order/line" }),
  () => xml.toStream(Order, {}, { rules }),
  () => xml.parse(Order, BAD, { rules: Promise.resolve(rules) }),
])("rules that could pass without having looked are a TypeError (%#)", (run) => {
  expect(run).toThrow(TypeError);
});
