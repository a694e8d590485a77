import type { CheckDefinition } from "../../../zod/checks.js";
import { loseCheck } from "../checks.js";
import type { Export } from "../context.js";
import type { Annotated } from "../model.js";
import { literalPattern } from "./character-sets.js";
import { ANY_TEXT, translateRegex } from "./regex.js";

const BASE64 = "[A-Za-z0-9+/]";

/** Formats that Zod tests with code, with a pattern that every valid text matches, if there is a useful one. */
const CODED: Record<string, string | undefined> = {
  url: "[A-Za-z][A-Za-z0-9+.\\-]*:.+",
  ipv6: "[0-9A-Fa-f:.]+",
  cidrv6: "[0-9A-Fa-f:.]+/[0-9]+",
  base64url: "[A-Za-z0-9_\\-]*",
  jwt: undefined,
  credit_card: undefined,
  iban: undefined,
};

/** The pattern for one of Zod's string formats or a `.regex()`. Whatever it leaves out is reported. */
export function formatPattern(check: CheckDefinition, place: Annotated, context: Export): string | undefined {
  const { format = "regex", pattern: regex, prefix, suffix, includes, position } = check;
  if (prefix !== undefined) return literalPattern(prefix) + ANY_TEXT;
  if (suffix !== undefined) return ANY_TEXT + literalPattern(suffix);
  if (includes !== undefined) {
    return (position ? `[\\s\\S]{${position},}` : ANY_TEXT) + literalPattern(includes) + ANY_TEXT;
  }
  if (format === "base64") return `(${BASE64}{4})*(${BASE64}{2}==|${BASE64}{3}=)?`;
  if (Object.hasOwn(CODED, format) && CODED[format] !== undefined) {
    context.lose(place, `The ${format} format is checked only roughly`);
    return CODED[format];
  }
  if (regex === undefined || Object.hasOwn(CODED, format)) {
    loseCheck(check, place, context);
    return undefined;
  }
  const { pattern, problem } = translateRegex(regex);
  if (problem) context.lose(place, `${format === "regex" ? `The regex ${regex}` : `The ${format} format`} ${problem}`);
  return pattern;
}
