import { stringLiteral } from "./literals.js";

/** What a namespace is called in a folder of generated code. */
export interface ModuleName {
  readonly namespace: string;
  /** The file's name, without `.ts`. */
  readonly stem: string;
  /** What the index exports it as. */
  readonly alias: string;
  /** A second export, which says its version. */
  readonly versioned?: string | undefined;
}

/** The names that a folder has given out. */
export interface NameRecord {
  /** The namespace whose names the index has as its own. */
  readonly main: string | undefined;
  /** Those names. There are none once that namespace has gone. */
  readonly exported: readonly string[];
  /** Those in use come first, and then those of earlier runs, the latest first. */
  readonly modules: readonly ModuleName[];
}

const HEADING = "// Generating into this folder again keeps each of these names for its namespace.";

/** The comment in the index by which the next run knows the names, also those that are no longer in use. */
export function printRecord(main: string, modules: readonly ModuleName[]): string {
  if (modules.length === 0) return "";
  const line = (namespace: string, ...names: (string | undefined)[]): string =>
    `// ${names.filter(Boolean).join(", ")}: ${stringLiteral(namespace)}`;
  const lines = modules.map(({ namespace, stem, alias, versioned }) => line(namespace, `${stem}.ts`, alias, versioned));
  return [HEADING, line(main, "index.ts"), ...new Set(lines)].join("\n");
}

/** A module as it would be with no record, which the first releases did not write. */
export function withoutRecord(code: string): string {
  return code.replace(new RegExp(`${HEADING}(\n.+)+\n\n`), "");
}

/**
 * Reads the record from generated modules, by file name. Where the index has none, the code says the same. `declaring`
 * finds the namespace that has some name, for a module which never spells its own.
 */
export function readRecord(
  files: Readonly<Record<string, string>>,
  declaring: (name: string) => string | undefined = () => undefined,
): NameRecord {
  const index = files["index.ts"] ?? "";
  const codeOf = (stem: string): string => `${files[`${stem}.ts`] ?? ""}\n${files[`${stem}-simple.ts`] ?? ""}`;
  const aliases = aliasesByStem(index);
  const mainStem = /^export \* from ["']\.\/([\w-]+)\.js["']/m.exec(index)?.[1];

  const [own, ...recorded] = [...index.matchAll(/^\/\/ ([\w-]+)\.ts(?:, (\w+))?(?:, (\w+))?: "(.*)"$/gm)].map(
    ([, stem, alias, versioned, text]): ModuleName => ({ namespace: unescaped(text), stem, alias, versioned }),
  );
  const modules = own ? recorded : [];
  for (const [stem, [alias, versioned]] of own ? [] : aliases) {
    const code = codeOf(stem);
    const namespace = stem === "no-namespace" ? "" : (namespaceIn(code) ?? declaring(exportsOf(code)[0]));
    if (namespace !== undefined) modules.push({ namespace, stem, alias, versioned });
  }
  const main = own?.namespace ?? modules.find(({ stem }) => stem === mainStem)?.namespace ?? namespaceIn(index) ?? "";
  const mainCode = mainStem ? codeOf(mainStem) : aliases.size === 0 ? index : "";
  const exported = exportsOf(mainCode).filter((name) => name !== "document" && name !== "service");
  return { main: own || exported.length > 0 ? main : undefined, exported, modules };
}

/** The aliases of each file, with the one that it is named after first: a formatter may have sorted the exports. */
function aliasesByStem(index: string): Map<string, string[]> {
  const aliases = new Map<string, string[]>();
  for (const [, alias, stem] of index.matchAll(/^export \* as (\w+) from ["']\.\/([\w-]+)\.js["']/gm)) {
    const others = aliases.get(stem) ?? [];
    aliases.set(stem, alias.toLowerCase() === stem.replaceAll("-", "") ? [alias, ...others] : [...others, alias]);
  }
  return aliases;
}

function namespaceIn(code: string): string | undefined {
  const text = /^const namespace =\s*(["'])(.*)\1;?$/m.exec(code)?.[2];
  return text && unescaped(text);
}

function exportsOf(code: string): string[] {
  return [...code.matchAll(/^export const ([^\s:]+)/gm)].map(([, name]) => name);
}

/** The text that the inside of a string literal stands for. */
function unescaped(text: string): string {
  const controls: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
  return text.replace(/\\(?:u\{([\da-f]+)\}|(.))/g, (_, code: string | undefined, character: string) =>
    code ? String.fromCodePoint(Number.parseInt(code, 16)) : (controls[character] ?? character),
  );
}
