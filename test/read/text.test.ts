import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, root } from "../support/outcomes.js";

const ignore = { unknownElements: "ignore" };
const read = (type, content) => xml.parse(xml.element("v", type), `<v>${content}</v>`, ignore);

describe("text that unknown elements interrupt", () => {
  test.each([
    [z.string(), "Do <b>n<i>o</i>t</b> press", "Do not press"],
    [z.string(), "<b>a</b> <b>b</b>", "a b"],
    [xs.token(), " Do <b>not</b>\npress", "Do not press"],
    [z.object({ t: xml.text(z.string()) }), "a<b>b</b>c", { t: "abc" }],
    [xml.mixed({ b: z.string() }), "Do <i>not</i> <b>run</b>", ["Do not ", { kind: "b", value: "run" }]],
    [z.int(), "12<unit>kg</unit>", 12],
    [z.int(), " <sign/> 12 ", 12],
    [z.enum(["a"]), "a<note>x</note>", "a"],
    [xs.list(z.int()), "1 <x>9</x> 2", [1, 2]],
    [z.union([z.int(), z.string()]), "12<unit>kg</unit>", 12],
    [z.union([z.int(), z.string()]), "1<sup>2</sup>5", "125"],
    [z.union([z.int(), z.string()]), "a<b>b</b>", "ab"],
  ])("is read whole by a string, and by another type if it is in one piece (%#)", (type, content, value) => {
    expect(read(type, content)).toEqual(value);
  });

  test.each([
    [z.int(), "1<sup>2</sup>5"],
    [xs.decimal(), "1<br/>5"],
    [xs.date(), "2024-<b/>05-17"],
    [xs.list(z.int()), "1 2<x/>3"],
    [z.codec(z.string(), z.number(), { decode: Number, encode: String }), "1<sup>2</sup>5"],
  ])("is an issue where it would join two values, and no option is recommended (%#)", (type, content) => {
    for (const options of [ignore, {}]) {
      const [issue] = issuesOf(xml.element("v", type), `<v>${content}</v>`, options);
      expect(issue.xml.rule).toBe("unexpected");
      expect(issue.message).not.toContain("unknownElements");
    }
  });

  test("beside XPath fields, is an issue where it would join two numbers", () => {
    const schema = root({ n: xml.text(z.int()), sup: xml.xpath("sup", z.int()) });
    expect(placesOf(schema, "<r>1<sup>2</sup>5</r>")).toEqual(["value /r"]);
    expect(xml.parse(schema, "<r>1<sup>2</sup></r>")).toEqual({ n: 1, sup: 2 });
  });

  test("in a string, names both ways on", () => {
    expect(issuesOf(xml.element("v", z.string()), "<v>a<b/></v>")[0].message).toMatch(
      /xml\.innerXml\(\).*unknownElements/,
    );
  });
});

test("a template literal keeps white space where the text fits as it stands", () => {
  const free = root({ a: z.templateLiteral(["k", z.string()]) });
  expectBinding(free, "<r><a>k  v\n</a></r>", { a: "k  v\n" });
  expect(xml.parse(free, "<r><a>\n  k  v\n</a></r>")).toEqual({ a: "k v" });
  expectBinding(root({ a: z.templateLiteral([z.number(), "px"]) }), "<r><a>\n  5px\n</a></r>", { a: "5px" });
});
