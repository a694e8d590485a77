import { describe, expect, test } from "vitest";
import { XmlSchemaError, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import * as z from "zod";
import { seeded } from "../../text/mutations.js";
import { compare, readAll } from "./parity.js";

const Entry = z.object({ n: xml.attribute(z.int()) });
const Statement = z.object({
  currency: xml.attribute(z.string().default("EUR")),
  account: z.int(),
  tag: z
    .string()
    .array()
    .transform((tags) => tags.join()),
  entry: Entry.array(),
  total: z.int(),
});
const Bank = xml.element("bank", z.object({ body: z.object({ stmt: Statement.array() }), trailer: z.string() }));
const PATH = "body.stmt.entry";
const bank = (statements) => `<bank><body>${statements}</body><trailer>end</trailer></bank>`;
const stmt = (account, ...numbers) =>
  `<stmt><account>${account}</account><tag>a</tag>${numbers.map((n) => `<entry n="${n}"/>`).join("")}<total>9</total></stmt>`;
const root = (shape, options) => xml.element("r", z.object(shape), options);
const random = seeded(1);

describe("parents", () => {
  test("have what came before the record, and gain the rest when they end", async () => {
    const seen = [];
    const all = [];
    for await (const record of xml.records(Bank, bank(stmt(1, 1, 2) + stmt(2, 3)), PATH)) {
      seen.push(structuredClone(record));
      all.push(record.parents);
    }
    const statement = { currency: "EUR", account: 1, entry: [] };
    expect(seen[0]).toStrictEqual({ value: { n: 1 }, parents: [{ body: { stmt: [] } }, { stmt: [] }, statement] });
    expect(all[0].map((parent, depth) => parent === all[1][depth])).toEqual([true, true, true]);
    expect(all[0].map((parent, depth) => parent === all[2][depth])).toEqual([true, true, false]);
    expect(all[0][0].body).toBe(all[0][1]);
    expect([all[0][0].trailer, all[0][2]]).toEqual(["end", { ...statement, tag: "a", total: 9 }]);
  });

  test("lack a field that is invalid, while onError has its issue", async () => {
    const { records, issues } = await readAll(Bank, bank(stmt("x", 1, "y")), PATH);
    expect(records.map(({ value, parents }) => [value.n, "account" in parents[2]])).toEqual([[1, false]]);
    expect(issues.map(({ path }) => path.join("."))).toEqual(["body.stmt.0.account", "body.stmt.0.entry.1.n"]);
  });

  test("a root that is an array has the empty path, and no parents", async () => {
    const List = xml.element("list", xml.element("i", z.int()).array());
    expect((await readAll(List, "<list><i>1</i></list>", "")).records).toEqual([{ value: 1, parents: [] }]);
  });
});

test("a wrong file and a missing trailer are issues", async () => {
  const first = async (text) =>
    (await readAll(Bank, text, PATH, { onError: undefined, limits: { recordSize: 60 } })).thrown[0];
  expect((await first(`<payments>${stmt(1, 1).repeat(9)}</payments>`)).message).toMatch(
    /root element <bank>, found <payments>/,
  );
  expect((await first(`<bank><body>${stmt(1, 1)}</body></bank>`)).path).toEqual(["trailer"]);
});

test.each([true, "invalid"])("a root is never absent, even with emptyAsAbsent: %s", async (emptyAsAbsent) => {
  for (const text of ["<bank/>", "<bank></bank>", "<bank> </bank>"])
    expect(await compare(random, Bank, text, PATH, { emptyAsAbsent })).toBe("invalid");
});

test("the record that is one too many is found past a namesake in another namespace", async () => {
  const text = '<r><i xmlns="urn:x"/><i>1</i><i>2</i></r>';
  const { issues } = await readAll(root({ i: z.int().array().max(1) }), text, "i", { unknownElements: "ignore" });
  expect(issues).toMatchObject([{ code: "too_big", xml: { path: "/r/i[3]", column: 30 } }]);
});

describe("what cannot be read in records is refused at once", () => {
  const list = { entry: Entry.array() };
  test.each([
    ["a refinement of the array", { entry: Entry.array().refine(() => true) }, "entry", /refinement.*all the records/],
    ["a transform of the array", { entry: Entry.array().transform((all) => all.length) }, "entry", /transform/],
    ["a set", { entry: z.set(z.int()) }, "entry", /all the records/],
    ["a tuple", { entry: z.tuple([Entry], Entry) }, "entry", /tuple/],
    [
      "one of a choice",
      {
        a: xml
          .choice({ b: z.object(list) })
          .refine(() => true)
          .array(),
      },
      "a.value.entry",
      /refinement/,
    ],
    [
      "one of a wrapper",
      { a: xml.element("a", xml.element("e", Entry).array()).refine(() => true) },
      "a",
      /refinement/,
    ],
    ["a .catch()", { a: z.object(list).catch({ entry: [] }) }, "a.entry", /catch/],
    ["an assertion", { a: assert(z.object(list), "count(entry) > 1") }, "a.entry", /assertion/],
    ["an XPath field", { ...list, sum: xml.xpath("count(entry)", z.int()) }, "entry", /XPath/],
    [
      "an XPath that leaves a record",
      { entry: z.object({ id: xml.xpath("../@id", z.int()) }).array() },
      "entry",
      /outside/,
    ],
    ["a union", { a: z.union([z.object(list), z.int()]) }, "a.entry", /union/],
    ["a z.record", { a: z.record(z.string(), Entry.array()) }, "a.entry", /z.record/],
    ["a group as a record", { a: xml.group(z.object({ x: z.int(), y: z.int() })).array() }, "a", /group/],
    ["a path through a group", { a: xml.group(z.object(list)) }, "a.entry", /group/],
    ["a choice of arrays", { a: xml.choice(list) }, "a.value", /choice of arrays/],
    ["mixed content", { a: xml.mixed({ b: z.int() }) }, "a", /mixed/],
  ])("%s", (_, shape, path, message) => {
    const start = () => xml.records(root(shape), "", path);
    expect(start).toThrow(XmlSchemaError);
    expect(start).toThrow(message);
  });

  test.each([
    ["body.stmts.entry", 'has no field at "stmts.entry". Did you mean "stmt"?'],
    ["body.stmt.Entry", 'Did you mean "entry"?'],
    ["body.stmt.lines", /The keys there are "tag", "entry"$/],
    ["body", "does not end at a repeated element"],
    ["body.stmt.account", "does not end at a repeated element"],
    ["body.stmt.", "has no field"],
    [undefined, "must be a string"],
  ])("the path %s", (path, message) => {
    expect(() => xml.records(Bank, "", path)).toThrow(message);
  });
});

describe("a parent's refinement", () => {
  const refined = (check, params) => root({ body: z.object({ stmt: Statement.refine(check, params).array() }) });
  const text = `<r><body>${stmt(1, ...Array(9).fill(1))}${stmt(2, 1)}</body></r>`;

  test("sees its other fields, and how many records it has", async () => {
    const Counted = refined(({ entry, total }) => entry.length === total, { path: ["total"] });
    const { records, issues } = await readAll(Counted, text, PATH);
    expect(records).toHaveLength(10);
    expect(issues).toMatchObject([{ path: ["body", "stmt", 1, "total"], xml: { path: "/r/body/stmt[2]/total" } }]);
  });

  test("sees into the parents within it that do not repeat", async () => {
    const Counted = xml.element(
      "r",
      z
        .object({ body: z.object({ stmt: Statement.array() }) })
        .refine(({ body }) => body.stmt.length === 3, { path: ["body", "stmt"] }),
    );
    const { issues } = await readAll(Counted, text, PATH);
    expect(issues).toMatchObject([{ path: ["body", "stmt"], xml: { path: "/r/body/stmt" } }]);
  });

  test.each([
    ["every", ({ entry }) => entry.every(({ n }) => n > 0)],
    ["an index", ({ entry }) => entry.at(-1)],
    ["a spread", ({ entry }) => [...entry]],
    ["Object.values", ({ entry }) => Object.values(entry)],
    ["an asynchronous one", async (statement) => JSON.stringify(await statement)],
  ])("is an error if it reads a record: %s", async (_, check) => {
    await expect(readAll(refined(check), text, PATH)).rejects.toThrow(/entry.*read by a refinement.*all the records/);
  });
});

describe("limits.recordSize", () => {
  const options = { limits: { recordSize: 100 }, unknownElements: "ignore" };
  const failure = async (text) => (await readAll(Bank, text.match(/.{1,7}/g), PATH, options)).thrown[0]?.xml;

  test("bounds a record, and names it", async () => {
    const text = bank(stmt(1, 1) + stmt(2, 1, 2)).replace('"2"/>', `"2">${"<x/>".repeat(50)}</entry>`);
    expect(await failure(text)).toMatchObject({ rule: "limit", path: "/bank/body/stmt[2]/entry[2]" });
  });

  test("bounds what a parent has beside its records, in one child or in many", async () => {
    const text = bank(stmt(1, 1));
    expect(await failure(text.replace("end", "x".repeat(200)))).toMatchObject({ rule: "limit", path: "/bank/trailer" });
    expect(await failure(text.replace("<tag>a</tag>", "<tag>a</tag>".repeat(20)))).toMatchObject({ rule: "limit" });
    const entity = `<!DOCTYPE bank [<!ENTITY e "${"x".repeat(40)}">]>`;
    expect(await failure(entity + text.replace("<tag>a</tag>", "<tag>&e;</tag>".repeat(3)))).toMatchObject({
      rule: "limit",
    });
  });

  test("bounds the number of tiny children that a parent keeps", async () => {
    const text = bank(stmt(1, 1)).replace("<tag>a</tag>", "<tag/>".repeat(1200));
    const { thrown } = await readAll(Bank, text, PATH, { limits: { recordSize: 20_000 } });
    expect(thrown[0].message).toMatch(/too much beside the records/);
  });

  test("does not bound the number of records, of parents or of skipped elements", async () => {
    expect(
      await failure(bank(stmt(1, ...Array(50).fill(1)) + `${stmt(1, 1)}<odd/><!-- c -->`.repeat(50))),
    ).toBeUndefined();
  });
});

describe("as in a whole document", () => {
  const text = bank(stmt(1, 1, 2)).replace("end", "é");
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>${text}`;
  const doctype = `<!DOCTYPE bank [<!ENTITY two '<entry n="2"></entry><entry n="&n;"/>'><!ENTITY n "3"><!ENTITY s '${stmt(7, 8)}'>
    <!ATTLIST stmt currency CDATA "USD">]>`;
  test.each([
    ["UTF-16", Buffer.from(`\uFEFF${declared("UTF-16")}`, "utf16le"), {}, "valid"],
    ["a byte order mark and CRLF", `\uFEFF${text.replaceAll("><", ">\r\n<").replace('"2"', '"x"')}`, {}, "invalid"],
    ["Latin-1", Buffer.from(declared("ISO-8859-1"), "latin1"), {}, "valid"],
    [
      "records and parents in entities",
      doctype + text.replace("<total>", "&two;<total>").replace("</body>", "&s;&s;</body>"),
      {},
      "valid",
    ],
    [
      "issues in entities",
      doctype.replace('"3"', '"x"').replace('"8"', '"y"') +
        text.replace("<total>", "&two;&n;<total>").replace("</body>", "&s;</body>"),
      {},
      "invalid",
    ],
    [
      "comments and sections among records",
      text.replace("<total>", "<!-- <entry/> --><?p?><![CDATA[ ]]>&#32;<total>"),
      {},
      "valid",
    ],
    ["text in a section", text.replace("<total>", "<![CDATA[a]]><!---->b<total>"), {}, "invalid"],
    ["an alias", text.replace("<bank>", '<bank xmlns="urn:old">'), { namespaceAliases: { "urn:old": "" } }, "valid"],
    [
      "another namespace",
      text.replace("<body>", '<body>x<stmt xmlns="urn:x"><a/></stmt>'),
      { unknownElements: "tell" },
      "valid",
    ],
    [
      "repairs",
      `junk${text.replace("é", "a & b&nbsp;").replace("<stmt>", '<stmt currency="&">').replace("<tag>a", "<tag>&")}`,
      { recover: "tell" },
      "valid",
    ],
    ["a second root", text + text, {}, "malformed"],
    ["an empty root", "<bank/>", {}, "invalid"],
  ])("%s", async (_, input, options, verdict) => {
    for (let round = 0; round < 4; round++) expect(await compare(random, Bank, input, PATH, options)).toBe(verdict);
  });

  test("a prefix that an ancestor declares", async () => {
    const Names = root({ a: z.object({ q: xs.QName().array() }).array() }, { namespace: "urn:r" });
    const input =
      '<p:r xmlns:p="urn:r"><p:a xmlns:x="urn:1"><p:q>x:a</p:q></p:a><a xmlns="urn:r" xmlns:x="urn:2"><q>x:a</q></a></p:r>';
    expect(await compare(random, Names, input, "a.q")).toBe("valid");
  });

  test("a key with a dot", async () => {
    const { records } = await readAll(
      root({ "a.b": z.object({ "c.d": z.int().array() }) }),
      "<r><a.b><c.d>1</c.d></a.b></r>",
      "a.b.c.d",
    );
    expect(records.map(({ value }) => value)).toEqual([1]);
  });

  test("inclusions, unless one would bring in a parent", async () => {
    const files = { "entry.xml": '<entry n="5"/>', "stmt.xml": stmt(2, 6) };
    const options = { xinclude: true, resolve: async (url) => files[url] };
    const include = (name) => `<include xmlns="http://www.w3.org/2001/XInclude" href="${name}"/>`;
    expect(await compare(random, Bank, text.replace("<total>", `${include("entry.xml")}<total>`), PATH, options)).toBe(
      "valid",
    );
    const { thrown } = await readAll(Bank, text.replace("</body>", `${include("stmt.xml")}</body>`), PATH, options);
    expect(thrown[0].message).toMatch(/xi:include/);
  });

  test("an inclusion starts from the xml:base of the parents that are open", async () => {
    const include = '<include xmlns="http://www.w3.org/2001/XInclude" href="e"/>';
    const input = `<r xml:base="a/"><s xml:base="b/">${include}</s><s>${include}</s></r>`;
    const options = { xinclude: true, baseUrl: "main/r.xml", resolve: (url) => `<e>${url}</e>` };
    const { records } = await readAll(root({ s: z.object({ e: z.string().array() }).array() }), input, "s.e", options);
    expect(records.map(({ value }) => value)).toEqual(["main/a/b/e", "main/a/e"]);
  });

  test("a DTD that resolve only promises is a TypeError", async () => {
    const options = { loadDtd: true, resolve: async () => "" };
    await expect(readAll(Bank, `<!DOCTYPE bank SYSTEM "b.dtd">${text}`, PATH, options)).rejects.toThrow(
      new TypeError('In a stream, resolve must give a DTD or an entity at once, but gave a promise for "b.dtd"'),
    );
  });

  const Point = z.object({ x: z.int(), y: z.int() });
  const point = { x: 1, y: 2 };
  test.each([
    ["a repeated group", xml.group(Point).array(), [point, point]],
    ["a group within one", xml.group(z.object({ at: xml.group(Point) })).array(), [{ at: point }, { at: point }]],
    ["a branch that is one", xml.choice({ at: xml.group(Point).array() }), { kind: "at", value: [point, point] }],
  ])("an exact name does not outrank a loose one in another run of %s", async (_, points, expected) => {
    const input = "<r><X>1</X><y>2</y><x>1</x><Y>2</Y><n>3</n></r>";
    const { records, issues } = await readAll(root({ points, n: z.int().array() }), input, "n", { ignoreCase: true });
    expect(issues).toEqual([]);
    expect(records).toEqual([{ value: 3, parents: [{ points: expected, n: [] }] }]);
  });
});

test("each of the user's functions runs once, though a step may be done again", async () => {
  const calls = [];
  const Id = xml.attribute(xs.ID().refine(async (id) => calls.push(id)));
  const Net = root({ id: Id, stop: z.object({ id: Id, next: xs.IDREF() }).array() });
  const input = '<r id="r"><stop id="a"><next>b</next></stop><stop id="b"><next>a</next></stop></r>';
  expect((await readAll(Net, input, "stop")).records).toHaveLength(2);
  expect(calls).toEqual(["r", "a", "b"]);
});

test("a dangling reference has its whole path, also in a type that is compiled", async () => {
  const Net = root({
    stop: z.object({ id: xml.attribute(xs.ID()), leg: z.object({ to: xml.attribute(xs.IDREF()) }).array() }).array(),
  });
  const stops = Array.from(
    { length: 200 },
    (_, n) => `<stop id="s${n}"><leg to="s${n}"/><leg to="s${[150, 151, 190].includes(n) ? 999 : 0}"/></stop>`,
  );
  const { issues } = await readAll(Net, `<r>${stops.join("")}</r>`, "stop");
  expect(issues).toMatchObject(
    [150, 151, 190].map((n) => ({ path: ["stop", n, "leg", 1, "to"], xml: { path: `/r/stop[${n + 1}]/leg[2]/@to` } })),
  );
});

test("a dangling reference within a refined element is an issue of xml.parseAsync too", async () => {
  const Net = root({
    stop: z
      .object({ to: xs.IDREF() })
      .refine(async () => true)
      .array(),
  });
  expect(await compare(random, Net, "<r><stop><to>x</to></stop></r>", "stop")).toBe("invalid");
});
