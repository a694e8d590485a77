import * as z from "zod";
import { bodyOf, makeField } from "../../plan/body.js";
import type { Constraint } from "../../plan/constraint.js";
import { rootContext } from "../../plan/context.js";
import {
  type ElementNode,
  isSimple,
  isSpread,
  Lazy,
  makeNode,
  type ObjectNode,
  type SpreadNode,
  type TypeNode,
} from "../../plan/node.js";
import { keysOf } from "../../plan/record.js";
import { typeOf } from "../../plan/type.js";
import { withoutWrappers } from "../../plan/wrappers.js";
import { layoutIn, nameOfKey, ownKeyField, withKey } from "../../spread/layout.js";
import { cached } from "../../text/cached.js";
import { definitionOf, type Schema } from "../../zod/definition.js";
import { docOf, loseChecks } from "./checks.js";
import type { Export } from "./context.js";
import { elementOf } from "./declarations.js";
import { ANY_TYPE, type Annotated, type Element, type Group, group, type Particle } from "./model.js";
import { contentOf } from "./particles.js";

/** One run of an `xml.group`, or all the elements of `xml.entries`. */
export function spreadOf(node: SpreadNode, path: string, context: Export): Particle {
  const whole = group("sequence", [], path);
  const place = whole.term as Group;
  place.doc = docOf(node.schema);
  loseChecks(node, place, context);
  if (node.defaulted) context.lose(place, "The .default() for when this is absent is left out");
  if (node.spread.kind === "entries")
    place.particles.push({ term: entryOf(node, place, context), min: 0, max: Infinity });
  else {
    place.particles.push(contentOf(node as ObjectNode, place, context));
    if (uniqueKeysIn(node).length > 0) context.lose(place, "That no key occurs twice in one run is not checked");
  }
  return whole;
}

const keyedEntries = /* @__PURE__ */ new WeakMap<object, ElementNode | undefined>();

function entryOf(node: SpreadNode, place: Annotated, context: Export): Element {
  const { fields } = node.body.get();
  if (
    (node.kind === "object" || keysOf(node).needed.length > 0) &&
    fields.some(({ type }) => type.absence === "required")
  ) {
    context.lose(place, "That the required keys are all there is not checked");
  }
  if (fields.length > 1)
    context.lose(place, "Which type goes with which key is not checked: XSD 1.0 gives a name one type");
  const layout = layoutIn(node);
  const keyed = cached(keyedEntries, layout, () => keyedEntry(node));
  if (keyed !== undefined) return elementOf(keyed, place.path, context);
  const { uri, local } = layout.element.declaration;
  const path = `${place.path}/${local}`;
  const element: Element = {
    kind: "element",
    name: { uri, local },
    path,
    losses: [],
    type: ANY_TYPE,
    nillable: true,
    substitutable: true,
    constraints: [],
  };
  context.lose(element, "The content is not checked: XSD cannot add a key to these values");
  return element;
}

/** An entry as an element of one type, which has its key and any of its values. Undefined means that there is none. */
function keyedEntry(node: SpreadNode): ElementNode | undefined {
  const layout = layoutIn(node);
  const { fields, byKey, catchall } = node.body.get();
  if (catchall !== undefined || fields.length === 0) return undefined;
  if (fields.length !== 1 && !fields.every(({ type }) => isSimple(type) && type.kind !== "list")) return undefined;
  const values = Object.values(definitionOf(node.core).shape ?? {});
  const entry = fields.length === 1 ? layout.entries[0] : layout.entryOf(z.union(values).optional());
  const { content } = entry;
  if (ownKeyField(content, layout) !== undefined) return entry;

  const type = node.kind === "record" ? node.keys : typeOf(z.enum([...byKey.keys()]) as Schema, rootContext());
  const { key } = layout;
  const keyField = { ...key, type, node: key.node.kind === "element" ? { ...key.node, content: type } : type };
  const object = asObject(content);
  return object && { ...entry, content: withKey(object, keyField) };
}

/** A type as one that can have more attributes and children. */
function asObject(content: TypeNode): ObjectNode | undefined {
  if (content.kind === "object" || content.kind === "children") return { ...content, kind: "object" };
  if (!isSimple(content)) return undefined;
  const { label, core } = content;
  const body = bodyOf([makeField("text", "", 0, content)], { isObject: true, strict: false, label });
  return makeNode(withoutWrappers(core), { kind: "object", label, body: new Lazy(() => body) });
}

/** The constraints by which no key of a type's entries occurs twice. */
export function uniqueKeysIn(content: TypeNode): Constraint[] {
  const fields = content.kind === "object" || content.kind === "children" ? content.body.get().children : [];
  return fields.flatMap(({ node }): Constraint[] => {
    if (!isSpread(node) || node.spread.kind !== "entries") return [];
    const layout = layoutIn(node);
    if (cached(keyedEntries, layout, () => keyedEntry(node)) === undefined) return [];
    const [entry, key] = [layout.element.declaration, nameOfKey(layout)];
    const isAttribute = layout.key.role === "attribute";
    const path = {
      descendant: false,
      field: 0,
      steps: isAttribute ? [] : [key],
      attribute: isAttribute ? key : undefined,
    };
    const selector = [{ descendant: false, steps: [entry], attribute: undefined }];
    return [
      { kind: "unique", name: `${entry.local}Keys`, refer: undefined, selector, fields: [key.local], paths: [path] },
    ];
  });
}
