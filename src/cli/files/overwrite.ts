import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { pathOf } from "../../node/parse-file.js";
import { Failure } from "../failure.js";
import type { Reading } from "../reading.js";
import type { Host } from "../terminal.js";
import { labelOf, STDIN } from "./inputs.js";
import { realPathOf } from "./output.js";

/** A document that has been converted, and is about to be written. */
export interface Conversion {
  readonly input: string;
  readonly destination: string;
  /** Whether it is written in the format that it was read in. */
  readonly keepsFormat: boolean;
}

/** The other files that a command has used. */
export interface UsedFiles {
  readonly schema: readonly string[];
  /** Whether the schema is a module. Node does not tell what that imports, so any script may be a part of it. */
  readonly isModule: boolean;
  /** What the documents include, and their external DTDs. */
  readonly included: readonly string[];
}

/** Refuses to write over a file that the command has read, by whatever name, unless that reformats a document in place. */
export function checkDestinations(conversions: readonly Conversion[], used: UsedFiles, host: Host): void {
  const identify = (path: string): string | undefined => identityOf(path, host);
  const byIdentity = (paths: readonly string[]): Map<string | undefined, string> =>
    new Map(paths.map((path) => [identify(path), labelOf(path)]));
  const schema = byIdentity(used.schema);
  const inputs = byIdentity([...used.included, ...conversions.map(({ input }) => input)]);

  for (const { input, destination, keepsFormat } of conversions) {
    const path = realPathOf(destination);
    const file = identify(path);
    if (file === undefined) continue;
    const refuse = (what: string): never => {
      throw new Failure(`Writing ${destination} would replace ${what}. Choose another --out, or use --force`);
    };
    if (schema.has(file)) refuse(`${schema.get(file)}, which the schema needs`);
    if (used.isModule && /\.[cm]?[jt]sx?$/i.test(path)) refuse("a script, which the schema may need");
    if (file === identify(input)) {
      if (!keepsFormat) refuse(`the input ${labelOf(input)} with another format`);
    } else if (inputs.has(file)) refuse(`the input ${inputs.get(file)} with another document`);
  }
}

/** Read options whose resolver adds the path of each file that it reads to `included`. */
export function notingIncluded(options: Reading, included: string[]): Reading {
  const { resolve } = options;
  if (resolve === undefined) return options;
  return {
    ...options,
    resolve(url) {
      const content = resolve(url);
      included.push(pathOf(url));
      return content;
    },
  };
}

/** What all the names of one regular file have in common. */
function identityOf(path: string, { stdin }: Host): string | undefined {
  let stats: BigIntStats | undefined;
  try {
    if (path !== STDIN) stats = statSync(path, { bigint: true });
    else if (stdin.fd !== undefined) stats = fstatSync(stdin.fd, { bigint: true });
  } catch {
    return undefined; // There is no such file, or writing it will say what is wrong.
  }
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}
