import type { Decoder } from "../json/decoder.js";
import type { Declaration, TypeNode } from "../plan/node.js";
import { undeclared } from "../plan/wildcard.js";
import { cached } from "../text/cached.js";
import { Encoder } from "../validation/encode/encoder.js";
import type { Validation } from "../validation/validation.js";
import { UNWRITTEN } from "./attributes.js";
import type { Failure, Test } from "./test.js";
import { walkOf } from "./walk.js";

const cores = /* @__PURE__ */ new WeakMap<TypeNode, TypeNode>();

/** A type without its conditions, and without its effects, which come after those. */
export function unconditional<N extends TypeNode>(node: N): N {
  return cached(cores, node, () => ({
    ...node,
    conditions: undefined,
    effects: [],
    pureChecks: [],
    defaulted: false,
  })) as N;
}

/** The element whose content is at hand. The root of a JSON form may have no name. */
export function declarationOf({ element }: Encoder): Declaration {
  return element?.declaration ?? undeclared("", "value");
}

export function reportFailure(run: Validation, test: Test, failure: Failure, ordinal?: number): void {
  Object.assign(run.report(failure.rule, test.complaint(failure), ordinal), { params: { test: test.source } });
}

/** Tests are about XML, so a value from JSON is put to them as one that is to be written is. */
export function decodeConditional(decoder: Decoder, node: TypeNode, json: unknown): unknown {
  const { issues, element } = decoder;
  const start = issues.length;
  const walk = walkOf(decoder);
  const { enclosed } = walk;
  walk.enclosed = true;
  const value = decoder.decode(unconditional(node), json);
  walk.enclosed = enclosed;
  if (!enclosed && issues.length === start) {
    const encoder = new Encoder(decoder.limits, UNWRITTEN);
    walkOf(encoder, walk.budget);
    encoder.element = element;
    encoder.types = decoder.types;
    node.conditions?.encode(encoder, node, value);
    for (const issue of encoder.issues) issues.push(issue);
  }
  return decoder.refine(node, value, start, -1, value === undefined && issues.length > start);
}
