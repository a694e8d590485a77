import { type Name, XSI_NAMESPACE } from "../../../text/names.js";
import { type Attributes, type AttributeUse, type Content, clarkOf } from "../../components/model.js";
import { call, type Entry } from "../../description.js";
import { claimKey, keyFor, renaming } from "../../keys.js";
import type { Lowering } from "../context.js";
import { declarationDoc } from "../docs.js";
import { simpleSchema } from "../simple/simple-types.js";
import { attributeWildcard } from "../wildcards.js";
import { attributeField, typeField } from "./attribute-fields.js";
import { type ChildFields, childFields, slotKey } from "./child-fields.js";
import { flatten, type Slot } from "./flatten.js";

/** A complex type or a group, as the arguments of `xml.sequence`. */
export interface Fields extends ChildFields {
  readonly attributes: readonly Entry[];
  /** By what each holds, so that a derived type keeps its base's keys. */
  readonly keys: ReadonlyMap<string, string>;
}

type Definition = Pick<Attributes, "attributes" | "anyAttribute"> & {
  readonly content: Content;
  readonly name?: Name | undefined;
};
type Claim = readonly [id: string, key: string, suffix?: string];

const TEXT = "text";
const ANY_ATTRIBUTE = "@*";
const idOf = ({ attribute }: AttributeUse): string => `@${clarkOf(attribute.name)}`;

export function lowerFields(definition: Definition, base: Fields | undefined, lowering: Lowering): Fields {
  const { content, anyAttribute } = definition;
  const flattened = content.kind === "elements" ? flatten(content) : undefined;
  const keys = assignKeys(claimsOf(definition, flattened?.slots ?? [], lowering), base?.keys);
  const keyOf = (id: string): string => keys.get(id) as string;

  const attributes = definition.attributes.map((use): Entry => {
    const key = keyOf(idOf(use));
    const renamed = renaming(key, "attribute", use.attribute.name, lowering.keys);
    const { uri, local } = use.attribute.name;
    const value =
      uri === XSI_NAMESPACE && local === "type"
        ? typeField(definition.name, lowering)
        : attributeField(use, key, lowering);
    return { key, value, doc: declarationDoc(use.attribute, use.node), renamed };
  });
  if (anyAttribute) attributes.push({ key: keyOf(ANY_ATTRIBUTE), value: attributeWildcard(anyAttribute, lowering) });

  if (flattened) return { attributes, keys, ...childFields(flattened, keyOf, lowering) };
  if (content.kind !== "simple") return { attributes, keys, children: [] };
  const text = { key: keyOf(TEXT), value: call("xml.text", simpleSchema(content.type, lowering)) };
  return { attributes, keys, children: [text] };
}

/** The key that each field would like. Text and elements come first, as they keep theirs where names collide. */
function claimsOf(
  { content, attributes, anyAttribute }: Definition,
  slots: readonly Slot[],
  lowering: Lowering,
): Claim[] {
  const isElement = ({ leaf }: Slot): boolean => leaf?.term.kind === "element";
  const claim = (slot: Slot): Claim => [slot.id, slotKey(slot, lowering)];
  return [
    ...(content.kind === "simple" ? [[TEXT, "value"] as const] : []),
    ...slots.filter(isElement).map(claim),
    ...attributes.map((use): Claim => [idOf(use), keyFor(use.attribute.name.local, lowering.keys), "Attribute"]),
    ...slots.filter((slot) => !isElement(slot)).map(claim),
    ...(anyAttribute ? [[ANY_ATTRIBUTE, "anyAttributes"] as const] : []),
  ];
}

function assignKeys(claims: readonly Claim[], inherited: ReadonlyMap<string, string> | undefined): Map<string, string> {
  const taken = new Set(claims.flatMap(([id]) => inherited?.get(id) ?? []));
  return new Map(claims.map(([id, key, suffix]) => [id, inherited?.get(id) ?? claimKey(taken, key, suffix)]));
}
