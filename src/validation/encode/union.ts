import { isRecord } from "../../builders/any-element.js";
import { atomsIn } from "../../plan/constant.js";
import { isUnion } from "../../plan/members.js";
import type { AnyUnion, Node } from "../../plan/node.js";
import { Invalid } from "../../restrictions/datatype.js";
import { accept, closest, fromFirstTaker, type MemberResult } from "../closest.js";
import { isExclusive } from "../exclusive.js";
import { complete } from "./complete.js";
import type { Chosen } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { encodePresent } from "./items.js";

export function encodeUnion(encoder: Encoder, node: AnyUnion, value: unknown): unknown {
  // Within another union, the same part is asked about once for each of that union's members.
  const remembered = encoder.unionDepth > 0 && node.kind === "complexUnion";
  const memberResults = remembered ? encoder.resultsOf(encoder.keepsDefaults ? node.members : node) : new Map();
  if (value === undefined && node.absence === "required") return encoder.mistyped("a value", value);
  if (!memberResults.has(value)) {
    const { discriminator } = encoder;
    encoder.unionDepth++;
    let result = chooseMember(encoder, node, value);
    // Without its defaults, the member that has all of the value may be read back as another.
    const whole = lossOf(result) > 0 ? encoder.withDefaults(() => chooseMember(encoder, node, value)) : undefined;
    if (lossOf(whole) < lossOf(result)) result = whole;
    encoder.discriminator = discriminator;
    if (--encoder.unionDepth === 0) encoder.forgetResults();
    memberResults.set(value, result);
  }
  return accept(encoder, memberResults.get(value));
}

function lossOf(result: MemberResult | undefined): number {
  return result?.issues.length === 0 ? result.ignored : Infinity;
}

/** As in Zod's `encode`, all members are tried unless the discriminator, as it stands, names one. */
function named(encoder: Encoder, node: AnyUnion, value: unknown): number[] | undefined {
  if (node.kind === "union" || node.discriminator === undefined || !isRecord(value)) return undefined;
  const { key, tags, ambiguous } = node.discriminator.get();
  if (ambiguous) encoder.discriminator = key;
  const tag = value[key] === undefined ? undefined : tags.find(({ values }) => values.has(value[key]));
  return tag && [tag.member];
}

/** The first member that the value is valid for and that would be read back; failing that, one that can be marked. */
function chooseMember(encoder: Encoder, node: AnyUnion, value: unknown): MemberResult | undefined {
  const { issues, element } = encoder;
  const encode = (index: number): unknown => {
    encoder.element = element;
    return encodePresent(encoder, node.members[index] as Node, value);
  };
  let among = named(encoder, node, value) ?? fromFirstTaker(encoder, node, value);
  if (isExclusive(node)) {
    const { atoms } = encoder;
    const before = atoms.length;
    const only = closest(encoder, node, encode);
    atoms.length = before;
    if (only?.issues.length !== 0) return only && { ...only, value: undefined };
    among = [only.index];
  }

  let unreadable: Invalid | undefined;
  const attempt = (index: number, marked: boolean): Chosen => {
    const start = issues.length;
    const encoded = encode(index);
    if (issues.length > start) return { index, value: encoded };
    encoder.element = element;
    // An integer has no negative zero, which a later member may keep.
    if (Object.is(encoded, -0) && !atomsIn(node.members[index] as Node).some(({ datatype }) => datatype.is(0.5)))
      encoder.ignored++;
    const whole = (): unknown => complete(encoder, node.members[index] as Node, value, encoded);
    const form = encoder.format.readsBack({ node, index, encoded, value: whole, marked }, encoder);
    if (!(form instanceof Invalid)) return { index, value: encoded, text: form?.text, mark: form?.mark };
    unreadable ??= form;
    encoder.report("value", form.message);
    return { index, value: encoded };
  };

  const result = closest(encoder, node, (index) => attempt(index, false), among);
  if (result?.issues.length === 0 || unreadable === undefined) return result;
  const marked = closest(encoder, node, (index) => attempt(index, true), among);
  if (marked?.issues.length === 0) return marked;
  encoder.report("value", unreadable.message);
  return result && { ...result, issues: issues.splice(-1) };
}

/** The mark of an encoded value, which may be that of a union among its union's members. */
export function markOf(node: Node, encoded: unknown): string | undefined {
  if (!isUnion(node) || encoded == null) return undefined;
  const { index, value, mark } = encoded as Chosen;
  return mark ?? markOf(node.members[index] as Node, value);
}
