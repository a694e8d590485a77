import { XmlSchemaError } from "../../zod/schema-error.js";
import { PASSED_OVER, type Source, tolerate } from "../documents/faults.js";
import { type Found, type Sources, Unreadable } from "../documents/sources.js";
import type { Declarations } from "./declarations.js";
import { DeclarationReader } from "./reader.js";
import { DtdScanner } from "./scanner.js";

export function isDtd(path: string | URL): boolean {
  return /\.dtd(\?.*)?$/i.test(String(path));
}

/** Thrown where a module has to be waited for. The DTD is then read again. */
class Wait {
  constructor(
    readonly url: string,
    readonly promise: Promise<Found>,
  ) {}
}

/** Reads some DTD files as one, with the modules that they refer to. */
export async function readDtd(paths: readonly (string | URL)[], sources: Sources): Promise<Declarations> {
  const found = new Map<string, Found>();
  for (const path of paths) {
    const source = await sources.entity(path);
    if (source instanceof Unreadable) throw new XmlSchemaError(source.cause);
    found.set(source.url, source);
  }
  const entries = [...found.keys()];
  for (;;) {
    try {
      return attempt(entries, found, sources);
    } catch (error) {
      if (!(error instanceof Wait)) throw error;
      found.set(error.url, await error.promise);
    }
  }
}

function attempt(entries: readonly string[], found: Map<string, Found>, sources: Sources): Declarations {
  const scanner: DtdScanner = new DtdScanner((url): Source => {
    const { from, publicId } = reader.referrers.get(url) ?? {};
    const source = found.get(url) ?? sources.entity(url, from, publicId);
    if (source instanceof Promise) throw new Wait(url, source);
    found.set(url, source);
    if (!(source instanceof Unreadable)) return source;
    tolerate(scanner.place(), source.cause, PASSED_OVER);
    return { url, label: url, content: "" };
  });
  const reader = new DeclarationReader(scanner);
  return reader.read(entries);
}
