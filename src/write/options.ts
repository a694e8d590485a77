import { type OutputEncoding, outputEncoding } from "../text/encoding/encode.js";
import { mayBind, toClark, XSI_NAMESPACE } from "../text/names.js";
import type { WriterOptions } from "../text/writer/writer.js";
import type { Finding, Rules } from "../validation/rules.js";

export interface WriteOptions {
  /** Spaces for each level, or the white space itself. Mixed and wildcard content is never indented, nor is `xml:space="preserve"`. */
  indent?: number | string;
  /** Whether to begin with an XML declaration. The default is true. */
  declaration?: boolean;
  version?: "1.0" | "1.1";
  /** UTF-8 (the default), UTF-16, UTF-16LE, UTF-16BE, ISO-8859-1 or US-ASCII. */
  encoding?: string;
  /** Prefixes to declare on the root, with their URIs. `""` is the default namespace. */
  namespaces?: Readonly<Record<string, string>>;
  /** Leave out fields whose value is their `.default()`. */
  omitDefaults?: boolean;
  /** The root's `xsi:schemaLocation`: its text, or the location of each namespace's schema. */
  schemaLocation?: string | Readonly<Record<string, string>>;
  noNamespaceSchemaLocation?: string;
  /** That part of the declaration. */
  standalone?: boolean;
  /** A DOCTYPE for the root element. */
  doctype?: { publicId?: string; systemId?: string };
  /** Processing instructions before the root element, such as `xml-stylesheet`. */
  instructions?: readonly { target: string; data: string }[];
  /** `false` puts no prefix on any element outside `xml.innerXml()`: each declares the default namespace where that changes. */
  prefixes?: boolean;
  /** `false` writes an empty element as `<a></a>`. */
  selfClose?: boolean;
  /** The line end for `indent`. */
  newline?: "\n" | "\r\n";
  /** Business rules, to check once the schema has accepted the document. Each error that they find is an issue. */
  rules?: Rules | readonly Rules[];
  /** Told of each finding of `rules` that is no error. */
  onFinding?: (finding: Finding) => void;
}

/** Write options, checked and turned into what the writer needs. */
export interface Layout extends WriterOptions, Pick<WriteOptions, "doctype" | "instructions"> {
  /** The XML declaration, or `""`. */
  readonly declaration: string;
  readonly encoding: OutputEncoding;
  readonly rootAttributes: Record<string, string> | undefined;
}

let plain: Layout | undefined;

export function layoutOf(options: WriteOptions | undefined): Layout {
  if (options === undefined) {
    plain ??= layoutOf({});
    return plain;
  }
  const { version = "1.0", declaration = true, namespaces, schemaLocation, noNamespaceSchemaLocation } = options;
  const indent = typeof options.indent === "number" ? " ".repeat(options.indent) || undefined : options.indent;
  if (indent !== undefined && /[^ \t]/.test(indent)) throw new TypeError("indent must be a number, spaces or tabs");
  if (version !== "1.0" && version !== "1.1") throw new TypeError(`version must be "1.0" or "1.1", found ${version}`);
  if (version === "1.1" && !declaration) throw new TypeError("XML 1.1 cannot be written without a declaration");
  const { standalone, newline = "\n" } = options;
  if (standalone !== undefined && typeof standalone !== "boolean")
    throw new TypeError("standalone must be true or false");
  if (standalone !== undefined && !declaration)
    throw new TypeError("standalone cannot be written without a declaration");
  if (newline !== "\n" && newline !== "\r\n") throw new TypeError('newline must be "\\n" or "\\r\\n"');
  for (const [prefix, uri] of Object.entries(namespaces ?? {})) {
    if (!mayBind(prefix, uri)) {
      throw new TypeError(`namespaces cannot bind the prefix ${JSON.stringify(prefix)} to ${JSON.stringify(uri)}`);
    }
  }

  const encoding = outputEncoding(options.encoding ?? "UTF-8");
  const locations = Object.entries({
    schemaLocation:
      typeof schemaLocation === "object" ? Object.entries(schemaLocation).flat().join(" ") : schemaLocation,
    noNamespaceSchemaLocation,
  }).flatMap(([local, text]) => (text === undefined ? [] : [[toClark(XSI_NAMESPACE, local), text]]));
  const alone = standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`;
  return {
    indent,
    newline,
    prefixes: options.prefixes !== false,
    selfClose: options.selfClose !== false,
    doctype: options.doctype,
    instructions: options.instructions,
    xml11: version === "1.1",
    // With no declaration, a reader would take the bytes for UTF-8.
    highest: declaration || encoding.highest > 0xff ? encoding.highest : 0x7f,
    namespaces,
    encoding,
    declaration: declaration ? `<?xml version="${version}" encoding="${encoding.name}"${alone}?>` : "",
    rootAttributes: locations.length > 0 ? Object.fromEntries(locations) : undefined,
  };
}
