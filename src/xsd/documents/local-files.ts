import { readFileSync } from "node:fs";

const recordings = new Set<string[]>();

/** Reads a file that is part of a schema, or a catalog. */
export function readLocalFile(path: string): Uint8Array {
  for (const paths of recordings) paths.push(path);
  return readFileSync(path);
}

/**
 * The result of some work, and the schema files that were read meanwhile. The command line keeps from overwriting them.
 * This is not an option of `loadXsd`, since the call may be in a user's module.
 */
export async function recordingFiles<T>(work: () => Promise<T>): Promise<[result: T, paths: string[]]> {
  const paths: string[] = [];
  recordings.add(paths);
  try {
    return [await work(), paths];
  } finally {
    recordings.delete(paths);
  }
}
