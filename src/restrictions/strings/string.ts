import { lengthOf } from "../../text/units.js";
import { type Atomic, atomic } from "../atomic.js";
import { refuse } from "../messages.js";
import { normalizers, type WhiteSpace } from "./white-space.js";

/** What a type of the string family asks of its values, beyond their white space. */
export interface Form {
  readonly expected: string;
  test(text: string): boolean;
  /** Matches most of its values, and nothing else. It is quicker than normalising and testing. */
  readonly usual: RegExp;
  /** The same as an ECMAScript pattern, for JSON Schema. */
  readonly pattern: string;
}

const byWhiteSpace: Record<WhiteSpace, [expected: string, pattern?: string]> = {
  preserve: ["a string"],
  replace: ["a string with no tab or line break", "^[^\\t\\n\\r]*$"],
  collapse: [
    "a string with no tab, line break, or leading, trailing or double space",
    "^(?:[^ \\t\\n\\r]+(?: [^ \\t\\n\\r]+)*)?$",
  ],
};

/** A datatype whose values are its texts, once their white space is normalised. */
export function stringDatatype(builtin: string, whiteSpace: WhiteSpace, form?: Form): Atomic<string> {
  const normalize = normalizers[whiteSpace];
  const { expected, pattern } = form ?? { expected: byWhiteSpace[whiteSpace][0], pattern: byWhiteSpace[whiteSpace][1] };
  const usual = form?.usual;
  const isUsual = (text: string): boolean => usual !== undefined && lengthOf(text) < 1000 && usual.test(text);
  const is =
    whiteSpace === "preserve"
      ? (value: unknown): boolean => typeof value === "string"
      : (value: unknown): boolean =>
          typeof value === "string" &&
          (isUsual(value) || (normalize(value) === value && (form === undefined || form.test(value))));
  return atomic<string>({
    builtin,
    primitive: builtin === "anyURI" ? builtin : "string",
    expected,
    whiteSpace,
    textual: true,
    is,
    parse:
      form === undefined
        ? normalize
        : (text) => {
            if (isUsual(text)) return text;
            const value = normalize(text);
            return form.test(value) ? value : refuse(expected, value);
          },
    fromJson: (json) => (is(json) ? (json as string) : refuse(expected, json)),
    jsonSchema: () => (pattern === undefined ? { type: "string" } : { type: "string", pattern }),
  });
}
