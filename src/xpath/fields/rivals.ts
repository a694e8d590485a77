import { type Body, elementsOf, type TermNode } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import type { Name } from "../../text/names.js";
import { type Expression, type NodeTest, operandsOf, takesAll } from "../syntax/expression.js";

/**
 * For each name in an object's expressions, the names that its fields ask for in the same place. With `link` and
 * `atom:link` both asked for, loose matching must not give either one the other's elements.
 */
export function rivalsOf(body: Body, expressions: readonly Expression[]): Map<NodeTest, readonly Name[]> {
  const places = new Map<string, Name[]>();
  const rivals = new Map<NodeTest, readonly Name[]>();
  const claim = (place: string, name: Name): Name[] => {
    const names = cached(places, place, () => []);
    names.push(name);
    return names;
  };
  const after = (place: string, axis: string, local: string): string => `${place}/${axis}::${local.toLowerCase()}`;

  for (const field of body.fields) {
    if (field.role === "attribute") claim(after("context", "attribute", field.local), field);
    for (const node of field.role === "children" ? elementsOf(field.node as TermNode) : []) {
      if (node.kind === "element") claim(after("context", "child", node.declaration.local), node.declaration);
    }
  }

  const visit = (expression: Expression): void => {
    operandsOf(expression).forEach(visit);
    if (expression.kind !== "path" || typeof expression.from === "object") return;
    let place: string = expression.from;
    for (const { axis, test } of expression.steps.filter((step) => !takesAll(step, "self"))) {
      place = after(place, axis, test.local ?? `${test.kind}()`);
      if (test.uri === undefined || test.local === undefined) continue;
      rivals.set(test, claim(place, { uri: test.uri, local: test.local }));
    }
  };
  expressions.forEach(visit);
  return rivals;
}
