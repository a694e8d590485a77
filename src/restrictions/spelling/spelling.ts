import { isDate } from "../../text/realm.js";
import { XmlSchemaError } from "../../zod/schema-error.js";
import { type Atomic, outside } from "../atomic.js";
import { type Datatype, Invalid, type ReadScope, type WriteScope } from "../datatype.js";
import { DATE_TIME, type Fields } from "../dates/calendar.js";
import { calendarTypes } from "../dates/datatypes.js";
import { httpLayout } from "../dates/http.js";
import { compileLayout, type Layout } from "../dates/layout.js";
import { rfc822Layout } from "../dates/rfc822.js";
import { isLossy, isNamedFormat, losesOnlyDigits } from "../lossy.js";
import { refuse, show } from "../messages.js";
import type { Pattern } from "../pattern/pattern.js";
import { schemaScope } from "../simple-schema.js";
import { collapse } from "../strings/white-space.js";
import type { Constraints } from "../type-definition.js";
import { fill, type Guide, PLAINEST } from "./templates.js";
import { spellingsOf } from "./variants.js";

/** The refusal of a text by the first pattern that it does not match. */
export function mismatch(patterns: readonly Pattern[], text: string): Invalid | undefined {
  for (const pattern of patterns) if (!pattern.matches(text)) return refuse(pattern.expected, text);
  return undefined;
}

/** Whether reading gave back what was written, where a `format` may have changed its trailing zeros. */
function isSame(atomic: Atomic, written: unknown, read: unknown): boolean {
  if (read instanceof Invalid) return false;
  if (atomic.primitive === "float" || atomic.primitive === "double") return Object.is(written, read);
  return atomic.key(written) === atomic.key(read) && (written as Fields).offset === (read as Fields).offset;
}

function layoutOf(format: string, { builtin }: Atomic): Layout {
  const [parts] = calendarTypes[builtin];
  if (!isNamedFormat(format)) return compileLayout(format, parts);
  if (parts === DATE_TIME) return format === "http" ? httpLayout() : rfc822Layout();
  throw new XmlSchemaError(`The format "${format}" has a day and a time: use it on xs.dateTime, not on xs.${builtin}`);
}

/** How a datatype reads and writes under patterns and a `format`. */
export function spelt(
  atomic: Atomic,
  constraints: Constraints,
): Pick<Datatype, "parse" | "fromDigits" | "cuts" | "format" | "spellings" | "fromJson"> {
  const { patterns = [], format } = constraints;
  const layout = typeof format === "string" ? layoutOf(format, atomic) : undefined;
  const { cuts } = atomic;

  function convert(text: string, scope: ReadScope): unknown {
    if (layout === undefined) return atomic.parse(text, scope);
    const lexical = layout.toLexical(text);
    const value = lexical === undefined ? undefined : atomic.parse(lexical, scope);
    if (value !== undefined && !(value instanceof Invalid && value.rule === "value")) return value;
    return refuse(layout.expected?.(text) ?? `a valid ${atomic.builtin} in the format ${show(format)}`, text);
  }

  /** The text that would be written if there were no patterns. */
  function preferred(given: unknown, scope: WriteScope): string | Invalid {
    const standard = atomic.format(given, scope);
    if (format === undefined || standard instanceof Invalid) return standard;
    const lexical = layout?.normalize?.(standard) ?? standard;
    const value = lexical === standard ? given : atomic.parse(lexical, schemaScope);
    const text = layout ? layout.fromLexical(lexical) : String((format as (value: unknown) => string)(value));
    const read = convert(collapse(text), schemaScope);
    if (isSame(atomic, value, read)) return text;
    const isRounded = losesOnlyDigits(atomic, value, read);
    if (isRounded && isLossy(constraints)) return text;
    if (isNamedFormat(format) && (value as Fields).offset === undefined && !isDate(value)) {
      return refuse(`a time zone offset, which an ${format === "http" ? "HTTP" : "RFC 822"} date must have`, value);
    }
    const advice = isRounded ? " (lossy: true lets it cut or round digits)" : "";
    return refuse(`the format to give text that reads back as ${show(value)}${advice}`, text);
  }

  const fits = (text: string): boolean => patterns.every((pattern) => pattern.matches(collapse(text)));

  function* spellings(value: unknown, scope: WriteScope, guide: Guide): Generator<string> {
    if (format === undefined) {
      const states = [...guide.states, ...patterns.map((pattern) => pattern.start)];
      for (const text of spellingsOf(atomic, value, scope, { ...guide, states })) if (fits(text)) yield text;
      return;
    }
    const text = preferred(value, scope);
    if (!(text instanceof Invalid) && fits(text)) yield* fill([collapse(text)], guide);
  }

  return {
    parse(raw, scope) {
      const text = collapse(raw);
      const value = convert(text, scope);
      return value instanceof Invalid ? value : (mismatch(patterns, text) ?? value);
    },
    format(value, scope) {
      const text = preferred(value, scope);
      if (text instanceof Invalid || fits(text)) return text;
      const [other] = spellings(value, scope, PLAINEST);
      return other ?? (mismatch(patterns, collapse(text)) as Invalid);
    },
    spellings,
    fromDigits: undefined,
    cuts: cuts && layout ? (text) => cuts(layout.toLexical(collapse(text)) ?? text) : cuts,
    // JSON is written in the standard form, but may have been made from a feed by other means.
    fromJson: (json, limits) =>
      isNamedFormat(format) && typeof json === "string" && layout?.toLexical(collapse(json)) !== undefined
        ? convert(collapse(json), outside(limits))
        : atomic.fromJson(json, limits),
  };
}
