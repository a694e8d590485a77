import type { Declaration } from "../description.js";
import type { Annotations } from "./annotations.js";
import { byPrecedence, Identifiers, RESERVED } from "./identifiers.js";
import { spreadsIn } from "./inlining.js";
import { list, render } from "./layout.js";
import type { Module, Modules } from "./modules.js";

/** The identifiers of a declaration. */
export interface Names {
  readonly value: string;
  readonly type: string;
  /** That of its input type, if that is written out. */
  readonly input: string | undefined;
  /** That of its fields, if they are spread and its explicit type hides `.shape`. */
  readonly shape: string | undefined;
}

export interface Program extends Modules, Annotations {
  readonly names: ReadonlyMap<Declaration, Names>;
  readonly versionedAliases: ReadonlyMap<Module, string>;
  /** The module whose names the index has as its own, if there is one. It may be the index. */
  readonly main: Module | undefined;
}

export function nameDeclarations(
  modules: Modules,
  { order, explicit, defaulted }: Annotations,
): Map<Declaration, Names> {
  const [index, ...others] = modules.all;
  const reserved = new Set([...RESERVED, ...others.map(({ alias }) => alias)]);
  const spread = new Set(order.flatMap(({ value }) => spreadsIn(value)));
  const names = new Map<Declaration, Names>();
  for (const module of modules.all.filter(({ whole }) => !whole)) {
    const identifiers = new Identifiers(reserved);
    const parts = modules.all.filter((part) => part === module || part.whole === module);
    const declarations = byPrecedence(parts.flatMap((part) => part.declarations));
    const isEntryPoint = ({ namespace, names }: Declaration): boolean =>
      namespace === undefined && (names[0] === "document" || names[0] === "service");
    const values = declarations.map((each) => (isEntryPoint(each) ? each.names[0] : identifiers.claim(each.names)));
    for (const [position, declaration] of declarations.entries()) {
      const value = values[position];
      const type = value === "document" ? "AnyDocument" : value;
      const beside = (suffix: string, isNeeded: boolean): string | undefined =>
        isNeeded && explicit.has(declaration) ? identifiers.claim([type + suffix]) : undefined;
      const [input, shape] = [beside("Input", defaulted.has(declaration)), beside("Shape", spread.has(declaration))];
      names.set(declaration, { value, type, input, shape });
      // The index exports the main module's names beside its own.
      if (module === index && declaration.role !== "function") reserved.add(value);
    }
  }
  return names;
}

/** What the module being printed has defined so far, and what it must import. */
export class Scope {
  /** Whether the module's `namespace` constant is used. */
  usesNamespace = false;
  readonly defined = new Set<Declaration>();
  /** By name, whether it is used as a value. */
  private readonly libraries = new Map<string, boolean>();
  private readonly imports = new Set<Module>();

  constructor(
    readonly module: Module,
    readonly program: Program,
  ) {}

  /** Whether a declaration is certain to have its value when the statement being printed runs. */
  isReady(declaration: Declaration): boolean {
    const home = this.program.homes.get(declaration) as Module;
    if (declaration.role === "function") return true;
    return home === this.module ? this.defined.has(declaration) : !this.program.inCycle(home, this.module);
  }

  namesOf(declaration: Declaration): Names {
    return this.program.names.get(declaration) as Names;
  }

  /** One of a declaration's identifiers, as this module must write it. */
  refer(declaration: Declaration, aspect: keyof Names): string {
    const home = this.program.homes.get(declaration) as Module;
    const name = this.namesOf(declaration)[aspect] as string;
    if (home === this.module) return name;
    this.imports.add(home);
    return `${this.aliasOf(home)}.${name}`;
  }

  private aliasOf(module: Module): string {
    return this.program.versionedAliases.get(module) ?? module.alias;
  }

  /** Notes a use of `z` or of an export of xmlzod, and gives its name back. */
  library(name: string, as: "value" | "type"): string {
    if (name !== "Uint8Array") this.libraries.set(name, as === "value" || this.libraries.get(name) === true);
    return name;
  }

  importStatements(): string[] {
    const statements: string[] = [];
    const names = [...this.libraries]
      .filter(([name]) => name !== "z" && name !== "xs11")
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const items = names.map(([name, isValue]) => ({ layout: isValue ? name : `type ${name}` }));
    if (items.length > 0) statements.push(render(["import ", list("object", items), ' from "xmlzod";']));
    if (this.libraries.has("xs11")) statements.push('import * as xs11 from "xmlzod/assert";');
    if (this.libraries.has("z")) statements.push(`import ${this.libraries.get("z") ? "" : "type "}* as z from "zod";`);
    const modules = [...this.imports].sort((a, b) => (a.stem < b.stem ? -1 : 1));
    return [
      ...statements,
      ...modules.map((module) => `import * as ${this.aliasOf(module)} from "./${module.stem}.js";`),
    ];
  }
}
