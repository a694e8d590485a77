import type { DomNode } from "../dom/walker.js";
import { type Limits, resolveLimits } from "../text/limits.js";
import type { XmlIssue } from "../validation/issue.js";

/** A document: text, bytes, or a DOM `Document` or `Element`. */
export type XmlInput = string | Uint8Array | ArrayBuffer | DomNode;

/** Gives the content at a URL, or undefined if it has none. Only the asynchronous calls can wait for a promise. */
export type Resolver = (url: string) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>;

export interface ReadOptions {
  /** What to do about an element that the schema does not have. The default is `"error"`. */
  unknownElements?: "error" | "ignore";
  /** The same for attributes. By default they are ignored, except by `z.strictObject` and by types from an XSD. */
  unknownAttributes?: "error" | "ignore";
  /** `"any"` accepts the children of a sequence in any order. */
  order?: "any";
  /** Match names whatever their case. */
  ignoreCase?: boolean;
  /** Match names whatever their namespace. */
  ignoreNamespaces?: boolean;
  /** Take an empty element or attribute as absent. */
  emptyAsAbsent?: boolean;
  /**
   * Repair what commonly keeps a document from being well-formed: text around the root, HTML's entities, a bare "&" or
   * "<", forbidden characters, undeclared prefixes and a wrong encoding. A function is told of each repair.
   */
  recover?: boolean | ((repair: XmlIssue) => void);
  /** The encoding of bytes, in place of the one that they declare. A byte order mark outranks it. */
  encoding?: string;
  /** Replace `xi:include` elements with what `resolve` gives for them. */
  xinclude?: boolean;
  /** Read external DTDs and entities, through `resolve`. */
  loadDtd?: boolean;
  /** The only way in which a document can cause anything else to be read. */
  resolve?: Resolver;
  /** The document's own URL or path, against which references in it are resolved. */
  baseUrl?: string;
  limits?: Partial<Limits>;
}

function checkChoice(name: string, value: unknown, allowed: readonly unknown[]): void {
  if (value === undefined || allowed.includes(value)) return;
  const choices = allowed.map((choice) => `"${choice}"`).join(" or ");
  throw new TypeError(`${name} must be ${choices}, found ${JSON.stringify(value)}`);
}

/** The limits in force. It also refuses a misspelt choice, which must not pass for the tolerant one. */
export function limitsOf(options: ReadOptions): Limits {
  checkChoice("unknownElements", options.unknownElements, ["error", "ignore"]);
  checkChoice("unknownAttributes", options.unknownAttributes, ["error", "ignore"]);
  checkChoice("order", options.order, ["any"]);
  const { recover = false } = options;
  if (typeof recover !== "boolean" && typeof recover !== "function") {
    throw new TypeError(`recover must be true, false or a function, found ${JSON.stringify(recover)}`);
  }
  return resolveLimits(options.limits);
}
