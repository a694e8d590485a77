import { CompiledSchema } from "../compile.js";
import { clarkOf } from "../components/model.js";
import type { Declaration, Description, Expression } from "../description.js";
import { call, constant, namespace, record } from "../description.js";
import { Sources } from "../documents/sources.js";
import { checkedPaths, type XsdPaths } from "../files.js";
import type { GenerateOptions } from "../generate.js";
import type { Runner } from "../run.js";
import { Definitions } from "./definitions.js";
import { lowerService } from "./lowering.js";
import type { Part } from "./operations.js";
import { checkParts, partsIn } from "./parts.js";
import { readPorts } from "./ports.js";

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
  const bound = readPorts(definitions);
  const named = partsIn(bound);
  const compiled = await CompiledSchema.of(definitions.schemas, sources, options, {
    elements: definitions.roots,
    encoded: named.encoded,
    namespaces: [...named.wrappers, ...named.parts.flatMap((part) => part.namespace ?? [])],
    types: targetsOf(named.parts, "type"),
  });
  const { ports, untyped } = checkParts(bound, compiled, definitions);
  const parts = partsIn(ports).parts.filter(({ place }) => !untyped.has(place));
  const used = targetsOf(parts, "element").map((name) => compiled.element(clarkOf(name)));

  const roots = options.roots?.map((name) => compiled.element(name)) ?? [];
  const selection =
    roots.length > 0
      ? { elements: [...new Set([...roots, ...used])] }
      : { elements: compiled.elements, everything: true };
  const { description, elements, types, prefixes, runner } = compiled.describe({
    ...selection,
    types: targetsOf(parts, "type"),
  });
  const service = lowerService(ports, {
    keys: options.keys ?? "camel",
    arrays: named.encoded,
    schemaOf({ place, kind, target }) {
      if (untyped.has(place)) return kind === "type" ? call("xs.anyType") : untypedElement(target);
      const schema = (kind === "type" ? types : elements).get(clarkOf(target)) as Expression;
      return kind === "type" && prefixes ? call("xml.element", schema, record({ namespaces: prefixes })) : schema;
    },
    // The cause has paths of this machine, which do not belong in generated code.
    warningOf: ({ place }) => (untyped.has(place) ? "Not validated: its schema could not be read." : undefined),
  });
  const labels = entries.map(({ source }) => source.label);
  return {
    description: { ...description, declarations: [...description.declarations, service], sources: labels },
    service,
    runner,
  };
}

function targetsOf(parts: readonly Part[], kind: Part["kind"]): Part["target"][] {
  const targets = parts.filter((part) => part.kind === kind).map(({ target }) => target);
  return [...new Map(targets.map((target) => [clarkOf(target), target])).values()];
}

function untypedElement({ uri, local }: Part["target"]): Expression {
  return call("xml.element", constant(local), call("xs.anyType"), record({ namespace: namespace(uri) }));
}
