import { substitutesOf } from "../components/derivation.js";
import type { Element, ElementContent, OpenContent, Particle, Wildcard } from "../components/model.js";
import { identityOf } from "../components/particles.js";
import { isAmbiguous } from "../constraints/unique-attribution.js";
import { type Counts, type Group, isOnce, type Leaf, leavesIn, type Model, simplify, times } from "./simplify.js";

/** A place in the value for children: a field of one element or wildcard, or an ordered list of several. */
export interface Slot {
  /** The same in a type and in its extensions. */
  readonly id: string;
  /** What a flat field holds. */
  readonly leaf: Leaf | undefined;
  /** What a list holds, by the id of each branch. */
  readonly branches: Map<string, Leaf>;
  /** What to call a list, such as the name of the `<group>` that it comes from. */
  readonly name: string | undefined;
}

/** A content model over slots. */
export type Arrangement = Counts &
  (
    | { readonly kind: "slot"; readonly slot: Slot; readonly branch?: string }
    | { readonly kind: Group["kind"]; readonly parts: readonly Arrangement[] }
  );

export interface Flattened {
  readonly mixed: boolean;
  readonly slots: readonly Slot[];
  readonly arrangement: Arrangement;
  /** The place of open content that may come anywhere. `arrangement` has it last. */
  readonly interleaved?: Arrangement & { kind: "slot" };
}

/**
 * Gives each child a flat field, except where order carries meaning: in a repeated group of several elements, and in
 * mixed content. In an ambiguous model nothing tells which of two fields a child is for, so those are joined too.
 */
export function flatten({ particle, mixed, open }: ElementContent): Flattened {
  const slot: Slot = { id: "mixed", leaf: undefined, branches: new Map(), name: "content" };
  const closed = mixed
    ? { mixed, slots: [slot], arrangement: arrangeList(simplify(particle), slot, open === undefined) }
    : { mixed, ...flattenElements(...withRepeatsGrouped(particle)) };
  return open ? withOpenContent(closed, open) : closed;
}

/** Open content is one more wildcard, after all else: a field of its own, or a branch of mixed content. */
function withOpenContent({ mixed, slots, arrangement }: Flattened, { mode, wildcard }: OpenContent): Flattened {
  const leaf: Leaf = { kind: "leaf", term: wildcard, node: undefined, min: 0, max: Infinity };
  const slot: Slot = mixed ? slots[0] : { id: "open", leaf, branches: new Map(), name: undefined };
  if (mixed) slot.branches.set("open", leaf);
  const last = { kind: "slot", slot, branch: mixed ? "open" : undefined, min: 0, max: Infinity } as const;
  const parts = arrangement.kind === "sequence" && isOnce(arrangement) ? arrangement.parts : [arrangement];
  return {
    mixed,
    slots: mixed ? slots : [...slots, slot],
    arrangement: { kind: "sequence", parts: [...parts, last], min: 1, max: 1 },
    interleaved: mode === "interleave" && parts.length > 0 ? last : undefined,
  };
}

function flattenElements(model: Model, stretch: Group | undefined): Omit<Flattened, "mixed"> {
  const slots = new Map<string, Slot>();
  let uses = new Map<string, number>();

  function slotFor(identity: string, leaf: Leaf | undefined, name: string | undefined): Slot {
    const use = (uses.get(identity) ?? 0) + 1;
    uses.set(identity, use);
    const id = `${identity} ${use}`;
    if (!slots.has(id)) slots.set(id, { id, leaf, branches: new Map(), name });
    return slots.get(id) as Slot;
  }

  function arrange(part: Model): Arrangement {
    const { min, max } = part;
    if (part.kind === "leaf") return { kind: "slot", slot: slotFor(identityOf(part.term), part, undefined), min, max };
    const leaves = max > 1 || part === stretch ? leavesIn(part) : [];
    const identities = [...new Set(leaves.map(({ term }) => identityOf(term)))];
    if (identities.length > 1) return arrangeList(part, slotFor(identities.join(), undefined, part.name));
    if (identities.length === 1) {
      const slot = slotFor(identities[0], leaves[0], undefined);
      return mapLeaves(part, (leaf) => ({ kind: "slot", slot, min: leaf.min, max: leaf.max }));
    }
    if (part.kind !== "choice") return { kind: part.kind, parts: part.parts.map(arrange), min, max };

    // Only one branch occurs, so branches that have the same element share its field.
    const [before, after] = [uses, new Map(uses)];
    const parts = part.parts.map((branch) => {
      uses = new Map(before);
      const arranged = arrange(branch);
      for (const [identity, count] of uses) after.set(identity, Math.max(count, after.get(identity) ?? 0));
      return arranged;
    });
    uses = after;
    return { kind: "choice", parts, min, max };
  }

  const arrangement = arrange(model);
  return { slots: [...slots.values()], arrangement };
}

/** An ambiguous model with one group, also given, around all its parts that name something which occurs twice. */
function withRepeatsGrouped(particle: Particle): [model: Model, stretch: Group | undefined] {
  const model = simplify(particle);
  const parts = model.kind === "sequence" && isOnce(model) ? model.parts : [model];
  const identities = parts.map((part) => leavesIn(part).flatMap(candidatesOf).map(identityOf));
  const all = identities.flat();
  if (new Set(all).size === all.length || !isAmbiguous(particle)) return [model, undefined];
  const repeats = identities.map((own) => own.some((each) => all.indexOf(each) !== all.lastIndexOf(each)));
  const [start, end] = [repeats.indexOf(true), repeats.lastIndexOf(true) + 1];
  const stretch: Group = { kind: "sequence", parts: parts.slice(start, end), name: undefined, min: 1, max: 1 };
  return [{ ...stretch, parts: parts.toSpliced(start, end - start, stretch) }, stretch];
}

function candidatesOf({ term }: Leaf): readonly (Element | Wildcard)[] {
  return term.kind === "element" ? substitutesOf(term) : [term];
}

/** `isWhole` says that the list will have no branches beyond those of this model. */
function arrangeList(model: Model, slot: Slot, isWhole = true): Arrangement {
  const arrangement = mapLeaves(model, (leaf) => {
    const { term, min, max } = leaf;
    const parts = candidatesOf(leaf).map((each): Arrangement => {
      const branch = identityOf(each);
      if (!slot.branches.has(branch)) {
        slot.branches.set(branch, each === term ? leaf : { ...leaf, term: each, node: undefined });
      }
      return { kind: "slot", slot, branch, min: 1, max: 1 };
    });
    return parts.length === 1 ? { ...parts[0], min, max } : { kind: "choice", parts, min, max };
  });
  const isPlain = model.kind === "leaf" || (model.kind === "choice" && model.parts.every(isSingleLeaf));
  return isPlain && isWhole && slot.branches.size > 0
    ? { kind: "slot", slot, min: model.min, max: model.max }
    : arrangement;
}

function isSingleLeaf(model: Model): boolean {
  return model.kind === "leaf" && isOnce(model);
}

function mapLeaves(model: Model, map: (leaf: Leaf) => Arrangement): Arrangement {
  if (model.kind === "leaf") return map(model);
  return { kind: model.kind, parts: model.parts.map((part) => mapLeaves(part, map)), min: model.min, max: model.max };
}

/** How many children each slot may hold in all. */
export function countsIn(arrangement: Arrangement): Map<Slot, Counts> {
  if (arrangement.kind === "slot") return new Map([[arrangement.slot, arrangement]]);
  const { kind, parts } = arrangement;
  const found = new Map<Slot, Counts[]>();
  for (const part of parts) {
    for (const [slot, counts] of countsIn(part)) found.set(slot, [...(found.get(slot) ?? []), counts]);
  }
  const total = ([slot, all]: [Slot, Counts[]]): [Slot, Counts] => {
    const [mins, maxes] = [all.map(({ min }) => min), all.map(({ max }) => max)];
    const min = kind !== "choice" ? sum(mins) : all.length < parts.length ? 0 : Math.min(...mins);
    const max = kind !== "choice" ? sum(maxes) : Math.max(...maxes);
    return [slot, { min: min * arrangement.min, max: times(max, arrangement.max) }];
  };
  return new Map([...found].map(total));
}

function sum(counts: number[]): number {
  return counts.reduce((a, b) => a + b, 0);
}
