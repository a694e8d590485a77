import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TextError } from "../../../src/text/error.js";
import { dataPath, describeWithData } from "../../support/data.js";
import { fault, read } from "../events.js";

const serving = (files) => ({
  baseUrl: "docs/a.xml",
  load: (url) => files[url] ?? expect.unreachable(`${url} was loaded`),
});
const external = '<!DOCTYPE a SYSTEM "a.dtd">';

test("attribute defaults may declare namespaces", () => {
  const dtd = '<!DOCTYPE a [<!ATTLIST a xmlns CDATA "urn:a" xmlns:p CDATA "urn:p" p:k NMTOKENS " x  y ">]>';
  expect(read(`${dtd}<a/>`)).toBe('<{urn:a}a {urn:p}k="x y"></{urn:a}a>');
});

describe("without a loader", () => {
  test("an external subset is passed over", () => {
    expect(read(`${external}<a/>`)).toBe("<a></a>");
  });

  test.each([
    `${external}<a>&e;</a>`,
    '<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>',
    '<!DOCTYPE a [<!ENTITY % e SYSTEM "e.dtd">%e;]><a/>',
  ])("%s is refused, naming the options", (input) => {
    expect(fault(input).message).toMatch(/[&%]e;.*loadDtd and resolve/);
  });
});

describe("with a loader", () => {
  test("each identifier is resolved against the entity that declares it", () => {
    const options = serving({
      "dtd/a.dtd": '<?xml encoding="UTF-8"?><!ENTITY % more SYSTEM "parts/more.dtd">%more;',
      "dtd/parts/more.dtd": '<!ENTITY e SYSTEM "e.xml"><!ENTITY unused SYSTEM "unused.xml">',
      "dtd/parts/e.xml": Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><b>é\r\n</b>', "latin1"),
    });
    expect(read('<!DOCTYPE a SYSTEM "../dtd/a.dtd"><a>&e;&e;</a>', options)).toBe("<a><b>é&#10;</b><b>é&#10;</b></a>");
  });

  test("the internal subset comes first, and so steers conditional sections", () => {
    const options = serving({
      "docs/a.dtd": `<!ENTITY % draft "IGNORE">
        <![%draft;[ <![IGNORE[ <![ nested ]]> junk ]]> <!ENTITY e "draft"> ]]> <!ENTITY e "final">`,
    });
    expect(read(`${external}<a>&e;</a>`, options)).toBe("<a>final</a>");
    expect(read('<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % draft "INCLUDE">]><a>&e;</a>', options)).toBe("<a>draft</a>");
  });

  test("parameter entities are read within declarations and entity values", () => {
    const options = serving({
      "docs/a.dtd": `<!ENTITY % name "a"><!ENTITY % yes '"Yes"'><!ENTITY % common "k CDATA %yes;">
        <!ELEMENT %name; (%name;|b)*><!ATTLIST%name;%common;><!ENTITY said "He said %yes;">`,
    });
    expect(read(`${external}<a>&said;</a>`, options)).toBe('<a k="Yes">He said &quot;Yes&quot;</a>');
  });

  test.each([
    ["\n<!ELEMENT a>", /docs\/a\.dtd, line 2/],
    ["<![INCLUDE[ <!ELEMENT a ANY>", /"\]\]>"/],
    ['<!ENTITY % self SYSTEM "a.dtd">%self;', /refers to itself/],
    ['<!ENTITY % half "<!ELEMENT a">%half; ANY>', /end of the entity/],
    ['<?xml version="1.0"?>', /declaration is malformed/],
    [new Uint8Array([10, 0xff]), /not valid UTF-8.*line 2/],
  ])("a fault in the subset %j is placed at the DOCTYPE", (dtd, message) => {
    expect(fault(`\n${external}<a/>`, serving({ "docs/a.dtd": dtd }))).toMatchObject({
      message: expect.stringMatching(message),
      line: 2,
      column: 1,
    });
  });

  test("a standalone document may not use entities declared outside it", () => {
    const input = `<?xml version="1.0" standalone="yes"?>${external}<a>&e;</a>`;
    expect(fault(input, serving({ "docs/a.dtd": '<!ENTITY e "x">' })).message).toContain("standalone");
  });

  test("its errors pass through, and a TextError gains the reference's position", () => {
    const input = '<!DOCTYPE a [<!ENTITY e SYSTEM "e">]>\n<a>&e;</a>';
    const throwing = (error) => ({
      load() {
        throw error;
      },
    });
    expect(() => read(input, throwing(new RangeError("mine")))).toThrow(RangeError);
    expect(fault(input, throwing(new TextError("limit", "mine")))).toEqual({
      rule: "limit",
      message: "mine",
      line: 2,
      column: 4,
      path: "/a",
    });
  });
});

describeWithData("a real document with an external DTD", () => {
  test("has its entities resolved", () => {
    const baseUrl = dataPath("dtd", "samples", "abak.xml");
    const bytes = readFileSync(baseUrl);
    expect(fault(bytes).message).toContain("loadDtd");
    expect(bytes.toString()).toContain("&ccirc;");
    const content = read(bytes, { baseUrl, load: (url) => readFileSync(url) });
    expect(content).toContain("ĉ");
    expect(content).not.toContain("ccirc");
  });
});
