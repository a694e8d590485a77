import { schemaError } from "../../plan/context.js";
import { arrayOfLength, maximaOf } from "../../plan/counts.js";
import {
  type Body,
  type ElementNode,
  type Field,
  isRepeat,
  isSimple,
  type Leaf,
  type Node,
  type ObjectNode,
  partsOf,
  type TypeNode,
} from "../../plan/node.js";
import type { Plan } from "../../plan/plan.js";
import { firstFew } from "../../restrictions/messages.js";
import { cached } from "../../text/cached.js";
import { engineOf } from "../../validation/xpath-engine.js";
import { definitionOf } from "../../zod/definition.js";
import { misspelling } from "../tolerance/hints.js";

/** A type whose elements lie on the way to the records; or the document, which has no node. */
export interface Level {
  readonly node: ObjectNode | undefined;
  readonly body: Body;
  /** The field that the path goes on by. */
  readonly field: Field;
  /** The other fields that repeat. */
  readonly arrays: readonly Field[];
  /** The most items that each check on that field allows. */
  readonly maxima: readonly number[];
  /** For each of the field's elements that leads to records, the types with which it does. None where it is a record. */
  readonly below: ReadonlyMap<Leaf, ReadonlyMap<Node, Level>>;
  /** The local names of those elements, in lower case. */
  readonly names: ReadonlySet<string>;
  /** Whether it has a field that takes several siblings at once, as a group does. */
  readonly hasRuns: boolean;
}

const ALL_AT_ONCE = "which needs all the records at once: use xml.parse, or move that into the record";
const UNSUPPORTED = "which the path of xml.records cannot go through";
const RUN = `is a group, entries or a choice of arrays, ${UNSUPPORTED}`;

/** The rest of a path after this key, or undefined if it begins with another. A key may have dots of its own. */
function after(path: string | undefined, key: string): string | undefined {
  return path === key ? "" : path?.startsWith(`${key}.`) && path !== `${key}.` ? path.slice(key.length + 1) : undefined;
}

function leavesOf({ named, wildcards }: Body): Leaf[] {
  return [...named.values(), wildcards].flat();
}

function mayBeAlike({ node: a }: Leaf, { node: b }: Leaf): boolean {
  if (a.kind === "wildcard") return b.kind === "wildcard" || a.wildcard.allows(b.declaration.uri, b.declaration.local);
  if (b.kind === "wildcard") return b.wildcard.allows(a.declaration.uri, a.declaration.local);
  return a.declaration.local === b.declaration.local;
}

/** What a parent's refinement sees of an array on the path: its length. Looking at an item is an error. */
export function withheld({ node }: Field, length: number): unknown[] {
  const refuse = (): never => {
    throw schemaError(node, `has its items read by a refinement, ${ALL_AT_ONCE}`);
  };
  const isItem = (key: string | symbol): boolean => typeof key === "string" && /^\d+$/.test(key);
  return new Proxy(arrayOfLength(length), {
    get: (array, key) => (isItem(key) ? refuse() : Reflect.get(array, key)),
    has: (array, key) => (isItem(key) ? refuse() : key in array),
    ownKeys: refuse,
  });
}

/** Of all that Zod can do to a value, only counting works without the records, and an object's checks may. */
function refuseEffects(node: Node): void {
  if (definitionOf(node.core).items) throw schemaError(node, `is a tuple, ${UNSUPPORTED}`);
  if (node.conditions && node.kind === "derived") throw schemaError(node, `has type alternatives, ${UNSUPPORTED}`);
  if (node.conditions) throw schemaError(node, `has an assertion or inheritable attributes, ${ALL_AT_ONCE}`);
  for (const { kind, custom } of node.effects) {
    const what =
      kind === "pipe" ? "transform" : kind === "catch" ? ".catch()" : custom && node.kind !== "object" && "refinement";
    if (what) throw schemaError(node, `has a ${what}, ${ALL_AT_ONCE}`);
  }
}

/** Follows a path through a plan, in all the branches of choices and derived types that have it. */
class Search {
  private readonly levels = new Map<Node, Map<string, Level | undefined>>();
  /** Where the path came furthest, and the keys that it could have gone on by. */
  miss: { rest: string; keys: Set<string> } | undefined;

  inBody(node: ObjectNode | undefined, body: Body, path: string): Level | undefined {
    const keyed = body.children.filter(({ key }) => after(path, key) !== undefined);
    const field = body.isObject ? (body.byKey.get(path) ?? keyed[0]) : body.fields[0];
    const ways = body.children.filter(({ repeated, type }) => body.isObject && (repeated || !isSimple(type)));
    if (field?.role !== "children")
      return this.fail(
        path,
        ways.map(({ key }) => key),
      );
    const rest = body.isObject ? (after(path, field.key) as string) : path;
    const leaves = leavesOf(body);
    const own = leaves.filter((leaf) => leaf.field === field);
    const isLast = field.repeated && rest === "";
    const onward = (isLast ? [] : own).map((leaf) => [leaf, this.inLeaf(leaf, rest)] as const);
    const below = new Map(onward.filter(([, types]) => types.size > 0));
    if (!isLast && below.size === 0) return undefined;

    if (body.mixed) throw schemaError(body.mixed.node, `is mixed content, ${UNSUPPORTED}`);
    if (body.xpaths.length > 0) throw schemaError(body.xpaths[0].node, `is an XPath field, ${ALL_AT_ONCE}`);
    // A run of siblings is bound in one step, so none of them may be what the path goes on by.
    const run = leaves.find((leaf) => leaf.inArray && own.some((one) => mayBeAlike(one, leaf)));
    if (run)
      throw schemaError(run.field.node, run.field === field ? RUN : `${RUN} or tell apart from its own elements`);
    for (const part of [node ?? [], field.type, isLast || !isRepeat(field.node) ? [] : field.node.item].flat())
      refuseEffects(part);
    return {
      node,
      body,
      field,
      arrays: body.fields.filter((other) => other.repeated && other !== field),
      maxima: maximaOf(body.isObject || node === undefined ? field.type : node),
      below,
      names: new Set([...below.keys()].map(({ node }) => (node as ElementNode).declaration.local.toLowerCase())),
      hasRuns: leaves.some(({ inArray }) => inArray),
    };
  }

  private inLeaf({ node, route, within }: Leaf, path: string): Map<Node, Level> {
    const found = new Map<Node, Level>();
    let rest: string | undefined = path;
    for (const _ of route) rest = rest === undefined ? undefined : this.pastTag(rest);
    if (rest === undefined) return found;
    const isRun = within !== undefined || (rest === "" && route.some((branch) => isRepeat(branch.node)));
    if (isRun) throw schemaError(within ?? node, RUN);
    if (node.kind !== "element") return found;
    const { content } = node;
    if (content.kind === "derived") rest = this.pastTag(rest);
    for (const type of content.kind === "derived" ? partsOf(content) : [content]) {
      const level = rest === undefined ? undefined : this.inType(type as TypeNode, rest);
      if (level !== undefined) found.set(type, level);
    }
    if (found.size > 0) for (const part of [content, ...route.map((branch) => branch.node)]) refuseEffects(part);
    return found;
  }

  /** The value of a choice or of a derived type is under the key `value`. */
  private pastTag(path: string): string | undefined {
    return after(path, "value") ?? this.fail(path, ["value"]);
  }

  private inType(node: TypeNode, path: string): Level | undefined {
    if (node.kind === "record" && path !== "") throw schemaError(node, `is a z.record, ${UNSUPPORTED}`);
    if (node.kind === "complexUnion" && node.members.some((member) => this.inType(member, path)))
      throw schemaError(node, `is a union, ${UNSUPPORTED}: use xml.choice or xml.derived`);
    if (node.kind !== "object" && node.kind !== "children") return this.fail(path, []);
    const known = cached(this.levels, node, () => new Map());
    // A recursive wrapper comes back to itself with the same path, and then finds nothing here.
    if (!known.has(path)) known.set(path, undefined).set(path, this.inBody(node, node.body.get(), path));
    return known.get(path);
  }

  private fail(rest: string, keys: readonly string[]): undefined {
    if (this.miss === undefined || rest.length < this.miss.rest.length) this.miss = { rest, keys: new Set() };
    if (this.miss.rest === rest) for (const key of keys) this.miss.keys.add(key);
    return undefined;
  }
}

/** The way from a document to its records. It throws if there is none, or if reading by it would leave a check out. */
export function levelOf(plan: Plan, path: unknown): Level {
  if (typeof path !== "string") throw new TypeError('The path must be a string of keys, such as "feed.entries"');
  const search = new Search();
  const level = search.inBody(undefined, plan.body, path);
  if (level === undefined) {
    const { rest = "", keys = [] } = search.miss ?? {};
    const quote = (key: string): string => `"${key}"`;
    const choices = firstFew([...keys].map(quote), 12);
    const hint = misspelling(rest.split(".")[0], [...keys], quote) || (choices && ` The keys there are ${choices}`);
    const problem = rest === "" ? "does not end at a repeated element" : `has no field at "${rest}"`;
    throw new TypeError(`The path ${problem}${hint && "."}${hint}`);
  }
  const outward = plan.xpaths.find((field) => engineOf(field).leavesElement(field));
  if (outward) throw schemaError(outward.node, `has an XPath that looks outside its element, ${ALL_AT_ONCE}`);
  return level;
}
