import { isEmptiable } from "../../builders/content/model.js";
import type { Name } from "../../text/names.js";
import { requireVersion11 } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { assertionsIn } from "./assertions.js";
import { attributesIn, distinctUses, prohibitedIn } from "./attributes.js";
import { anyType } from "./builtins.js";
import { isDerived } from "./derivation.js";
import {
  type Attributes,
  type ComplexType,
  type Content,
  clarkOf,
  describeType,
  type Particle,
  type Type,
} from "./model.js";
import { withOpenContent } from "./open-content.js";
import { allGroup, groupOf, makeParticle } from "./particles.js";
import { expectSimple, methodsOf, namedType, type Resolver, typeName } from "./resolver.js";
import { checkFinal, restrictSimpleType } from "./simple-types.js";
import { union } from "./wildcards.js";

/** Part 1 §3.4.2. */
export function makeComplexType(node: SchemaNode, resolver: Resolver): ComplexType {
  const wrapper = node.child("simpleContent", "complexContent");
  const body = wrapper?.children[0] ?? node;
  const base = wrapper ? namedType(body.reference("base") as Name, body, resolver) : anyType;
  const method = body.kind === "extension" ? "extension" : "restriction";
  checkFinal(base, method, body);
  const mixed = (wrapper?.raw("mixed") === undefined ? node : wrapper).flag("mixed");
  const own = attributesIn(
    body,
    resolver,
    node.get("defaultAttributesApply") === undefined || node.flag("defaultAttributesApply"),
  );
  return {
    kind: "complex",
    name: typeName(node, resolver),
    node,
    base,
    method,
    abstract: node.flag("abstract"),
    block: methodsOf(node, "block"),
    final: methodsOf(node, "final"),
    content:
      wrapper?.kind === "simpleContent"
        ? simpleContent(body, base, resolver)
        : withOpenContent(complexContent(body, base, mixed, resolver), body, resolver),
    assertions: [
      ...((base.kind === "complex" && base.assertions) || []),
      ...assertionsIn(body, "assert"),
      ...(own.instanceTests ?? []),
    ],
    ...inheritAttributes(body, base, own),
  };
}

function simpleContent(body: SchemaNode, base: Type, resolver: Resolver): Content {
  const inherited: Content = base.kind === "simple" ? { kind: "simple", type: base } : base.content;
  const refuseBase = (): never => body.refuse(`Simple content cannot be the ${body.kind} of ${describeType(base)}`);
  if (body.kind === "extension") return inherited.kind === "simple" ? inherited : refuseBase();
  if (base.kind === "simple") refuseBase();

  const child = body.child("simpleType");
  const given = child && expectSimple(resolver.types.of(child), child);
  if (inherited.kind === "simple") {
    if (given && !isDerived(given, inherited.type))
      body.tolerate("The <simpleType> does not derive from the base's content");
  } else if (inherited.kind === "empty" || !inherited.mixed || !isEmptiable(inherited.particle)) refuseBase();
  const start =
    given ?? (inherited.kind === "simple" ? inherited.type : body.refuse("<restriction> needs a <simpleType>"));
  const restricted = restrictSimpleType(start, body);
  return {
    kind: "simple",
    type: restricted.facets.length === 0 && !restricted.assertions?.length ? start : restricted,
  };
}

function complexContent(body: SchemaNode, base: Type, isMixed: boolean, resolver: Resolver): Content {
  if (base.kind === "simple") body.refuse(`Complex content cannot derive from ${describeType(base)}, which is simple`);
  const own = ownContent(body, isMixed, resolver);
  const inherited = base.content;
  if (body.kind !== "extension" || inherited.kind === "empty") return own;
  if (own.kind !== "elements") return inherited;
  if (inherited.kind === "simple") body.refuse(`Cannot add elements to ${describeType(base)}: it has simple content`);
  if (inherited.mixed !== isMixed) {
    body.tolerate("A type and its extension must both be mixed, or neither", "This one is taken for mixed");
  }
  const mixed = isMixed || inherited.mixed;
  const particles = [inherited.particle, own.particle].filter(
    ({ term }) => (term.kind !== "sequence" && term.kind !== "all") || term.particles.length > 0,
  );
  return { ...inherited, mixed, particle: particles.length === 1 ? particles[0] : joinParticles(particles, body) };
}

/** The particle of an extension, from its base's and its own. */
function joinParticles(particles: readonly Particle[], body: SchemaNode): Particle {
  const alls = particles.filter(({ term }) => term.kind === "all");
  if (alls.length === 0) return groupOf("sequence", particles, body);
  if (alls.length === 1) body.refuse("An <all> can extend, and be extended by, only another <all>");
  requireVersion11(body.element, "Extending with <all>");
  const [inherited, { min }] = alls;
  if (inherited.min !== min) body.tolerate("An <all> must have the minOccurs of the one that it extends");
  return { term: allGroup(alls), min, max: 1, node: body };
}

function ownContent(body: SchemaNode, mixed: boolean, resolver: Resolver): Content {
  const node = body.child("group", "all", "choice", "sequence");
  const particle = node && makeParticle(node, resolver);
  // A choice of nothing that must occur is not empty content: nothing satisfies it.
  const isBare =
    node?.kind !== "group" && node?.children.length === 0 && (node.kind !== "choice" || particle?.min === 0);
  if (particle && particle.max > 0 && !isBare) return { kind: "elements", mixed, particle };
  if (!mixed) return { kind: "empty" };
  return { kind: "elements", mixed, particle: groupOf("sequence", [], body) };
}

function inheritAttributes(body: SchemaNode, base: Type, own: Attributes): Attributes {
  if (base.kind === "simple") return own;
  if (body.kind === "extension") {
    const [added, inherited] = [own.anyAttribute, base.anyAttribute];
    const anyAttribute = added && inherited ? union(added, inherited) : (added ?? inherited);
    return { ...own, anyAttribute, attributes: distinctUses([...base.attributes, ...own.attributes], body) };
  }
  const uses = new Map(base.attributes.map((use) => [clarkOf(use.attribute.name), use]));
  for (const name of prohibitedIn(body)) uses.delete(name);
  for (const use of own.attributes) uses.set(clarkOf(use.attribute.name), use);
  return { ...own, attributes: [...uses.values()] };
}
