import { cached } from "../../text/cached.js";
import type { Schema } from "../components/model.js";
import { type Declaration, type Expression, lazyDeclaration } from "../description.js";
import type { KeyStyle } from "../keys.js";
import { Runner } from "../run.js";

export interface LoweringOptions {
  /** `"camel"`, the default, makes keys of XML names in camelCase; `"preserve"` keeps the names. */
  keys?: KeyStyle;
  /** How `xs:integer`, `xs:long` and the other wide integers are read: as `"bigint"`, the default, or as `"number"`. */
  integers?: "bigint" | "number";
  /** With `false`, default and fixed values are not filled in: an attribute stays absent, and an empty element is `""`. */
  defaults?: boolean;
}

const choices: Record<keyof LoweringOptions, unknown[]> = {
  keys: ["camel", "preserve"],
  integers: ["bigint", "number"],
  defaults: [true, false],
};

/** What the steps from components to builder calls share. */
export class Lowering {
  readonly keys: KeyStyle;
  readonly integers: "bigint" | "number";
  readonly defaults: boolean;
  readonly lax: boolean;
  /** Simple types are built while lowering, since only they can read the values that a schema holds. */
  readonly runner = new Runner();
  private readonly memos = new Map<object, Map<string, unknown>>();
  private readonly declarations: Declaration[] = [];

  constructor(
    readonly schema: Schema,
    options: LoweringOptions,
  ) {
    for (const [name, allowed] of Object.entries(choices)) {
      const value = options[name as keyof LoweringOptions];
      if (value !== undefined && !allowed.includes(value)) {
        throw new TypeError(
          `Expected ${name} to be ${allowed.map((each) => JSON.stringify(each)).join(" or ")}, found ${JSON.stringify(value)}`,
        );
      }
    }
    this.lax = schema.roots.some(({ element }) => element.source.warn);
    this.defaults = options.defaults ?? true;
    this.keys = options.keys ?? "camel";
    this.integers = options.integers ?? "bigint";
  }

  /** One result for each aspect of a component. */
  memo<T>(component: object, aspect: string, make: () => T): T {
    const aspects = cached(this.memos, component, () => new Map());
    if (!aspects.has(aspect)) aspects.set(aspect, make());
    return aspects.get(aspect) as T;
  }

  /** The result for an aspect of a component, if it was ever needed. */
  made<T>(component: object, aspect: string): T | undefined {
    return this.memos.get(component)?.get(aspect) as T | undefined;
  }

  /** Its value is made on demand, so a loaded schema pays only for the parts that its documents use. */
  declare(head: Omit<Declaration, "value">, make: (declaration: Declaration) => Expression): Declaration {
    const declaration = lazyDeclaration(head, make);
    if (head.role !== "function") this.declarations.push(declaration);
    return declaration;
  }

  /** Makes the value of every schema that is declared, or comes to be by that. */
  complete(): void {
    for (const declaration of this.declarations) void declaration.value;
  }
}
