import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { planOf } from "../plan/plan.js";
import { firstFew } from "../restrictions/messages.js";
import { loadXsd } from "../xsd/load.js";
import { isSchema, type Schema } from "../zod/definition.js";
import type { Flags, Values } from "./command.js";
import { Failure, reasonOf, UsageError } from "./failure.js";
import { schemaPaths, xsdFlags, xsdOptionsOf } from "./files/schema-files.js";
import { type Host, withProgress } from "./terminal.js";

export const schemaFlags = {
  schema: {
    short: "s",
    value: "xsd|dtd|module",
    multiple: true,
    help: "An XSD, a DTD or a folder of them (repeatable), or a module",
  },
  root: { value: "element", help: "Accept only this global element of the XSD" },
  export: { value: "name", help: "Which of the module's schemas to use" },
  ...xsdFlags,
} as const satisfies Flags;

/** The module that a path is, or that is the index of a folder such as `generate` writes, with no XSD beside it. */
export function moduleAt(path: string): string | undefined {
  if (/\.[cm]?[jt]s$/i.test(path)) return path;
  const index = ["index.ts", "index.js"].map((name) => join(path, name)).find(existsSync);
  return index === undefined || readdirSync(path).some((name) => /\.xsd$/i.test(name)) ? undefined : index;
}

/** The schema that the flags name, known to be one that can be bound. */
export async function loadSchema(values: Values<typeof schemaFlags>, host: Host): Promise<Schema> {
  const { schema: paths = [], root } = values;
  if (paths.length === 0) throw new UsageError("--schema is required");
  const wsdl = paths.find((path) => /\.wsdl$/i.test(path));
  if (wsdl) throw new UsageError(`${wsdl} is a WSDL. Run xmlzod generate on it, and give --schema the folder`);
  const module = paths.map(moduleAt).find((path) => path !== undefined);
  if (module !== undefined && paths.length > 1) throw new UsageError("A module must be the only --schema");
  const misplaced = (module ? ["root", ...Object.keys(xsdFlags)] : ["export"]).find((flag) => flag in values);
  if (misplaced)
    throw new UsageError(`--${misplaced} applies only where --schema is ${module ? "an XSD" : "a module"}`);

  return withProgress(host, `Loading ${paths[0]}`, async () => {
    if (module !== undefined) {
      const schema = pick(await exportsOf(module, host), values.export, module);
      planOf(schema);
      return schema;
    }
    const set = await loadXsd(schemaPaths(paths, [".xsd"]), xsdOptionsOf(values, host));
    return root === undefined ? set.document : set.element(root);
  });
}

async function exportsOf(path: string, host: Host): Promise<Record<string, unknown>> {
  try {
    statSync(path);
    return await host.importModule(pathToFileURL(resolve(path)).href);
  } catch (error) {
    if (host.env.XMLZOD_DEBUG) throw error;
    throw new Failure(`Cannot load ${path}: ${reasonOf(error)}`);
  }
}

function pick(exported: Record<string, unknown>, name: string | undefined, path: string): Schema {
  // The exports of a CommonJS module are its default export.
  const all = { ...(isSchema(exported.default) ? {} : (exported.default as object)), ...exported };
  const schemas = new Map(Object.entries(all).filter((entry): entry is [string, Schema] => isSchema(entry[1])));
  const names = [...schemas.keys()];
  const only = new Set(schemas.values()).size === 1 ? schemas.get(names[0]) : undefined;
  const schema = name === undefined ? (schemas.get("document") ?? schemas.get("default") ?? only) : schemas.get(name);
  if (schema !== undefined) return schema;
  if (names.length === 0) throw new Failure(`${path} exports no Zod schema`);
  const problem = name === undefined ? 'several schemas, and no "document" or default' : `no schema "${name}"`;
  throw new Failure(`${path} exports ${problem}. Pick one with --export: ${firstFew(names, 12)}`);
}
