import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { dataPath, describeWithData } from "../../support/data.js";
import { issuesOf, root } from "../../support/outcomes.js";

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const schema = root({ a: z.string().array() });
const include = (attributes, content = "") => `<xi:include ${XI} ${attributes}>${content}</xi:include>`;
const files = {
  "doc/parts/a.xml": `<a>x${include('href="t.txt" parse="text" encoding="ISO-8859-1"')}z</a>`,
  "doc/parts/t.txt": Uint8Array.of(0x3c, 0xe9),
  "doc/loop.xml": `<a>${include('href="./loop.xml"')}</a>`,
  "doc/bad.xml": "<a>\n</b>",
  "doc/b.xml": "<b/>",
};
const options = { xinclude: true, baseUrl: "doc/main.xml", resolve: (url) => files[url] };

describe("XInclude", () => {
  test("includes XML and text, each relative to the document that names it", () => {
    expect(xml.parse(schema, `<r>${include('href="parts/a.xml"')}<a/></r>`, options)).toEqual({ a: ["x<éz", ""] });
    expect(xml.parse(schema, `<r xml:base="parts/">${include('href="a.xml"')}</r>`, options)).toEqual({ a: ["x<éz"] });
  });

  test("reads nothing unless asked", () => {
    const resolve = vi.fn();
    expect(issuesOf(schema, `<r>${include('href="b.xml"')}</r>`, { resolve })[0].message).toContain("xinclude");
    expect(resolve).not.toHaveBeenCalled();
  });

  test("falls back when the resource cannot be had", () => {
    const document = `<r>${include('href="none.xml"', "<xi:fallback><a>1</a><a>2</a></xi:fallback>")}</r>`;
    const failing = () => {
      throw new Error("no such file");
    };
    for (const resolve of [options.resolve, failing])
      expect(xml.parse(schema, document, { ...options, resolve })).toEqual({ a: ["1", "2"] });
  });

  test.each([
    ['href="none.xml"', /Cannot read "doc\/none.xml"/],
    ['href="loop.xml"', /loop/],
    ['href="bad.xml"', /In "doc\/bad.xml", line 2/],
    ['href="b.xml" xpointer="x"', /not supported/],
    ['href="b.xml"', /Unexpected element <b>/],
  ])("%s is an issue at the xi:include", (attributes, message) => {
    expect(issuesOf(schema, `<r>\n${include(attributes)}</r>`, options)).toMatchObject([
      { message: expect.stringMatching(message), xml: { line: 2 } },
    ]);
  });

  test("inclusions that multiply end at a limit", () => {
    const resolve = (url) => `<a>${include(`href="${url}x"`).repeat(url.length > 40 ? 0 : 9)}</a>`;
    expect(issuesOf(xml.any(), include('href="x"'), { xinclude: true, resolve })).toMatchObject([
      { xml: { rule: "limit" } },
    ]);
  });

  test("the asynchronous call waits for resolve, and asks for each URL once", async () => {
    const resolve = vi.fn(async (url) => files[url]);
    const document = `<r>${include('href="parts/a.xml"').repeat(2)}</r>`;
    expect(await xml.parseAsync(schema, document, { ...options, resolve })).toEqual({ a: ["x<éz", "x<éz"] });
    expect(resolve.mock.calls.flat()).toEqual(["doc/parts/a.xml", "doc/parts/t.txt"]);
  });
});

describe("external entities", () => {
  const document = '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>';
  const text = xml.element("a", z.string());

  test("are read only with loadDtd and resolve", async () => {
    const resolve = vi.fn(() => "x");
    expect(issuesOf(text, document, { resolve })[0].message).toMatch(/loadDtd/);
    expect(resolve).not.toHaveBeenCalled();
    expect(issuesOf(text, document, { loadDtd: true })[0].message).toMatch(/resolve/);
    expect(xml.parse(text, document, { loadDtd: true, resolve })).toBe("x");
    expect(await xml.parseAsync(text, document, { loadDtd: true, resolve: async () => "y" })).toBe("y");
  });
});

describeWithData("a real document with an external DTD", () => {
  test("has its entities expanded", () => {
    const baseUrl = dataPath("dtd/samples/abak.xml");
    const value = xml.parse(xml.any(), readFileSync(baseUrl), {
      loadDtd: true,
      baseUrl,
      resolve: (path) => readFileSync(path),
    });
    expect(JSON.stringify(value)).toMatch(/[ĉĝŝŭ]/);
  });
});

test("an inclusion where only text may stand names the option too", () => {
  const text = '<a><include xmlns="http://www.w3.org/2001/XInclude" href="a.txt" parse="text"/></a>';
  expect(xml.safeParse(xml.element("a", z.string()), text).error.issues[0].message).toContain("set xinclude");
});
