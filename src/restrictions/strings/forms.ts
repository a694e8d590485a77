import { NAME_PART, NAME_START } from "../../text/names.js";
import type { Form } from "./string.js";

// The tests look for what is wrong rather than match the whole: a RegExp that loops over megabytes runs out of stack.

/** A form of name: one character of the class `start`, then any number of the class `part`. */
function nameForm(expected: string, start: string, part: string, usual: RegExp): Form {
  const wrong = new RegExp(`^(?![${start}])|[^${part}]`, "u");
  return { expected, test: (text) => !wrong.test(text), usual, pattern: `^[${start}][${part}]*$` };
}

/** XML's Name. */
export const name = (): Form => nameForm("an XML name", `:${NAME_START}`, `${NAME_PART}:`, /^[A-Za-z_][\w.:-]*$/);

/** A Name with no colon. */
export const ncName = (): Form => nameForm("an XML name with no colon", NAME_START, NAME_PART, /^[A-Za-z_][\w.-]*$/);

/** XML's Nmtoken. */
export const nameToken = (): Form => nameForm("an XML name token", `${NAME_PART}:`, `${NAME_PART}:`, /^[\w.:-]+$/);

/** The shape of a BCP 47 tag. */
export const language = (): Form => ({
  expected: 'a language tag such as "en-GB"',
  test: (text) => !/^(?![a-z]+(?:-|$))|[^a-z\d-]|--|-$|[a-z\d]{9}/i.test(text),
  usual: /^[a-z]{2}(?:-[A-Z]{2})?$/,
  pattern: "^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$",
});

/**
 * XSD 1.0 §3.2.17 takes whatever becomes a URI reference once its spaces and non-ASCII characters are escaped.
 * That leaves three ways to go wrong: a bad scheme, a bad escape and a second fragment.
 */
export function uriReference(): Form {
  const fault = "^(?![A-Za-z][A-Za-z0-9+.-]*:)[^/?#:]*:|%(?![0-9A-Fa-f]{2})|#[^#]*#";
  const wrong = new RegExp(fault);
  return {
    expected: "a URI",
    test: (text) => !wrong.test(text),
    usual: /^(?:[a-z]+:[!$&-~]*|[!$&-9;-~]*)(?:#[!$&-~]*)?$/,
    pattern: `^(?![\\s\\S]*?(?:${fault}|[\\t\\n\\r]|^ |  | $))`,
  };
}
