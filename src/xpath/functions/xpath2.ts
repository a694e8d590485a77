import { keysBy } from "../evaluate/comparisons.js";
import type { Item } from "../evaluate/context.js";
import type { Language } from "../evaluate/language.js";
import type { Result } from "../syntax/signature.js";
import { argument } from "./arguments.js";
import { CORE } from "./core.js";
import { DATES } from "./dates.js";
import { NODES } from "./nodes.js";
import { NUMBERS } from "./numbers.js";
import { PATTERNS } from "./patterns.js";
import { SEQUENCES } from "./sequences.js";
import { STRINGS } from "./strings.js";
import { Atomic, integer, lineageOf } from "./types/atomic.js";
import { KEY_RULES } from "./types/comparisons.js";
import { Decimal } from "./types/decimal.js";
import { binary, unary } from "./types/operators.js";
import { hasType } from "./types/sequence-types.js";

function numberOf(text: string): Item {
  return /e/i.test(text) ? Number(text) : new Atomic(text.includes(".") ? "decimal" : "integer", Decimal.of(text));
}

function itemOf(result: Result, type: string | undefined): Item {
  if (typeof result === "bigint" || type === "integer") return integer(result as bigint | number);
  return type === "anyURI" ? new Atomic(type, result as string) : result;
}

/** XPath 2.0, with all of "XQuery 1.0 and XPath 2.0 Functions and Operators", which comments here call F&O. */
export const XPATH_2: Language = {
  version: 2,
  libraries: [CORE, STRINGS, PATTERNS, NUMBERS, DATES, SEQUENCES, NODES],
  lineageOf,
  numberOf,
  binary,
  unary,
  argument,
  itemOf,
  keysOf: (items, evaluation) => keysBy(KEY_RULES, items, evaluation),
  hasType,
};
