import { toClark } from "../../text/names.js";
import { type Declaration, type Entry, type Expression, entriesOf, type Rule, type Shape } from "../description.js";
import { propertyOf } from "./calls.js";
import { entryDoc } from "./invented-keys.js";
import { hasList, type Item, type Layout, list, plainList } from "./layout.js";
import { literal, propertyName, stringLiteral } from "./literals.js";
import type { Scope } from "./scope.js";
import { isWideModel } from "./sizes.js";

export interface Style {
  /** Whether fields carry their documentation, which an explicit type otherwise does. */
  readonly documented: boolean;
  /** Whether this is in a function, where everything has its value. */
  readonly deferred: boolean;
  /** What to put after some parts, so that the compiler need not infer their types. */
  readonly assertions?: ReadonlyMap<Expression, string>;
}

export function printExpression(expression: Expression, scope: Scope, style: Style): Layout {
  const [layout, assertion] = [printPlain(expression, scope, style), style.assertions?.get(expression)];
  return assertion ? [layout, assertion] : layout;
}

function printPlain(expression: Expression, scope: Scope, style: Style): Layout {
  const print = (part: Expression): Layout => printExpression(part, scope, style);
  const printOwnEntry = (entry: Entry): Item => printEntry(entry, scope, style);
  const isOwn = (uri: string): boolean => {
    const own = uri !== "" && uri === scope.module.namespace;
    scope.usesNamespace ||= own;
    return own;
  };
  switch (expression.kind) {
    case "constant":
      return literal(expression.value);
    case "namespace":
      return isOwn(expression.uri) ? "namespace" : stringLiteral(expression.uri);
    case "qname": {
      const { uri, local } = expression.name;
      return isOwn(uri)
        ? `\`{\${namespace}}${stringLiteral(local).slice(1, -1)}\``
        : stringLiteral(toClark(uri, local));
    }
    case "array":
      return plainList("array", expression.items.map(print));
    case "record": {
      const record = list("object", expression.entries.map(printOwnEntry));
      // Otherwise the compiler compares each particle with all the others (TS2590), and with every key.
      const content = propertyOf(expression, "content");
      return content && isWideModel(content) ? [record, " as const as never"] : record;
    }
    case "shape":
      return printShape(expression, scope, style);
    case "call":
      scope.library(expression.callee.split(".")[0], "value");
      return printRules([expression.callee, printArguments(expression.args.map(print))], expression.rules, scope);
    case "method":
      return [print(expression.target), `.${expression.name}`, printArguments(expression.args.map(print))];
    case "reference": {
      const name = scope.refer(expression.to, "value");
      return style.deferred || scope.isReady(expression.to)
        ? name
        : `${scope.library("z", "value")}.lazy(() => ${name})`;
    }
  }
}

/** A schema within the calls of its rules. */
export function printRules(schema: Layout, rules: readonly Rule[] | undefined, scope: Scope): Layout {
  return (rules ?? []).reduce((inner: Layout, { callee, args }): Layout => {
    scope.library(callee.split(".")[0], "value");
    const own = args.map((arg) => printExpression(arg, scope, { documented: false, deferred: false }));
    return [callee, plainList("arguments", [inner, ...own])];
  }, schema);
}

/** Where an argument can itself be broken over lines, the parentheses stay close to it. */
export function printArguments(args: readonly Layout[]): Layout {
  if (!args.some(hasList) && args.length > 1) return plainList("arguments", args);
  return ["(", args.flatMap((arg, index) => (index === 0 ? [arg] : [", ", arg])), ")"];
}

function printEntry(entry: Entry, scope: Scope, style: Style): Item {
  const { key, value } = entry;
  const layout = printExpression(value, scope, style);
  const name = propertyName(key);
  return { layout: layout === key ? key : [name, ": ", layout], doc: style.documented ? entryDoc(entry) : undefined };
}

function printShape(given: Shape, scope: Scope, style: Style): Layout {
  const entries = style.deferred || canSpread(given, scope) ? given.entries : entriesOf(given);
  const [first] = entries;
  if (entries.length === 1 && "spread" in first) return fieldsOf(first.spread, scope);
  const items = entries.map((entry) =>
    "spread" in entry ? { layout: `...${fieldsOf(entry.spread, scope)}` } : printEntry(entry, scope, style),
  );
  return list("object", items, items.length > 1);
}

/** A spread cannot be put off, so what may not be there yet is written out instead. */
export function canSpread({ entries }: Shape, scope: Scope): boolean {
  return entries.every((entry) => !("spread" in entry) || scope.isReady(entry.spread));
}

export function fieldsOf(declaration: Declaration, scope: Scope): string {
  if (scope.namesOf(declaration).shape) return scope.refer(declaration, "shape");
  return scope.refer(declaration, "value") + (declaration.role === "shape" ? "" : ".shape");
}
