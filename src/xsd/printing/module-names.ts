import { firstFew } from "../../restrictions/messages.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { camelCase, wordsOf } from "../keys.js";
import { Identifiers, RESERVED } from "./identifiers.js";
import { stringLiteral } from "./literals.js";
import type { ModuleName, NameRecord } from "./name-record.js";

type FileName = Omit<ModuleName, "namespace">;

/** The files of the generator's own, and those that Windows keeps for devices. */
const TAKEN_FILES = /^(index|known|xmlns|con|prn|aux|nul|com\d|lpt\d)$/i;

/** Gives modules their names: the user's choice, or else the one that the folder has for the namespace, or a new one. */
export class ModuleNames {
  /** The names that belong to a namespace, whether or not it is still generated. Its first is the one that it gets. */
  readonly held: readonly ModuleName[];
  private readonly chosen: readonly ModuleName[];
  private readonly identifiers: Identifiers;

  constructor(namespaces: readonly string[], choices: Readonly<Record<string, string>>, earlier: NameRecord) {
    this.chosen = Object.entries(choices).map(([namespace, name]) => checkedChoice(namespace, name, namespaces));
    const inUse = namespaces.flatMap(
      (namespace) => [...this.chosen, ...earlier.modules].find((name) => name.namespace === namespace) ?? [],
    );
    for (const choice of this.chosen) {
      const rival = inUse.find((other) => collide(choice, other));
      if (!rival) continue;
      const cure = "Choose another name for one of them";
      throw new TypeError(
        `The module of "${choice.namespace}" cannot be ${choice.stem}: that of "${rival.namespace}" is ${rival.stem}. ${cure}`,
      );
    }
    const kept = earlier.modules.filter((name) => !this.chosen.some((choice) => collide(choice, name)));
    this.held = [...this.chosen, ...kept];
    this.identifiers = new Identifiers(new Set([...RESERVED, ...earlier.exported]), [
      "index",
      ...this.held.flatMap(spellingsOf),
    ]);
  }

  /** The name of the module that has these namespaces. `prefix` is what the schema calls the first. */
  ofNamespaces(group: readonly string[], prefix: string | undefined): FileName {
    const isInGroup = ({ namespace }: ModuleName): boolean => group.includes(namespace);
    const [first, second] = this.chosen.filter(isInGroup);
    if (second) {
      const both = `"${first.namespace}" and "${second.namespace}"`;
      throw new TypeError(`${both} share a module, as their simple types are made of each other's. Name only one`);
    }
    return this.held.find(isInGroup) ?? this.fresh(aliasesFor(group[0], prefix));
  }

  /** The first of these names that nothing has had, or else the last with a number. */
  fresh(aliases: readonly string[]): FileName {
    const alias = this.identifiers.claim(aliases);
    return { alias, stem: wordsOf(alias).join("-").toLowerCase() };
  }
}

function checkedChoice(namespace: string, stem: string, namespaces: readonly string[]): ModuleName {
  if (!namespaces.includes(namespace)) {
    const known = firstFew(namespaces.map(stringLiteral), 20);
    throw new TypeError(`Nothing is generated for "${namespace}", so it has no module. The namespaces are ${known}`);
  }
  if (!/^[a-z][\w-]{0,63}$/i.test(stem)) {
    throw new TypeError(`Expected a module name of up to 64 letters, digits, - and _, a letter first, found "${stem}"`);
  }
  const alias = stem.includes("-") ? camelCase(stem) : stem;
  if (TAKEN_FILES.test(alias) || RESERVED.has(alias)) throw new TypeError(`The module name "${stem}" is reserved`);
  return { namespace, stem, alias };
}

/** All that another name must not be. Case does not count, as it does not in many file systems. */
function spellingsOf({ stem, alias, versioned = alias }: ModuleName): string[] {
  return [stem.replaceAll("-", ""), alias, versioned].map((name) => name.toLowerCase());
}

function collide(a: ModuleName, b: ModuleName): boolean {
  return a.namespace !== b.namespace && spellingsOf(a).some((name) => spellingsOf(b).includes(name));
}

/** The schema's own prefix, or else the last parts of the URI that are not a version. ASCII, as they name files. */
function aliasesFor(namespace: string, prefix: string | undefined): string[] {
  if (namespace === XML_NAMESPACE) return ["xmlNamespace"];
  if (namespace === "") return ["noNamespace"];
  const segments = namespace
    .replace(/^\w+:(\/\/)?(www\.)?/, "")
    .split(/[/:#]/)
    .map((segment) => segment.replace(/\.(xsd|wsdl|com|org|net)$|[-_.]?v?\d[\d._-]*$/gi, ""))
    .filter((segment) => /^[a-z]/i.test(segment) && !/^(xsd|xml|ns|schemas?)$/i.test(segment));
  const names = [prefix, segments.at(-1), segments.slice(-2).join("-")]
    .map((name) => camelCase(name?.replace(/[^\w-]/g, "-").slice(0, 48) ?? ""))
    .filter((name) => /^[a-z]/.test(name) && !/^(known|con|prn|aux|nul)$/.test(name));
  return names.length === 0 ? ["schema"] : names;
}
