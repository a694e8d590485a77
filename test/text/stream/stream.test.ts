import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { MessageReader } from "../../../src/text/stream/messages.js";
import { RecordReader } from "../../../src/text/stream/records.js";
import { drain, fault, faultOf, positions, split, steps, withLimits } from "../events.js";

/** The results of a stream, which must be the same for every size of chunk. */
function results(make, input, view) {
  const whole = drain(make(), [input], view);
  for (const size of [1, 2, 7, 1000]) expect(drain(make(), split(input, size), view)).toEqual(whole);
  return whole;
}

const records = (path, input, options, view) =>
  results(() => new RecordReader(typeof path === "string" ? steps(path) : path, withLimits(options)), input, view);
const messages = (input, options, view) => results(() => new MessageReader(withLimits(options)), input, view);
const places = (part) => positions(part.open());
const saying = (pattern, rest) => ({ message: expect.stringMatching(pattern), ...rest });

/** How many units had been pushed, one by one, when each part came. */
function arrivals(reader, input) {
  return split(input, 1).flatMap((unit, i) => {
    reader.push(unit);
    return reader.next() ? [i + 1] : [];
  });
}

describe("records", () => {
  test("are the elements at the path and no others", () => {
    const input = "<r><e>0</e><g><e>1<e>2</e></e><x><e>3</e></x><!--<e>--><e/></g><h><e/></h><g><e a='>'/></g></r>";
    expect(records("r/g/e", input)).toEqual(["<e>1<e>2</e></e>", "<e></e>", '<e a="&gt;"></e>']);
    expect(records("r/*/e", input)).toHaveLength(4);
    expect(records("r", "<r>1</r><!--end-->")).toEqual(["<r>1</r>"]);
  });

  test("end at their own end tags, whatever within them looks like one", () => {
    const parts = [
      '<ee a="/>" b=\'">\'>/></ee>',
      "<x><rec><rec/></rec></x>",
      "<!--</rec><x>-->",
      "<![CDATA[</rec>]]>",
      "<?p </rec>?>",
      "<abc><rect é='é'/></abc >",
    ];
    const record = `<rec>${parts.join("it's ")}</rec>`;
    const [alone] = records("rec", record);
    expect(records("r/rec", `<r>${record.repeat(3)}</r>`)).toEqual([alone, alone, alone]);
  });

  test("are matched by namespace, wherever it is declared", () => {
    const path = [...steps("r/*"), { uri: "u", local: "e" }];
    const input = `<r xmlns:p="u"><g xmlns="u"><e>1</e><e xmlns="">no</e><p:e>2</p:e><e>3</e></g>
      <g><e>no</e><e xmlns="u">4</e><p:e xmlns:p="v">no</p:e></g></r>`;
    expect(records(path, input)).toEqual([1, 2, 3, 4].map((n) => `<{u}e>${n}</{u}e>`));
  });

  test("do not see each other's namespaces", () => {
    expect(records("r/e", '<r><e xmlns:p="u" xmlns="v"/><e/><e><p:x/></e></r>')).toMatchObject([
      "<{v}e></{v}e>",
      "<e></e>",
      saying(/"p" is not declared/, { path: "/r/e/x" }),
    ]);
  });

  test("have the DTD in scope, and may come from an entity", () => {
    const input = `<!DOCTYPE r [<!ENTITY t "x"><!ENTITY two "<e>&t;&#13;</e><e k='2'/>"><!ATTLIST e k CDATA "1">]>\n<r><e>&t;</e>&two;</r>`;
    expect(records("r/e", input)).toEqual(['<e k="1">x</e>', '<e k="1">x&#13;</e>', '<e k="2"></e>']);
    expect(records("r/e", input, {}, (part) => places(part)[0])).toEqual(["e 2:4", "e 2:14", "e 2:14"]);
  });

  test("follow XML 1.1", () => {
    const input = '<?xml version="1.1"?><r>\x85<e\x85a="1"><e\u2028/>&#1;</e>\r\x85<e/></r>';
    expect(records("r/e", input)).toEqual(['<e a="1"><e></e>\x01</e>', "<e></e>"]);
    expect(records("r/e", input, {}, (part) => places(part)[0])).toEqual(["e 2:1", "e 5:1"]);
  });

  test("have the positions of the whole stream", () => {
    expect(records("r/e", '<r>\r\n😀<e a="1">\r\n<b/></e> <e/>\n  <e/></r>', {}, places)).toEqual([
      ["e 2:2", "@a 2:5", "b 3:1"],
      ["e 3:10"],
      ["e 4:3"],
    ]);
  });

  test("come as soon as they are complete", () => {
    expect(arrivals(new RecordReader(steps("r/e"), withLimits()), Buffer.from("<r><e/><e><?p?></e>"))).toEqual([7, 19]);
  });

  test("that are malformed do not lose the next", () => {
    expect(records("r/e", '<r><e><b></e><e a="&"/><e>1 < 2</e><e>ok</e></r>')).toMatchObject([
      saying(/<\/b>/, { path: "/r/e/b", column: 10 }),
      saying(/bare "&"/),
      saying(/&lt;/),
      "<e>ok</e>",
    ]);
  });

  test("whose end tag is broken say what follows it", () => {
    expect(records("r/e", "<r><e></e<e/></r>")).toMatchObject([saying(/found "<"/), "<e></e>"]);
  });

  test.each([
    ["<r><e/><e>tex", /<\/e>, found the end/],
    ["<r><e/>", /<\/r>, found the end/],
    ["<r><e/><x></y><e/></r>", /<\/x>, found <\/y>/],
    ["<r><e/></r><r/>", /only one root/],
    [Buffer.from("<r><e/>\xff<e/></r>", "latin1"), /not valid UTF-8/],
    [`<r><e/><e>${"x".repeat(50)}</e></r>`, /limits.recordSize/],
    [`<r><e/><x a="${"x".repeat(50)}"/></r>`, /limits.recordSize/],
  ])("come before the fault in %s", (input, message) => {
    expect(records("r/e", input, { limits: { recordSize: 50 } })).toMatchObject([
      "<e></e>",
      { fatal: saying(message) },
    ]);
  });

  test("are refused as soon as they are too large, and from then on", () => {
    const reader = new RecordReader(steps("r/e"), withLimits({ limits: { recordSize: 10 } }));
    reader.push("<r><e>1234567");
    expect(reader.next()).toBeUndefined();
    reader.push("8");
    for (const _ of [1, 2]) expect(faultOf(() => reader.next())).toMatchObject({ rule: "limit", column: 4 });
  });

  test("count depth from the root, and entity expansion each for itself", () => {
    const input = '<!DOCTYPE r [<!ENTITY t "abc">]><r><e>&t;</e><e>&t;</e><e>&t;&t;</e><e><b/></e></r>';
    expect(records("r/e", input, { limits: { depth: 2, entityExpansion: 3 } })).toMatchObject([
      "<e>abc</e>",
      "<e>abc</e>",
      saying(/entityExpansion/),
      saying(/depth/),
    ]);
  });

  test("the root's name is known even if it does not match", () => {
    for (const path of ["feed/e", "feed", "r"]) {
      const reader = new RecordReader(steps(path), withLimits());
      expect(reader.rootName).toBeUndefined();
      drain(reader, ['<p:r xmlns:p="u"/>']);
      expect(reader.rootName).toEqual({ uri: "u", local: "r" });
    }
  });

  describe.each([
    ["text", "", "a]]&amp;😀\r\n", ""],
    ["a comment", "<!--", "a-😀\r\n", "-->"],
    ["a CDATA section", "<![CDATA[", "]]<😀-\r\n", "]]>"],
    ["a processing instruction", "<?pi ", "?😀>\r\n", "?>"],
    ["elements", "", "<y k='>'>é</y>", ""],
  ])("beside %s far larger than recordSize", (_, open, unit, close) => {
    const input = (inside) => `<r><x>${open}${unit.repeat(2000)}${inside}${close}</x><e/></r>`;
    const options = { limits: { recordSize: 100 } };

    test("are found in the right place", () => {
      const [, line, column] = /^e (\d+):(\d+)$/.exec(records("r/e", input(""), options, places)[0][0]);
      const lines = input("").split("\r\n");
      expect([Number(line), Number(column)]).toEqual([lines.length, [...lines.at(-1)].length - 7]);
    });

    test("that is still checked", () => {
      expect(records("r/e", input("\0"), options)).toEqual([{ fatal: fault(input("\0")) }]);
    });
  });

  test.each(["r", "r/e"])("at %s give way to an error that names an HTML page or JSON", (path) => {
    expect(records(path, "<html lang=en>")).toMatchObject([{ fatal: saying(/HTML page/) }]);
    expect(records(path, "[1]")).toMatchObject([{ fatal: saying(/JSON/) }]);
  });

  test("follow a long comment in the DTD", () => {
    expect(records("r", `<!DOCTYPE r [<!--${"x".repeat(10_000)}-->]><r/>`)).toEqual(["<r></r>"]);
  });

  test("give strings that do not keep their chunks alive", () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const heap = () => {
      collect();
      return process.memoryUsage().heapUsed;
    };
    const reader = new RecordReader(steps("r/e"), withLimits());
    const kept = [];
    const before = heap();
    reader.push("<r>");
    for (let i = 0; i < 200; i++) {
      const id = `a value long enough to be a slice ${i}`;
      reader.push(`<e k="${id}">${id}<b/>${id}&amp;<c/>${" ".repeat(500_000)}</e>`);
      const cursor = reader.next().open();
      for (let tags = 0; tags < 4; tags++) {
        cursor.next(false);
        kept.push(cursor.text, cursor.attributeValues[0]);
      }
    }
    expect(heap() - before).toBeLessThan(10_000_000);
    expect(kept).toHaveLength(1600);
  });
});

describe("messages", () => {
  test("may each have a mark, a declaration and a DTD", () => {
    const input = `<a/>\r\n\ufeff<?xml version="1.0"?>\n<b>é</b><!-- é --> <!DOCTYPE c [<!ENTITY e "<c/>">]><c>&e;</c><?end?>\n`;
    for (const form of [input, Buffer.from(input), Buffer.from(`\ufeff${input}`, "utf16le")]) {
      expect(messages(form)).toEqual(["<a></a>", "<b>é</b>", "<c><c></c></c>"]);
      expect(messages(form, {}, (part) => places(part)[0])).toEqual(["a 1:1", "b 3:1", "c 3:53"]);
    }
  });

  test("may each have their own encoding", () => {
    const latin1 = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "latin1");
    const input = Buffer.concat([latin1, Buffer.from("<a>é</a>"), latin1]);
    expect(messages(input)).toEqual(Array(3).fill("<a>é</a>"));
  });

  test("come as soon as they are complete", () => {
    expect(arrivals(new MessageReader(withLimits()), Buffer.from("<a/> <b>é</b>"))).toEqual([4, 14]);
  });

  test.each([
    "<a><b></a>",
    "<a></b>",
    "<a>1 < 2, isn't it</a>",
    '<a b="1 < 2"/>',
    '<a b="1/>',
    "<a>&</a>",
    "</a>",
    "not XML",
    "<!-- a -- b -->",
  ])("go on after %s", (bad) => {
    expect(messages(`<x/>${bad}\n<y/>`)).toMatchObject(["<x></x>", { rule: "syntax" }, "<y></y>"]);
  });

  test("begin again at a declaration", () => {
    expect(messages('<a><b>cut<?xml version="1.0"?><c/>')).toMatchObject([saying(/<\/b>/), "<c></c>"]);
  });

  test("may be none, or lie any distance apart", () => {
    expect(messages("")).toEqual([]);
    const input = `<a/>${"\r\n".repeat(10_000)}<b/>`;
    expect(messages(input, { limits: { recordSize: 4 } }, places)).toEqual([["a 1:1"], ["b 10001:1"]]);
  });

  test.each([
    ["<a/><b>tex", /<\/b>, found the end/],
    ["<a/><", /found the end/],
    ["<a/><!-- x", /end of the comment/],
    [`<a/><b>${"x".repeat(50)}</b>`, /limits.recordSize/],
  ])("come before the fault in %s", (input, message) => {
    expect(messages(input, { limits: { recordSize: 50 } })).toMatchObject(["<a></a>", { fatal: saying(message) }]);
  });
});
