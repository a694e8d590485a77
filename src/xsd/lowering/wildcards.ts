import { anyType } from "../components/builtins.js";
import { isDerived } from "../components/derivation.js";
import { clarkOf, type Method, type Wildcard } from "../components/model.js";
import { allows, excludedBy } from "../components/wildcards.js";
import type { Declaration, Expression, Properties } from "../description.js";
import { array, call, constant, method, namespace, options, qname, record, reference, shape } from "../description.js";
import { APACHE_SOAP_NAMESPACE } from "../documents/libraries.js";
import { capitalize } from "../keys.js";
import type { Lowering } from "./context.js";
import { globalElement } from "./elements/elements.js";
import { namedTypeEntries } from "./elements/named-types.js";
import { globalAttribute } from "./fields/attribute-fields.js";
import { namesakesOption } from "./namesakes.js";

const APACHE_MAP = `{${APACHE_SOAP_NAMESPACE}}Map`;

const unblocked: ReadonlySet<Method> = new Set();

export function elementWildcard(wildcard: Wildcard, lowering: Lowering): Expression {
  if (wildcard.process === "strict") {
    for (const element of lowering.schema.globalElements.values()) {
      if (allows(wildcard, element.name.uri)) globalElement(element, lowering);
    }
  }
  const known = wildcard.process === "skip" ? {} : contentOptions(unblocked, lowering);
  return call(
    "xml.any",
    options({ ...constraintOptions(wildcard, lowering), namesakes: namesakesOption(wildcard, lowering), ...known }),
  );
}

export function attributeWildcard(wildcard: Wildcard, lowering: Lowering): Expression {
  const known = wildcard.process === "skip" ? undefined : knownAttributes(lowering);
  return call("xml.anyAttributes", options({ ...constraintOptions(wildcard, lowering), known }));
}

export function anyTypeSchema(blocked: ReadonlySet<Method>, lowering: Lowering): Expression {
  return call("xs.anyType", options(contentOptions(blocked, lowering)));
}

function constraintOptions(wildcard: Wildcard, lowering: Lowering): Properties {
  const { namespaces, negated, process } = wildcard;
  const listed = array(namespaces.map(namespace));
  return {
    namespace: !negated ? listed : namespaces.length > 0 ? record({ not: listed }) : undefined,
    notQName: excludedNames(wildcard, lowering),
    processContents: process === "lax" || (process === "strict" && lowering.lax) ? undefined : constant(process),
  };
}

function excludedNames(wildcard: Wildcard, lowering: Lowering): Expression | undefined {
  const names = excludedBy(wildcard);
  if (names.length === 0) return undefined;
  const list = array(names.map(qname));
  if (!wildcard.defined) return list;
  // A schema may have thousands of global declarations, and many wildcards that exclude them.
  const head = { role: "value", names: ["definedNames"], invented: true, internal: true } as const;
  return reference(lowering.memo(lowering, `defined ${names.map(clarkOf)}`, () => lowering.declare(head, () => list)));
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
  const { types, namedTypes, envelope } = lowering.schema;
  // With `lax`, a type that the schema lacks is kept as it stands.
  const lacksMap = envelope.encoded && !namedTypes.has(APACHE_MAP) && !lowering.lax;
  // Even an empty set says that an `xsi:type` may name nothing else.
  if (!lacksMap && !types.some(({ name }) => name)) return record({});
  const without = (["extension", "restriction"] as const).filter((method) => blocked.has(method)).map(capitalize);
  const name = without.length === 0 ? "knownTypes" : `knownTypesWithout${without.join("Or")}`;
  return sharedFunction(name, "The types that an `xsi:type` may name where any content is allowed.", lowering, () => {
    const allowed = types.filter((type) => isDerived(type, anyType, blocked));
    const unstated = lacksMap ? [{ key: APACHE_MAP, value: apacheMap(lowering) }] : [];
    return shape([...namedTypeEntries(allowed, lowering), ...unstated]);
  });
}

/** PHP sends this type wherever any value may be. It is spelt out in place, so that generated code gains no module for it. */
function apacheMap(lowering: Lowering): Expression {
  const sequence = (fields: Record<string, Expression>): Expression =>
    call("xml.sequence", shape(record(fields).entries), record({ namespace: constant(""), strict: constant(true) }));
  const any = method(anyTypeSchema(unblocked, lowering), "nullable");
  return sequence({ item: method(sequence({ key: any, value: any }), "array") });
}

function sharedFunction(name: string, doc: string, lowering: Lowering, make: () => Expression): Expression {
  const head = { role: "function", names: [name], invented: true, doc } as const;
  return reference(lowering.memo(lowering, name, () => lowering.declare(head, make)));
}
