import { anyType } from "../components/builtins.js";
import type { ComplexType, SimpleType } from "../components/model.js";
import type { Declaration, Expression, Properties, Shape } from "../description.js";
import { array, call, constant, flag, method, namespace, qname, record, reference, shape } from "../description.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { claimKey } from "../keys.js";
import { asserted, withInheritable } from "./assertions.js";
import type { Lowering } from "./context.js";
import { declarationDoc, joinDocs, typeDoc } from "./docs.js";
import { isSoapArray } from "./elements/usable-types.js";
import { type Fields, lowerFields } from "./fields/fields.js";
import { type Shared, sharedAttributes, sharedElements, shareFields } from "./fields/sharing.js";
import { inventNames } from "./invented-names.js";
import { orEmpty } from "./simple/implied.js";
import { simpleSchema } from "./simple/simple-types.js";
import { simpleContentOf } from "./simple/values.js";
import { soapArray } from "./soap-arrays.js";

export function complexType(type: ComplexType, lowering: Lowering): Declaration {
  return lowering.memo(type, "declaration", () => {
    const node = type.node as SchemaNode;
    const owner = node.parent?.kind === "element" ? node.parent : undefined;
    const head = {
      role: "complex",
      names: type.name ? [type.name.local, `${type.name.local}Type`] : inventNames(node),
      namespace: node.document.namespace,
      invented: !type.name,
      inlinable: owner?.isGlobal,
      doc: owner ? declarationDoc({ node: owner, type }) : typeDoc(type),
    } as const;
    return lowering.declare(head, (declaration) => {
      if (isSoapArray(type, lowering)) return soapArray(type, lowering);
      const fields = fieldsOf(type, lowering);
      const base = baseOf(type);
      const groups = [
        ...type.attributeGroups.map((group) => sharedAttributes(group, lowering)),
        ...(type.content.kind === "elements" && !type.content.mixed
          ? sharedElements(type.content.particle, lowering)
          : []),
      ];
      const made = shareFields(fields, base && sharedType(base, lowering), groups);
      const [first] = made.entries;
      if (base?.name && !(first && "spread" in first && first.spread.role === "complex")) {
        const verb = type.method === "extension" ? "Extends" : "Restricts";
        declaration.doc = joinDocs(declaration.doc, `${verb} \`${base.name.local}\`.`);
      }
      return sequence(
        type,
        made,
        {
          namespace: namespaceOption(type, fields, lowering),
          content: fields.content,
          interleave: fields.interleave,
          empty: flag(type.content.kind === "empty"),
        },
        lowering,
      );
    });
  });
}

/** A type that has attributes, for an element that keeps them when it is nil. */
export function nillableType(type: ComplexType, lowering: Lowering): Declaration {
  return variantOf(type, "OrNil", lowering, () => {
    const fields = fieldsOf(type, lowering);
    if (type.content.kind === "simple") {
      return withText(type, method(call("xml.text", simpleSchema(type.content.type, lowering)), "nullable"), lowering);
    }
    // The key is one that the other member lacks, so that a value says which of the two it is.
    const taken = new Set(fields.keys.values());
    const text = { key: claimKey(taken, "value", "Nil"), value: call("xml.text", call("z.null")) };
    const plain = complexType(type, lowering);
    return call(
      "z.union",
      array([reference(plain), sequence(type, shape([...fields.attributes, text]), {}, lowering)]),
    );
  });
}

/** A type with simple content, for an element whose default is not filled in. */
export function emptiableType(type: ComplexType, nillable: boolean, lowering: Lowering): Declaration {
  return variantOf(type, nillable ? "OrEmptyOrNil" : "OrEmpty", lowering, () => {
    const text = call("xml.text", orEmpty(simpleContentOf(type) as SimpleType, lowering));
    return withText(type, nillable ? method(text, "nullable") : text, lowering);
  });
}

/** A second schema for a type, named as its own is with a suffix. */
function variantOf(type: ComplexType, suffix: string, lowering: Lowering, make: () => Expression): Declaration {
  return lowering.memo(type, suffix, () => {
    const plain = complexType(type, lowering);
    const names = plain.names.map((name) => name + suffix);
    const { namespace, inlinable } = plain;
    return lowering.declare({ role: "complex", names, namespace, invented: true, inlinable }, make);
  });
}

/** A type with simple content, with another schema for that. */
function withText(type: ComplexType, value: Expression, lowering: Lowering): Expression {
  const fields = fieldsOf(type, lowering);
  const base = type.name && sharedType(type, lowering);
  return sequence(
    type,
    shareFields({ ...fields, children: [{ ...fields.children[0], value }] }, base, []),
    {},
    lowering,
  );
}

function sequence(type: ComplexType, fields: Shape, settings: Properties, lowering: Lowering): Expression {
  const { name, assertions = [] } = type;
  const made = call("xml.sequence", fields, record({ name: name && qname(name), strict: constant(true), ...settings }));
  return asserted(withInheritable(made, type, lowering), assertions);
}

function baseOf({ base }: ComplexType): ComplexType | undefined {
  return base?.kind === "complex" && base !== anyType ? base : undefined;
}

function fieldsOf(type: ComplexType, lowering: Lowering): Fields {
  const base = baseOf(type);
  return lowering.memo(type, "fields", () => lowerFields(type, base && fieldsOf(base, lowering), lowering));
}

function sharedType(type: ComplexType, lowering: Lowering): Shared {
  return { fields: fieldsOf(type, lowering), declaration: () => complexType(type, lowering) };
}

/** The children of an anonymous type can inherit from its element, unless a substitute of that shares the type. */
function namespaceOption(type: ComplexType, fields: Fields, lowering: Lowering): Expression | undefined {
  if (fields.namespace === undefined) return undefined;
  const owners = lowering.memo(
    lowering,
    "owners",
    () => new Map(lowering.schema.elements.map((each) => [each.node, each])),
  );
  const owner = owners.get(type.node?.parent as SchemaNode);
  return owner?.name.uri === fields.namespace && owner.members.length === 0 ? undefined : namespace(fields.namespace);
}
