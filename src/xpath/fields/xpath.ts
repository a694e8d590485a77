import type * as z from "zod";
import type { XPathOptions } from "../../builders/binding.js";
import { place } from "../../builders/placement.js";
import type { Field } from "../../plan/node.js";
import type { XPathEngine } from "../../validation/xpath-engine.js";
import { resultType } from "../evaluate/analysis.js";
import { plainPathOf } from "./plain-path.js";
import { queryOf } from "./query.js";
import { leavesElement, readSelection } from "./select.js";
import { writePaths } from "./write-path.js";

function isComputed(field: Field): boolean {
  const { expression } = queryOf(field);
  return expression.kind !== "path" && resultType(expression) !== "node";
}

/** Binds a schema to what an XPath 1.0 expression selects from the enclosing element. */
export function xpath<T extends z.core.SomeType>(expression: string, schema: T, options?: XPathOptions): T {
  const engine: XPathEngine = {
    leavesElement,
    isComputed,
    read: readSelection,
    write: writePaths,
    plainPath: plainPathOf,
  };
  return place(schema, { ...options, role: "xpath", expression, engine });
}
