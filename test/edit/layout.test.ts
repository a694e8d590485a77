import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";

const text = z.string();

describe("white space", () => {
  const List = root({ i: text.array() });

  test("a first child follows a comment, and is indented like it", () => {
    expect(xml.edit(List, "<r>\n\t<!-- none yet -->\n</r>", { i: ["a"] })).toBe(
      "<r>\n\t<!-- none yet -->\n\t<i>a</i>\n</r>",
    );
  });

  test("an end tag on a removed child's line joins the line before", () => {
    expect(xml.edit(List, "<r>\n  <i>1</i>\n  <i>2</i></r>", { i: ["1"] })).toBe("<r>\n  <i>1</i></r>");
  });

  test("where line ends are mixed, the lines that stay keep theirs", () => {
    const source = "<r>\n <i>1</i>\r\n <i>2</i>\n</r>";
    expect(xml.edit(List, source, { i: ["1"] })).toBe("<r>\n <i>1</i>\r\n</r>");
    expect(xml.edit(List, source, { i: ["1", "2", "3"] })).toBe("<r>\n <i>1</i>\r\n <i>2</i>\n <i>3</i>\n</r>");
  });

  test("none is added where xml:space preserves it", () => {
    const schema = root({ o: z.object({ i: text.array() }) });
    expect(xml.edit(schema, '<r>\n  <o xml:space="preserve"/>\n</r>', { o: { i: ["a"] } })).toBe(
      '<r>\n  <o xml:space="preserve"><i>a</i></o>\n</r>',
    );
  });

  test("an attribute stays on its line when the one before it goes", () => {
    const schema = root({ a: xml.attribute(text).optional() });
    expect(xml.edit(schema, '<r z="0"\n   a="1" b="2" />', {})).toBe('<r z="0"\n   b="2" />');
  });
});

describe("between two changes to one text", () => {
  const Text = xml.element("t", text);
  const doctype = '<!DOCTYPE t [<!ENTITY v "1.0">]>';

  test.each([
    ["a&#160;b&apos;s&#160;c", "x\u00a0b's\u00a0y", "x&#160;b&apos;s&#160;y"],
    ["a &v; b", "x 1.0 y", "x &v; y"],
    ["a &v; b", "x 11.05 y", "x 11.05 y"],
    ["a &#110; b", "x and y", "x and y"],
  ])("%s becomes %s as %s", (old, next, expected) => {
    expect(xml.edit(Text, `${doctype}<t>${old}</t>`, next)).toBe(`${doctype}<t>${expected}</t>`);
  });

  test("an attribute keeps its lines", () => {
    const source = '<r d="M 0 0\r\n\t\tL 1 1\n  L 2 2"/>';
    const change = (d) => d.replace("0 0", "5 5").replace("2 2", "3 3");
    const edited = xml.edit(root({ d: xml.attribute(text) }), source, (r) => {
      r.d = change(r.d);
    });
    expect(edited).toBe(change(source));
  });
});

test.each([
  [[1, 2, 3, 4], "+1  02\n 3 4"],
  [[1, 9, 3], "+1  9\n 3"],
  [[0, 1, 2, 3], "0 +1  02\n 3"],
  [[2, 3], "02\n 3"],
])("the other items of a list keep their spelling in %j", (value, expected) => {
  const list = z.int().array();
  const document = (items) => `<r a="${items}">${items}</r>`;
  const schema = root({ a: xml.attribute(list), t: xml.text(list) });
  expect(xml.edit(schema, document("+1  02\n 3"), { a: value, t: value })).toBe(document(expected));
});

test.each([
  ["a < 3", "a <b", "a &lt;b"],
  ["R&amp & D", "R&amp; & D", "R&amp;amp; & D"],
])("a character that recover let pass in %s does not join the new text", (old, next, expected) => {
  expect(xml.edit(xml.element("t", text), `<t>${old}</t>`, next, { recover: true })).toBe(`<t>${expected}</t>`);
});

test("a change to included text is an issue that says so", () => {
  const source = '<t>a<include xmlns="http://www.w3.org/2001/XInclude" href="b" parse="text"/></t>';
  const options = { xinclude: true, resolve: () => "b" };
  expect(() => xml.edit(xml.element("t", text), source, "c", options)).toThrow("comes from an included file");
});
