import * as z from "zod";
import { faultInMarkup, markupOf, writeMarkup } from "../text/markup.js";
import { predicateCheck } from "../zod/checks.js";
import { annotate } from "../zod/definition.js";

/** A type whose value is an element's content, as a string of XML. */
export function innerXml(): z.ZodString {
  const isWellFormed = (value: string): boolean => faultInMarkup(value) === undefined;
  const check = predicateCheck({ facet: "innerXml" }, isWellFormed, (value) => ({
    code: "invalid_format",
    format: "innerXml",
    message: `Expected well-formed XML content. ${faultInMarkup(value)}`,
  }));
  return annotate(z.string(), {
    xmlStructure: { kind: "innerXml", read: markupOf, write: writeMarkup },
    checks: [check],
  });
}
