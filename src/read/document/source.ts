import { $ZodAsyncError } from "zod/v4/core";
import { type DomNode, DomWalker } from "../../dom/walker.js";
import { withAliases } from "../../text/aliases.js";
import type { Cursor } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import { openText, type TextOptions } from "../../text/reader/reader.js";
import { type Opener, onceEach, type Recovery, type RepairListener } from "../../text/reader/repair.js";
import { bytesOf, isError, isPromise } from "../../text/realm.js";
import type { ReadOptions, XmlInput } from "../options.js";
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
    const reason = cause === undefined ? "resolve gave nothing" : isError(cause) ? cause.message : String(cause);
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
      if (isPromise(result)) {
        const settled = result.then(
          (content) => results.set(url, content ?? failure(url)),
          (error) => results.set(url, failure(url, error)),
        );
        throw canWait ? new Wait(settled) : new $ZodAsyncError();
      }
      if (!results.has(url)) results.set(url, result ?? failure(url));
    }
    const result = results.get(url) as Loaded | TextError;
    if (result instanceof TextError) throw result;
    return result;
  };
}

/** `plan` has the namespaces that `recover` gives to undeclared prefixes. */
export function textOptionsOf(
  options: ReadOptions,
  limits: Limits,
  load?: (url: string) => Loaded,
  plan: Recovery = {},
): TextOptions {
  const { encoding, baseUrl, loadDtd, recover } = options;
  return { limits, encoding, baseUrl, load: loadDtd ? load : undefined, recovery: recover ? plan : undefined };
}

/** For the reader of a stream, which cannot go back to a DTD or an entity once it has waited for that. */
export function framingOptionsOf(options: ReadOptions, limits: Limits, plan: Recovery): TextOptions {
  const load = loaderOf(options, true);
  const atOnce = (url: string): Loaded => {
    try {
      return load(url);
    } catch (error) {
      if (!(error instanceof Wait)) throw error;
      throw new TypeError(`In a stream, resolve must give a DTD or an entity at once, but gave a promise for "${url}"`);
    }
  };
  return textOptionsOf(options, limits, atOnce, plan);
}

/** What tells the user's function of a repair, if there is one. */
export function listenerOf({ recover }: ReadOptions): RepairListener | undefined {
  if (typeof recover !== "function") return undefined;
  return ({ message, path, position }) =>
    recover({ code: "custom", path: [], message, xml: { rule: "syntax", path, ...position } });
}

/** Gives cursors that apply `namespaceAliases`, and between them tell of each repair once, however many there are. */
export function cursorsOf(open: Opener, options: ReadOptions): () => Cursor {
  const listener = listenerOf(options);
  const nextListener = listener && onceEach(listener);
  return () => withAliases(open(nextListener?.()), options.namespaceAliases);
}

function openInput(input: XmlInput, options: TextOptions, listener: RepairListener | undefined): Cursor {
  if (typeof input === "string") return openText(input, options, listener);
  const bytes = bytesOf(input);
  if (bytes !== undefined) return openText(bytes, options, listener);
  const node = input as DomNode;
  if (typeof node?.nodeType === "number") return new DomWalker(node, options.limits, options.recovery, listener);
  const found =
    input === null ? "null" : typeof input === "object" ? (input.constructor?.name ?? "object") : typeof input;
  throw new TextError("syntax", `Expected XML as a string, a Uint8Array or a DOM node, found ${found}`);
}

/** A function that gives a new cursor over the input each time. */
export function sourceOf(
  input: XmlInput,
  options: ReadOptions,
  limits: Limits,
  canWait: boolean,
  plan?: Recovery,
): () => Cursor {
  const load = options.loadDtd || options.xinclude ? loaderOf(options, canWait) : undefined;
  const text = textOptionsOf(options, limits, load, plan);
  const open: Opener = (listener) => openInput(input, text, listener);
  return cursorsOf(options.xinclude && load ? includeAll(open, text, load) : open, options);
}
