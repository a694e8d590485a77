import { type OutputEncoding, outputEncoding } from "../text/encode.js";
import { isNCName, toClark, XML_NAMESPACE, XMLNS_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import type { WriterOptions } from "../text/writer.js";

export interface WriteOptions {
  /** Spaces for each level, or the white space itself. Mixed and wildcard content is never indented. */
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
}

/** Write options, checked and turned into what the writer needs. */
export interface Layout extends WriterOptions {
  readonly prolog: string;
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
  for (const [prefix, uri] of Object.entries(namespaces ?? {})) {
    const named = prefix === "" || (isNCName(prefix) && prefix !== "xmlns" && uri !== "");
    if (!named || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE)) {
      throw new TypeError(`namespaces cannot bind the prefix ${JSON.stringify(prefix)} to ${JSON.stringify(uri)}`);
    }
  }

  const encoding = outputEncoding(options.encoding ?? "UTF-8");
  const locations = Object.entries({
    schemaLocation:
      typeof schemaLocation === "object" ? Object.entries(schemaLocation).flat().join(" ") : schemaLocation,
    noNamespaceSchemaLocation,
  }).flatMap(([local, text]) => (text === undefined ? [] : [[toClark(XSI_NAMESPACE, local), text]]));
  return {
    indent,
    xml11: version === "1.1",
    // With no declaration, a reader would take the bytes for UTF-8.
    highest: declaration || encoding.highest > 0xff ? encoding.highest : 0x7f,
    namespaces,
    encoding,
    prolog: declaration
      ? `<?xml version="${version}" encoding="${encoding.name}"?>${indent === undefined ? "" : "\n"}`
      : "",
    rootAttributes: locations.length > 0 ? Object.fromEntries(locations) : undefined,
  };
}
