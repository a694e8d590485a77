import { type Name, XSI_NAMESPACE } from "../../../text/names.js";
import { errorType } from "../../components/builtins.js";
import type { Attribute, Attributes, AttributeUse, ValueConstraint } from "../../components/model.js";
import type { Declaration, Expression } from "../../description.js";
import { call, constant, method, namespace, options, qname, record, reference } from "../../description.js";
import { brokenSchema } from "../broken.js";
import type { Lowering } from "../context.js";
import { declarationDoc } from "../docs.js";
import { isWatched } from "../simple/implied.js";
import { simpleSchema } from "../simple/simple-types.js";
import { constraintText, constraintValue } from "../simple/values.js";

export function globalAttribute(attribute: Attribute, lowering: Lowering): Declaration {
  const { uri, local } = attribute.name;
  return lowering.memo(attribute, "declaration", () =>
    lowering.declare(
      { role: "attribute", names: [`${local}Attribute`], namespace: uri, doc: declarationDoc(attribute) },
      () => attributeSchema(attribute, undefined, attribute.value, lowering),
    ),
  );
}

export function attributeField(use: AttributeUse, key: string, lowering: Lowering): Expression {
  const { attribute, required, value } = use;
  const isShared = attribute.node.isGlobal && (value === attribute.value || value?.kind !== "fixed");
  const schema = isShared
    ? reference(globalAttribute(attribute, lowering))
    : attributeSchema(attribute, key, value, lowering);
  if (required) return schema;
  if (value && lowering.defaults) return method(schema, "default", constraintValue(value, attribute.type, lowering));
  const implied = value && isWatched(use, lowering) && constraintText(value, attribute.type, lowering);
  return method(implied ? call("xml.attribute", schema, record({ implied })) : schema, "optional");
}

/** A required `xsi:type`, which can name only the type that has it. So an anonymous type has no valid value. */
export function typeField(name: Name | undefined, lowering: Lowering): Expression {
  const settings = record({ namespace: namespace(XSI_NAMESPACE), fixed: name && qname(name) });
  return call("xml.attribute", constant("type"), name ? call("xs.QName") : simpleSchema(errorType, lowering), settings);
}

function attributeSchema(
  { name, type, fault }: Attribute,
  key: string | undefined,
  value: ValueConstraint | undefined,
  lowering: Lowering,
): Expression {
  return call(
    "xml.attribute",
    key === name.local ? undefined : constant(name.local),
    fault ? brokenSchema("attribute", fault) : simpleSchema(type, lowering),
    options({
      namespace: name.uri === "" ? undefined : namespace(name.uri),
      fixed: value?.kind === "fixed" ? constraintText(value, type, lowering) : undefined,
    }),
  );
}

export function hasAttributes({ attributes, anyAttribute }: Attributes): boolean {
  return attributes.length > 0 || anyAttribute !== undefined;
}
