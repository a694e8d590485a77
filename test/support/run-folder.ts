import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checkout } from "../package/commands.js";

/** Gives the test files of one run a folder in common. It is in the project, so that its modules can import "zod". */
export default function setup(project) {
  mkdirSync(join(checkout, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(checkout, ".scratch", "run-"));
  project.provide("runFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
