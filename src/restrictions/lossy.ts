import { checkDefinitionOf, runnerOf } from "../zod/checks.js";
import { definitionOf, type Schema } from "../zod/definition.js";
import type { Atomic } from "./atomic.js";
import { type Datatype, Invalid } from "./datatype.js";
import { show } from "./messages.js";
import { schemaScope } from "./simple-schema.js";
import { withoutExponent, withoutTrailingZeros } from "./spelling/numbers.js";
import type { Constraints } from "./type-definition.js";

/** Whether a `format` is a standard's, as opposed to a layout. Those have an offset, and no fraction of a second. */
export function isNamedFormat(format: unknown): format is "rfc822" | "http" {
  return format === "rfc822" || format === "http";
}

/** Whether a `format` may write a value with fewer digits. */
export function isLossy({ format, lossy }: Constraints): boolean {
  return lossy === true || isNamedFormat(format);
}

/** Whether `read` is `written` cut or rounded at one of its digits, or at a place after the point. */
function isRounded(written: string, read: string): boolean {
  const parts = [written, read].map((numeral) => numeral.split("."));
  const scale = Math.max(...parts.map(([, fraction = ""]) => fraction.length));
  const [exact, rounded] = parts.map(([whole, fraction = ""]) => BigInt(whole + fraction.padEnd(scale, "0")));
  const size = (value: bigint): bigint => (value < 0n ? -value : value);
  const coarsest = Math.max(String(size(exact)).length - 1, scale);
  const zeros = rounded === 0n ? coarsest : String(rounded).length - withoutTrailingZeros(String(rounded)).length;
  return exact * rounded >= 0n && size(exact - rounded) < 10n ** BigInt(Math.min(zeros, coarsest));
}

/** Whether a value that was written and read back has lost no more than its last digits. */
export function losesOnlyDigits(atomic: Atomic, written: unknown, read: unknown): boolean {
  if (read instanceof Invalid) return false;
  if (typeof written === "object") {
    // A layout can leave out the end of the time of day. The day, with its century, and the offset must stay.
    const withoutTime = (value: unknown): string => String(atomic.toJson(value)).replace(/\d\d:\d\d:[\d.]+/, "");
    return withoutTime(written) === withoutTime(read);
  }
  if (typeof written !== "number") return isRounded(String(written), String(read));
  const rounded = read as number;
  if (!Number.isFinite(written) || !Number.isFinite(rounded)) return false;
  return isRounded(withoutExponent(written), withoutExponent(rounded));
}

/** A datatype that rounds no value past one of its schema's facets or of Zod's bounds: 9.999 to 10 under `.lt(10)`. */
export function withinBounds(datatype: Datatype, schema: Schema): Datatype {
  const bounds = (definitionOf(schema).checks ?? []).filter((each) => {
    const { facet, check } = checkDefinitionOf(each);
    return facet !== undefined || /_than$|^multiple_of$/.test(check);
  });
  const format: Datatype["format"] = (value, scope) => {
    const text = datatype.format(value, scope);
    if (text instanceof Invalid) return text;
    const payload = { value: datatype.parse(text, schemaScope), issues: [] };
    for (const check of bounds) runnerOf(check)(payload);
    if (payload.issues.length === 0) return text;
    return new Invalid(
      `Expected the format to give a value that is still valid, found ${show(text)} for ${show(value)}`,
    );
  };
  return bounds.length === 0 ? datatype : { ...datatype, format };
}
