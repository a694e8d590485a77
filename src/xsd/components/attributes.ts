import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import { contain, type Fault } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { anySimpleType } from "./builtins.js";
import { type Attribute, type AttributeGroup, type Attributes, type AttributeUse, clarkOf } from "./model.js";
import { declarationAt, declaredName, expectSimple, givenType, type Resolver, valueConstraintOf } from "./resolver.js";
import { intersection, makeWildcard } from "./wildcards.js";

/** Part 1 §3.2.2. */
export function makeAttribute(node: SchemaNode, resolver: Resolver): Attribute {
  const name = declaredName(node);
  if (name.local === "xmlns") node.refuse('An attribute cannot be named "xmlns"');
  if (name.uri === XSI_NAMESPACE && !node.isGlobal) node.refuse(`An attribute cannot be declared in ${XSI_NAMESPACE}`);
  return contain(
    () => {
      const type = expectSimple(givenType(node, "type", resolver) ?? anySimpleType, node);
      return { name, node, type, value: valueConstraintOf(node) };
    },
    (fault) => brokenAttribute(name, node, fault),
  );
}

function brokenAttribute(name: Name, node: SchemaNode, fault: Fault): Attribute {
  return { name, node, type: anySimpleType, value: undefined, fault };
}

/** Part 1 §3.5. */
export function makeAttributeUse(node: SchemaNode, resolver: Resolver): AttributeUse {
  const attribute = declarationAt(node, resolver.attributes, resolver, (name, fault) =>
    brokenAttribute(name, node, fault),
  );
  const use = node.get("use") ?? "optional";
  const value = valueConstraintOf(node);
  if (value?.kind === "default" && use !== "optional") node.tolerate(`An attribute with a default cannot be ${use}`);
  const inheritable = (node.raw("inheritable") === undefined ? attribute.node : node).flag("inheritable");
  return { attribute, node, required: use === "required", inheritable, value: value ?? attribute.value };
}

/** What the `<attribute>`, `<attributeGroup>` and `<anyAttribute>` children of a node allow: Part 1 §3.6.2. */
export function attributesIn(parent: SchemaNode, resolver: Resolver): Attributes {
  const uses: AttributeUse[] = [];
  const attributeGroups: AttributeGroup[] = [];
  for (const node of parent.children) {
    if (node.kind === "attribute" && !isInstanceAttribute(node)) {
      const use = resolver.attributeUses.of(node);
      if (node.get("use") !== "prohibited") uses.push(use);
    } else if (node.kind === "attributeGroup") {
      const definition = resolver.definitions.find("attributeGroup", node.reference("ref") as Name, node);
      const group = resolver.attributeGroups.of(definition);
      attributeGroups.push(group);
      uses.push(...group.attributes);
    }
  }
  const own = parent.child("anyAttribute");
  const wildcards = [own && makeWildcard(own), ...attributeGroups.map((group) => group.anyAttribute)].filter(
    (wildcard) => wildcard !== undefined,
  );
  const anyAttribute = wildcards.length === 0 ? undefined : wildcards.reduce(intersection);
  return { attributes: distinctUses(uses, parent), anyAttribute, attributeGroups };
}

/** The Clark names of the attributes that a restriction removes. */
export function prohibitedIn(parent: SchemaNode): string[] {
  return parent.children
    .filter((node) => node.kind === "attribute" && node.get("use") === "prohibited")
    .map((node) => clarkOf(node.reference("ref") ?? declaredName(node)));
}

/** One declaration may arrive by several routes, but two may not share a name. */
export function distinctUses(uses: readonly AttributeUse[], owner: SchemaNode): AttributeUse[] {
  const byName = new Map<string, AttributeUse>();
  for (const use of uses) {
    const name = clarkOf(use.attribute.name);
    const first = byName.get(name);
    if (first && first.attribute !== use.attribute) {
      owner.tolerate(`The attribute "${name}" is declared twice`, "The first one holds");
    } else if (!first || (use.required && !first.required)) byName.set(name, use);
  }
  return [...byName.values()];
}

/** Every element may have the four `xsi:` attributes, so an optional use of one adds nothing. */
function isInstanceAttribute(node: SchemaNode): boolean {
  if (!/(^|:)(type|nil|schemaLocation|noNamespaceSchemaLocation)$/.test(node.get("ref") ?? "")) return false;
  const ref = node.reference("ref");
  if (ref?.uri !== XSI_NAMESPACE) return false;
  if (node.get("use") === "required" || node.raw("fixed") !== undefined) {
    node.refuse(`A required or fixed xsi:${ref.local} is not supported`);
  }
  return true;
}
