import { interleaved, type Occurrence, sequenceOf } from "../../builders/content/model.js";
import type { SchemaNode } from "../documents/schema-node.js";
import type { Content, ElementContent, LeafTerm, OpenContent } from "./model.js";
import { groupOf } from "./particles.js";
import type { Resolver } from "./resolver.js";
import { makeWildcard, union } from "./wildcards.js";

/** A type's content with its own open content, or else its document's default: XSD 1.1 §3.4.2.3.3, clauses 5 and 6. */
export function withOpenContent(explicit: Content, body: SchemaNode, { definitions }: Resolver): Content {
  const fallback = body.document.defaultOpenContent;
  const applies = explicit.kind !== "empty" || fallback?.flag("appliesToEmpty");
  const node = body.child("openContent") ?? (applies ? fallback : undefined);
  if (node === undefined || explicit.kind === "simple") return explicit;
  if (node.fault) throw node.fault;
  const mode = (node.get("mode") ?? "interleave") as OpenContent["mode"] | "none";
  const any = node.child("any");
  if (mode === "none") {
    any?.tolerate('<openContent> with the mode "none" cannot have an <any>');
    return explicit;
  }
  const own = makeWildcard(any ?? node.refuse("Expected <any> in <openContent>"), definitions);
  const content: ElementContent =
    explicit.kind === "empty" ? { kind: "elements", mixed: false, particle: groupOf("sequence", []) } : explicit;
  const inherited = content.open;
  if (inherited?.mode === "interleave" && mode === "suffix") {
    body.tolerate("An extension cannot make a suffix of the open content that its base interleaves");
  }
  return {
    ...content,
    open: { mode, wildcard: { ...(inherited ? union(own, inherited.wildcard) : own), isOpen: true } },
  };
}

/** One particle for all that some content accepts, its open content included. */
export function wholeParticle({ particle, open }: ElementContent): Occurrence<LeafTerm> {
  if (open === undefined) return particle;
  if (open.mode === "interleave") return interleaved<LeafTerm>(particle, open.wildcard);
  return sequenceOf<LeafTerm>([particle, { term: open.wildcard, min: 0, max: Infinity }]);
}
