import { cached } from "../text/cached.js";
import { toClark, XSD_NAMESPACE } from "../text/names.js";
import { definitionOf, type Schema } from "../zod/definition.js";
import type { Atomic } from "./atomic.js";
import type { Constraints, TypeDefinition } from "./type-definition.js";

/** The types of one family have the same kind of Zod schema. */
export type Family = "text" | "decimal" | "number" | "bigint" | "double" | "boolean" | "class" | "list";

/** A built-in type. A list has no datatype. */
export type Row = readonly [base: string | undefined, family: Family, datatype?: (local: never) => Atomic];

/** Some of the built-in simple types, by local name. Each is made once, when it is first asked for. */
export class Catalogue<S extends Schema = Schema> {
  private table: Map<string, Row> | undefined = undefined;
  private readonly schemas = new Map<string, S>();

  constructor(
    private readonly makeRows: () => Record<string, Row>,
    private readonly makeSchema: (family: Family, xs: TypeDefinition) => S,
  ) {}

  get rows(): ReadonlyMap<string, Row> {
    this.table ??= new Map(Object.entries(this.makeRows()));
    return this.table;
  }

  /** The type's schema, with no facets. */
  schema(local: string): S | undefined {
    const row = this.rows.get(local);
    return row && cached(this.schemas, local, () => this.make(local, row));
  }

  type(local: string): TypeDefinition {
    return definitionOf(this.schema(local) as S).xs as TypeDefinition;
  }

  private make(local: string, [base, family, datatype]: Row): S {
    const atomic = datatype?.(local as never);
    const constraints: Constraints = { whiteSpace: atomic?.whiteSpace ?? "collapse" };
    if (atomic === undefined) constraints.minLength = 1;
    if (local === "dateTimeStamp") constraints.explicitTimezone = "required";
    if (atomic?.range !== undefined) {
      const [min, max] = atomic.range.map((value) => (value === undefined ? value : { value, inclusive: true }));
      Object.assign(constraints, { fractionDigits: 0, min, max });
    }
    const xs: TypeDefinition = {
      name: toClark(XSD_NAMESPACE, local),
      base: base === undefined ? undefined : this.type(base),
      facets: {},
      datatype: atomic,
      spelling: undefined,
      builtin: local,
      atomic,
      constraints,
      builtins: this,
    };
    return this.makeSchema(family, xs);
  }
}
