import { type Limits, pastLimit } from "../text/limits.js";
import { isBytes, isDate } from "../text/realm.js";
import { Invalid } from "./datatype.js";

/** Shortens a text for a message, without splitting a surrogate pair. */
export function clip(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, "")}…` : text;
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(clip(value));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return clip(String(value));
  if (Array.isArray(value)) return `a list of ${count(value.length, "item")}`;
  if (isBytes(value)) return count(value.length, "byte");
  if (Symbol.asyncIterator in value) return "an async iterable, which cannot be streamed here";
  if (isDate(value)) return `the Date ${value.toJSON() ?? "that is invalid"}`;
  return "compare" in value && Symbol.toStringTag in value ? clip(String(value)) : "an object";
}

/** A number with its noun: `1 item`, `2 items`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** The first few of some items, and how many more there are. */
export function firstFew<T>(items: readonly T[], most: number, spell: (item: T) => string = String): string {
  return items.slice(0, most).map(spell).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

/** Says what was expected and what was found. */
export function refuse(expected: string, found: unknown): Invalid {
  return new Invalid(`Expected ${expected}, found ${show(found)}`);
}

/** The same for JSON that should have been a number or a boolean, where quotes are the usual fault. */
export function refuseBare(expected: string, found: unknown): Invalid {
  return refuse(typeof found === "string" ? `${expected} without quotes` : expected, found);
}

/** The refusal of a number that is past `limits.digits`. */
export function tooManyDigits(limits: Limits): Invalid {
  return new Invalid(pastLimit("A number has too many digits", "digits", limits), "limit");
}
