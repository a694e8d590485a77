import * as z from "zod";
import { DomWalker } from "../dom/walker.js";
import type { Cursor } from "../text/cursor.js";
import { TextError } from "../text/error.js";
import type { Limits } from "../text/limits.js";
import { openText, type TextOptions } from "../text/reader.js";
import type { ReadOptions, XmlInput } from "./options.js";
import { includeAll } from "./xinclude.js";

/** Thrown by a loader that has to wait. The document is read again once the promise has settled. */
export class Wait {
  constructor(readonly promise: Promise<unknown>) {}
}

type Loaded = string | Uint8Array;

/** Calls `resolve` at most once for each URL, however often the document is read. */
export function loaderOf({ resolve }: ReadOptions, canWait: boolean): (url: string) => Loaded {
  const results = new Map<string, Loaded | TextError>();
  const failure = (url: string, cause?: unknown): TextError => {
    const reason =
      cause === undefined ? "resolve gave nothing" : cause instanceof Error ? cause.message : String(cause);
    return new TextError("syntax", `Cannot read "${url}": ${resolve ? reason : "the resolve option is not set"}`);
  };

  return (url) => {
    if (!results.has(url)) {
      let result: ReturnType<NonNullable<typeof resolve>>;
      try {
        result = resolve?.(url);
      } catch (error) {
        results.set(url, failure(url, error));
      }
      if (result instanceof Promise) {
        const settled = result.then(
          (content) => results.set(url, content ?? failure(url)),
          (error) => results.set(url, failure(url, error)),
        );
        throw canWait ? new Wait(settled) : new z.core.$ZodAsyncError();
      }
      if (!results.has(url)) results.set(url, result ?? failure(url));
    }
    const result = results.get(url) as Loaded | TextError;
    if (result instanceof TextError) throw result;
    return result;
  };
}

export function textOptionsOf(options: ReadOptions, limits: Limits, load?: (url: string) => Loaded): TextOptions {
  return { limits, encoding: options.encoding, baseUrl: options.baseUrl, load: options.loadDtd ? load : undefined };
}

function openInput(input: XmlInput, options: TextOptions): Cursor {
  if (typeof input === "string") return openText(input, options);
  if (ArrayBuffer.isView(input))
    return openText(new Uint8Array(input.buffer, input.byteOffset, input.byteLength), options);
  if (input instanceof ArrayBuffer) return openText(new Uint8Array(input), options);
  if (typeof input?.nodeType === "number") return new DomWalker(input, options.limits);
  const found =
    input === null ? "null" : typeof input === "object" ? (input.constructor?.name ?? "object") : typeof input;
  throw new TextError("syntax", `Expected XML as a string, a Uint8Array or a DOM node, found ${found}`);
}

/** A function that gives a new cursor over the input each time. */
export function sourceOf(input: XmlInput, options: ReadOptions, limits: Limits, canWait: boolean): () => Cursor {
  const load = options.loadDtd || options.xinclude ? loaderOf(options, canWait) : undefined;
  const text = textOptionsOf(options, limits, load);
  const open = (): Cursor => openInput(input, text);
  return options.xinclude && load ? includeAll(open, text, load) : open;
}
