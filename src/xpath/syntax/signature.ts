import type { Context, Item } from "../evaluate/context.js";
import type { Variable } from "./expression.js";

export const FUNCTIONS_NAMESPACE = "http://www.w3.org/2005/xpath-functions";

/** A bigint stands for an `xs:integer`. */
export type Result = Item | bigint;

/**
 * A function's signature, its body, which has the context as `this`, and what it looks at beside its arguments: the
 * context's position or size, the context node, that node's document, or a variable, as `current()` does.
 *
 * A parameter is a type, then `?` or `*` as in XPath, or `!` if an empty argument makes the result empty. After that,
 * `=` makes it optional, `=.` gives it the context item by default, and `...` repeats it. The body gets a `string` or a
 * `double` as JavaScript's, an `integer` as a number, and an array for `*`. A `text` is a string that is `""` if empty.
 * `some` are items of which the first node is enough, as only their presence matters.
 *
 * The type of the result may follow `->`. It makes a number an `integer` and a string an `anyURI`; and a predicate that
 * is known to give a `boolean`, a `string` or a `node` is cheaper, as it cannot be a position.
 */
export type Definition = readonly [
  signature: string,
  body: (this: Context, ...args: never[]) => Result | readonly Result[] | undefined,
  reads?: "position" | "node" | "document" | Variable,
];

/** Functions by Clark name, or by local name in XPath's own namespace. `name#2` is for calls with two arguments only. */
export type Library = Readonly<Record<string, Definition>>;

export interface Parameter {
  readonly type: string;
  readonly occurrence: string;
  readonly absence: string;
}

export interface Callee {
  readonly parameters: readonly Parameter[];
  readonly returns: string | undefined;
  readonly body: Definition[1];
  readonly reads: Definition[2];
}

/** The function in the first library that has it. */
export function calleeOf(libraries: readonly Library[], name: string): Callee | undefined {
  const definition = libraries.find((library) => Object.hasOwn(library, name))?.[name];
  if (definition === undefined) return undefined;
  const [signature, body, reads] = definition;
  const [list, returns] = signature.split("-> ");
  const parameters = Array.from(list.matchAll(/(\w+)([?*!]?)(\S*)/g), ([, type, occurrence, absence]) => ({
    type,
    occurrence: type === "text" ? "?" : occurrence,
    absence,
  }));
  return { parameters, returns, body, reads };
}

/** How many arguments these parameters take, in words, if that is not `count`. */
export function expectedCount(parameters: readonly Parameter[], count: number): string | undefined {
  const least = parameters.filter(({ absence }) => !absence.startsWith("=")).length;
  const most = parameters.at(-1)?.absence === "..." ? Infinity : parameters.length;
  if (count >= least && count <= most) return undefined;
  if (least === most) return `${least} argument${least === 1 ? "" : "s"}`;
  return most === Infinity
    ? `${least} or more arguments`
    : `${least} ${most > least + 1 ? "to" : "or"} ${most} arguments`;
}
