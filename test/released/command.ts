import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { checkout, node, scratchFolder, silence, tsc } from "./support.js";

export const manifest = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));

/** Builds today's command before the file's tests, and gives a function that runs a line of it in a folder. */
export function command() {
  const build = scratchFolder();
  beforeAll(async () => {
    const flags = ["--noCheck", "--declaration", "false", "--outDir", join(build, "dist")];
    expect(await tsc("typescript", "-p", "tsconfig.build.json", ...flags)).toEqual(silence);
    copyFileSync(join(checkout, "package.json"), join(build, "package.json"));
  });
  return (folder: string, line: string, input?: string) =>
    node(folder, [join(build, manifest.bin.xmlzod), ...line.split(" ").filter(Boolean)], input);
}
