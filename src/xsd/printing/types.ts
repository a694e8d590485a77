import type { Declaration, Entry, Expression, Shape } from "../description.js";
import { entriesOf, shape, shapeOf } from "../description.js";
import { hasDefault } from "./annotations.js";
import { type Call, hasRequiredArray, isRequiredArray, literalsOf, optionOf, wrapped } from "./calls.js";
import { choicesOf, type Variant } from "./exact-choices.js";
import { fixedOf } from "./exact-fixed.js";
import { entryDoc } from "./invented-keys.js";
import { type Item, type Layout, list, plainList } from "./layout.js";
import { literal, propertyName, stringLiteral } from "./literals.js";
import type { Scope } from "./scope.js";

type Side = "output" | "input";

const valueTypes: readonly (readonly [type: string, builtins: RegExp])[] = [
  ["boolean", /^boolean$/],
  ["number", /^(float|double|int|short|byte|unsigned(Int|Short|Byte))$/],
  ["bigint", /([iI]nteger|[lL]ong)$/],
  ["XmlDate", /^date$/],
  ["XmlTime", /^time$/],
  ["XmlDateTime", /^dateTime/],
  ["XmlDuration", /[dD]uration$/],
  ["XmlPeriod", /^g[A-Z]/],
  ["Uint8Array", /Binary$/],
  ["string[]", /^(NMTOKENS|IDREFS|ENTITIES)$/],
];

/** The statement that writes out a declaration's type: an interface where it can be one. */
export function printTypeStatement(declaration: Declaration, side: Side, scope: Scope): Layout {
  const names = scope.namesOf(declaration);
  const name = side === "output" ? names.type : (names.input as string);
  const fields = fieldsIn(declaration.value, scope);
  if (!fields) return [`export type ${name} = `, union(alternatives(declaration.value, side, scope)), ";"];

  if (side === "input") {
    const { defaulted, exactDrafts } = scope.program;
    const differing = entriesOf(fields).filter(
      ({ value }) =>
        hasDefault(value, defaulted) || (exactDrafts && (isRequiredArray(value) || hasRequiredArray(value))),
    );
    const keys = list(
      "union",
      differing.map(({ key }) => ({ layout: stringLiteral(key) })),
    );
    return [`export interface ${name} extends Omit<${names.type}, `, keys, "> ", members(differing, side, scope, true)];
  }
  const [first, ...rest] = fields.entries;
  const own = entriesOf(shape(rest));
  const base = "spread" in first && first.spread.role === "complex" ? first.spread : undefined;
  if (
    !base ||
    !fieldsIn(base.value, scope) ||
    entriesOf(shapeOf(base)).some(({ key }) => own.some((entry) => entry.key === key))
  ) {
    return [`export interface ${name} `, members(entriesOf(fields), side, scope, true)];
  }
  if (own.length === 0) return `export type ${name} = ${scope.refer(base, "type")};`;
  return [`export interface ${name} extends ${scope.refer(base, "type")} `, members(own, side, scope, true)];
}

/** The fields of a sequence, or of an element of one, if they alone make its type. */
function fieldsIn(expression: Expression, scope: Scope): Shape | undefined {
  if (expression.kind !== "call") return undefined;
  if (scope.program.exactTypes && (fixedOf(expression) || choicesOf(expression).unions.length > 0)) return undefined;
  if (expression.callee === "xml.element") return fieldsIn(wrapped(expression), scope);
  return expression.callee === "xml.sequence" ? (expression.args[0] as Shape) : undefined;
}

function members(entries: readonly Entry[], side: Side, scope: Scope, broken: boolean): Layout {
  const items = entries.map((entry) => member(entry, side, scope));
  return items.length === 0 ? "Record<string, never>" : list("members", items, broken);
}

function member(entry: Entry, side: Side, scope: Scope): Item {
  const { key, value } = entry;
  const modifier = value.kind === "method" ? value.name : value.kind === "call" ? value.callee : "";
  const isOptional = modifier === "optional" || (side === "input" && /^(default|xml\.anyAttributes)$/.test(modifier));
  const types = [...alternatives(value, side, scope), ...(isOptional ? ["undefined"] : [])];
  const isMarked = side === "input" && scope.program.exactDrafts && isRequiredArray(value);
  const type = isMarked ? [scope.library("xml", "type"), ".RequiredArray<", union(types), ">"] : union(types);
  return {
    layout: [propertyName(key), isOptional ? "?: " : ": ", type],
    doc: side === "output" ? entryDoc(entry) : undefined,
  };
}

function union(types: readonly Layout[]): Layout {
  const distinct = [...new Set(types)];
  return distinct.length <= 1 ? (distinct[0] ?? "never") : plainList("union", distinct);
}

function arrayOf(types: readonly Layout[]): Layout {
  const isCompound = types.length > 1 || (Array.isArray(types[0]) && types[0].flat().includes(" & "));
  return isCompound ? ["(", union(types), ")[]"] : [union(types), "[]"];
}

/** The members of the union that is a schema's type. */
function alternatives(expression: Expression, side: Side, scope: Scope): Layout[] {
  if (expression.kind === "reference") {
    const { to } = expression;
    if (side === "output" || !scope.program.defaulted.has(to)) return [scope.refer(to, "type")];
    if (scope.namesOf(to).input) return [scope.refer(to, "input")];
    return [`${scope.library("z", "type")}.input<typeof ${scope.refer(to, "value")}>`];
  }
  if (expression.kind === "method") {
    const types = alternatives(expression.target, side, scope);
    return expression.name === "array" ? [arrayOf(types)] : expression.name === "nullable" ? [...types, "null"] : types;
  }
  const { callee, args } = expression as Call;
  const [first] = args;
  const tagged = (tag: string): Layout[] =>
    entriesOf(first as Shape).map((entry) =>
      list("members", [
        { layout: `${tag}: ${stringLiteral(entry.key)}` },
        {
          layout: ["value: ", union(alternatives(entry.value, side, scope))],
          doc: side === "output" ? entryDoc(entry) : undefined,
        },
      ]),
    );
  switch (callee) {
    case "xml.element":
    case "xml.attribute":
    case "xml.text":
      return placedTypes(expression as Call, side, scope);
    case "xml.sequence":
      return sequenceTypes(expression as Call, side, scope);
    case "xml.choice":
      return tagged("kind");
    case "xml.derived":
    case "xs11.alternatives":
      return tagged("type");
    case "xml.mixed":
      return [arrayOf(["string", ...tagged("kind")])];
    case "xml.any":
    case "xs.anyType":
      return [scope.library("AnyElement", "type"), scope.library("DerivedElement", "type")];
    case "xml.anyAttributes":
      return ["Record<string, string>"];
    case "z.null":
      return ["null"];
    case "z.union":
    case "xs.union":
      return (first as Expression & { kind: "array" }).items.flatMap((item) => alternatives(item, side, scope));
    case "xs.list":
      return [arrayOf(alternatives(first, side, scope))];
    default:
      return atomicTypes(expression as Call, side, scope);
  }
}

function placedTypes(placement: Call, side: Side, scope: Scope): Layout[] {
  const fixed = scope.program.exactTypes ? fixedOf(placement) : undefined;
  if (fixed && fixed.key === undefined) return fixed.values.map(literal);
  const types = alternatives(wrapped(placement), side, scope);
  if (fixed?.key === undefined) return types;
  const text = `{ ${propertyName(fixed.key)}: ${fixed.values.map(literal).join(" | ")} }`;
  return [[union(types.filter((type) => type !== "null")), " & ", text]];
}

/** An object; or with exact types, its common fields and a union for each choice. */
function sequenceTypes(sequence: Call, side: Side, scope: Scope): Layout[] {
  const entries = entriesOf(sequence.args[0] as Shape);
  const unions = scope.program.exactTypes ? choicesOf(sequence).unions : [];
  if (unions.length === 0) return [members(entries, side, scope, false)];

  const common = new Set(entries);
  const branches = unions.map((variants) => {
    const chosen = entries.filter(({ key }) => variants.some((variant) => variant.has(key)));
    for (const entry of chosen) common.delete(entry);
    return variants.map((variant) =>
      list(
        "members",
        chosen.map((entry) => variantMember(entry, variant, side, scope)),
      ),
    );
  });
  if (common.size === 0 && branches.length === 1) return branches[0];
  const factors = branches.map((each) => plainList("factor", each));
  if (common.size > 0) factors.unshift(members([...common], side, scope, false));
  return [factors.map((factor, index) => (index === 0 ? factor : [" & ", factor]))];
}

/** A field that is absent is `undefined`, on which the compiler narrows; or `[]`, if it is repeated. */
function variantMember(entry: Entry, variant: Variant, side: Side, scope: Scope): Item {
  const [name, item] = [propertyName(entry.key), itemOf(entry.value)];
  if (!variant.has(entry.key)) return { layout: item ? `${name}: []` : `${name}?: undefined` };
  const optional = member(entry, side, scope);
  if (!variant.get(entry.key)) return optional;
  const types = alternatives(item ?? entry.value, side, scope);
  return { ...optional, layout: [name, ": ", item ? ["[", union(types), ", ...", arrayOf(types), "]"] : union(types)] };
}

/** One occurrence of a repeated field. */
function itemOf(field: Expression): Expression | undefined {
  if (field.kind !== "method") return undefined;
  return field.name === "array" ? field.target : itemOf(field.target);
}

function atomicTypes(expression: Call, side: Side, scope: Scope): Layout[] {
  const { callee, args } = expression;
  const literals = literalsOf(expression);
  if (literals) return literals.map(stringLiteral);
  if (callee === "xs.restrict") return alternatives(args[0], side, scope);
  if (optionOf(expression, "as")) return ["number"];
  const type = valueTypes.find(([, builtins]) => builtins.test(callee.slice("xs.".length)))?.[0] ?? "string";
  return [type.startsWith("Xml") ? scope.library(type, "type") : type];
}
