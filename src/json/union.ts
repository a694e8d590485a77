import type { AnyUnion, Node } from "../plan/node.js";
import { MEMBER } from "../restrictions/json-schema.js";
import { accept, closest, fromFirstTaker, membersNamed } from "../validation/closest.js";
import type { Chosen } from "../validation/encode/encoded.js";
import { Decoder } from "./decoder.js";
import { anyOf, closedObject } from "./keywords.js";
import { markedMember, mayBeMarked } from "./marks.js";
import type { Describer, JsonSchema } from "./schema.js";
import { type JsonValue, toJson } from "./to-json.js";

export function decodeUnion(decoder: Decoder, node: AnyUnion, json: unknown): unknown {
  const { element } = decoder;
  const attempt = (index: number): unknown => {
    decoder.element = element;
    return decoder.decode(node.members[index] as Node, json);
  };
  if (typeof json !== "object" && !(node.kind === "complexUnion" && node.discriminator))
    return accept(decoder, closest(decoder, node, attempt, fromFirstTaker(decoder, node, json)));
  const marked = markedMember(node, json);
  if (marked !== undefined) return decoder.decode(node.members[marked] as Node, (json as { value: unknown }).value);
  if (node.kind === "union") return accept(decoder, closest(decoder, node, attempt));

  // Within another union, the same part is asked about once for each of that union's members.
  const memberResults = decoder.resultsOf(node);
  if (!memberResults.has(json)) {
    const named = membersNamed(node, (tag) => {
      const prober = new Decoder(decoder.limits);
      prober.decode(tag, json);
      return prober.issues;
    });
    memberResults.set(
      json,
      named === undefined || Array.isArray(named) ? closest(decoder, node, attempt, named) : named,
    );
  }
  return accept(decoder, memberResults.get(json));
}

export function takesNull(node: Node): boolean {
  return node.nullable || (node.kind === "complexUnion" && node.members.some(takesNull));
}

export function unionToJson(node: AnyUnion, { index, value, mark }: Chosen, omitNull: boolean): JsonValue {
  const json = toJson(node.members[index] as Node, value, omitNull);
  return mark === undefined ? json : { [MEMBER]: index, value: json };
}

export function describeUnion(describer: Describer, node: AnyUnion): JsonSchema {
  const members: readonly Node[] = node.members;
  return anyOf(
    members.flatMap((member, index) => {
      if (!mayBeMarked(node, index)) return [describer.describe(member)];
      const marked = closedObject({ [MEMBER]: { const: index }, value: describer.describe(member) });
      return [describer.describe(member), marked];
    }),
  );
}
