import { type Bounds, totalsIn } from "../../../builders/content/model.js";
import { substitutesOf } from "../../components/derivation.js";
import type { Leaf } from "../../components/model.js";
import { call, constant, type Entry, type Expression, method, reference, shape } from "../../description.js";
import { documentationOf } from "../../documents/documentation.js";
import { camelCase, claimKey, keyFor, renaming } from "../../keys.js";
import type { Lowering } from "../context.js";
import { declarationDoc } from "../docs.js";
import { elementSchema, substitutionGroup } from "../elements/elements.js";
import { elementWildcard } from "../wildcards.js";
import { contentOption } from "./content-option.js";
import type { Flattened, Slot, SlotUse } from "./flatten.js";

export interface ChildFields {
  /** The text, or the fields for child elements, in order. */
  readonly children: readonly Entry[];
  readonly content?: Expression | undefined;
  readonly interleave?: Expression | undefined;
  /** What the local elements inherit, if there are any. */
  readonly namespace?: string | undefined;
}

/** The fields for a content model's slots. */
export function childFields(flattened: Flattened, keyOf: (id: string) => string, lowering: Lowering): ChildFields {
  const { slots, arrangement, mixed, interleaved } = flattened;
  const terms = slots.flatMap(({ leaf, branches }) => (leaf ? [leaf] : [...branches.values()])).map(({ term }) => term);
  const [namespace] = terms.flatMap((term) => (term.kind === "element" && !term.node.isGlobal ? [term.name.uri] : []));
  const branches = new Map(slots.map((slot) => [slot, branchEntries(slot, namespace, lowering)]));
  const counts = totalsIn(arrangement, ({ slot }: SlotUse) => slot);

  const children = slots.map((slot): Entry => {
    const key = keyOf(slot.id);
    const options = shape([...(branches.get(slot)?.values() ?? [])]);
    if (mixed) return { key, value: call("xml.mixed", options) };
    const { leaf } = slot;
    const one = leaf ? flatSchema(leaf, key, namespace, lowering) : call("xml.choice", options);
    return { key, value: withCounts(one, counts.get(slot) as Bounds), ...(leaf && leafNotes(leaf, key, lowering)) };
  });
  const pathOf = ({ slot, branch }: SlotUse): string =>
    branch === undefined ? keyOf(slot.id) : `${keyOf(slot.id)}.${branches.get(slot)?.get(branch)?.key}`;
  const interleave = interleaved && constant(pathOf(interleaved));
  return { children, namespace, interleave, content: contentOption(flattened, pathOf) };
}

export function slotKey({ leaf, name }: Slot, lowering: Lowering): string {
  return leaf ? leafKey(leaf, lowering) : camelCase(name ?? "items");
}

function branchEntries({ branches }: Slot, namespace: string | undefined, lowering: Lowering): Map<string, Entry> {
  const taken = new Set<string>();
  return new Map(
    [...branches].map(([id, leaf]) => {
      const key = claimKey(taken, leafKey(leaf, lowering));
      return [id, { key, value: termSchema(leaf, key, namespace, lowering), ...leafNotes(leaf, key, lowering) }];
    }),
  );
}

function flatSchema(leaf: Leaf, key: string, namespace: string | undefined, lowering: Lowering): Expression {
  const { term } = leaf;
  const isHead = term.kind === "element" && term.members.length > 0 && substitutesOf(term).length > 1;
  return isHead ? reference(substitutionGroup(term, lowering)) : termSchema(leaf, key, namespace, lowering);
}

function termSchema({ term }: Leaf, key: string, namespace: string | undefined, lowering: Lowering): Expression {
  return term.kind === "element" ? elementSchema(term, key, namespace, lowering) : elementWildcard(term, lowering);
}

function leafKey({ term }: Leaf, lowering: Lowering): string {
  return term.kind === "element" ? keyFor(term.name.local, lowering.keys) : "any";
}

function leafNotes({ term, node }: Leaf, key: string, lowering: Lowering): Pick<Entry, "doc" | "renamed"> {
  if (term.kind !== "element") return { doc: documentationOf(node) };
  return { doc: declarationDoc(term, node), renamed: renaming(key, "element", term.name, lowering.keys) };
}

function withCounts(one: Expression, { min, max }: Bounds): Expression {
  if (max <= 1) return min === 0 ? method(one, "optional") : one;
  const many = method(one, "array");
  const atLeast = min > 0 ? method(many, "min", constant(min)) : many;
  return max <= Number.MAX_SAFE_INTEGER ? method(atLeast, "max", constant(max)) : atLeast;
}
