import { anyType } from "../components/builtins.js";
import { isDerived } from "../components/derivation.js";
import type { Method, Wildcard } from "../components/model.js";
import { allows } from "../components/wildcards.js";
import type { Declaration, Expression, Properties } from "../description.js";
import { array, call, constant, namespace, options, record, reference, shape } from "../description.js";
import { globalAttribute } from "./attribute-fields.js";
import type { Lowering } from "./context.js";
import { globalElement } from "./elements.js";
import { capitalize } from "./keys.js";
import { namedTypeEntries } from "./named-types.js";

const unblocked: ReadonlySet<Method> = new Set();

export function elementWildcard(wildcard: Wildcard, lowering: Lowering): Expression {
  if (wildcard.process === "strict") {
    for (const element of lowering.schema.elements) {
      if (element.node.isGlobal && allows(wildcard, element.name.uri)) globalElement(element, lowering);
    }
  }
  const known = wildcard.process === "skip" ? {} : contentOptions(unblocked, lowering);
  return call("xml.any", options({ ...constraintOptions(wildcard, lowering), ...known }));
}

export function attributeWildcard(wildcard: Wildcard, lowering: Lowering): Expression {
  const known = wildcard.process === "skip" ? undefined : knownAttributes(lowering);
  return call("xml.anyAttributes", options({ ...constraintOptions(wildcard, lowering), known }));
}

export function anyTypeSchema(blocked: ReadonlySet<Method>, lowering: Lowering): Expression {
  return call("xs.anyType", options(contentOptions(blocked, lowering)));
}

function constraintOptions({ namespaces, negated, process }: Wildcard, { lax }: Lowering): Properties {
  const listed = array(namespaces.map(namespace));
  return {
    namespace: !negated ? listed : namespaces.length > 0 ? record({ not: listed }) : undefined,
    processContents: process === "lax" || (process === "strict" && lax) ? undefined : constant(process),
  };
}

function contentOptions(blocked: ReadonlySet<Method>, lowering: Lowering): Properties {
  return {
    known: knownElements(lowering),
    attributes: knownAttributes(lowering),
    types: knownTypes(blocked, lowering),
    unknownTypes: lowering.lax ? constant("keep") : undefined,
  };
}

/** Wildcards know the global elements and named types that are lowered, which may be only those that some roots need. */
function knownElements(lowering: Lowering): Expression {
  return sharedFunction("knownElements", "The elements that wildcards validate.", lowering, () => {
    const made = lowering.schema.elements.flatMap(
      (element) => lowering.made<Declaration>(element, "declaration") ?? [],
    );
    return array(made.map(reference));
  });
}

function knownAttributes(lowering: Lowering): Expression | undefined {
  const globals = lowering.memo(lowering, "attributes", () =>
    lowering.schema.attributes
      .filter(({ node }) => node.isGlobal)
      .map((each) => reference(globalAttribute(each, lowering))),
  );
  if (globals.length === 0) return undefined;
  return sharedFunction("knownAttributes", "The attributes that wildcards validate.", lowering, () => array(globals));
}

function knownTypes(blocked: ReadonlySet<Method>, lowering: Lowering): Expression {
  const { types } = lowering.schema;
  // Even an empty set says that an `xsi:type` may name nothing else.
  if (!types.some(({ name }) => name)) return record({});
  const without = (["extension", "restriction"] as const).filter((method) => blocked.has(method)).map(capitalize);
  const name = without.length === 0 ? "knownTypes" : `knownTypesWithout${without.join("Or")}`;
  return sharedFunction(name, "The types that an `xsi:type` may name where any content is allowed.", lowering, () => {
    const allowed = types.filter((type) => isDerived(type, anyType, blocked));
    return shape(namedTypeEntries(allowed, lowering));
  });
}

function sharedFunction(name: string, doc: string, lowering: Lowering, make: () => Expression): Expression {
  const head = { role: "function", names: [name], invented: true, doc } as const;
  return reference(lowering.memo(lowering, name, () => lowering.declare(head, make)));
}
