import { leavesOf } from "../../../builders/content/model.js";
import { holdsBuiltin } from "../../components/builtins.js";
import { isRestrictedUnion, substitutesOf } from "../../components/derivation.js";
import type { ComplexType, Element, SimpleType, Type, Wildcard } from "../../components/model.js";
import { wholeParticle } from "../../components/open-content.js";
import { allowsName } from "../../components/wildcards.js";
import { constant, type Expression } from "../../description.js";
import type { Lowering } from "../context.js";
import { simpleContentOf } from "../simple/values.js";
import { usableTypes } from "./usable-types.js";

/** An element's `xsdVersion` option. It slows reading, so only those have it on which the version's rules bear. */
export function versionOption(element: Element, lowering: Lowering): Expression | undefined {
  const { version } = lowering.schema;
  if (version === undefined) return undefined;
  const types = [element, ...(element.alternatives ?? [])].flatMap(({ type }) =>
    usableTypes({ ...element, type }, lowering),
  );
  const matters = (type: Type): boolean => lowering.memo(type, "version", () => dependsOnVersion(type, lowering));
  return element.constraints.length > 0 || types.some(matters) ? constant(version) : undefined;
}

function dependsOnVersion(type: Type, lowering: Lowering): boolean {
  const isLater = lowering.schema.version === "1.1";
  const text = simpleContentOf(type);
  if (text && (holdsBuiltin(text, "ENTITY") || (isLater && holdsRestrictedUnion(text)))) return true;
  const attributes = type.kind === "simple" ? [] : attributeTypes(type, lowering);
  // As a root, it could refer to the ID in its text, which then identifies nothing.
  if (isLater && text && holdsBuiltin(text, "ID") && [text, ...attributes].some((each) => holdsBuiltin(each, "IDREF")))
    return true;
  if (type.kind === "simple") return false;
  if (attributes.some((each) => holdsBuiltin(each, "ENTITY"))) return true;
  const ids = [...attributes, ...(isLater ? childTypes(type, lowering) : [])].filter((each) =>
    holdsBuiltin(each, "ID"),
  );
  return ids.length > 1 || (isLater && ids.some(({ item, members }) => item ?? members));
}

function holdsRestrictedUnion(type: SimpleType): boolean {
  return isRestrictedUnion(type) || (type.members?.some(holdsRestrictedUnion) ?? false);
}

/** The global declarations that a wildcard validates by. */
function knownTo<T extends Pick<Element, "name" | "node">>(wildcard: Wildcard | undefined, all: readonly T[]): T[] {
  if (wildcard === undefined || wildcard.process === "skip") return [];
  return all.filter(({ node, name }) => node.isGlobal && allowsName(wildcard, name));
}

function attributeTypes({ attributes, anyAttribute }: ComplexType, { schema }: Lowering): SimpleType[] {
  const all = new Set([...attributes.map(({ attribute }) => attribute), ...knownTo(anyAttribute, schema.attributes)]);
  return [...all].map(({ type }) => type);
}

/** The types of its children's texts, each twice, as a child may repeat. */
function childTypes({ content }: ComplexType, { schema }: Lowering): SimpleType[] {
  const children = (content.kind === "elements" ? leavesOf(wholeParticle(content)) : []).flatMap(({ term }) =>
    term.kind === "element" ? substitutesOf(term) : knownTo(term, schema.elements),
  );
  return children.flatMap(({ type }) => simpleContentOf(type) ?? []).flatMap((type) => [type, type]);
}
