import { AmbiguityCheck } from "../builders/content/ambiguity.js";
import { type Occurrence, once, replaceLeaves, sequenceOf } from "../builders/content/model.js";
import type { Token } from "../builders/content/particle.js";
import { schemaError } from "../plan/context.js";
import {
  type Body,
  type ElementNode,
  type Field,
  isRepeat,
  isSpread,
  partsOf,
  type RepeatNode,
  type SpreadNode,
  type TermNode,
  type WildcardNode,
} from "../plan/node.js";
import { toClark } from "../text/names.js";
import { tagsOf } from "../validation/phrases.js";

/** An element in a content model whose groups are written out, with the innermost group that it is in. */
interface Use {
  readonly node: ElementNode | WildcardNode;
  readonly group: SpreadNode | undefined;
}

type Model = Occurrence<Use>;

const AROUND = "put xml.element around it";

function choiceOf(particles: Model[]): Model {
  return once({ kind: "choice", particles });
}

/** One occurrence of a term that is an item or a branch, and so has to show in the XML. */
function itemModel(node: TermNode, group: Use["group"], repeats: boolean): Model {
  if (!node.spread?.mayBeEmpty()) return termModel(node, group, repeats);
  throw schemaError(node, `may have no elements, so as an item or a branch it could not be read back: ${AROUND}`);
}

/** Any one item of an array or a tuple. */
function itemsModel(node: RepeatNode, group: Use["group"]): Model {
  const byName = new Map((partsOf(node) as TermNode[]).map((item) => [tagsOf(item).join(), item]));
  return choiceOf([...byName.values()].map((item) => itemModel(item, group, true)));
}

/** Where a choice `repeats`, a branch that is an array takes all its items in a row, which leaves no doubt. */
function termModel(node: TermNode, group: Use["group"], repeats: boolean): Model {
  if (isRepeat(node)) return { ...itemsModel(node, group), max: repeats ? 1 : Infinity };
  if (node.kind === "choice") return choiceOf(node.options.map((branch) => itemModel(branch.node, group, repeats)));
  if (!isSpread(node)) return once({ node, group });
  return node.spread.kind === "group"
    ? orderedModel(node.body.get(), node)
    : termModel(node.spread.terms()[0], group, true);
}

function fieldModel({ node, repeated }: Field, group: Use["group"], branch?: string): Model {
  const item = isRepeat(node) ? node.item : (node as TermNode);
  const chosen = item.kind === "choice" ? item.options.find(({ key }) => key === branch)?.node : undefined;
  if (chosen !== undefined) return sequenceOf([itemModel(chosen, group, repeated)]);
  return isRepeat(node) ? itemsModel(node, group) : sequenceOf([termModel(item, group, false)]);
}

function orderedModel({ start, byKey }: Body, group: Use["group"]): Model {
  return replaceLeaves<Occurrence<Token>, Model>(start.model, ({ term: { key, branch }, min, max }) => {
    const field = byKey.get(key) as Field;
    if (field.type.spread?.mayBeEmpty() && (min > 0 || (field.recurs && max < Infinity))) {
      throw schemaError(field.node, `has no fixed number of elements: leave it out of the content model, or ${AROUND}`);
    }
    return { ...fieldModel(field, group, branch), min, max };
  });
}

/** In any order, each field that has a group may be followed by any of the others. */
function freeModels({ children, named, wildcards }: Body): Model[] {
  const models = children.map((field) => ({ ...fieldModel(field, undefined), max: field.recurs ? Infinity : 1 }));
  const spread = new Set([...named.values(), wildcards].flat().flatMap(({ field, within }) => (within ? field : [])));
  const followed = children.flatMap((field, at) =>
    spread.has(field) ? sequenceOf([models[at], choiceOf(models.toSpliced(at, 1))]) : [],
  );
  return [choiceOf(models), ...followed];
}

/** Refuses a body in which the elements of a group could not be told from those around them. */
export function checkSpreads(body: Body): void {
  const [neighbour] = body.mixed ? [body.mixed] : body.xpaths;
  const inGroup = [...body.named.values(), body.wildcards].flat().find(({ within }) => within?.spread.kind === "group");
  if (neighbour !== undefined && inGroup?.within !== undefined) {
    throw schemaError(inGroup.within, `is an xml.group in mixed content or beside XPath fields: ${AROUND}`);
  }
  const check = new AmbiguityCheck<Model>({
    nameOf: ({ term: { node } }) =>
      node.kind === "element" ? toClark(node.declaration.uri, node.declaration.local) : undefined,
    // Outside a group, a wildcard gives way to a named element.
    competes: ({ term: { node, group } }, { term: { node: other } }) =>
      other.kind === "wildcard" ||
      (group !== undefined && (node as WildcardNode).wildcard.allows(other.declaration.uri, other.declaration.local)),
  });
  for (const model of body.order === "any" ? freeModels(body) : [orderedModel(body, undefined)]) {
    for (const [{ term: a }, { term: b }] of check.rivalsIn(model)) {
      const group = a.group ?? b.group;
      if (group === undefined) continue;
      const rival = a.node === b.node ? "begin the next run" : `be "${b.node.label}"`;
      const doubt = `${tagsOf(a.node)} could be "${a.node.label}", or ${rival}`;
      throw schemaError(
        group,
        `is an xml.group that cannot be told from what follows it: ${doubt}. Make a field required, or ${AROUND}`,
      );
    }
  }
}
