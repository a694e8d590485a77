import type * as z from "zod";
import { type Datatype, Invalid, isQualified, type ReadScope } from "../restrictions/datatype.js";
import { resolveLimits } from "../text/limits.js";
import { fromClark } from "../text/names.js";
import { impliedCheck } from "../zod/checks.js";
import { chainOf, definitionOf, type Schema } from "../zod/definition.js";
import { atomicDatatype } from "./atomic.js";
/** A `default` or `fixed` value, as the text that a document would have. */
export class ValueConstraint {
  /** The prefixes in `text`, if it has qualified names. */
  readonly namespaces = new Map<string, string>();
  /** The scope to read `text` in. */
  readonly scope: ReadScope = {
    limits: resolveLimits(undefined),
    lookup: (prefix) => this.namespaces.get(prefix) ?? (prefix === "" ? "" : undefined),
  };
  /** What the text is equal to in each type that it was compared in: an element with `xsi:type` has several. */
  readonly keys = new WeakMap<object, string>();
  private spelt: string | undefined;

  constructor(
    readonly fixed: boolean,
    private readonly given: unknown,
    /** The datatypes that its text may have. Those of a recursive schema are not known until it is used. */
    private readonly datatypes: () => Datatype[],
    private readonly refuse: (cause: Invalid) => string,
    /** Whether it is left out of the value, where an empty element is then `""`. */
    readonly implied = false,
  ) {}

  get text(): string {
    this.spelt ??= this.spell(this.given);
    return this.spelt;
  }

  valueIn(datatype: Datatype): unknown {
    return datatype.parse(this.text, this.scope);
  }

  private spell(value: unknown): string {
    if (Array.isArray(value)) return value.map((item) => this.spell(item)).join(" ");
    const datatypes = this.datatypes();
    const prefixFor = (uri: string): string => {
      const prefix = uri === "" ? "" : `n${this.namespaces.size}`;
      this.namespaces.set(prefix, uri);
      return prefix;
    };
    if (typeof value === "string") {
      if (!datatypes.some(isQualified)) return value;
      return value.replace(/\{[^}]*\}/g, (uri) => `${prefixFor(fromClark(`${uri}a`).uri)}:`.replace(/^:/, ""));
    }
    const text = datatypes.find((datatype) => datatype.is(value))?.format(value, { prefixFor }) ?? String(value);
    return text instanceof Invalid ? this.refuse(text) : text;
  }
}

/** Enforces `fixed` on an atomic value when Zod parses an object. */
export function fixedCheck(schema: Schema, fixed: unknown, mayBeEmpty: boolean): z.core.$ZodCheck<unknown> {
  return impliedCheck(({ value, issues }) => {
    if (mayBeEmpty && value === "") return;
    const chain = chainOf(schema);
    const datatype = atomicDatatype(chain.at(-1) as Schema);
    // Behind a codec, the check would see the decoded value.
    if (!datatype?.is(value) || chain.some((link) => definitionOf(link).type === "pipe")) return;
    const expected = datatype.is(fixed)
      ? fixed
      : new ValueConstraint(true, fixed, () => [datatype], String).valueIn(datatype);
    if (!(expected instanceof Invalid) && datatype.key(expected) === datatype.key(value)) return;
    issues.push({
      code: "custom",
      input: value,
      message: `Expected the fixed value "${String(fixed)}", found "${String(value)}"`,
      continue: true,
    });
  });
}
