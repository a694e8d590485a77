import { inject } from "vitest";

/** What setup.ts has made: a git `repository` of the working tree, and a `consumer` with the tarball installed. */
export const { folder, repository, dependencies, consumer, failure } = inject("package");

if (failure !== undefined) throw new Error(`The package cannot be built, packed and installed: ${failure}`);
