import { schemaError } from "../../plan/context.js";
import type { Body, Field } from "../../plan/node.js";
import type { ReadOptions } from "../../read/options.js";
import { cached } from "../../text/cached.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { leavesContext } from "../evaluate/analysis.js";
import { Compiler, type Evaluate } from "../evaluate/compile.js";
import type { XPathNode } from "../evaluate/nodes.js";
import { asString } from "../functions/xpath1.js";
import { type Expression, XPathError } from "../syntax/expression.js";
import { parseXPath } from "../syntax/parse1.js";
import type { Tolerance } from "./loose-names.js";
import { rivalsOf } from "./rivals.js";

/** A node, or the text of a result that is a string, a number or a boolean. */
export type Selected = XPathNode | string;

/** One of a field's expressions. What is wrong with it is a schema error that names the field. */
export class Query {
  readonly expression: Expression;
  /** Whether it can look outside the current element. */
  readonly leaves: boolean;
  private readonly compiled: Evaluate[] = [];

  constructor(
    private readonly field: Field,
    private readonly source: string,
    /** Whether one node is wanted. */
    private readonly single: boolean,
  ) {
    const namespaces = new Map(Object.entries({ xml: XML_NAMESPACE, ...field.xpath?.namespaces }));
    const namespaceOf = (prefix: string): string => {
      const uri = namespaces.get(prefix);
      if (uri !== undefined || prefix === "") return uri ?? "";
      throw schemaError(field.node, `uses the prefix "${prefix}" in its XPath expression: declare it in namespaces`);
    };
    this.expression = this.attempt(() => parseXPath(source, namespaceOf));
    this.leaves = leavesContext(this.expression);
  }

  select(node: XPathNode, body: Body, { ignoreCase, ignoreNamespaces }: ReadOptions): readonly Selected[] {
    const variant = (ignoreCase ? 1 : 0) + (ignoreNamespaces ? 2 : 0);
    this.compiled[variant] ??= this.compile(
      variant === 0 ? undefined : { ignoreCase, ignoreNamespaces, rivals: rivalsOf(body, expressionsOf(body)) },
    );
    const evaluate = this.compiled[variant];
    const value = this.attempt(() => evaluate({ node, position: 1, size: 1 }));
    return typeof value === "object" ? value : [asString(value)];
  }

  private compile(tolerance: Tolerance | undefined): Evaluate {
    const compiler = new Compiler(tolerance);
    return this.single ? compiler.single(this.expression) : compiler.value(this.expression);
  }

  private attempt<T>(run: () => T): T {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      throw schemaError(this.field.node, `has the XPath expression "${this.source}", which fails: ${error.message}`);
    }
  }
}

const selections = /* @__PURE__ */ new WeakMap<Field, Query>();
const orderings = /* @__PURE__ */ new WeakMap<Field, Query>();

export function queryOf(field: Field): Query {
  return cached(selections, field, () => new Query(field, field.xpath?.expression ?? "", !field.repeated));
}

function expressionsOf(body: Body): Expression[] {
  return body.xpaths.map((field) => queryOf(field).expression);
}

export function orderingOf(field: Field): Query {
  return cached(orderings, field, () => new Query(field, field.xpath?.orderBy ?? "", true));
}
