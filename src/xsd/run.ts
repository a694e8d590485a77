import * as z from "zod";
import * as xs11 from "../assert/index.js";
import * as xmlzod from "../index.js";
import { cached } from "../text/cached.js";
import { toClark } from "../text/names.js";
import { type Declaration, type Expression, entriesOf, type Shape } from "./description.js";

type Callables = Record<string, (...args: unknown[]) => unknown>;

/** Makes the builder calls of a description. Each is made when its schema is first needed, and once. */
export class Runner {
  private readonly scope = { ...xmlzod, xs11, z, Uint8Array } as unknown as Record<string, Callables>;
  private readonly values = new Map<Declaration | Expression, unknown>();

  evaluate(expression: Expression): unknown {
    const all = (expressions: readonly Expression[]): unknown[] => expressions.map((each) => this.evaluate(each));
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "namespace":
        return expression.uri;
      case "qname":
        return toClark(expression.name.uri, expression.name.local);
      case "array":
        return all(expression.items);
      case "record":
        return Object.fromEntries(expression.entries.map(({ key, value }) => [key, this.evaluate(value)]));
      case "shape":
        return this.lazyShape(expression);
      case "call": {
        let made = this.call(expression.callee, all(expression.args));
        for (const { callee, args } of expression.rules ?? []) made = this.call(callee, [made, ...all(args)]);
        return made;
      }
      case "method":
        return (this.evaluate(expression.target) as Callables)[expression.name](...all(expression.args));
      case "reference":
        return this.declared(expression.to);
    }
  }

  private call(callee: string, args: unknown[]): unknown {
    const [owner, name] = callee.split(".");
    return this.scope[owner][name](...args);
  }

  declared(declaration: Declaration): unknown {
    const { role, value } = declaration;
    return role === "function" ? cached(this.values, declaration, () => () => this.shared(value)) : this.shared(value);
  }

  /** Getters break every cycle, and spare a large schema from building the parts that no document uses. */
  private lazyShape(shape: Shape): object {
    const fields = {};
    for (const { key, value } of entriesOf(shape)) {
      Object.defineProperty(fields, key, { enumerable: true, configurable: true, get: () => this.shared(value) });
    }
    return fields;
  }

  /** Like `evaluate`, but the same expression always gives the same schema. */
  shared(expression: Expression): unknown {
    return cached(this.values, expression, () => this.evaluate(expression));
  }
}
