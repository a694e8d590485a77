import type { DomNode } from "../dom/walker.js";
import type { Aliases } from "../text/aliases.js";
import { type Limits, resolveLimits } from "../text/limits.js";
import type { XmlIssue } from "../validation/issue.js";
import type { Finding, Rules } from "../validation/rules.js";
import { refuseRules } from "../validation/rules.js";

/** A document: text, bytes, or a DOM `Document` or `Element`. */
export type XmlInput = string | Uint8Array | ArrayBuffer | DomNode;

/** Gives the content at a URL, or undefined if it has none. Only the asynchronous calls can wait for a promise. */
export type Resolver = (url: string) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>;

/** What to do about something that the schema does not have. A function ignores it too, and is told of it. */
export type Unknown = "error" | "ignore" | ((skipped: XmlIssue) => void);

export interface ReadOptions {
  /**
   * What to do about an element that the schema does not have. A function ignores it, and is told of each one.
   * The default is what `xml.element` says, or else `"error"`.
   */
  unknownElements?: Unknown;
  /** The same for attributes. By default they are ignored, except by `z.strictObject` and by types from an XSD. */
  unknownAttributes?: Unknown;
  /** `"any"` accepts the children of a sequence in any order. */
  order?: "any";
  /** Match names whatever their case. */
  ignoreCase?: boolean;
  /** Match names whatever their namespace. */
  ignoreNamespaces?: boolean;
  /** Read names in one namespace as in another, as `{ [inDocument]: inSchema }`. The key `""` covers elements only. */
  namespaceAliases?: Aliases;
  /** Take an empty element or attribute as absent: with `"invalid"`, only one that would be an issue. */
  emptyAsAbsent?: boolean | "invalid";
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
  /** Business rules, to check once the schema has accepted the document. Each error that they find is an issue. */
  rules?: Rules | readonly Rules[];
  /** Told of each finding of `rules` that is no error. */
  onFinding?: (finding: Finding) => void;
}

export function checkChoice(name: string, value: unknown, allowed: readonly unknown[], others = ""): void {
  if (value === undefined || allowed.includes(value)) return;
  const choices = allowed.map((choice) => `"${choice}"`).join(" or ");
  throw new TypeError(`${name} must be ${choices}${others}, found ${JSON.stringify(value)}`);
}

function checkUnknown(name: string, value: unknown): void {
  if (typeof value !== "function") checkChoice(name, value, ["error", "ignore"], " or a function");
}

function checkAliases(aliases: unknown): void {
  const isRecord = Object.prototype.toString.call(aliases) === "[object Object]";
  if (isRecord && Object.values(aliases as object).every((uri) => typeof uri === "string")) return;
  throw new TypeError('namespaceAliases must be an object such as { "urn:in-document": "urn:in-schema" }');
}

/** The limits in force. It also refuses a misspelt choice, which must not pass for the tolerant one. */
export function limitsOf(options: ReadOptions): Limits {
  checkUnknown("unknownElements", options.unknownElements);
  checkUnknown("unknownAttributes", options.unknownAttributes);
  const { emptyAsAbsent, namespaceAliases } = options;
  if (typeof emptyAsAbsent === "string") checkChoice("emptyAsAbsent", emptyAsAbsent, ["invalid"], " or a boolean");
  if (namespaceAliases !== undefined) checkAliases(namespaceAliases);
  checkChoice("order", options.order, ["any"]);
  const { recover = false } = options;
  if (typeof recover !== "boolean" && typeof recover !== "function") {
    throw new TypeError(`recover must be true, false or a function, found ${JSON.stringify(recover)}`);
  }
  if (options.ignoreCase || options.ignoreNamespaces)
    refuseRules(options, "with ignoreCase or ignoreNamespaces, as they match exact names: use namespaceAliases");
  return resolveLimits(options.limits);
}
