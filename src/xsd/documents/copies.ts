import { cached } from "../../text/cached.js";
import { XSD_NAMESPACE } from "../../text/names.js";
import type { SchemaDocument } from "./schema-node.js";
import type { SourceElement } from "./source-element.js";

/** An attribute in a namespace is an annotation (Part 1 §3.13.2), except for `vc:` conditions and `wsdl:arrayType`. */
const ANNOTATING = /^{(?!http:\/\/www\.w3\.org\/2007\/XMLSchema-versioning}|http:\/\/schemas\.xmlsoap\.org\/wsdl\/})/;

const outlines = new WeakMap<SourceElement, string>();

/** Whether two documents say the same. Sets of schemas often ship one file in several folders, annotated or laid out anew. */
export function areCopies(a: SchemaDocument, b: SchemaDocument): boolean {
  const textOf = ({ original }: SchemaDocument): string =>
    cached(outlines, original, () => JSON.stringify(outlineOf(original)));
  return a.original !== b.original && textOf(a) === textOf(b);
}

/** All of an element that bears on validity. */
function outlineOf({ uri, local, attributes, prefixes, children }: SourceElement): unknown[] {
  // Each copy may have its own way to the files that it needs. If those define a name twice, they are compared in turn.
  const kept = [...attributes].filter(([name]) => !ANNOTATING.test(name) && name !== "schemaLocation");
  const used = [...prefixes].filter(
    ([prefix]) => prefix === "" || kept.some(([, text]) => text.includes(`${prefix}:`)),
  );
  const content = children
    .filter((child) => typeof child === "string" || child.uri !== XSD_NAMESPACE || child.local !== "annotation")
    .map((child) => (typeof child === "string" ? child : outlineOf(child)));
  return [uri, local, kept.sort(), used.sort(), content];
}
