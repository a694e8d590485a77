import type { Document, Element } from "@xmldom/xmldom";
import type * as z from "zod";
import type { Writable } from "../builders/draft.js";
import { buildDom } from "../dom/builder.js";
import { withoutBounds } from "../text/limits.js";
import { openText } from "../text/reader/reader.js";
import { record } from "../text/tree.js";
import type { WriteOptions } from "./options.js";
import { stringify } from "./stringify.js";

/** Validates a value and gives it as an xmldom `Document`. */
export function toDom<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  value: Writable<S, Given>,
  options?: WriteOptions,
): Document {
  const limits = withoutBounds();
  const cursor = openText(stringify<S, Given>(schema, value, options), { limits });
  cursor.next(false);
  const document = buildDom(record(cursor));
  const root = document.documentElement as Element;
  for (const { target, data } of options?.instructions ?? []) {
    document.insertBefore(document.createProcessingInstruction(target, data ?? ""), root);
  }
  if (options?.doctype !== undefined) {
    // xmldom keeps these with their quotes.
    const [publicId, systemId] = [options.doctype.publicId, options.doctype.systemId].map((id) =>
      id === undefined ? "" : `"${id}"`,
    );
    const doctype = document.implementation.createDocumentType(root.tagName, publicId, systemId);
    document.insertBefore(doctype, root);
    Object.assign(document, { doctype });
  }
  return document;
}
