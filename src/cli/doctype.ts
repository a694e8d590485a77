import type { Resolver } from "../read/options.js";
import { decodeDocument } from "../text/encoding/decode.js";
import { resolveUrl } from "../text/url.js";
import { Sources } from "../xsd/documents/sources.js";
import { isDtd, readDtd } from "../xsd/dtd/read.js";
import { subsetOf } from "../xsd/dtd/subset.js";
import type { Values } from "./command.js";
import { Failure } from "./failure.js";
import { schemaPaths } from "./files/schema-files.js";
import type { Reading } from "./reading.js";
import { moduleAt, type schemaFlags } from "./schema.js";

const EXTERNAL_ID = /<!DOCTYPE\s+[^\s[>]+\s+(?:SYSTEM|PUBLIC\s+(?:"[^"]*"|'[^']*'))\s+(?:"([^"]*)"|'([^']*)')/;

function systemIdOf(source: Uint8Array, encoding: string | undefined): string | undefined {
  try {
    const head = decodeDocument(source.subarray(0, 1 << 16), encoding, true).text.replace(/<!--.*?-->/gs, "");
    const [, double, single] = EXTERNAL_ID.exec(head) ?? [];
    return double ?? single;
  } catch {
    return undefined; // Reading the document will say why.
  }
}

/**
 * Where the schema is a DTD, it stands for the one that a document's DOCTYPE names, so that its entities are known with
 * no file read on the document's word. Gives a function that adds this to a document's read options.
 */
export async function doctypeReading({
  schema = [],
  catalog,
  lax,
}: Values<typeof schemaFlags>): Promise<(options: Reading, source: Uint8Array) => Reading> {
  const paths = schema.some(moduleAt) ? [] : schemaPaths(schema, [".xsd"]).filter(isDtd);
  if (paths.length === 0) return (options) => options;
  const subset = subsetOf(await readDtd(paths, new Sources({ catalog, lax }, false)));

  return (options, source) => {
    const systemId = systemIdOf(source, options.encoding);
    // XInclude shares the resolver, which would then read external entities too, unasked.
    if (systemId === undefined || (options.xinclude && !options.loadDtd)) return options;
    const named = resolveUrl(systemId, options.baseUrl);
    const resolve = (url: string): ReturnType<Resolver> => {
      if (url !== named) {
        if (options.loadDtd) return options.resolve?.(url);
        throw new Failure("it is outside the document. To read it, use --load-dtd");
      }
      try {
        // The document's own may have more entities.
        return (options.loadDtd && options.resolve?.(url)) || subset;
      } catch {
        return subset;
      }
    };
    return { ...options, loadDtd: true, resolve };
  };
}
