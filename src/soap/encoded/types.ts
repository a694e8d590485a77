import { namedType } from "../../plan/named-type.js";
import { type ElementNode, isOnlyNil, type TypeNode } from "../../plan/node.js";
import { fromClark, isSameName, type Name, toClark, XSD_NAMESPACE } from "../../text/names.js";
import { isEncoding } from "./attributes.js";

/** The name of the items that are no values but rows, in an array of several dimensions: see `Message`. */
const NEXT_DIMENSION = "row";

const ANY_TYPE: Name = { uri: XSD_NAMESPACE, local: "anyType" };

/** The items of a type whose whole content is one repeated element, which in SOAP's encoding is an array. */
function itemOf(node: TypeNode | undefined): ElementNode | undefined {
  const content = node?.kind === "children" ? node.body.get().fields[0].node : undefined;
  return content?.kind === "repeat" && content.item.kind === "element" ? content.item : undefined;
}

/** The elements for each dimension of an array, outermost first. The last holds its values. */
export function dimensionsOf(node: TypeNode | undefined): ElementNode[] {
  const item = itemOf(node);
  if (item === undefined) return [];
  return item.declaration.local === NEXT_DIMENSION && itemOf(item.content)
    ? [item, ...dimensionsOf(item.content)]
    : [item];
}

/** The name of a type, or of the nearest one that it restricts. */
export function typeNameOf(node: TypeNode): Name | undefined {
  if (node.kind === "derived") return node.fallback;
  let name = node.kind === "object" ? node.body.get().typeName : undefined;
  if (node.kind === "atom" || node.kind === "list" || node.kind === "union") {
    for (let type = node.simpleType; type && name === undefined; type = type.base) name = type.name;
  }
  if (node.kind === "atom" && name === undefined) return { uri: XSD_NAMESPACE, local: node.datatype.builtin };
  // A type that keeps its attributes when it is nil has two forms, of one name.
  if (node.kind === "complexUnion" && node.members.some(isOnlyNil)) return typeNameOf(node.members[0]);
  return name === undefined || name === `{${XSD_NAMESPACE}}anySimpleType` ? undefined : fromClark(name);
}

/** The type of an array's values, and for arrays of arrays their ranks, such as `[][,]`: SOAP 1.1 §5.4.2. */
export function itemTypeOf(array: TypeNode): { name: Name; ranks: string } {
  const seen = new Set<unknown>();
  let { content } = dimensionsOf(array).at(-1) as ElementNode;
  let ranks = "";
  for (let inner = dimensionsOf(content); inner.length > 0; inner = dimensionsOf(content)) {
    if (seen.has(inner[0])) return { name: ANY_TYPE, ranks: "" };
    seen.add(inner[0]);
    ranks = `[${",".repeat(inner.length - 1)}]${ranks}`;
    content = inner[inner.length - 1].content;
  }
  return { name: typeNameOf(content) ?? ANY_TYPE, ranks };
}

/** What a value is read as: the `xsi:type` to leave on it, if any, and the node for its content, if there is one. */
export interface Settled {
  readonly type?: Name | undefined;
  readonly content?: TypeNode | undefined;
}

/** Whether a type's name says no more than "some value", "some struct" or "some array". */
export function isVague({ uri, local }: Name): boolean {
  return isEncoding(uri) || (uri === XSD_NAMESPACE && local === "anyType");
}

/**
 * Where the schema has one type, it judges the value whatever `xsi:type` says, as servers name types after their own
 * languages. Elsewhere the type is the one that is `stated`, or else one that the value's name or its array implies.
 */
export function settleType(node: TypeNode | undefined, stated: Name | undefined, implied: readonly Name[]): Settled {
  if (node === undefined) return { type: stated };
  if (node.kind === "anyType") {
    for (const type of stated ? [stated] : implied) {
      const content = namedType(toClark(type.uri, type.local), node.wildcard.types, node.wildcard.builtins);
      if (content !== undefined) return { type, content };
    }
    return { type: stated && !isVague(stated) ? stated : undefined };
  }
  if (node.kind === "derived") {
    const { options, fallback } = node;
    if (stated && !isVague(stated)) {
      const namesakes = options.filter(({ local }) => local === stated.local);
      const variant = namesakes.length === 1 ? namesakes[0] : namesakes.find(({ uri }) => uri === stated.uri);
      return { type: variant ?? stated, content: variant?.node };
    }
    const [variant] = implied.flatMap((name) => options.filter((option) => isSameName(option, name)));
    return { type: variant, content: (variant ?? fallback)?.node };
  }
  if (node.kind !== "union" && node.kind !== "complexUnion") return { content: node };
  const member = node.members.find((each) => stated && isSameName(stated, typeNameOf(each)));
  return { type: member && stated, content: member ?? node.members[0] };
}
