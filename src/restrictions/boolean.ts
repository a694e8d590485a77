import { type Atomic, atomic } from "./atomic.js";
import { refuse, refuseBare } from "./messages.js";
import { trim } from "./strings/white-space.js";

/** `xs:boolean`. */
export function booleanDatatype(): Atomic<boolean> {
  const expected = "true or false";
  return atomic<boolean>({
    builtin: "boolean",
    expected,
    is: (value) => typeof value === "boolean",
    parse(raw) {
      const text = trim(raw);
      if (text === "true" || text === "1") return true;
      return text === "false" || text === "0" ? false : refuse("true, false, 1 or 0", text);
    },
    toJson: (value) => value,
    fromJson: (json) => (typeof json === "boolean" ? json : refuseBare(expected, json)),
    jsonSchema: () => ({ type: "boolean" }),
  });
}
