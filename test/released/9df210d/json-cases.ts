import { XmlDate, XmlDateTime, xml, xs } from "xmlzod";
import { alternatives, assert, inheritable } from "xmlzod/assert";
import * as z from "zod";
import { holds, type JsonCase, leaf, root } from "../json-cases.js";

const kind = xml.attribute(z.string());

export const cases: Record<string, JsonCase> = {
  records: holds(
    root({
      strings: z.record(z.string(), z.string()),
      longs: z.record(z.string(), xs.long().array()),
      objects: z.record(z.string(), z.object({ on: xml.attribute(xs.date()) })),
      whole: z.record(z.enum(["a", "b"]), z.int().nullable()),
      partial: z.partialRecord(z.enum(["a", "b"]), z.boolean()),
      empty: z.record(z.string(), z.int()),
    }),
    {
      strings: { "java.version": "21", toString: "" },
      longs: { a: [1n, 9007199254740993n], b: [2n] },
      objects: { launch: { on: new XmlDate(2024, 5, 17) } },
      whole: { a: 1, b: null },
      partial: { b: true },
      empty: {},
    },
  ),

  "inner-xml": holds(
    root({ plain: xml.innerXml().array(), marked: z.object({ kind, markup: xml.text(xml.innerXml()) }) }),
    {
      plain: ['Do <g id="1">not</g> &amp; <br/>', "", "<!--c--><?p d?><![CDATA[<]]>"],
      marked: { kind: "svg", markup: '<s:a xmlns:s="urn:s"/>' },
    },
  ),

  prefixes: holds(
    xml.element(
      "r",
      z.object({ lang: xml.attribute("xml:lang", z.string()), "dc:creator": z.string(), "{urn:x}tag": z.int() }),
      { namespaces: { dc: "urn:dc" } },
    ),
    { lang: "en", "dc:creator": "Ada", "{urn:x}tag": 1 },
  ),

  formats: holds(
    root({
      sent: xs.dateTime({ format: "rfc822" }),
      date: xs.restrict(z.date(), { format: "rfc822" }),
      price: xs.double({ format: (value) => value.toFixed(2), lossy: true }),
    }),
    { sent: XmlDateTime.parse("2003-06-10T04:00:00-05:00"), date: new Date("2003-06-10T04:00:00Z"), price: 10.5 },
  ),

  "open-content": holds(
    xml.element("r", xml.sequence({ from: xs.int(), to: xs.int(), any: xml.any().array() }, { interleave: "any" })),
    { from: 1, to: 9, any: [{ ...leaf, qname: "note", text: "odd" }] },
  ),

  assertions: holds(
    xml.element(
      "r",
      assert(
        z.object({ total: xml.attribute(xs.decimal()), part: assert(xs.decimal(), "$value gt 0").array() }),
        "sum(part) eq @total",
      ),
    ),
    { total: "0.3", part: ["0.1", "0.2"] },
  ),

  alternatives: holds(
    xml.element(
      "r",
      inheritable(
        z.object({
          unit: xml.attribute(z.string()),
          shape: alternatives({ Circle: z.object({ kind, radius: xs.long() }), Other: z.object({ kind }) }, [
            { test: "@kind = 'circle' and @unit", type: "Circle" },
            { type: "Other" },
          ]).array(),
        }),
        ["unit"],
      ),
    ),
    {
      unit: "mm",
      shape: [
        { type: "Circle", value: { kind: "circle", radius: 2n } },
        { type: "Other", value: { kind: "dot" } },
      ],
    },
  ),

  members: holds(root({ size: z.union([z.bigint(), z.string()]).array(), one: z.xor([z.int(), z.string()]) }), {
    size: [5n, "5"],
    one: 5,
  }),
};
