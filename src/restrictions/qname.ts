import { fromClark, NAME_PART, NAME_START, qualified, toClark } from "../text/names.js";
import { type Atomic, atomic } from "./atomic.js";
import { refuse } from "./messages.js";
import { ncName } from "./strings/forms.js";
import { trim } from "./strings/white-space.js";

/** `xs:QName` or `xs:NOTATION`, whose values are names in Clark notation. */
export function qnameDatatype(builtin: "QName" | "NOTATION"): Atomic<string> {
  const expected = 'a name in Clark notation, such as "{urn:shop}order"';
  const isNCName = ncName().test;
  const is = (value: unknown): value is string =>
    typeof value === "string" && !value.startsWith("{}") && isNCName(fromClark(value).local);
  return atomic<string>({
    builtin,
    expected,
    is,
    parse(raw, scope) {
      const text = trim(raw);
      const colon = text.indexOf(":");
      const prefix = colon < 0 ? "" : text.slice(0, colon);
      const local = text.slice(colon + 1);
      if (!isNCName(local) || (colon >= 0 && !isNCName(prefix))) return refuse("a qualified name", text);
      const uri = scope.lookup(prefix);
      if (uri === undefined && prefix !== "") return refuse("a qualified name whose prefix is declared", text);
      return toClark(uri ?? "", local);
    },
    format(value, scope) {
      const { uri, local } = fromClark(value);
      return qualified(scope.prefixFor(uri), local);
    },
    fromJson: (json) => (is(json) ? json : refuse(expected, json)),
    jsonSchema: () => ({ type: "string", pattern: `^(?:\\{[\\s\\S]+\\})?[${NAME_START}][${NAME_PART}]*$` }),
  });
}
