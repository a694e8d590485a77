import { cached } from "../cached.js";
import { isReferable, unicodeName } from "../characters.js";
import { isNCName } from "../names.js";
import { brief } from "../reader/scanner.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Makes text safe to write, for one version of XML and one encoding. */
export class Escaper {
  private readonly inText: RegExp;
  private readonly inAttribute: RegExp;
  private readonly inCdata: RegExp;

  constructor(
    private readonly xml11: boolean,
    /** The highest code point that the encoding holds. */
    private readonly highest: number,
    /** Told of a character that XML cannot hold at all. */
    private readonly refuse: (message: string) => void,
  ) {
    [this.inText, this.inAttribute, this.inCdata] = cached(PATTERNS, highest, () => patternsFor(highest));
  }

  text(text: string): string {
    if (!this.inText.test(text)) return text;
    // Calling a function for each character is slow, and is needed only for references by number.
    if (this.inCdata.test(text)) return this.replace(text, this.inText, "", "");
    return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  }

  attribute(text: string): string {
    return this.inAttribute.test(text) ? this.replace(text, this.inAttribute, "", "") : text;
  }

  /** A CDATA section has no escapes, so it is closed around each character that needs one. */
  cdata(text: string): string {
    const escaped = this.replace(text.replaceAll("]]>", "]]]]><![CDATA[>"), this.inCdata, "]]>", "<![CDATA[");
    return `<![CDATA[${escaped}]]>`;
  }

  /** Text for a place that has no escapes, and that `closer` would end. */
  verbatim(text: string, closer: string, what: string): string {
    if (text.includes(closer)) this.refuse(`Expected ${what} without ${closer}, found ${JSON.stringify(brief(text))}`);
    const code = this.firstNeedingReference(text);
    if (code !== undefined) {
      this.refuse(
        `Expected ${what} that needs no character reference, as it can have none, found ${unicodeName(code)}`,
      );
    }
    return text;
  }

  /** The first code point that cannot stand for itself. In XML 1.0, U+007F to U+009F and U+2028 can. */
  firstNeedingReference(text: string): number | undefined {
    for (const [character] of this.inCdata.test(text) ? text.matchAll(GLOBALS.get(this.inCdata) as RegExp) : []) {
      const code = character.codePointAt(0) as number;
      const isLiteral = code > 0xffff || (!this.xml11 && code > 0x7e && code <= 0x2028);
      if (!isLiteral || code > this.highest) return code;
    }
    return undefined;
  }

  /** A processing instruction: XML 1.0 §2.6. */
  instruction(target: string, data = ""): string {
    if (typeof target !== "string" || !isNCName(target) || /^xml$/i.test(target)) {
      this.refuse(`Expected an instruction's target to be a name other than "xml", found ${JSON.stringify(target)}`);
    }
    return `<?${this.verbatim(data ? `${target} ${data}` : `${target}`, "?>", "an instruction")}?>`;
  }

  private replace(text: string, pattern: RegExp, before: string, after: string): string {
    let refused = false;
    const all = GLOBALS.get(pattern) as RegExp;
    return text.replace(all, (character) => {
      const code = character.codePointAt(0) as number;
      if (code > 0xffff && code <= this.highest) return character;
      if (!refused && !isReferable(code, this.xml11)) {
        refused = true;
        const what = code >= 0xd800 && code <= 0xdfff ? "the lone surrogate " : "";
        this.refuse(`Expected text that XML can hold, found ${what}${unicodeName(code)}`);
      }
      return before + (ENTITIES[character] ?? `&#x${code.toString(16).toUpperCase()};`) + after;
    });
  }
}

const PATTERNS = /* @__PURE__ */ new Map<number, [RegExp, RegExp, RegExp]>();
const GLOBALS = /* @__PURE__ */ new Map<RegExp, RegExp>();

function patternsFor(highest: number): [RegExp, RegExp, RegExp] {
  // Readers turn CR into LF, and those of XML 1.1 do so with U+0085 and U+2028 too.
  const beyond = highest > 0xffff ? "" : `\\u${(highest + 1).toString(16).padStart(4, "0")}-\\uFFFF`;
  const always = `\\0-\\x08\\x0B-\\x1F\\x7F-\\x9F\\u2028\\uD800-\\uDFFF\\uFFFE\\uFFFF${beyond}`;
  const patterns = ["&<>", '&<>"\\t\\n', ""].map((more) => {
    const pattern = new RegExp(`[${more}${always}]`);
    GLOBALS.set(pattern, new RegExp(`[\\uD800-\\uDBFF][\\uDC00-\\uDFFF]|${pattern.source}`, "g"));
    return pattern;
  });
  return patterns as [RegExp, RegExp, RegExp];
}
