import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";
import { documents, expressions, namespaces, runs } from "./generated.js";

// What libxml2 gets wrong is not generated here, and has its right values in spec.test.ts: it spells numbers with
// exponents or 15 digits, reads "1e3" and "-" as numbers, goes astray on `following` from an attribute, and misses
// an ID that follows leading white space.

function ours(document, expression) {
  const each = z.object({ it: xml.xpath(expression, z.string().array(), { namespaces }) });
  return xml.parse(root({ all: xml.xpath("//*", each.array()) }), document).all.map(({ it }) => it);
}

function agrees(document, expression) {
  const parsed = XmlDocument.fromString(document);
  try {
    const actual = ours(document, expression);
    for (const [index, context] of parsed.find("//*").entries()) {
      const value = context.eval(expression, namespaces);
      if (Array.isArray(value)) expect(actual[index]).toEqual(textsOf(context, expression, value.length));
      else if (typeof value !== "number") expect(actual[index]).toEqual([String(value)]);
      else expect(Number(actual[index][0])).toBe(value + 0);
    }
  } finally {
    parsed.dispose();
  }
}

// With a bare `[1]`, libxml2 takes a short cut that gets `last()` wrong.
const textsOf = (context, expression, length) =>
  Array.from({ length }, (_, index) => context.eval(`string((${expression})[position() = ${index + 1}])`, namespaces));

test.each(["nodes", "string", "number", "boolean"])(
  "%s: each element gets what libxml2 gives",
  (type) => {
    fc.assert(fc.property(documents, expressions[type], agrees), runs);
  },
  600_000,
);
