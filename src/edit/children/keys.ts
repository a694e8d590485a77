import { atomsIn } from "../../plan/constant.js";
import type { Constraint, ConstraintPath, NameTest } from "../../plan/constraint.js";
import { type Declaration, type Field, isSimple, type TermNode, type TypeNode } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import type { Name } from "../../text/names.js";
import { fieldsOf } from "../parts.js";
import type { Patcher } from "../patcher.js";
import { fingerprint } from "../values.js";
import { Entries, type Entry } from "./entries.js";

// What the schema says tells one item from another: an `xs.ID`, or the fields of a `key` or a `unique`.

function passes({ uri, local }: NameTest, name: Name): boolean {
  return (uri ?? name.uri) === name.uri && (local ?? name.local) === name.local;
}

/** Whether a selector picks the last of some nested elements, starting from the parent of the first. */
function selects({ descendant, steps }: ConstraintPath, names: readonly Name[]): boolean {
  const skipped = names.length - steps.length;
  return (descendant ? skipped >= 0 : skipped === 0) && steps.every((step, at) => passes(step, names[skipped + at]));
}

/** The keys and unique constraints of the enclosing elements that select a child, the innermost first. */
function constraintsOn(patcher: Patcher, child: Declaration): Constraint[] {
  const names: Name[] = [child];
  const found: Constraint[] = [];
  for (let link = patcher.context.elements; link !== undefined; link = link.outer) {
    for (const constraint of link.last.constraints ?? []) {
      if (constraint.kind !== "keyref" && constraint.selector.some((path) => selects(path, names)))
        found.push(constraint);
    }
    names.unshift(link.last);
  }
  return found;
}

/** What a constraint's field finds in the value of an element. */
function valueOn(patcher: Patcher, type: TypeNode, value: unknown, path: Omit<ConstraintPath, "descendant">): unknown {
  const { attribute } = path;
  const [step, ...steps] = path.steps;
  if (isSimple(type)) return step === undefined && attribute === undefined ? value : undefined;
  const valueIn = ([field, part]: [Field, unknown]): unknown => {
    if (step === undefined) {
      const isOwn =
        attribute === undefined ? field.role === "text" : field.role === "attribute" && passes(attribute, field);
      return isOwn ? part : undefined;
    }
    if (field.role !== "children") return undefined;
    const children = patcher.ifEncodable(() => new Entries(patcher, false).add(field.node as TermNode, part).list);
    for (const { term, value: child } of children ?? []) {
      if (term.kind === "element" && passes(step, term.declaration))
        return valueOn(patcher, term.content, child, { steps, attribute });
    }
    return undefined;
  };
  return fieldsOf(patcher, type, value)
    .map(valueIn)
    .find((found) => found !== undefined);
}

function isId({ type }: Field): boolean {
  return isSimple(type) && type.kind !== "list" && atomsIn(type).some(({ datatype }) => datatype.builtin === "ID");
}

/** Gives a function for the keys of the children of the element at hand. Two items that share a key are one. */
export function keysAmong(patcher: Patcher): (entry: Entry) => string[] {
  const constraints = new Map<Declaration, Constraint[]>();
  return ({ term, value }) => {
    if (term.kind !== "element") return [];
    const { declaration, content } = term;
    const ids = fieldsOf(patcher, content, value).filter(([field, id]) => id !== undefined && isId(field));
    const keys = ids.map(([, id]) => fingerprint(id));
    for (const { name, fields, paths } of cached(constraints, declaration, () => constraintsOn(patcher, declaration))) {
      const values: unknown[] = fields.map(() => undefined);
      for (const path of paths) values[path.field] ??= valueOn(patcher, content, value, path);
      if (!values.includes(undefined)) keys.push(name + fingerprint(values));
    }
    return keys;
  };
}
