import { onlyField, type RecordNode } from "../../../plan/node.js";
import { entryOf, keysOf } from "../../../plan/record.js";
import { cached } from "../../../text/cached.js";
import { isNCName } from "../../../text/names.js";
import { idOf, isCaught, loseChecks } from "../checks.js";
import type { Export } from "../context.js";
import { countOf } from "../counts.js";
import { elementOf } from "../declarations.js";
import {
  ANY_TYPE,
  type Annotated,
  anyChildren,
  type ComplexType,
  complexType,
  group,
  type Particle,
  type Type,
} from "../model.js";

/** The type of a `z.record`. It is exact where the keys can be listed. */
export function recordTypeOf(node: RecordNode, place: Annotated, context: Export): Type {
  loseChecks(node, place, context);
  if (isCaught(node)) return ANY_TYPE;
  return cached(context.complexTypes, node, () => {
    const type = complexType(place.path, { hint: idOf(node.core) });
    context.pending.push(() => {
      type.particle = entriesOf(node, type, context);
    });
    return type;
  });
}

function entriesOf(node: RecordNode, type: ComplexType, context: Export): Particle {
  const { path } = type;
  const entry = entryOf(node);
  const { allowed, needed } = keysOf(node);
  if (allowed === undefined) {
    context.lose(
      type,
      "The keys and values of a z.record are not checked: XSD gives types only to names that it lists",
    );
    return anyChildren(`${path}/*`, [entry.declaration.uri]);
  }

  loseChecks(node.keys, type, context);
  const field = onlyField(node);
  const { min, max, omissible } = countOf(field, field.type, type, context);
  const names = ([...allowed] as string[]).filter(isNCName);
  const particles = names.map((local) => ({
    min: field.repeated || (needed.includes(local) && !omissible) ? 1 : 0,
    max: 1,
    term: elementOf({ ...entry, declaration: { ...entry.declaration, local } }, path, context),
  }));
  if (!field.repeated) return group("all", particles, path);
  // A sequence could count them, but a record's entries are written in the order of its keys, whatever that is.
  if (max < Infinity || min > (needed.length > 0 && !omissible ? 0 : 1)) {
    context.lose(type, "How often each key occurs is not checked, as the children may come in any order");
  }
  return group("choice", particles, path, 0, Infinity);
}
