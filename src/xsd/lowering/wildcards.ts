import { anyType } from "../components/builtins.js";
import { isDerived } from "../components/derivation.js";
import type { Method, Wildcard } from "../components/model.js";
import { allows } from "../components/wildcards.js";
import {
  array,
  call,
  constant,
  type Declaration,
  type Expression,
  namespace,
  options,
  type Properties,
  partsOf,
  record,
  reference,
  shape,
} from "../description.js";
import { globalAttribute } from "./attribute-fields.js";
import type { Lowering } from "./context.js";
import { globalElement } from "./elements.js";
import { namedTypeEntries } from "./named-types.js";

/** The functions that give wildcards the global declarations. */
interface Known {
  readonly elements: Declaration;
  readonly attributes: Declaration;
  /** By the methods that are blocked. */
  readonly types: Map<string, readonly [ReadonlySet<Method>, Declaration]>;
}

const unblocked: ReadonlySet<Method> = new Set();

export function elementWildcard(wildcard: Wildcard, lowering: Lowering): Expression {
  if (wildcard.process === "strict") {
    for (const element of lowering.schema.elements) {
      if (element.node.isGlobal && allows(wildcard, element.name.uri)) globalElement(element, lowering);
    }
  }
  const known = wildcard.process === "skip" ? {} : contentOptions(unblocked, lowering);
  return call("xml.any", options({ ...constraintOptions(wildcard), ...known }));
}

export function attributeWildcard(wildcard: Wildcard, lowering: Lowering): Expression {
  const known = wildcard.process === "skip" ? undefined : knownAttributes(lowering);
  return call("xml.anyAttributes", options({ ...constraintOptions(wildcard), known }));
}

export function anyTypeSchema(blocked: ReadonlySet<Method>, lowering: Lowering): Expression {
  return call("xs.anyType", options(contentOptions(blocked, lowering)));
}

function constraintOptions({ namespaces, negated, process }: Wildcard): Properties {
  const listed = array(namespaces.map(namespace));
  return {
    namespace: !negated ? listed : namespaces.length > 0 ? record({ not: listed }) : undefined,
    processContents: process === "lax" ? undefined : constant(process),
  };
}

function contentOptions(blocked: ReadonlySet<Method>, lowering: Lowering): Properties {
  const known = knownIn(lowering);
  const methods = ["extension", "restriction"].filter((method) => blocked.has(method as Method)).join();
  if (!known.types.has(methods)) {
    const name = methods === "" ? "knownTypes" : "unblockedTypes";
    known.types.set(methods, [blocked, knownFunction(name, "The types that an `xsi:type` may name in a wildcard.")]);
  }
  const hasTypes = lowering.schema.types.some(({ name }) => name);
  return {
    known: reference(known.elements),
    attributes: knownAttributes(lowering),
    types: hasTypes ? reference(known.types.get(methods)?.[1] as Declaration) : undefined,
  };
}

function knownAttributes(lowering: Lowering): Expression | undefined {
  const { attributes } = knownIn(lowering);
  return partsOf(attributes.value).length > 0 ? reference(attributes) : undefined;
}

function knownIn(lowering: Lowering): Known {
  return lowering.memo(lowering, "known", () => {
    const globals = lowering.schema.attributes.filter(({ node }) => node.isGlobal);
    const attributes = knownFunction("knownAttributes", "The attributes that wildcards validate.");
    attributes.value = array(globals.map((attribute) => reference(globalAttribute(attribute, lowering))));
    return {
      elements: knownFunction("knownElements", "The elements that wildcards validate."),
      attributes,
      types: new Map(),
    };
  });
}

function knownFunction(name: string, doc: string): Declaration {
  return { role: "function", names: [name], invented: true, doc, value: array([]) };
}

/** Tells the wildcards of every global element and named type that was lowered. */
export function completeWildcards(lowering: Lowering): void {
  const known = lowering.made<Known>(lowering, "known");
  if (!known) return;
  const { elements, types } = lowering.schema;
  const declarations = elements.flatMap((element) => lowering.made<Declaration>(element, "declaration") ?? []);
  known.elements.value = array(declarations.map(reference));
  for (const [blocked, declaration] of known.types.values()) {
    const allowed = types.filter((type) => isDerived(type, anyType, blocked));
    declaration.value = shape(namedTypeEntries(allowed, lowering));
  }
}
