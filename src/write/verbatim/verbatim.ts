import type * as z from "zod";
import { isSimple } from "../../plan/node.js";
import { planFor } from "../../plan/plan.js";
import { parse } from "../../read/document/parse.js";
import { limitsOf, type ReadOptions } from "../../read/options.js";
import { bytesOf } from "../../text/realm.js";
import { verbatims } from "../../validation/encode/verbatim.js";
import { errorOf, issueOfError } from "../../validation/issue.js";
import { freeze } from "./freeze.js";
import { type RootText, rootTextOf } from "./root-text.js";
import { remember, support } from "./support.js";

/**
 * Reads a document into a frozen object that remembers the text of its root element. Wherever that same object is written as
 * XML, that text is written unchanged, so that a signature in it still holds.
 */
export function verbatim<S extends z.core.$ZodType>(
  schema: S,
  source: string | Uint8Array | ArrayBuffer,
  options: ReadOptions = {},
): z.output<S> {
  const input = typeof source === "string" ? source : bytesOf(source);
  if (input === undefined) throw new TypeError("xml.verbatim takes a string or bytes: a DOM has no text to keep");
  const value = parse(schema, input, options);
  const { root } = planFor(schema, value);
  // A choice of roots gives `{ kind, value }`, of which the value is the element.
  const element = root.kind === "choice" ? (value as { value?: unknown }).value : value;
  if (typeof element !== "object" || element === null || (root.kind === "element" && isSimple(root.content))) {
    throw new TypeError("xml.verbatim needs an object to remember the text: give it z.object({ value: xml.text(…) })");
  }

  const limits = limitsOf(options);
  let text: RootText;
  try {
    text = rootTextOf(input, options, limits);
  } catch (error) {
    throw errorOf([issueOfError(error)]);
  }
  verbatims.support ??= support;
  remember(element, { ...text, isIntact: freeze(value) });
  return value;
}
