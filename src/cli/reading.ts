import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { folderResolver } from "../node/folder-resolver.js";
import type { ReadOptions } from "../read/options.js";
import { decodeText } from "../text/encoding/decode.js";
import { type Limits, resolveLimits } from "../text/limits.js";
import type { Flags, Values } from "./command.js";
import { UsageError } from "./failure.js";
import { isFolder, STDIN } from "./files/inputs.js";
import { repairPrinter } from "./report.js";
import type { Host } from "./terminal.js";

/** How a document's text is read. */
export const textFlags = {
  encoding: { value: "name", help: "The input's encoding, in place of the declared one" },
  recover: { help: "Repair common faults, such as &nbsp; or a bare &, and print each repair" },
  xinclude: { help: "Follow xi:include, within the document's folder" },
  "load-dtd": { help: "Read external DTDs, within the document's folder" },
  "resolve-in": { value: "dir", help: "The folder for those two, in place of the document's" },
  limit: { value: "name=n", multiple: true, help: "Change a limit, such as depth=1000 or issues=Infinity" },
} as const satisfies Flags;

/** How it is matched with a schema. */
export const bindingFlags = {
  "unknown-elements": { value: ["error", "ignore"], help: "What to do about elements that the schema lacks" },
  "unknown-attributes": { value: ["error", "ignore"], help: "The same for attributes" },
  order: { value: ["any"], help: "Accept a sequence's children in any order" },
  "ignore-case": { help: "Match names whatever their case" },
  "ignore-namespaces": { help: "Match names whatever their namespace" },
  "namespace-alias": {
    value: "a=b",
    multiple: true,
    help: "Read names in the namespace a as in b. Either may be empty",
  },
  "empty-as-absent": {
    mode: "invalid",
    help: "Take an empty element or attribute as absent: with invalid, only if it is an issue",
  },
} as const satisfies Flags;

export type Reading = ReadOptions & { limits: Limits };

/** Checks the flags, and gives a function from a document's path to its read options. */
export function readingOf(
  values: Values<typeof textFlags & typeof bindingFlags>,
  host: Host,
): (path: string) => Reading {
  const { xinclude, "load-dtd": loadDtd, "resolve-in": folder, encoding } = values;
  if (folder !== undefined && !xinclude && !loadDtd)
    throw new UsageError("--resolve-in needs --xinclude or --load-dtd");
  if (folder !== undefined && !isFolder(folder))
    throw new UsageError(`Expected --resolve-in to be a folder: ${folder}`);
  const options: Reading = {
    unknownElements: values["unknown-elements"],
    unknownAttributes: values["unknown-attributes"],
    order: values.order,
    ignoreCase: values["ignore-case"],
    ignoreNamespaces: values["ignore-namespaces"],
    namespaceAliases: values["namespace-alias"] && Object.fromEntries(values["namespace-alias"].map(aliasOf)),
    emptyAsAbsent: values["empty-as-absent"],
    encoding,
    xinclude,
    loadDtd,
    limits: resolveLimits(Object.fromEntries((values.limit ?? []).map(limitOf))),
  };
  if (encoding !== undefined) checkEncoding(encoding);
  return (path) => {
    const own = values.recover ? { ...options, recover: repairPrinter(path, host) } : options;
    if (!xinclude && !loadDtd) return own;
    const place = path === STDIN ? resolve(folder ?? ".", "stdin") : resolve(path);
    const resolver = folderResolver(folder ?? dirname(place), { maxBytes: options.limits.inputSize });
    return { ...own, resolve: resolver, baseUrl: pathToFileURL(place).href };
  };
}

/** A namespace may have "=" in it, so one that begins the second URI is preferred to the first of all. */
function aliasOf(given: string): [string, string] {
  const at = /=(?=[a-z][\w+.-]*:|$)/i.exec(given)?.index ?? given.indexOf("=");
  if (at < 0)
    throw new UsageError(`Expected --namespace-alias to be like urn:in-document=urn:in-schema, found "${given}"`);
  return [given.slice(0, at), given.slice(at + 1)];
}

function limitOf(given: string): [string, number] {
  const [, name, value] = /^(\w+)=(\d+|Infinity)$/.exec(given) ?? [];
  if (name === undefined) throw new UsageError(`Expected --limit to be like depth=1000, found "${given}"`);
  return [name, Number(value)];
}

/** A wrong name is a mistake in the command, and must not pass for one in each document. */
function checkEncoding(encoding: string): void {
  try {
    decodeText(new Uint8Array(), encoding);
  } catch {
    throw new UsageError(`The encoding "${encoding}" is not supported`);
  }
}
