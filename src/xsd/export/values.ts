import * as z from "zod";
import type { ValueConstraint } from "../../builders/constant.js";
import type { SimpleNode } from "../../plan/node.js";
import { itemAt } from "../../plan/shapes/tuple.js";
import { Invalid } from "../../restrictions/datatype.js";
import { resolveLimits } from "../../text/limits.js";
import { isDate } from "../../text/realm.js";
import { bindText } from "../../validation/simple.js";
import { Validation } from "../../validation/validation.js";
import { chainOf, definitionOf } from "../../zod/definition.js";
import type { Export } from "./context.js";

/** A value's text, if it has one. */
export function spell(node: SimpleNode, value: unknown, context: Export): string | undefined {
  if (node.kind === "union") {
    return node.members.map((member) => spell(member, value, context)).find((text) => text !== undefined);
  }
  if (node.kind === "list") {
    const items = Array.isArray(value)
      ? value.map((item, index) => spell(itemAt(node, index), item, context))
      : [undefined];
    return items.includes(undefined) ? undefined : items.join(" ");
  }
  const text = node.datatype.is(value) ? node.datatype.format(value, context) : undefined;
  return text instanceof Invalid ? undefined : text;
}

/** The text of a `default` or `fixed` option, with the XSD's own prefixes. */
export function constantText({ text, namespaces }: ValueConstraint, context: Export): string {
  return text.replace(/(?<!\S)(n\d+):/g, (whole, prefix: string) => {
    const uri = namespaces.get(prefix);
    return uri === undefined ? whole : `${context.prefixFor(uri)}:`;
  });
}

/** The text of a node's `.default()`, if it is always the same and is valid, as XSD requires and Zod does not. */
export function defaultText(node: SimpleNode, context: Export): string | undefined {
  const link = chainOf(node.schema).find((each) => /^(default|prefault)$/.test(definitionOf(each).type));
  if (link === undefined || (node.kind === "atom" && node.datatype.builtin === "ID")) return undefined;
  const definition = definitionOf(link);
  const isDecoded = definition.type === "default" && chainOf(link).some((each) => definitionOf(each).type === "pipe");
  const textOf = (value: unknown): string | undefined => {
    // A default of the present moment would be the same twice in a row.
    if (isDate(value) && Math.abs(value.getTime() - Date.now()) < 1000) return undefined;
    return spell(node, isDecoded ? z.encode(link, value) : value, context);
  };
  try {
    const text = textOf(definition.defaultValue);
    if (text === undefined || text !== textOf(definition.defaultValue)) return undefined;
    const run = new Validation(resolveLimits(undefined));
    const lookup = (prefix: string): string =>
      [...context.mentioned].find((uri) => context.prefixOf(uri) === prefix) ?? "";
    bindText(run, node, text, { limits: run.limits, lookup }, -1);
    return run.issues.length === 0 ? text : undefined;
  } catch {
    // A one-way transform or an asynchronous check. The caller reports the default as lost.
    return undefined;
  }
}
