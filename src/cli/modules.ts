import * as nodeModule from "node:module";
import { Failure } from "./failure.js";

const NO_COMPILER = `Node ${process.versions.node} cannot run TypeScript by itself, and this project has nothing that can.
Run "npm install --save-dev esbuild" and try again, or compile the module and give --schema the .js file`;

/** Imports a user's module, which may be TypeScript. */
export async function importModule(url: string): Promise<Record<string, unknown>> {
  // Node 20 has had this since 20.6.
  nodeModule.register?.("./module-hooks.js", import.meta.url);
  try {
    return await import(url);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === "ERR_UNKNOWN_FILE_EXTENSION" && /"\.[cm]?ts"/.test(message) ? new Failure(NO_COMPILER) : error;
  }
}
