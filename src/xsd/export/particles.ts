import { compileParticle, type Occurrence } from "../../builders/content/particle.js";
import { type Field, isRepeat, type Node, type ObjectNode, type TermNode } from "../../plan/node.js";
import { definitionOf } from "../../zod/definition.js";
import { checksOf, docOf, lengthsOf, loseCheck, loseChecks } from "./checks.js";
import type { Export } from "./context.js";
import { elementOf } from "./declarations.js";
import { type Annotated, type ComplexType, type Group, group, isGroup, type Particle } from "./model.js";
import { wildcardOf } from "./wildcards.js";

/** How often a field occurs: from `min` to `max` times, or else not at all if it is `omissible`. */
interface Count {
  readonly min: number;
  readonly max: number;
  readonly omissible: boolean;
}

/** The content model of an object, as it would be if XSD had no limits on `all` and on ambiguity. */
export function contentOf(node: ObjectNode, type: ComplexType, context: Export): Particle {
  const { children, order } = node.body.get();
  const { path } = type;
  const structure = definitionOf(node.core).xmlStructure;
  const content = structure?.kind === "sequence" ? structure.content : undefined;
  if (structure?.kind === "sequence" && structure.interleave !== undefined) {
    context.lose(
      type,
      `XSD 1.0 has no open content, so "${structure.interleave}" is not allowed among the other children`,
    );
  }
  const keys = children.map(({ key }) => key);
  const model = content === undefined ? undefined : compileParticle(content, keys);
  const uses = new Map<string, Use[]>();

  const convert = ({ term, min, max }: Occurrence, above: Occurrence[]): Particle => {
    if (term.token === undefined) {
      const parts = term.parts.map((part) => convert(part, [...above, { term, min, max }]));
      return group(term.kind as Group["kind"], parts, path, term.emptiable && max === 1 ? 1 : min, max);
    }
    const { key, branch } = term.token;
    const item = itemOf(children[keys.indexOf(key)].node as TermNode);
    const chosen = item.kind === "choice" ? item.options.find((each) => each.key === branch)?.node : undefined;
    if (chosen) loseChecks(item, type, context);
    const particle = group("sequence", [occurrenceOf(chosen ?? item, path, context)], path, min, max);
    uses.set(key, [...(uses.get(key) ?? []), { particle, above }]);
    return particle;
  };

  const particles = model === undefined ? [] : [convert(model.root, [])];
  for (const field of children) {
    const own = uses.get(field.key);
    // A `children` type has the wrappers and the checks of its only field.
    const counted = node.kind === "children" ? node : field.type;
    if (own === undefined) {
      const once = occurrenceOf(itemOf(field.node as TermNode), path, context);
      if (field.repeated) once.term.doc ??= docOf(field.node.schema);
      particles.push(repeated(once, countOf(field, counted, once.term, context), path));
    } else narrowTo(own, countOf(field, counted, type, context), model?.root as Occurrence, field, type, context);
  }
  return group(order === "any" ? "all" : "sequence", particles, path);
}

function itemOf(node: TermNode): TermNode {
  return isRepeat(node) ? node.item : node;
}

export function countOf({ node, type: own }: Field, type: Node, place: Annotated, context: Export): Count {
  const omissible = own.absence === "omitted" || own.absence === "computed";
  if (node.kind === "repeat") return { ...boundsOf(type, place, context), omissible };
  // The length of mixed content counts its texts too.
  if (node.kind === "mixed" || type !== own) loseChecks(type, place, context);
  if (node.kind === "mixed") return { min: 0, max: Infinity, omissible };
  // An absent wrapper is an empty array, which must pass the array's checks.
  const needsItems = own.absence === "empty" && lengthsOf(checksOf(own, place, context)).min > 0;
  return { min: 1, max: 1, omissible: own.absence !== "required" && !needsItems };
}

function boundsOf(array: Node, place: Annotated, context: Export): { min: number; max: number } {
  const { min, max, others } = lengthsOf(checksOf(array, place, context));
  for (const check of others) loseCheck(check, place, context);
  if (min <= max) return { min, max };
  context.lose(place, `No number of items is both at least ${min} and at most ${max}`);
  return { min, max: min };
}

function repeated(once: Particle, { min, max, omissible }: Count, path: string): Particle {
  if (!omissible || min <= 1) return group("sequence", [once], path, omissible ? 0 : min, max);
  return group("sequence", [group("sequence", [once], path, min, max)], path, 0);
}

/** One occurrence of a term. For a branch that is an array, that is a run of siblings. */
function occurrenceOf(node: TermNode, path: string, context: Export): Particle {
  if (node.kind === "element") return { min: 1, max: 1, term: elementOf(node, path, context) };
  if (node.kind !== "choice" && node.kind !== "wildcard") {
    const once = occurrenceOf(node.item, path, context);
    const { min, max } = boundsOf(node, once.term, context);
    return group("sequence", [once], path, Math.max(min, 1), Math.max(max, 1));
  }
  const particle =
    node.kind === "wildcard"
      ? { min: 1, max: 1, term: wildcardOf(node.wildcard, `${path}/*`, context) }
      : group(
          "choice",
          node.options.map((branch) => occurrenceOf(branch.node, path, context)),
          path,
        );
  particle.term.doc = docOf(node.schema);
  loseChecks(node, particle.term, context);
  if (node.defaulted) context.lose(particle.term, "The .default() for when this is absent is left out");
  return particle;
}

/** One mention of a field in a content model, with the groups around it. */
interface Use {
  readonly particle: Particle;
  readonly above: readonly Occurrence[];
}

/** How seldom and how often a content model has a field. */
function rangeIn({ term, min, max }: Occurrence, key: string): [min: number, max: number] {
  if (term.token !== undefined) return term.token.key === key ? [min, max] : [0, 0];
  const ranges = term.parts.map((part) => rangeIn(part, key));
  const [least, most] = [0, 1].map((end) => {
    const counts = ranges.map((range) => range[end]);
    if (term.kind !== "choice" || counts.length === 0) return counts.reduce((sum, count) => sum + count, 0);
    return (end === 0 ? Math.min : Math.max)(...counts);
  });
  return [least * min, most === 0 ? 0 : most * max];
}

/** A field's own bounds hold beside the content model's, so the model is narrowed to them where it can be. */
function narrowTo(uses: Use[], count: Count, root: Occurrence, field: Field, place: Annotated, context: Export): void {
  const [least, most] = rangeIn(root, field.key);
  const tooFew = least < count.min && !(count.omissible && count.min === 1);
  if (!tooFew && most <= count.max) return;
  const [{ particle, above }] = uses;
  const isAlone = uses.length === 1 && above.every(({ max }) => max === 1);
  const isCertain = above.every(({ term, min }) => term.kind !== "choice" && (min > 0 || term.id === "root"));
  if (isAlone && count.max >= particle.min) particle.max = Math.min(particle.max, count.max);
  if (isAlone && isCertain && !count.omissible)
    particle.min = Math.min(Math.max(particle.min, count.min), particle.max);
  if (isAlone && particle.max <= count.max && (!tooFew || (isCertain && particle.min >= count.min))) return;
  const bounds = count.max === Infinity ? `at least ${count.min}` : `${count.min} to ${count.max}`;
  context.lose(place, `The field "${field.key}" must occur ${bounds} times in all, which is not checked`);
}

/** The same content model with no group that adds nothing. */
export function simplify(particle: Particle): Particle {
  const { term, min, max } = particle;
  if (!isGroup(term)) return particle;
  const isPlain = (part: Particle): boolean => part.term.doc === undefined && part.term.losses.length === 0;
  const isEmpty = ({ term, min, max }: Particle): boolean =>
    max === 0 || (isGroup(term) && term.particles.length === 0 && (term.kind !== "choice" || min === 0));
  const particles = term.particles.map(simplify).flatMap((part) => {
    if (term.kind !== "choice" && isEmpty(part) && (isPlain(part) || part.max === 0)) return [];
    const isFlat = part.term.kind === term.kind && term.kind !== "all" && part.min === 1 && part.max === 1;
    return isFlat && isPlain(part) ? (part.term as Group).particles : [part];
  });
  const [only] = particles;
  if (particles.length === 1 && isPlain(particle)) {
    if (min === 1 && max === 1) return only;
    if (only.min === 1 && only.max === 1) return { ...only, min, max };
    if (only.min <= 1 && max === 1) return { ...only, min: 0 };
  }
  return { min, max, term: { ...term, particles } };
}
