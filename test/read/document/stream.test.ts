import { PassThrough, Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { root } from "../../support/outcomes.js";

const Entry = z.object({ n: xml.attribute(z.int()) });
const Feed = xml.element(
  "feed",
  xml.sequence({ title: z.string(), entry: Entry.array().min(1), end: z.string().default("e") }),
);
const feed = '<feed><title>t</title><entry n="1"/>\n<entry n="x"/><entry n="3"/></feed>';
const good = feed.replace("x", "2");
const path = "/feed/entry";

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe("xml.stream", () => {
  test.each([
    ["a Node stream", () => Readable.from([...Buffer.from(good)].map((byte) => Buffer.of(byte)))],
    ["a web stream", () => new Response(good).body],
    ["strings", () => [good.slice(0, 30), good.slice(30)]],
  ])("gives the records of %s", async (_, source) => {
    expect(await all(xml.stream(Entry, source(), { path }))).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  });

  test("throws at a bad record, or reports and skips it", async () => {
    const issue = { path: ["n"], xml: { rule: "value", path: "/feed/entry[2]/@n", line: 2, column: 8 } };
    expect((await failure(all(xml.stream(Entry, [feed], { path })))).issues).toMatchObject([issue]);
    const errors = [];
    expect(await all(xml.stream(Entry, [feed], { path, onError: (error) => errors.push(error.issues) }))).toEqual([
      { n: 1 },
      { n: 3 },
    ]);
    expect(errors).toMatchObject([[issue]]);
  });

  test("a truncated stream, another root and an oversized record are errors", async () => {
    const rule = async (text, options) =>
      (await failure(all(xml.stream(Entry, [text], { path, onError() {}, ...options })))).issues[0].xml.rule;
    expect(await rule(good.slice(0, -7))).toBe("syntax");
    expect(await rule("<error/>")).toBe("unexpected");
    expect(await rule(`<feed><entry n="${"0".repeat(200)}"/></feed>`, { limits: { recordSize: 100 } })).toBe("limit");
  });

  test("a record with no namespace of its own takes the document's", async () => {
    const text = '<feed xmlns="urn:f"><entry><a>1</a></entry></feed>';
    const record = z.object({ a: z.int() });
    expect(await all(xml.stream(record, [text], { path }))).toEqual([{ a: 1 }]);
    expect(await all(xml.stream(xml.element("entry", record, { namespace: "urn:f" }), [text], { path }))).toEqual([
      { a: 1 },
    ]);
    expect(
      await failure(all(xml.stream(xml.element("entry", record, { namespace: "urn:g" }), [text], { path }))),
    ).toBeInstanceOf(z.ZodError);
  });

  test("a choice tells records apart, and references may lead to other records", async () => {
    const record = xml.choice({ a: xs.ID(), b: xs.IDREF().refine(async () => true) });
    const kinds = (await all(xml.stream(record, ["<r><a>x</a><b>x</b></r>"], { path: "/r/*" }))).map(
      ({ kind }) => kind,
    );
    expect(kinds).toEqual(["a", "b"]);
  });

  test("reads no further than it is asked to, and closes the source on an early exit", async () => {
    let pulled = 0;
    let closed = false;
    async function* endless() {
      try {
        yield "<feed>";
        for (;;) yield `<entry n="${++pulled}"/>`;
      } finally {
        closed = true;
      }
    }
    for await (const { n } of xml.stream(Entry, endless(), { path })) if (n === 3) break;
    expect([pulled, closed]).toEqual([3, true]);
  });

  test("a signal ends it while the source is silent", async () => {
    const source = new PassThrough();
    const controller = new AbortController();
    const reading = all(xml.stream(Entry, source, { path, signal: controller.signal }));
    source.write("<feed>");
    setTimeout(() => controller.abort("enough"));
    expect(await failure(reading)).toBe("enough");
    expect(source.destroyed).toBe(true);
  });

  test.each(["feed/entry", "/feed//entry", "/feed/entry[1]", undefined])("the path %j is refused", (given) => {
    expect(() => xml.stream(Entry, [], { path: given })).toThrow(TypeError);
  });
});

describe("xml.messages", () => {
  test("goes on after a message with invalid bytes", async () => {
    const errors = [];
    const source = [Buffer.from("<p>1</p><p>\xe9</p><p>3</p>", "latin1")];
    const values = await all(
      xml.messages(xml.element("p", z.string()), source, { onError: (error) => errors.push(error) }),
    );
    expect([values, errors.length]).toEqual([["1", "3"], 1]);
  });

  test("goes on after an invalid or a malformed message", async () => {
    const errors = [];
    const source = ['<?xml version="1.0"?><e n="1"/>\n<e n="x"/><e n=2/><e', ' n="3"></e>'];
    const values = await all(
      xml.messages(xml.element("e", Entry), source, { onError: ({ issues }) => errors.push(issues[0].xml.rule) }),
    );
    expect([values, errors]).toEqual([
      [{ n: 1 }, { n: 3 }],
      ["value", "syntax"],
    ]);
  });
});

describe("xml.toStream", () => {
  async function* numbers(...values) {
    for (const n of values) yield { n };
  }
  const text = (stream) => new Response(stream).text();

  test.each([{}, { indent: 2 }])("writes what stringify does, with %j", async (options) => {
    const expected = xml.stringify(Feed, { title: "t", entry: [{ n: 1 }, { n: 2 }] }, options);
    expect(await text(xml.toStream(Feed, { title: "t", entry: numbers(1, 2) }, options))).toBe(expected);
  });

  test("takes several iterables, at any depth, with namespaces", async () => {
    const item = xml.element("i", Entry, { namespace: "urn:i" });
    const schema = root(
      { a: z.object({ list: xml.element(item.array(), { wrapper: "w" }) }).array(), b: item.array() },
      { namespace: "urn:n" },
    );
    const stream = xml.toStream(
      schema,
      { a: [{ list: numbers(1) }, { list: numbers() }], b: numbers(2, 3) },
      { encoding: "UTF-16" },
    );
    expect(xml.parse(schema, Buffer.concat(await all(stream)))).toEqual({
      a: [{ list: [{ n: 1 }] }, { list: [] }],
      b: [{ n: 2 }, { n: 3 }],
    });
  });

  test("ends with an error at an invalid item, or a wrong count", async () => {
    const issues = async (entry) => (await failure(all(xml.toStream(Feed, { title: "t", entry })))).issues;
    expect(await issues(numbers(1, 2.5))).toMatchObject([
      { path: ["entry", 1, "n"], xml: { path: "/feed/entry[2]/@n" } },
    ]);
    expect(await issues(numbers())).toMatchObject([{ path: ["entry"], code: "too_small" }]);
  });

  test("keeps to a content model", async () => {
    const schema = xml.element(
      "r",
      xml.sequence({ e: Entry.array(), z: z.string() }, { content: { sequence: [{ field: "e", max: 2 }, "z"] } }),
    );
    expect(await text(xml.toStream(schema, { e: numbers(1, 2), z: "" }, { declaration: false }))).toBe(
      '<r><e n="1"/><e n="2"/><z/></r>',
    );
    for (const e of [numbers(), numbers(1, 2, 3)])
      expect(await failure(all(xml.toStream(schema, { e, z: "" })))).toBeInstanceOf(z.ZodError);
  });

  test("does not skip a refinement that would need all the items", async () => {
    const error = await failure(all(xml.toStream(Feed.refine(Boolean), { title: "t", entry: numbers(1) })));
    expect(error.message).toMatch(/refinement/);
  });

  test("names xsdVersion as why items cannot be streamed", async () => {
    const Versioned = xml.element("r", z.object({ entry: z.object({ n: z.int() }).array() }), { xsdVersion: "1.0" });
    const error = await failure(all(xml.toStream(Versioned, { entry: numbers(1) })));
    expect(error.message).toMatch(/xsdVersion.*give it an array/);
  });

  test("takes items only as its bytes are read, and closes them when cancelled", async () => {
    let taken = 0;
    let closed = false;
    async function* endless() {
      try {
        for (;;) yield { n: ++taken };
      } finally {
        closed = true;
      }
    }
    const reader = xml.toStream(Feed, { title: "t", entry: endless() }).getReader();
    await reader.read();
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(taken).toBeLessThan(5000);
    await reader.cancel();
    expect(closed).toBe(true);
  });

  test("hands out what it has while the items keep it waiting, and a signal ends it", async () => {
    async function* slow() {
      yield { n: 1 };
      await new Promise(() => {});
    }
    const controller = new AbortController();
    const reader = xml.toStream(Feed, { title: "t", entry: slow() }, { signal: controller.signal }).getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toContain('<entry n="1"/>');
    controller.abort("enough");
    expect(await failure(reader.read())).toBe("enough");
  });
});

describe("what lies around the records", () => {
  const read = async (schema, text, options) => {
    const records = [];
    for await (const record of xml.stream(schema, Readable.from([text]), options)) records.push(record);
    return records;
  };

  test("the path is matched as loosely as the records are", async () => {
    expect(await read(z.int(), "<F><I>0</I><i>1</i></F>", { path: "/f/i", ignoreCase: true })).toEqual([0, 1]);
    expect(await read(z.int(), "<f><i>1</i></f>", { path: "/f/{urn:x}i", ignoreNamespaces: true })).toEqual([1]);
  });

  test("an inclusion that might hold records is not passed over", async () => {
    const text = '<f><i>1</i><include xmlns="http://www.w3.org/2001/XInclude" href="a"/></f>';
    await expect(read(z.int(), text, { path: "/f/i", xinclude: true, resolve: () => "<i>2</i>" })).rejects.toThrow(
      "only within a record",
    );
  });

  test("an inclusion starts from the xml:base of the elements around its record", async () => {
    const record = '<i><include xmlns="http://www.w3.org/2001/XInclude" href="t" parse="text"/></i>';
    const text = `<f xml:base="a/"><g xml:base="b/">${record}<o xml:base="c/"/>${record}</g><g>${record}</g></f>`;
    const options = { path: "/f/g/i", xinclude: true, resolve: (url) => url };
    expect(await read(z.string(), text, options)).toEqual(["a/b/t", "a/b/t", "a/t"]);
  });

  test.each([
    [new Response(good), "Response"],
    [Promise.resolve(good), "Promise"],
    [null, "null"],
  ])("%s is no source", async (source, found) => {
    await expect(all(xml.stream(Entry, source, { path }))).rejects.toThrow(
      new TypeError(`Expected the source to be a stream, or an iterable of strings or bytes, found ${found}`),
    );
  });

  test.each(["../@a", "string(ancestor::f/@a)", "/f/@a"])("the XPath %s is refused", async (expression) => {
    const schema = z.object({ a: xml.xpath(expression, z.string().optional()) });
    await expect(read(schema, '<f a="1"><i/></f>', { path: "/f/i" })).rejects.toThrow("looks outside its record");
  });

  test.each(["/i/b/@a", "//@a", "b/../b/@a"])("the XPath %s sees the record as its document", async (expression) => {
    const schema = z.object({ a: xml.xpath(expression, z.string()) });
    expect(await read(schema, '<f a="1"><i><b a="2"/></i></f>', { path: "/f/i" })).toEqual([{ a: "2" }]);
  });
});

test("streamed items use one prefix for one namespace", async () => {
  const schema = root({ a: z.object({ b: xml.attribute(z.int(), { namespace: "urn:b" }) }).array() });
  const text = await new Response(xml.toStream(schema, { a: Readable.from([{ b: 1 }, { b: 2 }]) })).text();
  expect(text.match(/xmlns:\w+/g)).toEqual(["xmlns:ns1", "xmlns:ns1"]);
});

describe("records of several kinds", () => {
  const Record = xml.choice({ a: z.object({ n: z.int() }), b: z.int(), other: xml.any({ namespace: "urn:x" }) });
  const text = '<feed xmlns="urn:f"><x xmlns="urn:x"/><id>7</id><a><n>1</n></a><b>2</b></feed>';
  const kinds = async (options) =>
    (await all(xml.stream(Record, [text], { path: "/feed/*", ...options }))).map(({ kind }) => kind);

  test("take the document's namespace, and obey unknownElements", async () => {
    const skipped = [];
    expect(await kinds({ unknownElements: "ignore" })).toEqual(["other", "a", "b"]);
    expect(await kinds({ path: "/feed/{urn:f}*", unknownElements: (skip) => skipped.push(skip) })).toEqual(["a", "b"]);
    expect(skipped).toMatchObject([{ message: "Skipped the unknown element <id>", xml: { line: 1, column: 39 } }]);
    expect((await failure(kinds())).issues[0].xml.rule).toBe("unexpected");
  });
});

test("a record that is too large is named", async () => {
  const text = `<feed><entry n="1"/><entry n="2">${"<v/>".repeat(50)}</entry></feed>`;
  for (const source of [[text], [...text]]) {
    const { issues } = await failure(all(xml.stream(Entry, source, { path, limits: { recordSize: 100 } })));
    expect(issues[0].xml).toMatchObject({ rule: "limit", path: "/feed/entry[2]" });
  }
});

describe("iterables within a bounded array", () => {
  const Batch = xml.sequence({ id: z.int(), tx: z.int().array().min(1).max(3) });
  const Payments = xml.element("pain", z.object({ init: z.object({ batch: Batch.array().min(1).max(2) }) }));
  const write = (...batches) => {
    const batch = batches.map((tx, id) => ({ id, tx: Readable.from(tx) }));
    return new Response(xml.toStream(Payments, { init: { batch } }, { declaration: false })).text();
  };

  test("are written", async () => {
    expect(await write([1, 2], [3])).toBe(
      "<pain><init><batch><id>0</id><tx>1</tx><tx>2</tx></batch><batch><id>1</id><tx>3</tx></batch></init></pain>",
    );
  });

  test("are held to their bounds, and so is the array", async () => {
    function* endless() {
      for (;;) yield 1;
    }
    const issue = async (...batches) => (await failure(write(...batches))).issues[0];
    expect(await issue([1], [1], [1])).toMatchObject({ code: "too_big", path: ["init", "batch"] });
    expect(await issue([1], [])).toMatchObject({ code: "too_small", path: ["init", "batch", 1, "tx"] });
    expect(await issue(endless())).toMatchObject({ code: "too_big", path: ["init", "batch", 0, "tx"] });
  });
});
