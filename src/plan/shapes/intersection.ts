import { type $ZodCheck, $ZodNever, $ZodNonOptional, $ZodObject } from "zod/v4/core";
import { isRecord } from "../../builders/any-element.js";
import { placementsOf } from "../../builders/placement.js";
import { cached } from "../../text/cached.js";
import { checkDefinitionsOf, customCheck } from "../../zod/checks.js";
import { intersectionOf, nullableOf, optionalOf } from "../../zod/core.js";
import { annotate, catchallIn, definitionOf, optionalityOf, type Schema, valuesOf } from "../../zod/definition.js";
import { type Payload, runEffects, runSchema } from "../../zod/effects.js";
import { type Wrappers, wrappersOf } from "../wrappers.js";

type ChainOf = (schema: Schema) => Schema[];

/** By their sides, which the copies of an intersection share. So a recursive one has a finite plan. */
const joins = /* @__PURE__ */ new WeakMap<Schema, WeakMap<Schema, Schema | null>>();

/** One schema that takes what both sides take, and gives what Zod would merge their results into, if there is one. */
export function standInForIntersection(intersection: Schema, chainOf: ChainOf): Schema | undefined {
  const { left, right } = definitionOf(intersection) as { left: Schema; right: Schema };
  const byRight = cached(joins, left, () => new WeakMap());
  return cached(byRight, right, () => join(left, right, chainOf) ?? null) ?? undefined;
}

function join(left: Schema, right: Schema, chainOf: ChainOf): Schema | undefined {
  const chains = [chainOf(left), chainOf(right)];
  const [a, b] = chains.map((chain) => wrappersOf(chain));
  const xml = chains.flatMap(placementsOf);
  if (changesValue(a) || changesValue(b) || xml.some(({ role }) => role !== xml[0].role)) return undefined;

  let joined: Schema | undefined;
  if (isPlainData(left, chainOf) && isPlainData(right, chainOf)) joined = joinData(left, right);
  else if (isUnion(a)) joined = distribute(a, (member) => intersectionOf(member, right));
  else if (isUnion(b)) joined = distribute(b, (member) => intersectionOf(left, member));
  else joined = joinObjects(a, b);
  return joined && xml.length > 0 ? annotate(joined, { xml }) : joined;
}

/** The two sides would then give different values, which Zod has no way to merge. */
function changesValue({ effects, defaulted }: Wrappers): boolean {
  const overwrites = (schema: Schema): boolean => checkDefinitionsOf(schema).some(({ check }) => check === "overwrite");
  return defaulted || effects.some(({ kind, schema }) => kind === "pipe" || kind === "catch" || overwrites(schema));
}

/** Whether a schema is of simple values or arrays of them, which it gives back as they are. */
function isPlainData(schema: Schema, chainOf: ChainOf, depth = 0): boolean {
  const wrappers = wrappersOf(chainOf(schema));
  const { type, element, items = [], options = [], xmlStructure } = definitionOf(wrappers.core);
  if (/^(object|record|intersection)$/.test(type) || xmlStructure || changesValue(wrappers) || depth > 5) return false;
  return [element ?? [], items, options].flat().every((part) => isPlainData(part, chainOf, depth + 1));
}

/** A check that has the issues of another run on the same value. */
function checkBy(run: (value: unknown) => Payload | Promise<Payload>): $ZodCheck {
  return customCheck((payload) => {
    const adopt = ({ issues }: Payload): void => void payload.issues.push(...issues);
    const result = run(payload.value);
    return result instanceof Promise ? result.then(adopt) : adopt(result);
  });
}

/** The text is read as one side, and checked by the other. A side that lists its values says most about the text. */
function joinData(left: Schema, right: Schema): Schema {
  const [read, other] = valuesOf(right) === undefined ? [left, right] : [right, left];
  const check = checkBy((value) => runSchema(other, { value, issues: [] }, {}));
  const present =
    optionalityOf(read).input === undefined ? read : new $ZodNonOptional({ type: "nonoptional", innerType: read });
  return annotate(present, { checks: [...(definitionOf(present).checks ?? []), check] });
}

function isUnion({ core, effects, nullable, optional }: Wrappers): boolean {
  const { type, xmlStructure } = definitionOf(core);
  return type === "union" && xmlStructure === undefined && effects.length === 0 && !nullable && !optional;
}

function distribute({ core }: Wrappers, joinTo: (member: Schema) => Schema): Schema {
  return annotate(core, { options: definitionOf(core).options?.map(joinTo) });
}

function joinObjects(a: Wrappers, b: Wrappers): Schema | undefined {
  const [left, right] = [a, b].map(({ core }) => definitionOf(core));
  if ([left, right].some((side) => side.type !== "object" || side.xmlConditions || side.xmlBranch || side.xmlSpread))
    return undefined;
  // As with `.extend()`, the order of an `xml.sequence` holds for the added fields too. Two orders may not agree.
  const [first, second] = [left, right].flatMap(({ xmlStructure: one }) => (one?.kind === "sequence" ? [one] : []));
  if (second && (second.content ?? second.interleave ?? first.namespace !== second.namespace)) return undefined;

  const keys = new Set([left, right].flatMap(({ shape = {} }) => Object.keys(shape)));
  const shape = Object.fromEntries([...keys].map((key) => [key, both(fieldOf(a, key), fieldOf(b, key))]));
  // To Zod, a key is unknown only if both sides refuse it.
  const isStrict = [left, right].every(({ catchall }) => catchall && definitionOf(catchall).type === "never");
  const object = annotate(new $ZodObject({ type: "object", shape: shape as Record<string, Schema> }), {
    catchall: isStrict
      ? new $ZodNever({ type: "never" })
      : (both(typedCatchall(a), typedCatchall(b)) ?? catchallIn(a.core) ?? catchallIn(b.core)),
    xmlStructure: first && { ...first, name: undefined },
  });
  const checks = [a, b].filter(({ effects }) => effects.some(({ kind }) => kind === "checks")).map(checksOf);
  return annotate(a.nullable && b.nullable ? nullableOf(object) : object, { checks });
}

function typedCatchall(side: Wrappers): Schema | undefined {
  const catchall = catchallIn(side.core);
  return catchall && /^(any|unknown)$/.test(definitionOf(catchall).type) ? undefined : catchall;
}

/** What one side asks of a key. */
function fieldOf(side: Wrappers, key: string): Schema | undefined {
  const { shape = {} } = definitionOf(side.core);
  const catchall = typedCatchall(side);
  return Object.hasOwn(shape, key) ? shape[key] : catchall && optionalOf(catchall);
}

function both(a: Schema | undefined, b: Schema | undefined): Schema | undefined {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  const isOptional = [a, b].every((side) => optionalityOf(side).input !== undefined);
  return isOptional ? optionalOf(intersectionOf(a, b)) : intersectionOf(a, b);
}

/** A side's refinements, which see only the keys that it keeps. */
function checksOf(side: Wrappers): $ZodCheck {
  const { shape = {} } = definitionOf(side.core);
  const effects = side.effects.filter(({ kind }) => kind === "checks");
  return checkBy((whole) => {
    const isPicked = isRecord(whole) && catchallIn(side.core) === undefined;
    const value = isPicked
      ? Object.fromEntries(Object.entries(whole).filter(([key]) => Object.hasOwn(shape, key)))
      : whole;
    return runEffects(effects, { value, issues: [] }, {});
  });
}
