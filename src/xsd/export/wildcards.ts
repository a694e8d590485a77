import type { NamedTypes } from "../../builders/binding.js";
import { namedType } from "../../plan/named-type.js";
import { isSimple } from "../../plan/node.js";
import type { Wildcard as Planned } from "../../plan/wildcard.js";
import { builtins } from "../../restrictions/builtins.js";
import { fromClark, XSD_NAMESPACE } from "../../text/names.js";
import type { Export } from "./context.js";
import { attributeOf, elementOf } from "./declarations.js";
import { named } from "./facets/restrictions.js";
import type { Annotated, SimpleType, Wildcard } from "./model.js";
import { typeOf } from "./types/type.js";

/** No namespace is this, so a wildcard that allows it allows all but some. */
const UNHEARD_OF = "\0";

export function wildcardOf(planned: Planned, path: string, context: Export): Wildcard {
  const wildcard: Wildcard = { kind: "wildcard", path, losses: [], process: planned.process };
  const given = planned.namespace;
  const words = typeof given === "string" ? given.split(/\s+/) : "not" in given ? given.not : given;
  const candidates = [...new Set([...words.filter((word) => !word.startsWith("##")), ...context.namespaces])];
  if (!planned.allows(UNHEARD_OF)) wildcard.only = candidates.filter((uri) => planned.allows(uri));
  else {
    const refused = candidates.filter((uri) => !planned.allows(uri));
    if (refused.includes("") && refused.length <= 2) wildcard.other = refused.find((uri) => uri !== "") ?? "";
    else if (refused.length > 0) context.lose(wildcard, `The namespaces are not held to ${planned.description}`);
  }
  if (planned.notQName.size > 0) context.lose(wildcard, "The names in notQName are not refused");
  if (planned.process !== "skip") declareKnown(planned, path, context);
  return wildcard;
}

/** XSD's wildcards validate against global declarations, so what a wildcard knows becomes global. */
export function declareKnown({ elements, attributes, types }: Planned, path: string, context: Export): void {
  context.once(elements.get(), () => {
    for (const each of elements.get().values()) context.globals.elements.add(elementOf(each.get(), path, context));
  });
  context.once(attributes.get(), () => {
    for (const each of attributes.get().values())
      context.globals.attributes.add(attributeOf(each.get(), path, context));
  });
  declareTypes(types, { path, losses: [] }, context);
}

/** Defines the types that an `xsi:type` may name. */
export function declareTypes(types: NamedTypes | undefined, place: Annotated, context: Export): void {
  if (types === undefined) return;
  context.once(types, () => {
    for (const clark of Object.keys(typeof types === "function" ? types() : types)) {
      const name = fromClark(clark);
      const node = namedType(clark, types, builtins);
      if (node === undefined || name.uri === XSD_NAMESPACE) continue;
      context.namespaces.add(name.uri);
      const type = typeOf(node, place, context);
      if (type.kind === "complex") type.name ??= name;
      const isNamed = type.kind !== "builtin" && (type.name?.local ?? type.hint) === name.local;
      context.globals.types.add(isSimple(node) && !isNamed ? named(type as SimpleType, clark, context) : type);
    }
  });
}
