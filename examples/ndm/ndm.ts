import { isUtf8 } from "node:buffer";
import { type AnyElement, xml } from "xmlzod";
import { loadXsd, type SchemaSet } from "xmlzod/xsd";
import { type Field, layoutOf } from "./kvn/layout.js";
import { fail, splitLines } from "./kvn/lines.js";
import { NOTATIONS } from "./kvn/notation.js";
import { KvnReader } from "./kvn/reader.js";
import { writeKvn } from "./kvn/writer.js";
import { parseTree, stringifyTree } from "./tree.js";

/** The two notations of a message. */
export type Format = "xml" | "kvn";

/** A message, or a combined file. */
export interface Message {
  /** The name of its root element, such as `"opm"`; `"ndm"` for a combined file. */
  kind: string;
  /** Its keys are the standard's keywords, and a quantity is `{ value, units }`. */
  value: unknown;
}

type Source = string | Uint8Array;

/** XML begins with a tag or, in UTF-16, with a byte order mark. All else is taken for KVN. */
export function detectFormat(source: Source): Format {
  const start = typeof source === "string" ? source : new TextDecoder().decode(source.subarray(0, 1024));
  return /^(\s*<|\uFFFD{2})/.test(start) ? "xml" : "kvn";
}

/** Reads, writes and converts CCSDS navigation data messages. Bad XML throws a `ZodError`, bad KVN a `KvnError`. */
export class Ndm {
  private constructor(private readonly schemas: SchemaSet) {}

  /** Loads the master schema of NDM/XML, with the files beside it. */
  static async load(xsd: string): Promise<Ndm> {
    return new Ndm(await loadXsd(xsd, { keys: "preserve" }));
  }

  /** Reads and validates a message of any type, in either format. */
  read(source: Source): Message {
    return detectFormat(source) === "xml" ? xml.parse(this.schemas.document, source) : this.readKvn(source).message;
  }

  /** Validates and writes a message. */
  write(message: Message, format: Format): string {
    const text = xml.stringify(this.schemas.document, message, { indent: 2 });
    return format === "xml" ? `${text}\n` : this.writeKvn(parseTree(text));
  }

  /** Validates a message and gives it in a format, with every digit as it was written. */
  convert(source: Source, format: Format): string {
    let tree: AnyElement;
    if (detectFormat(source) === "kvn") tree = this.readKvn(source).tree;
    else {
      this.read(source);
      tree = parseTree(source);
    }
    return format === "xml" ? stringifyTree(tree) : this.writeKvn(tree);
  }

  private readKvn(source: Source): { message: Message; tree: AnyElement } {
    const lines = splitLines(typeof source === "string" ? source : decode(source));
    const type = /^CCSDS_([A-Z]+)_VERS$/.exec(lines[0].keyword)?.[1].toLowerCase();
    if (!type) fail(lines[0], 'Expected XML, or KVN that begins with a version such as "CCSDS_OPM_VERS = 3.0"');

    const reader = new KvnReader(this.layout(type) ?? fail(lines[0], unsupported(type)), lines);
    const result = xml.safeParse(this.schemas.document, stringifyTree(reader.root));
    if (!result.success) throw reader.errorOf(result.error.issues);
    return { message: result.data, tree: reader.root };
  }

  private writeKvn(tree: AnyElement): string {
    const layout = this.layout(tree.qname);
    if (!layout) throw new Error(unsupported(tree.qname));
    return writeKvn(layout, tree);
  }

  private layout(type: string): Field | undefined {
    return Object.hasOwn(NOTATIONS, type) ? layoutOf(type, this.schemas.element(type)) : undefined;
  }
}

/** KVN is meant to be ASCII, but comments often are not: the standard's own are UTF-8. */
function decode(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString(isUtf8(bytes) ? "utf8" : "latin1");
}

function unsupported(type: string): string {
  if (type === "ndm") return "A combined file has no KVN form: write its messages one by one";
  return `KVN is supported for ${Object.keys(NOTATIONS).join(", ").toUpperCase()}, found ${type.toUpperCase()}`;
}
