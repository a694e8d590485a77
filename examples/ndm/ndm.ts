import { isUtf8 } from "node:buffer";
import { type AnyElement, type Draft, type XmlIssue, xml } from "xmlzod";
import { loadXsd, type SchemaSet } from "xmlzod/xsd";
import * as z from "zod";
import { KvnReader } from "./kvn/reader.js";
import { writeKvn } from "./kvn/writer.js";
import { converted, settleUnits, type UnitOptions } from "./quantities.js";
import { CheckedMessage } from "./rows.js";
import { type Kind, Message, type ValueOf } from "./schema/index.js";
import { childOf, EITHER_FORM, element, parseTree, stringifyTree } from "./tree.js";

export { type Kind, Message, type ValueOf } from "./schema/index.js";
export { inUnits } from "./units.js";

/** The two notations of a message. */
export type Format = "xml" | "kvn";

export interface Options extends UnitOptions {
  /** Take the rows of an OCM or an ACM as text, whatever their blocks declare. */
  uncheckedRows?: boolean;
  /** Take a combined file as the one message that it holds. */
  single?: boolean;
  /** Is told of a message that the XSD could not check. */
  warn?: (warning: string) => void;
}

type Source = string | Uint8Array;

/** XML begins with a tag or, in UTF-16, with a byte order mark. All else is taken for KVN. */
export function detectFormat(source: Source): Format {
  const start = typeof source === "string" ? source : new TextDecoder().decode(source.subarray(0, 1024));
  return /^(\s*<|\uFFFD{2})/.test(start) ? "xml" : "kvn";
}

/** Reads, writes and converts CCSDS navigation data messages. Bad XML throws a `ZodError`, bad KVN a `KvnError`. */
export class Ndm {
  constructor(
    private readonly options: Options = {},
    private readonly xsd?: SchemaSet,
  ) {}

  /** The same, with the master schema of NDM/XML as an extra check on all that is read and written. */
  static async load(xsd: string, options?: Options): Promise<Ndm> {
    return new Ndm(options, await loadXsd(xsd, { keys: "preserve" }));
  }

  /** Reads and validates a message of any type and version, in either format. */
  read(source: Source): Message {
    const { message } = this.parse(source);
    return this.options.single && message.kind === "ndm" ? only(message.value.items) : message;
  }

  /** Reads a message of one type, which may be the only one in a combined file. */
  readAs<Type extends Kind>(kind: Type, source: Source): ValueOf<Type> {
    const read = this.read(source);
    const message = read.kind === "ndm" ? only(read.value.items) : read;
    if (message.kind !== kind) throw new Error(`Expected ${kind.toUpperCase()}, found ${message.kind.toUpperCase()}`);
    return message.value as ValueOf<Type>;
  }

  /** Validates a message, and writes it in its own version. */
  write(message: Draft<typeof Message>, format: Format): string {
    const text = xml.stringify(this.schema, this.options.convertUnits ? converted(message) : message, { indent: 2 });
    const issues = this.xsdIssues(text);
    if (issues.length > 0) throw errorOf(issues);
    return format === "xml" && !this.options.single ? `${text}\n` : this.stringify(parseTree(text), format);
  }

  /** Validates a message and gives it in a format, with every digit as it was written. */
  convert(source: Source, format: Format): string {
    return this.stringify(this.parse(source).tree ?? parseTree(source), format);
  }

  private get schema(): typeof Message {
    return this.options.uncheckedRows ? Message : CheckedMessage;
  }

  /** KVN, and XML whose units may change, go through a tree. Other XML is read as it stands. */
  private parse(source: Source): { message: Message; tree?: AnyElement } {
    const { convertUnits, showUnits } = this.options;
    const kvn = detectFormat(source) === "kvn" ? new KvnReader(decode(source)) : undefined;
    const tree = kvn?.root ?? (convertUnits || showUnits ? parseTree(source) : undefined);
    if (tree && (convertUnits || showUnits)) settleUnits(tree, this.options);

    const text = tree ? stringifyTree(tree, { indent: false }) : source;
    const { data: message, error } = xml.safeParse(this.schema, text, EITHER_FORM);
    const issues = error?.issues ?? this.xsdIssues(text);
    if (message && issues.length === 0) return { message, tree };
    if (kvn) throw kvn.errorOf(issues);
    if (tree) throw errorOf(relocate(issues, xml.safeParse(this.schema, source, EITHER_FORM).error?.issues ?? []));
    throw error ?? errorOf(issues);
  }

  /** An XSD has one version of each message, so it has no verdict on the others. */
  private xsdIssues(text: Source): XmlIssue[] {
    if (!this.xsd) return [];
    // The XSD may be for either form, and our own schema has checked the namespaces. There is no cap on issues, since
    // those of other versions would use it up.
    const options = { ignoreNamespaces: true, limits: { issues: Infinity } };
    const issues = xml.safeParse(this.xsd.document, text, options).error?.issues ?? [];
    const messageOf = ({ path }: XmlIssue): string => (path[1] === "items" ? String(path[2]) : "");
    const versions = issues.filter(({ xml }) => xml.path.endsWith("/@version"));
    for (const { xml, message } of versions) this.options.warn?.(`Not checked by the XSD: ${xml.path}: ${message}`);
    const unchecked = new Set(versions.map(messageOf));
    return issues.filter((issue) => !unchecked.has(messageOf(issue)));
  }

  private stringify(tree: AnyElement, format: Format): string {
    if (format === "kvn") return writeKvn(unwrap(tree, "A combined file has no KVN form. "));
    return stringifyTree(this.options.single ? unwrap(tree) : tree);
  }
}

/** An error like the library's own, whose message is for people. */
function errorOf(issues: XmlIssue[]): z.ZodError {
  const error = new z.ZodRealError(issues);
  return Object.defineProperty(error, "message", { value: xml.prettifyError(error) });
}

function only<Item>(messages: Item[], context = ""): Item {
  if (messages.length === 1) return messages[0];
  throw new Error(`${context}Expected one message in the combined file, found ${messages.length}`);
}

/** The one message of a combined file. The file's own ID and comments become the first comments of its header. */
function unwrap(root: AnyElement, context?: string): AnyElement {
  if (root.qname !== "ndm") return root;
  const own = root.children.filter(({ qname }) => qname === "MESSAGE_ID" || qname === "COMMENT");
  const message = only(root.children.slice(own.length), context);
  const comments = own.map(({ qname, text }) => element("COMMENT", qname === "COMMENT" ? text : `${qname} = ${text}`));
  childOf(message, "header")?.children.unshift(...comments);
  return message;
}

/** The issues of a text whose units were settled, at the places that the source's own issues give for them. */
function relocate(issues: readonly XmlIssue[], original: readonly XmlIssue[]): XmlIssue[] {
  return issues.map((issue) => {
    const { rule, path } = issue.xml;
    const twin = original.find(({ xml }) => xml.path === path || xml.path === `${path}/@units`);
    return { ...issue, xml: { ...twin?.xml, rule, path } };
  });
}

/** KVN is meant to be ASCII, but comments often are not: the standard's own are UTF-8. */
function decode(source: Source): string {
  return typeof source === "string" ? source : Buffer.from(source).toString(isUtf8(source) ? "utf8" : "latin1");
}
