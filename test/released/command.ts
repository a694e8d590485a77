import { readFileSync } from "node:fs";
import { join } from "node:path";
import { builtPackage } from "../support/built.js";
import { checkout, node } from "./support.js";

export const manifest = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));

/** Builds today's command, and gives a function that runs a line of it in a folder. */
export function command() {
  const bin = join(builtPackage(), manifest.bin.xmlzod);
  return (folder: string, line: string, input?: string) =>
    node(folder, [bin, ...line.split(" ").filter(Boolean)], input);
}
