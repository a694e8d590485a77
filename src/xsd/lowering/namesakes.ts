import { builtinNames } from "../../restrictions/builtins.js";
import type { Name } from "../../text/names.js";
import { typeTableOf } from "../components/alternatives.js";
import { builtinType } from "../components/builtins.js";
import { isDerived } from "../components/derivation.js";
import type { Type, Wildcard } from "../components/model.js";
import { array, constant, type Expression, qname, reference } from "../description.js";
import { camelCase } from "../keys.js";
import type { Lowering } from "./context.js";

/**
 * Element Declarations Consistent at run time (XSD 1.1 §3.4.4.2, clause 5): an element that a wildcard takes must have
 * a type that derives from the one that its name has in the content model.
 */
export function namesakesOption({ namesakes }: Wildcard, lowering: Lowering): Expression | undefined {
  if (namesakes === undefined) return undefined;
  const entries = [...namesakes].map(([key, local]) => {
    const global = lowering.schema.globalElements.get(key);
    const fits = global === undefined || typeTableOf(global).every(({ type }) => isDerived(type, local));
    return { key, value: typesFor(local, fits, lowering) };
  });
  return { kind: "record", entries };
}

/** The names that an `xsi:type` may have in place of a type, and `""` if it may be left out. */
function typesFor(local: Type, mayBeAbsent: boolean, lowering: Lowering): Expression {
  const names = [camelCase(`${local.name?.local ?? "local"} types`)];
  const head = { role: "value", names, invented: true, internal: true } as const;
  const list = (): Expression => {
    const all = [...builtinNames().map((name) => builtinType(name) as Type), ...lowering.schema.types];
    const derived = all.filter((type) => type.name && isDerived(type, local));
    return array([...(mayBeAbsent ? [constant("")] : []), ...derived.map(({ name }) => qname(name as Name))]);
  };
  return reference(lowering.memo(local, `namesakes ${mayBeAbsent}`, () => lowering.declare(head, list)));
}
