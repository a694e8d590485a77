import { type AtomNode, partsOf, type SimpleNode } from "../../../plan/node.js";
import type { Atomic } from "../../../restrictions/atomic.js";
import { builtinType } from "../../../restrictions/builtins.js";
import { withoutExponent } from "../../../restrictions/spelling/numbers.js";
import type { TypeDefinition } from "../../../restrictions/type-definition.js";
import type { CheckDefinition } from "../../../zod/checks.js";
import { definitionOf, literalValues } from "../../../zod/definition.js";
import { checksOf, idOf, isCaught, loseCheck, loseChecks } from "../checks.js";
import type { Export } from "../context.js";
import {
  boundFacets,
  FINITE_NUMBERS,
  type Interval,
  intervalOf,
  lengthFacets,
  SAFE_INTEGERS,
} from "../facets/bounds.js";
import { builtinOf, common, NOTHING, named, restrict, withSteps } from "../facets/restrictions.js";
import { formatPattern } from "../facets/string-formats.js";
import {
  type Annotated,
  anyChildren,
  builtin,
  type ComplexType,
  complexType,
  type Facet,
  isSame,
  type SimpleType,
} from "../model.js";
import { spell } from "../values.js";

/** A type, and the checks that it does not yet stand for. */
type Partly = [type: SimpleType, others: readonly CheckDefinition[]];

/** The simple type of a text. What it cannot say is reported at `place`. */
export function simpleTypeOf(node: SimpleNode, place: Annotated, context: Export): SimpleType {
  const checks = checksOf(node, place, context);
  if (isCaught(node)) return builtin("string");
  const [type, others] =
    node.kind === "atom" ? atom(node, checks, place, context) : composite(node, checks, place, context);
  for (const check of others) loseCheck(check, place, context);
  const id = idOf(node.core);
  return id === undefined || (type.kind !== "builtin" && type.name) ? type : named(type, id, context);
}

/** The type of `xml.innerXml()`: any text and elements. Checks on the string have no counterpart. */
export function markupTypeOf(node: SimpleNode, place: Annotated, context: Export): ComplexType {
  loseChecks(node, place, context);
  return complexType(place.path, { hint: idOf(node.core), mixed: true, particle: anyChildren(place.path) });
}

/** A type that also takes an empty text. */
export function orEmpty(type: SimpleType, context: Export): SimpleType {
  return { kind: "union", members: [type, common("empty", "token", [["length", "0"]], context)] };
}

function composite(
  node: Exclude<SimpleNode, AtomNode>,
  checks: CheckDefinition[],
  place: Annotated,
  context: Export,
): Partly {
  const xs = node.simpleType as TypeDefinition | undefined;
  const part = (inner: SimpleNode): SimpleType => {
    const type = simpleTypeOf(inner, place, context);
    return isSame(type, builtin("anySimpleType")) ? builtin("string") : type;
  };
  let type: SimpleType;
  if (node.kind === "union") type = unionOf(node.members.map(part));
  else if (xs && xs.builtin !== "list") type = builtin(xs.builtin);
  else {
    const all = (partsOf(node) as SimpleNode[]).map(part);
    const items = all.filter((one, index) => all.findIndex((other) => isSame(one, other)) === index);
    if (items.length > 1) context.lose(place, "Which type of a tuple is at which position of a list is not checked");
    type = { kind: "list", item: items.length > 1 ? unionOf(items) : items[0] };
  }
  if (xs) type = withSteps(type, xs, node, context);
  if (node.kind === "union") return [type, checks];
  const { facets, others } = lengthFacets(checks, xs?.constraints);
  return [restrict(type, facets), others];
}

/** A union of literals is one enumeration. */
function unionOf(members: SimpleType[]): SimpleType {
  const [first] = members;
  if (first?.kind !== "restriction") return first ? { kind: "union", members } : restrict(builtin("string"), [NOTHING]);
  const values = members.flatMap((member) =>
    member.kind === "restriction" && !member.name && !member.hint && isSame(member.base, first.base)
      ? member.facets
      : [NOTHING],
  );
  return values.every(([name]) => name === "enumeration") ? { ...first, facets: values } : { kind: "union", members };
}

function atom(node: AtomNode, checks: CheckDefinition[], place: Annotated, context: Export): Partly {
  const xs = node.simpleType as TypeDefinition | undefined;
  const datatype = node.datatype as Atomic;
  if (definitionOf(node.core).type === "null") return [restrict(builtin("string"), [NOTHING]), checks];
  if (typeof xs?.constraints.format === "string") {
    context.lose(place, `The text is a ${xs.builtin} in the format "${xs.constraints.format}", which is not checked`);
    return [builtin("token"), checks];
  }
  if (datatype.builtin === "NOTATION") context.lose(place, "The name is not checked against declared notations");

  let type = builtinOf(datatype.builtin, context);
  const values = literalValues(node.core);
  if (values !== undefined) {
    const texts = [...values].flatMap((value) => spell(node, value, context) ?? []);
    type = restrict(type, literalFacets(datatype, texts));
  }
  if (xs) type = withSteps(type, xs, node, context);
  if (datatype.textual) return text(type, node, checks, place, context);
  if (values !== undefined || datatype.compare === undefined) return [type, checks];

  const isDate = datatype.is(new Date(0));
  // By default the values of xs.decimal are strings, whose checks are not about numbers.
  if (!isDate && datatype.range === undefined && !datatype.is(0.5)) return [type, checks];
  const { interval, others } = intervalOf(node, checks);
  if (isDate && !xs && !interval.min && !interval.max) return [instant(context), others];
  if (isDate) context.lose(place, "A date with no time is valid too, and a time with no offset is in UTC");
  const spelling = datatype.builtin === "decimal" ? withoutExponent : String;
  if (xs || isDate) return [restrict(type, boundFacets(interval, xs?.constraints, spelling)), others];
  return [plainNumber(datatype, interval, context), others];
}

function literalFacets({ builtin }: Atomic, texts: string[]): Facet[] {
  if (texts.length === 0) return [NOTHING];
  // A boolean cannot have an enumeration.
  if (builtin === "boolean") return texts.map((each) => ["pattern", each === "true" ? "true|1" : "false|0"]);
  return texts.map((each) => ["enumeration", each]);
}

function text(base: SimpleType, node: AtomNode, checks: CheckDefinition[], place: Annotated, context: Export): Partly {
  const { facets, others } = lengthFacets(checks, (node.simpleType as TypeDefinition | undefined)?.constraints);
  let type = base;
  for (const check of others.filter((each) => each.check === "string_format")) {
    const pattern = formatPattern(check, place, context);
    if (pattern === undefined) continue;
    const isFormat = check.format !== undefined && !/^(regex|includes)$|_with$|case$/.test(check.format);
    type =
      isFormat && type.kind === "builtin"
        ? common(check.format as string, type.local, [["pattern", pattern]], context)
        : restrict(type, [["pattern", pattern]]);
  }
  return [restrict(type, facets), others.filter((each) => each.check !== "string_format")];
}

/** What a `Date` is read from: a date and a time, or a date. */
function instant(context: Export): SimpleType {
  return context.shared({ kind: "union", hint: "instant", members: [builtin("dateTime"), builtin("date")] });
}

/** The type of `z.number()`, `z.int()` or `z.bigint()`. */
function plainNumber(datatype: Atomic, interval: Interval, context: Export): SimpleType {
  const own = boundFacets(interval);
  const twin = ["int", "unsignedInt", "long", "unsignedLong", "positiveInteger", "nonNegativeInteger"].find(
    (local) => datatype.range && isSame(own, boundFacets(builtinType(local).constraints)),
  );
  if (twin) return builtin(twin);
  if (datatype.is(0n)) return restrict(builtin("integer"), own);
  const [hint, base, range] = datatype.range
    ? ["safeInteger", "long", SAFE_INTEGERS]
    : ["finiteDouble", "double", FINITE_NUMBERS];
  const facets = boundFacets(interval, range);
  return restrict(facets.length === 2 ? builtin(base) : common(hint, base, boundFacets(range), context), facets);
}
