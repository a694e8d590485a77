import { type Name, XSI_NAMESPACE } from "../../text/names.js";
import type { Definitions } from "../documents/definitions.js";
import { contain, type Fault } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { anySimpleType } from "./builtins.js";
import { instanceTests, instanceUses, isInstanceAttribute } from "./instance-attributes.js";
import type { Attribute, AttributeGroup, Attributes, AttributeUse, Wildcard, XPathTest } from "./model.js";
import { clarkOf } from "./model.js";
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

/**
 * What the `<attribute>`, `<attributeGroup>` and `<anyAttribute>` children of a node allow (Part 1 §3.6.2), and with
 * `defaults` the group that its document names in `defaultAttributes`.
 */
export function attributesIn(parent: SchemaNode, resolver: Resolver, defaults = false): Attributes {
  const { definitions } = resolver;
  const uses: AttributeUse[] = [];
  const tests: XPathTest[] = [];
  const wildcards: Wildcard[] = [];
  const attributeGroups: AttributeGroup[] = [];
  // Groups that refer to each other are all read as parts of this one.
  const holders = new Set([parent]);
  const addGroup = (definition: SchemaNode): void => {
    if (parent.version === "1.1" && groupsReachedFrom(definition, definitions).has(parent)) holders.add(definition);
    else {
      const group = resolver.attributeGroups.of(definition);
      attributeGroups.push(group);
      uses.push(...group.attributes);
      tests.push(...(group.instanceTests ?? []));
    }
  };
  for (const holder of holders) {
    for (const node of holder.children) {
      if (node.kind === "anyAttribute") wildcards.push(makeWildcard(node, definitions));
      else if (node.kind === "attributeGroup") addGroup(groupNamedBy(node, "ref", definitions));
      else if (node.kind !== "attribute") continue;
      else if (isInstanceAttribute(node)) {
        uses.push(...instanceUses(node));
        tests.push(...instanceTests(node));
      } else {
        const use = resolver.attributeUses.of(node);
        if (node.get("use") !== "prohibited") uses.push(use);
      }
    }
  }
  const { root } = parent.document;
  if (defaults && root.raw("defaultAttributes")) addGroup(groupNamedBy(root, "defaultAttributes", definitions));
  wildcards.push(...attributeGroups.flatMap((group) => group.anyAttribute ?? []));
  const anyAttribute = wildcards.length === 0 ? undefined : wildcards.reduce(intersection);
  return { attributes: distinctUses(uses, parent), anyAttribute, attributeGroups, instanceTests: tests };
}

function groupNamedBy(node: SchemaNode, attribute: string, definitions: Definitions): SchemaNode {
  return definitions.find("attributeGroup", node.reference(attribute) as Name, node);
}

/** An attribute group, and those that it refers to, however indirectly. */
function groupsReachedFrom(start: SchemaNode, definitions: Definitions): Set<SchemaNode> {
  const reached = new Set([start]);
  for (const { children } of reached) {
    for (const node of children)
      if (node.kind === "attributeGroup") reached.add(groupNamedBy(node, "ref", definitions));
  }
  return reached;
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
