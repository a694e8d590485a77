import { ComponentError } from "../../zod/schema-error.js";
import { CompiledSchema, type Described, type Selection } from "../compile.js";
import { clarkOf, type Element } from "../components/model.js";
import type { Declaration, Description, Expression } from "../description.js";
import { call, constant, namespace, record } from "../description.js";
import { describePlace, refuse, type SourceElement } from "../documents/source-element.js";
import { Sources } from "../documents/sources.js";
import { checkedPaths, type XsdPaths } from "../files.js";
import type { GenerateOptions } from "../generate.js";
import type { Runner } from "../run.js";
import { Definitions } from "./definitions.js";
import { lowerService } from "./lowering.js";
import type { Part } from "./operations.js";
import { type BoundPort, readPorts } from "./ports.js";

/** A service and its schemas, as builder calls. */
export interface DescribedService {
  readonly description: Description;
  readonly service: Declaration;
  readonly runner: Runner;
}

/** Describes a service with its whole schema, or with only what it and `roots` need. */
export async function describeWsdl(
  paths: XsdPaths,
  options: GenerateOptions,
  purpose: "load" | "generate",
): Promise<DescribedService> {
  const sources = new Sources(options, purpose === "generate");
  const entries = await sources.entries(checkedPaths(paths, "WSDL"));
  const definitions = await Definitions.read(entries, sources);
  const ports = readPorts(definitions);
  const { bodies, headers, wrappers } = partsIn(ports);
  const parts = [...bodies, ...headers];
  const typed = parts.filter(({ kind }) => kind === "type");
  const compiled = await CompiledSchema.of(definitions.schemas, sources, options, {
    elements: definitions.roots,
    namespaces: [...wrappers, ...parts.flatMap((part) => part.namespace ?? [])],
    types: typed.map(({ target }) => target),
  });

  const globals = new Map(compiled.elements.map((element) => [clarkOf(element.name), element]));
  const used = new Set<Element>();
  const warnings = new Map<SourceElement, string>();
  for (const part of parts.filter(({ kind }) => kind === "element")) {
    const element = globals.get(clarkOf(part.target));
    const unread = definitions.whyUnread(part.target.uri);
    if (element) used.add(element);
    else if (unread && !bodies.includes(part)) {
      warnings.set(part.place, `The header ${clarkOf(part.target)} is not validated. ${unread}`);
    } else refuse(part.place, missing(part, unread ?? namesakeHint(part, compiled)));
  }
  for (const [place, warning] of warnings)
    process.emitWarning(`${describePlace(place)}: ${warning}`, "XmlSchemaWarning");

  const roots = options.roots?.map((name) => compiled.element(name)) ?? [];
  const selection =
    roots.length > 0
      ? { elements: [...new Set([...roots, ...used])] }
      : { elements: compiled.elements, everything: true };
  const { description, elements, types, prefixes, runner } = describeWith(typed, selection, compiled, definitions);
  const withPrefixes = (type: Expression | undefined): Expression | undefined =>
    type && prefixes ? call("xml.element", type, record({ namespaces: prefixes })) : type;
  const service = lowerService(ports, {
    keys: options.keys ?? "camel",
    schemaOf: ({ kind, target }) =>
      (kind === "type" ? withPrefixes(types.get(clarkOf(target))) : elements.get(clarkOf(target))) ?? untyped(target),
    // The cause has paths of this machine, which do not belong in generated code.
    warningOf: ({ place }) => (warnings.has(place) ? "Not validated: its schema could not be read." : undefined),
  });
  const names = entries.map(({ source }) => source.label.replace(/^.*[\\/]/, ""));
  return {
    description: { ...description, declarations: [...description.declarations, service], sources: [...new Set(names)] },
    service,
    runner,
  };
}

function partsIn(ports: readonly BoundPort[]): { bodies: Part[]; headers: Part[]; wrappers: string[] } {
  const operations = ports.flatMap((port) => port.operations).filter((operation) => "input" in operation);
  const messages = operations.flatMap(({ input, output }) => (output ? [input, output] : [input]));
  return {
    bodies: [...messages.flatMap(({ parts }) => parts), ...operations.flatMap(({ faults }) => [...faults.values()])],
    headers: messages.flatMap(({ headers }) => headers),
    wrappers: messages.flatMap(({ wrapper }) => wrapper?.uri ?? []),
  };
}

/** Describes a selection together with the types of some parts. A type that is missing is blamed on its part. */
function describeWith(
  parts: readonly Part[],
  selection: Selection,
  compiled: CompiledSchema,
  definitions: Definitions,
): Described {
  const types = new Map(parts.map(({ target }) => [clarkOf(target), target]));
  try {
    return compiled.describe({ ...selection, types: [...types.values()] });
  } catch (error) {
    const blamed = error instanceof ComponentError ? error.names : [];
    const part = parts.find(({ target }) => blamed.includes(clarkOf(target)));
    if (part) refuse(part.place, missing(part, definitions.whyUnread(part.target.uri)));
    throw error;
  }
}

function missing({ name, kind, target }: Part, hint: string | undefined): string {
  return `There is no ${kind} ${clarkOf(target)} for the part "${name}"${hint ? `. ${hint}` : ""}`;
}

function namesakeHint({ target }: Part, { elements }: CompiledSchema): string | undefined {
  const namesake = elements.find(({ name }) => name.local === target.local);
  return namesake && `There is the element ${clarkOf(namesake.name)}`;
}

function untyped({ uri, local }: Part["target"]): Expression {
  return call("xml.element", constant(local), call("xs.anyType"), record({ namespace: namespace(uri) }));
}
