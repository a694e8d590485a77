import { contextItem, type Evaluate, type Item } from "../evaluate/context.js";
import { StaticError } from "../syntax/tokens.js";
import { DATES } from "./dates.js";
import { NODES } from "./nodes.js";
import { NUMBERS } from "./numbers.js";
import { PATTERNS } from "./patterns.js";
import { SEQUENCES } from "./sequences.js";
import { convert, type Parameter, parametersOf, type Result, stringOf } from "./signature.js";
import { STRINGS } from "./strings.js";
import { Atomic, boolean, integer, string } from "./types/atomic.js";

export const FUNCTIONS_NAMESPACE = "http://www.w3.org/2005/xpath-functions";

/** All of "XQuery 1.0 and XPath 2.0 Functions and Operators", which comments here call F&O. */
const LIBRARIES = [STRINGS, PATTERNS, NUMBERS, DATES, SEQUENCES, NODES];

function itemOf(result: Result): Item {
  if (typeof result === "object") return result;
  if (typeof result === "number") return new Atomic("double", result);
  return typeof result === "string" ? string(result) : typeof result === "boolean" ? boolean(result) : integer(result);
}

function fromContext({ type }: Parameter): Evaluate {
  return (context) => [
    type === "text" ? string(stringOf(contextItem(context), context.evaluation)) : contextItem(context),
  ];
}

/** The call of a function by its local name, or undefined if there is none. */
export function functionCall(name: string, given: readonly Evaluate[]): Evaluate | undefined {
  const definition = LIBRARIES.find((library) => Object.hasOwn(library, name))?.[name];
  if (definition === undefined) return undefined;
  const parameters = parametersOf(definition);
  const least = parameters.filter(({ absence }) => !absence.startsWith("=")).length;
  const most = parameters.at(-1)?.absence === "..." ? Infinity : parameters.length;
  if (given.length < least || given.length > most) {
    const count = least === most ? least : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    throw new StaticError(`${name}() takes ${count} argument${most === 1 ? "" : "s"}, not ${given.length}`);
  }
  const missing = parameters[given.length];
  const args = missing?.absence === "=." ? [...given, fromContext(missing)] : given;

  return (context) => {
    const { evaluation } = context;
    const values: unknown[] = [];
    for (const [index, argument] of args.entries()) {
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      const value = convert(argument(context), parameter, evaluation);
      if (value === undefined && parameter.occurrence === "!") return [];
      values.push(value);
    }
    const result = definition[1].apply(context, values as never[]);
    const results: readonly Result[] = result === undefined ? [] : Array.isArray(result) ? result : [result as Result];
    evaluation.budget.spend(2 + results.length);
    return results.map(itemOf);
  };
}
