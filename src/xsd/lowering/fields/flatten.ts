import {
  isGroup,
  isOnce,
  leavesOf,
  type Occurrence,
  once,
  replaceLeaves,
  sequenceOf,
  stepsOf,
} from "../../../builders/content/model.js";
import { takersOf } from "../../components/derivation.js";
import type { ElementContent, Leaf, OpenContent, Particle } from "../../components/model.js";
import { groupOf, identityOf } from "../../components/particles.js";
import { isAmbiguous } from "../../constraints/unique-attribution.js";
import { simplify } from "./simplify.js";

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

/** A slot, or one branch of its list. */
export interface SlotUse {
  readonly slot: Slot;
  readonly branch?: string | undefined;
}

/** A content model over slots. */
export type Arrangement = Occurrence<SlotUse>;

export interface Flattened {
  readonly mixed: boolean;
  readonly slots: readonly Slot[];
  readonly arrangement: Arrangement;
  /** The place of open content that may come anywhere. `arrangement` has it last. */
  readonly interleaved?: SlotUse;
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
  const leaf: Leaf = { term: wildcard, min: 0, max: Infinity };
  const slot: Slot = mixed ? slots[0] : { id: "open", leaf, branches: new Map(), name: undefined };
  if (mixed) slot.branches.set("open", leaf);
  const use = { slot, branch: mixed ? "open" : undefined };
  const steps = stepsOf(arrangement);
  return {
    mixed,
    slots: mixed ? slots : [...slots, slot],
    arrangement: sequenceOf([...steps, { term: use, min: 0, max: Infinity }]),
    interleaved: mode === "interleave" && steps.length > 0 ? use : undefined,
  };
}

function flattenElements(model: Particle, stretch: Particle | undefined): Omit<Flattened, "mixed"> {
  const slots = new Map<string, Slot>();
  let uses = new Map<string, number>();

  function slotFor(identity: string, leaf: Leaf | undefined, name: string | undefined): Slot {
    const use = (uses.get(identity) ?? 0) + 1;
    uses.set(identity, use);
    const id = `${identity} ${use}`;
    if (!slots.has(id)) slots.set(id, { id, leaf, branches: new Map(), name });
    return slots.get(id) as Slot;
  }

  function arrange(part: Particle): Arrangement {
    const { term, min, max } = part;
    if (!isGroup(term)) return { term: { slot: slotFor(identityOf(term), part as Leaf, undefined) }, min, max };
    const leaves = max > 1 || part === stretch ? leavesOf(part) : [];
    const identities = [...new Set(leaves.map((leaf) => identityOf(leaf.term)))];
    if (identities.length > 1) {
      return arrangeList(part, slotFor(identities.join(), undefined, term.definition?.get("name")));
    }
    if (identities.length === 1) {
      const slot = slotFor(identities[0], leaves[0], undefined);
      return replaceLeaves(part, (leaf) => ({ ...leaf, term: { slot } }));
    }
    if (term.kind !== "choice") return { term: { kind: term.kind, particles: term.particles.map(arrange) }, min, max };

    // Only one branch occurs, so branches that have the same element share its field.
    const [before, after] = [uses, new Map(uses)];
    const particles = term.particles.map((branch) => {
      uses = new Map(before);
      const arranged = arrange(branch);
      for (const [identity, count] of uses) after.set(identity, Math.max(count, after.get(identity) ?? 0));
      return arranged;
    });
    uses = after;
    return { term: { kind: "choice", particles }, min, max };
  }

  const arrangement = arrange(model);
  return { slots: [...slots.values()], arrangement };
}

/** An ambiguous model with one group, also given, around all its parts that name something which occurs twice. */
function withRepeatsGrouped(particle: Particle): [model: Particle, stretch: Particle | undefined] {
  const model = simplify(particle);
  const parts = stepsOf(model);
  const identities = parts.map((part) =>
    leavesOf(part)
      .flatMap(({ term }) => takersOf(term))
      .map(identityOf),
  );
  const all = identities.flat();
  if (new Set(all).size === all.length || !isAmbiguous(particle)) return [model, undefined];
  const repeats = identities.map((own) => own.some((each) => all.indexOf(each) !== all.lastIndexOf(each)));
  const [start, end] = [repeats.indexOf(true), repeats.lastIndexOf(true) + 1];
  const stretch = groupOf("sequence", parts.slice(start, end));
  return [groupOf("sequence", parts.toSpliced(start, end - start, stretch)), stretch];
}

/** `isWhole` says that the list will have no branches beyond those of this model. */
function arrangeList(model: Particle, slot: Slot, isWhole = true): Arrangement {
  const arrangement = replaceLeaves(model, (leaf): Arrangement => {
    const { term, min, max } = leaf;
    const uses = takersOf(term).map((each): SlotUse => {
      const branch = identityOf(each);
      if (!slot.branches.has(branch)) slot.branches.set(branch, each === term ? leaf : { term: each, min, max });
      return { slot, branch };
    });
    return { term: uses.length === 1 ? uses[0] : { kind: "choice", particles: uses.map(once) }, min, max };
  });
  const { term, min, max } = model;
  const isPlain = !isGroup(term) || (term.kind === "choice" && term.particles.every(isSingleLeaf));
  return isPlain && isWhole && slot.branches.size > 0 ? { term: { slot }, min, max } : arrangement;
}

function isSingleLeaf(particle: Particle): boolean {
  return !isGroup(particle.term) && isOnce(particle);
}
