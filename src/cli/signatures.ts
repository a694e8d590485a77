import { SignatureError } from "../signature/error.js";
import { decodeText } from "../text/encoding/decode.js";
import type { Flags, Values } from "./command.js";
import { INVALID, OK, UsageError, withFlags } from "./failure.js";
import { documentPaths, labelOf, readInput, STDIN } from "./files/inputs.js";
import { writeFiles } from "./files/output.js";
import { checkDestinations } from "./files/overwrite.js";
import { type Reading, readingOf, textFlags } from "./reading.js";
import { type Host, type Paint, painter, printable } from "./terminal.js";

// What `verify`, `sign` and `canonicalize` share.

export const METHODS = ["inclusive", "inclusive-1.1", "exclusive"] as const;

export const sourceFlags = { encoding: textFlags.encoding, limit: textFlags.limit } as const satisfies Flags;

export const outputFlags = {
  out: { short: "o", value: "file", help: "Where to write, in place of standard output" },
  force: { help: "Write even over a key, or over the input with a part of it" },
} as const satisfies Flags;

/** A command that makes one document of another. */
interface Rewriting {
  readonly values: Values<typeof sourceFlags & typeof outputFlags>;
  readonly operands: readonly string[];
  /** The other files that it has read. */
  readonly used?: readonly string[];
  /** Whether the result is only a part of the input. */
  readonly isPart?: boolean;
}

export async function readPem(path: string, host: Host): Promise<string> {
  // PEM is ASCII, and any byte may be in the text around it.
  return decodeText(await readInput(path, Infinity, host), "latin1");
}

export function refusalOf(path: string, { code, message }: SignatureError, paint: Paint): string {
  return `${paint("red", "✖")} ${printable(`${labelOf(path)}: ${code}: ${withFlags(message)}`)}\n`;
}

/** Reads the one document, writes what `change` makes of it, and gives the exit code. */
export async function rewriteDocument(
  { values, operands, used = [], isPart = false }: Rewriting,
  host: Host,
  change: (source: Uint8Array, options: Reading) => Uint8Array | Promise<Uint8Array>,
): Promise<number> {
  const [input, ...others] = documentPaths(operands, ".xml", host);
  if (others.length > 0) throw new UsageError(`Expected one document, found ${others.length + 1}`);
  const { out: destination = STDIN, force } = values;
  if (destination !== STDIN && !force) {
    const files = { schema: [], isModule: false, included: used };
    checkDestinations([{ input, destination, keepsFormat: !isPart }], files, host);
  }
  const options = readingOf(values, host)(input);
  try {
    const result = await change(await readInput(input, options.limits.inputSize, host), options);
    if (destination === STDIN) host.stdout.write(result);
    else await writeFiles(new Map([[destination, result]]));
    return OK;
  } catch (error) {
    if (!(error instanceof SignatureError)) throw error;
    host.stderr.write(refusalOf(input, error, painter(host.stderr, host)));
    return INVALID;
  }
}
