import { isRecord } from "../builders/any-element.js";
import { fromClark } from "../text/names.js";
import { elementsOf, type Field, isRepeat, isSpread, type Node, onlyField, type TermNode } from "./node.js";
import { itemAt } from "./shapes/tuple.js";

/** A step of a path in the XML. `nth` counts, from 1, the siblings with that name, and is set where they repeat. */
export interface Step {
  readonly local: string;
  readonly nth?: number;
  readonly attribute?: true;
}

export function formatSteps(steps: readonly Step[]): string {
  return steps.map(({ local, nth, attribute }) => `/${attribute ? "@" : ""}${local}${nth ? `[${nth}]` : ""}`).join("");
}

export function property(value: unknown, key: PropertyKey): unknown {
  return typeof value === "object" && value !== null ? (value as Record<PropertyKey, unknown>)[key] : undefined;
}

/** The names of the elements that a term's value is. */
export function localsOf(node: TermNode, value: unknown): string[] {
  if (isRepeat(node)) return Array.isArray(value) ? value.flatMap((item, at) => localsOf(itemAt(node, at), item)) : [];
  if (isSpread(node)) return node.spread.locals(value);
  if (node.kind === "element") return [node.declaration.local];
  if (node.kind === "wildcard")
    return isRecord(value) && typeof value.qname === "string" ? [fromClark(value.qname).local] : [];
  const branch = node.options.find(({ key }) => key === property(value, "kind"));
  return branch === undefined ? [] : localsOf(branch.node, property(value, "value"));
}

export function stepsOfField(field: Field, value: unknown, path: readonly PropertyKey[]): Step[] {
  if (field.role === "attribute") return [{ local: field.local, attribute: true }];
  if (field.role === "anyAttributes" && path.length > 0) {
    return [{ local: fromClark(String(path[0])).local, attribute: true }];
  }
  return field.role === "children" ? stepsOf(field.node, value, path) : [];
}

/**
 * Follows a path in a value through the plan, as far as it leads, and gives the same way in the XML. It starts from the
 * element whose content the node is; for a term, from its parent.
 */
export function stepsOf(node: Node, value: unknown, path: readonly PropertyKey[]): Step[] {
  if (node.spread !== undefined) return node.spread.steps(value, path);
  const [key, ...rest] = path;
  switch (node.kind) {
    case "element":
      return [{ local: node.declaration.local }, ...stepsOf(node.content, value, path)];
    case "wildcard":
      return localsOf(node, value).map((local) => ({ local }));
    case "choice":
    case "derived": {
      const chosen = node.options.find((option) => option.key === property(value, node.tag));
      return chosen === undefined ? [] : stepsOf(chosen.node, property(value, "value"), rest);
    }
    case "repeat":
    case "mixed": {
      if (value instanceof Set) return stepsOf(node, [...value], path);
      if (typeof key !== "number" || !Array.isArray(value)) {
        const [only, second] = elementsOf(node.positions?.[0] ?? node);
        return only?.kind === "element" && second === undefined ? [{ local: only.declaration.local }] : [];
      }
      const [first, ...below] = stepsOf(itemAt(node, key), value[key], rest);
      if (first === undefined) return [];
      const before =
        node.item.kind === "element" && node.positions === undefined
          ? key
          : localsOf(node, value.slice(0, key)).filter((local) => local === first.local).length;
      return [{ local: first.local, nth: before + (first.nth ?? 1) }, ...below];
    }
    case "children":
      return path.length === 0 ? [] : stepsOf(onlyField(node).node, value, path);
    case "object": {
      if (typeof key !== "string") return [];
      const { byKey, catchall } = node.body.get();
      const field = byKey.get(key);
      if (field !== undefined) return stepsOfField(field, property(value, key), rest);
      return catchall === undefined ? [] : stepsOf(catchall.record, value, path);
    }
    case "record": {
      if (typeof key !== "string") return [];
      const [first, ...below] = stepsOf(onlyField(node).node, property(value, key), rest);
      return [{ ...first, local: key }, ...below];
    }
    case "complexUnion":
      return node.members.map((member) => stepsOf(member, value, path)).find((steps) => steps.length > 0) ?? [];
    default:
      return [];
  }
}
