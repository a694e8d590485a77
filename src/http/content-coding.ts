import { refusal } from "./body-error.js";
import { gather } from "./gather.js";

/** The codings that every platform's `DecompressionStream` has. */
const FORMATS = new Map<string, "gzip" | "deflate">([
  ["gzip", "gzip"],
  ["x-gzip", "gzip"],
  ["deflate", "deflate"],
]);

/** Each layer costs up to the size limit, and no real sender has more. */
const MAX_LAYERS = 2;

/** The codings in a `Content-Encoding` header, in the order in which they are undone. */
export function codingsOf(header: string | undefined): string[] {
  const names = header?.toLowerCase().match(/[^\s,]+/g) ?? [];
  return names.filter((name) => name !== "identity").reverse();
}

/** Whether bytes begin as a document does: with its markup, white space, a byte order mark, or the zero of UTF-16. */
export function looksDecoded([first]: Uint8Array, isJson = false): boolean {
  if ([undefined, 0x20, 0x09, 0x0a, 0x0d, 0xef, 0xfe, 0xff, 0].includes(first)) return true;
  return (isJson ? /[{["\dtfn-]/ : /</).test(String.fromCharCode(first));
}

/** Undoes codings, or gives undefined once the result passes the limit. */
export async function decompress(
  compressed: Uint8Array,
  codings: readonly string[],
  maxBytes: number,
  signal: AbortSignal,
): Promise<Uint8Array | undefined> {
  if (codings.length > MAX_LAYERS || codings.some((coding) => !FORMATS.has(coding))) {
    throw refusal(
      415,
      `Expected the Content-Encoding gzip, deflate or none, found "${codings.toReversed().join(", ")}"`,
    );
  }
  let bytes: Uint8Array | undefined = compressed;
  for (const coding of codings) {
    const { readable, writable } = new DecompressionStream(FORMATS.get(coding) as "gzip" | "deflate");
    const writer = writable.getWriter();
    // A failure shows on the readable side too.
    Promise.allSettled([writer.write(bytes as Uint8Array<ArrayBuffer>), writer.close()]);
    bytes = await gather(readable, maxBytes, signal).catch((cause: unknown) => {
      throw refusal(400, `The body is not valid ${coding}, which its Content-Encoding says it is`, { cause });
    });
    if (bytes === undefined) break;
  }
  return bytes;
}
