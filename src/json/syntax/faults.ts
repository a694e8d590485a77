import { TextError } from "../../text/error.js";
import { advance, START } from "../../text/locator.js";

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
const CHARACTERS = /[ !#-[\]-\uFFFF]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[\w.+-]{1,20}|./suy;

/**
 * The first thing that is wrong with some JSON (RFC 8259), or its first repeated key. Engines' own messages differ,
 * and often have no position.
 */
export function faultIn(text: string): TextError | undefined {
  if (/^\s*(<|$)/.test(text)) {
    return new TextError("syntax", `Expected JSON, found ${text.includes("<") ? "XML or HTML" : "nothing"}`, START);
  }
  let at = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0] ?? "";
    at += found.length;
    return found;
  };
  const takes = (mark: string): boolean => {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  };
  const restOfString = (): boolean => {
    while (take(CHARACTERS) !== "");
    return text[at] === '"' && takes('"');
  };
  const fault = (message: string, offset: number): TextError =>
    new TextError("syntax", message, advance(START, text.slice(0, offset)));
  const expected = (what: string): TextError => {
    const offset = at;
    const found = offset < text.length ? JSON.stringify(take(WORD)) : "the end";
    return fault(`The JSON is malformed: expected ${what}, found ${found}`, offset);
  };
  const inString = "text, a valid escape or a closing quote";

  /** The keys of each open object, and undefined for each open array. */
  const open: (Set<string> | undefined)[] = [];
  for (;;) {
    const keys = open.at(-1);
    if (keys) {
      if (!takes('"')) return expected("a property name in double quotes");
      const start = at - 1;
      if (!restOfString()) return expected(inString);
      const key: string = JSON.parse(text.slice(start, at));
      if (keys.has(key)) return fault(`Expected only one property ${JSON.stringify(key)}, found another`, start);
      keys.add(key);
      if (!takes(":")) return expected('":"');
    }
    const closer = takes("{") ? "}" : takes("[") ? "]" : undefined;
    if (closer && !takes(closer)) {
      open.push(closer === "}" ? new Set() : undefined);
      continue;
    }
    if (!closer && takes('"')) {
      if (!restOfString()) return expected(inString);
    } else if (!closer && take(SCALAR) === "") return expected("a value");
    while (open.length > 0 && takes(open.at(-1) ? "}" : "]")) open.pop();
    if (open.length === 0) {
      take(SPACE);
      return at < text.length ? expected("the end") : undefined;
    }
    if (!takes(",")) return expected(`"," or "${open.at(-1) ? "}" : "]"}"`);
  }
}
