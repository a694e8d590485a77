import { type Bounds, isEmptiable, isGroup, type Occurrence, once, totalsIn } from "../../builders/content/model.js";
import { compileParticle, type Token } from "../../builders/content/particle.js";
import {
  type Field,
  isRepeat,
  isSpread,
  type ObjectNode,
  partsOf,
  type RepeatNode,
  type TermNode,
} from "../../plan/node.js";
import { isTuple } from "../../plan/shapes/tuple.js";
import { definitionOf } from "../../zod/definition.js";
import { docOf, loseChecks } from "./checks.js";
import type { Export } from "./context.js";
import { boundsOf, type Count, countOf } from "./counts.js";
import { elementOf } from "./declarations.js";
import { type Annotated, anyChildren, group, type Particle } from "./model.js";
import { spreadOf } from "./spread.js";
import { wildcardOf } from "./wildcards.js";

/** The content model of an object, as it would be if XSD had no limits on `all` and on ambiguity. */
export function contentOf(node: ObjectNode, type: Annotated, context: Export): Particle {
  const { children, order, catchall } = node.body.get();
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
  const model = content === undefined ? undefined : compileParticle(content, keys).root;
  const totals = model && totalsIn(model, ({ key }: Token) => key);
  const uses = new Map<string, Use[]>();

  const convert = ({ term, min, max }: Occurrence<Token>, above: Occurrence[]): Particle => {
    if (isGroup(term)) {
      const parts = term.particles.map((part) => convert(part, [...above, { term, min, max }]));
      return group(term.kind, parts, path, max === 1 && isEmptiable(once(term)) ? 1 : min, max);
    }
    const { key, branch } = term;
    const item = itemOf(children[keys.indexOf(key)].node as TermNode);
    const chosen = item.kind === "choice" ? item.options.find((each) => each.key === branch)?.node : undefined;
    if (chosen) loseChecks(item, type, context);
    const { node: whole } = children[keys.indexOf(key)];
    if (isTuple(whole)) context.lose(type, `The positions of the tuple "${key}" are not checked in a content model`);
    const options = isTuple(whole) ? (partsOf(whole) as TermNode[]) : [chosen ?? item];
    const particle = group(
      isTuple(whole) ? "choice" : "sequence",
      options.map((one) => occurrenceOf(one, path, context)),
      path,
      min,
      max,
    );
    uses.set(key, [...(uses.get(key) ?? []), { particle, above }]);
    return particle;
  };

  const particles = model === undefined ? [] : [convert(model, [])];
  for (const field of children) {
    const own = uses.get(field.key);
    // A `children` type has the wrappers and the checks of its only field.
    const counted = node.kind === "children" ? node : field.type;
    if (own === undefined && isTuple(field.node)) {
      const count = countOf(field, counted, type, context);
      particles.push(group("sequence", [tupleOf(field.node, count, path, context)], path, count.omissible ? 0 : 1));
    } else if (own === undefined) {
      const item = occurrenceOf(itemOf(field.node as TermNode), path, context);
      if (field.repeated) item.term.doc ??= docOf(field.node.schema);
      particles.push(repeated(item, countOf(field, counted, item.term, context), path));
    } else
      narrowTo(own, countOf(field, counted, type, context), totals?.get(field.key) as Bounds, field, type, context);
  }
  if (catchall !== undefined) {
    context.lose(type, "The children that no field is for are not checked, and must come last");
    const others = anyChildren(`${path}/*`, catchall.loose ? undefined : [catchall.uri]);
    Object.assign(others.term, { isCatchall: true });
    particles.push(others);
  }
  return group(order === "any" ? "all" : "sequence", particles, path);
}

function itemOf(node: TermNode): TermNode {
  return isRepeat(node) ? node.item : node;
}

function repeated(item: Particle, { min, max, omissible }: Count, path: string): Particle {
  if (!omissible || min <= 1) return group("sequence", [item], path, omissible ? 0 : min, max);
  return group("sequence", [group("sequence", [item], path, min, max)], path, 0);
}

/** A tuple's elements in turn. One that is optional can be there only after those before it. */
function tupleOf(node: RepeatNode, { min, max }: Bounds, path: string, context: Export): Particle {
  const items = (node.positions ?? []).map((item) => occurrenceOf(item, path, context));
  const { length } = items;
  const rest = max > length ? [occurrenceOf(node.item, path, context)] : [];
  return items.reduceRight(
    (later, item, index) => group("sequence", [item, later], path, index < min ? 1 : 0),
    group("sequence", rest, path, Math.max(min - length, 0), max - length),
  );
}

/** One occurrence of a term. For a branch that is an array, that is a run of siblings. */
function occurrenceOf(node: TermNode, path: string, context: Export): Particle {
  if (node.kind === "element") return once(elementOf(node, path, context));
  if (isSpread(node)) return spreadOf(node, path, context);
  if (node.kind !== "choice" && node.kind !== "wildcard") {
    if (node.positions !== undefined) {
      const { min, max } = boundsOf(node, occurrenceOf(node.item, path, context).term, context);
      return tupleOf(node, { min: Math.max(min, 1), max }, path, context);
    }
    const item = occurrenceOf(node.item, path, context);
    const { min, max } = boundsOf(node, item.term, context);
    return group("sequence", [item], path, Math.max(min, 1), Math.max(max, 1));
  }
  const particle =
    node.kind === "wildcard"
      ? once(wildcardOf(node.wildcard, `${path}/*`, context))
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

/** A field's own bounds hold beside the content model's, whose `total` for it is narrowed to them where it can be. */
function narrowTo(uses: Use[], count: Count, total: Bounds, field: Field, place: Annotated, context: Export): void {
  const tooFew = total.min < count.min && !(count.omissible && count.min === 1);
  if (!tooFew && total.max <= count.max) return;
  const [{ particle, above }] = uses;
  const isAlone = uses.length === 1 && above.every(({ max }) => max === 1);
  const isCertain = above.every(({ term, min }) => isGroup(term) && term.kind !== "choice" && min > 0);
  if (isAlone && count.max >= particle.min) particle.max = Math.min(particle.max, count.max);
  if (isAlone && isCertain && !count.omissible)
    particle.min = Math.min(Math.max(particle.min, count.min), particle.max);
  if (isAlone && particle.max <= count.max && (!tooFew || (isCertain && particle.min >= count.min))) return;
  const bounds = count.max === Infinity ? `at least ${count.min}` : `${count.min} to ${count.max}`;
  context.lose(place, `The field "${field.key}" must occur ${bounds} times in all, which is not checked`);
}
