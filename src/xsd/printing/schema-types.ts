import { toClark } from "../../text/names.js";
import { type Entry, type Expression, entriesOf, type Shape, shapeOf } from "../description.js";
import { type Call, isPlacement, literalsOf, optionOf, wrapped } from "./calls.js";
import { canSpread, fieldsOf } from "./expressions.js";
import { type Layout, list, plainList } from "./layout.js";
import { literal, propertyName, stringLiteral } from "./literals.js";
import type { Scope } from "./scope.js";

const wrappers: Readonly<Record<string, string>> = {
  optional: "ZodOptional",
  nullable: "ZodNullable",
  array: "ZodArray",
  default: "ZodDefault",
};

/**
 * The very type that the compiler would infer for an expression, but with `typeof` for each schema that it refers to.
 * A declaration file would spell those out in full. Only what has `as const` is `readonly`.
 */
export function printSchemaType(expression: Expression, scope: Scope): Layout {
  const print = (part: Expression): Layout => printSchemaType(part, scope);
  switch (expression.kind) {
    case "constant":
      return literal(expression.value);
    case "namespace":
      return stringLiteral(expression.uri);
    case "qname":
      return stringLiteral(toClark(expression.name.uri, expression.name.local));
    case "array":
      return ["readonly ", plainList("array", expression.items.map(print))];
    case "record":
      return list(
        "members",
        expression.entries.map(({ key, value, doc }) => ({
          layout: ["readonly ", propertyName(key), ": ", print(value)],
          doc,
        })),
      );
    case "shape":
      return shapeType(expression, scope);
    case "method": {
      if (expression.name === "pipe")
        return zod("ZodPipe", [print(expression.target), ", ", print(expression.args[0])], scope);
      const wrapper = wrappers[expression.name];
      return wrapper ? zod(wrapper, print(expression.target), scope) : print(expression.target);
    }
    case "reference": {
      const type = `typeof ${scope.refer(expression.to, "value")}`;
      return scope.isReady(expression.to) ? type : zod("ZodLazy", type, scope);
    }
    case "call":
      return callType(expression, scope);
  }
}

function zod(name: string, argument: Layout, scope: Scope): Layout {
  return [scope.library("z", "type"), `.${name}<`, argument, ">"];
}

function shapeType(shape: Shape, scope: Scope): Layout {
  const own = ({ key, value }: Entry): [string, Layout] => [key, printSchemaType(value, scope)];
  const types = (canSpread(shape, scope) ? shape.entries : entriesOf(shape)).flatMap((entry): [string, Layout][] => {
    if (!("spread" in entry)) return [own(entry)];
    const fields = `(typeof ${fieldsOf(entry.spread, scope)})`;
    return entriesOf(shapeOf(entry.spread)).map(({ key }) => [key, `${fields}[${stringLiteral(key)}]`]);
  });
  const members = [...new Map(types)].map(([key, type]) => [propertyName(key), ": ", type]);
  return plainList("members", members, members.length > 1);
}

function callType(call: Call, scope: Scope): Layout {
  const { callee, args } = call;
  const first = (): Layout => printSchemaType(args[0], scope);
  const resultOf = (builder: string, argument?: Layout): Layout => {
    scope.library(builder.split(".")[0], "value");
    return [`ReturnType<typeof ${builder}`, argument ? ["<", argument, ">"] : "", ">"];
  };
  if (isPlacement(call)) return printSchemaType(wrapped(call), scope);
  const literals = literalsOf(call);
  if (literals) return resultOf("xs.string", plainList("union", literals.map(stringLiteral)));
  if (optionOf(call, "as")) return `${scope.library("z", "type")}.ZodNumber`;
  const process = optionOf(call, "processContents");
  if (callee === "xml.any" && process?.kind === "constant" && process.value === "skip") {
    return zod("ZodType", `${scope.library("AnyElement", "type")}, AnyElement`, scope);
  }
  switch (callee) {
    case "xml.sequence":
      return zod("ZodObject", first(), scope);
    case "xml.choice":
    case "xml.derived":
    case "xs11.alternatives":
    case "xml.mixed":
      return resultOf(callee, first());
    case "xs.restrict":
      return first();
    case "xs.list":
      return zod("ZodArray", first(), scope);
    case "xs.union":
    case "z.union":
      return zod("ZodUnion", first(), scope);
    default:
      return resultOf(callee);
  }
}
