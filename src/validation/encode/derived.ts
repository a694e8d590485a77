import { isRecord } from "../../builders/any-element.js";
import type { ChoiceNode, DerivedNode } from "../../plan/node.js";
import { show } from "../../restrictions/messages.js";
import { either } from "../phrases.js";
import type { Validation } from "../validation.js";
import type { Chosen } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { encodePresent } from "./items.js";
import { enter } from "./object.js";

/** Finds the branch or the type that a tagged value names, or reports that there is none. */
export function alternativeOf(run: Validation, node: ChoiceNode | DerivedNode, value: unknown): number {
  const { tag, options } = node;
  // A draft may leave out a type that is the default.
  const name = !isRecord(value) ? undefined : node.kind === "choice" ? value.kind : (value.type ?? node.fallback?.key);
  for (let index = 0; index < options.length; index++) if (options[index]?.key === name) return index;
  const expected = `${tag} to be ${either(options.map(({ key }) => JSON.stringify(key)))}`;
  if (!isRecord(value)) {
    const message = `Expected { ${tag}, value }, found ${value === undefined ? "none" : show(value)}`;
    Object.assign(run.report(value === undefined ? "required" : "value", message), {
      code: "invalid_type",
      expected: "object",
    });
  } else {
    const issue = run.report("value", `Expected ${expected}, found ${show(name)}`);
    Object.assign(issue, { code: "invalid_value", values: options.map(({ key }) => key), path: [tag] });
    issue.cause = { untagged: name === undefined };
  }
  return -1;
}

export function encodeAlternative(
  encoder: Encoder,
  node: ChoiceNode | DerivedNode,
  value: unknown,
): Chosen | undefined {
  const index = alternativeOf(encoder, node, value);
  if (index < 0 || !enter(encoder, value as object)) return undefined;
  const start = encoder.issues.length;
  const option = node.options[index];
  const encoded = encodePresent(encoder, option.node, (value as { value: unknown }).value);
  if (option.node.kind === "repeat" && Array.isArray(encoded) && encoded.length === 0) {
    encoder.report("required", "Expected at least one item, as an empty branch would leave nothing to read back");
  }
  encoder.ancestors.pop();
  if (encoder.issues.length > start) encoder.prefix(start, "value");
  return { index, value: encoded };
}
