import { type Declaration, type Description, type Expression, referencesIn } from "../description.js";
import { stronglyConnected } from "./graph.js";
import { spreadsIn } from "./inlining.js";
import { ModuleNames } from "./module-names.js";
import type { ModuleName, NameRecord } from "./name-record.js";

/** One generated file. */
export interface Module {
  /** What other modules import it as. */
  readonly alias: string;
  /** The file's name, without `.ts`. */
  readonly stem: string;
  readonly namespace: string | undefined;
  readonly declarations: Declaration[];
  /** The module whose simple types this one holds, and which exports them again. */
  readonly whole?: Module;
}

export interface Modules {
  /** The index is the first, and the main namespace's, if it has its own, is the second. */
  readonly all: readonly Module[];
  readonly homes: ReadonlyMap<Declaration, Module>;
  /** The names that belong to a namespace: see `ModuleNames`. */
  readonly held: readonly ModuleName[];
  /** Whether two modules import each other, however indirectly, so that either may be evaluated first. */
  inCycle(a: Module, b: Module): boolean;
}

/** Gives each namespace a module, unless there is only one and it has not been given a name. */
export function splitModules(
  declarations: readonly Declaration[],
  { prefixes }: Description,
  choices: Readonly<Record<string, string>>,
  earlier: NameRecord,
): Modules {
  const used = new Set(declarations.flatMap(({ namespace }) => namespace ?? []));
  const namespaces = [...new Set([earlier.main ?? [], ...prefixes.keys(), ...used].flat())].filter((each) =>
    used.has(each),
  );
  const names = new ModuleNames(namespaces, choices, earlier);
  const isSplit = namespaces.length > 1 || names.held.some(({ namespace }) => used.has(namespace));
  const all: Module[] = [];
  const open = ({ alias, stem }: Pick<Module, "alias" | "stem">, namespace?: string, whole?: Module): Module => {
    all.push({ alias, stem, namespace, declarations: [], whole });
    return all[all.length - 1];
  };
  const index = open({ alias: "index", stem: "index" }, isSplit ? undefined : namespaces[0]);
  const homes = new Map(declarations.map((declaration) => [declaration, index]));
  const cycles = (): Map<Module, Module[]> => {
    const imports = new Map(all.map((module) => [module, new Set<Module>()]));
    for (const [{ value }, home] of homes) {
      for (const other of referencesIn(value)) imports.get(home)?.add(homes.get(other) as Module);
    }
    const components = stronglyConnected(all, (module) => [...(imports.get(module) ?? [])]);
    return new Map(components.flatMap((component) => component.map((module) => [module, component])));
  };

  if (isSplit) {
    for (const group of inseparable(namespaces, declarations)) {
      const module = open(names.ofNamespaces(group, prefixes.get(group[0])), group[0]);
      for (const each of declarations) if (group.includes(each.namespace as string)) homes.set(each, module);
    }
    const known = open(names.fresh(["known"]));
    // The prefixes are needed at once, so they have a module that imports nothing.
    const xmlns = open(names.fresh(["xmlns"]));
    for (const { namespace, value } of declarations) {
      for (const other of namespace === undefined ? [] : referencesIn(value)) {
        if (other.namespace === undefined) homes.set(other, other.role === "value" ? xmlns : known);
      }
    }
    // A restriction needs its base at once, so simple types that are used across a cycle are moved out of it.
    const cycleOf = cycles();
    const shared = new Set<Module>();
    for (const [{ role, value }, home] of homes) {
      for (const other of role === "function" ? [] : mentionedBy(value)) {
        const there = homes.get(other) as Module;
        if (other.role === "simple" && there !== home && cycleOf.get(there) === cycleOf.get(home)) shared.add(there);
      }
    }
    for (const whole of all.filter((module) => shared.has(module))) {
      const part = open(names.fresh([`${whole.alias}Simple`]), whole.namespace, whole);
      for (const [each, home] of homes) if (home === whole && each.role === "simple") homes.set(each, part);
    }
  }

  for (const [declaration, home] of homes) home.declarations.push(declaration);
  const cycleOf = cycles();
  const isNeeded = (module: Module): boolean =>
    module === index || module.declarations.length > 0 || all.some(({ whole }) => whole === module);
  const inCycle = (a: Module, b: Module): boolean => a !== b && cycleOf.get(a) === cycleOf.get(b);
  return { all: all.filter(isNeeded), homes, held: names.held, inCycle };
}

/** What an expression refers to, if its spreads are written out, as they are across a cycle. */
function mentionedBy(value: Expression): Declaration[] {
  return [...referencesIn(value), ...spreadsIn(value).flatMap((spread) => mentionedBy(spread.value))];
}

/** The namespaces, with those whose simple types are made of each other's taken together. */
function inseparable(namespaces: readonly string[], declarations: readonly Declaration[]): string[][] {
  const needs = (namespace: string): string[] =>
    declarations
      .filter((each) => each.role === "simple" && each.namespace === namespace)
      .flatMap(({ value }) => referencesIn(value).map((other) => other.namespace as string));
  const position = (namespace: string): number => namespaces.indexOf(namespace);
  return stronglyConnected(namespaces, needs)
    .map((group) => group.sort((a, b) => position(a) - position(b)))
    .sort(([a], [b]) => position(a) - position(b));
}
