import { isNCName, NAME_PART, type Name, XML_NAMESPACE, XSD_NAMESPACE } from "../../../text/names.js";
import type { Export } from "../context.js";
import { render, type Tag, tag } from "./markup.js";

/** The schema document of one namespace. */
export class SchemaFile {
  readonly definitions: Tag[] = [];
  readonly imports = new Set<string>();
  private readonly taken = new Set<string>();

  constructor(
    readonly namespace: string,
    private readonly context: Export,
  ) {}

  /** A name that is free in one of XSD's symbol spaces: the wanted one, or else that with a number. */
  claim(space: "type" | "group" | "constraint", wanted: string): Name {
    const stem = wanted.replace(new RegExp(`[^${NAME_PART}]`, "gu"), "_");
    const first = isNCName(stem) ? stem : `_${stem}`;
    let local = first;
    for (let count = 2; this.taken.has(`${space} ${local}`); count++) local = `${first}${count}`;
    this.taken.add(`${space} ${local}`);
    return { uri: this.namespace, local };
  }

  /** A reference from this file to a global component. */
  refer({ uri, local }: Name): string {
    if (uri !== this.namespace && uri !== XSD_NAMESPACE) this.imports.add(uri);
    return uri === "" ? local : `${this.context.prefixOf(uri)}:${local}`;
  }

  text(fileNames: ReadonlyMap<string, string>): string {
    const { namespace, context } = this;
    const prefixed = [XSD_NAMESPACE, namespace, ...this.imports, ...context.mentioned].filter(
      (uri) => uri !== "" && uri !== XML_NAMESPACE,
    );
    const attributes = {
      ...Object.fromEntries(prefixed.map((uri) => [`xmlns:${context.prefixOf(uri)}`, uri])),
      ...(namespace !== "" && { targetNamespace: namespace, elementFormDefault: "qualified" }),
    };
    const imports = [...this.imports].map((uri) =>
      tag("import", { namespace: uri || undefined, schemaLocation: fileNames.get(uri) }),
    );
    const schema = { ...tag("schema", attributes), children: [...imports, ...this.definitions] };
    return `<?xml version="1.0" encoding="UTF-8"?>\n${render(schema)}`;
  }
}

/** The texts of the files by their names, which are plain ASCII and differ by more than case. */
export function textsOf(files: readonly SchemaFile[], entryName: string | undefined): Record<string, string> {
  const names = new Map<string, string>();
  for (const [index, { namespace }] of files.entries()) {
    const wanted = (index === 0 ? entryName : undefined) ?? lastWord(namespace);
    const stem = wanted.replace(/[^\w.-]+/g, "-").replace(/^[.-]+|[.-]+$/g, "") || "schema";
    const taken = [...names.values()].map((name) => name.toLowerCase());
    let name = `${stem}.xsd`;
    for (let count = 2; taken.includes(name.toLowerCase()); count++) name = `${stem}-${count}.xsd`;
    names.set(namespace, name);
  }
  // A validator is given the entry alone, and must find everything from there.
  for (const { namespace } of files.slice(1)) files[0].imports.add(namespace);
  return Object.fromEntries(files.map((file) => [names.get(file.namespace), file.text(names)]));
}

function lastWord(namespace: string): string {
  if (namespace === "") return "no-namespace";
  if (namespace === XML_NAMESPACE) return "xml";
  const word = namespace.split(/[/:#]/).findLast((part) => /^[a-z]/i.test(part) && !/^v\d/i.test(part));
  return word?.replace(/\.xsd$/i, "").slice(0, 64) ?? "schema";
}
