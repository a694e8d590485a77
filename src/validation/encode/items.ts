import type { AnyElement } from "../../builders/any-element.js";
import { auditElement, type DerivedElement, isDerivedElement, isRecord } from "../../builders/any-element.js";
import type {
  AnyTypeNode,
  ChoiceNode,
  DerivedNode,
  ListNode,
  Node,
  RepeatNode,
  WildcardNode,
} from "../../plan/node.js";
import { inconsistencyOf, refusalOf } from "../../plan/wildcard.js";
import { Invalid } from "../../restrictions/datatype.js";
import { show } from "../../restrictions/messages.js";
import { either } from "../phrases.js";
import type { Validation } from "../validation.js";
import { nodeOfDerived } from "./any-type.js";
import { type Chosen, Typed } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { enter } from "./object.js";

/** Encodes a value that has a place of its own, and so cannot be absent. */
export function encodePresent(encoder: Encoder, node: Node, value: unknown): unknown {
  const start = encoder.issues.length;
  const encoded = encoder.encode(node, value);
  if (encoded !== undefined || encoder.issues.length > start) return encoded;
  const content = node.kind === "element" ? node.content : node;
  const emptiable = content.kind === "children" && content.body.get().fields[0]?.type.absence === "omitted";
  return emptiable ? [undefined] : encoder.mistyped("a value", undefined);
}

export function encodeItems(encoder: Encoder, node: RepeatNode | ListNode, values: unknown[]): unknown[] | undefined {
  const { issues } = encoder;
  const start = issues.length;
  const nests = node.item.kind === "element" && node.item.content.kind === "children";
  if (nests && !enter(encoder, values)) return undefined;
  const items: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const mark = issues.length;
    const item = node.kind === "mixed" && typeof value === "string" ? value : encodePresent(encoder, node.item, value);
    if (item === null && node.kind === "list" && !encoder.format.nullItems) encoder.mistyped("an item of a list", null);
    else if (issues.length === mark && node.item.kind === "choice")
      refuseAdjacentRuns(encoder, node.item, items.at(-1), item);
    items.push(item);
    if (issues.length > mark && encoder.failsAt(index, mark, start)) break;
  }
  if (nests) encoder.ancestors.pop();
  return items;
}

function refuseAdjacentRuns(encoder: Encoder, choice: ChoiceNode, before: unknown, item: unknown): void {
  if (typeof before !== "object" || typeof item !== "object" || (before as Chosen).index !== (item as Chosen).index)
    return;
  const branch = choice.options[(item as Chosen).index];
  if (branch?.node.kind === "choice")
    refuseAdjacentRuns(encoder, branch.node, (before as Chosen).value, (item as Chosen).value);
  else if (branch?.node.kind === "repeat") {
    encoder.report("value", `Two arrays of "${branch.key}" in a row would be read back as one: join them`);
  }
}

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

/** Whether a value is an element that a wildcard allows. If not, that is reported. */
export function checkElement(run: Validation, { wildcard }: WildcardNode | AnyTypeNode, value: unknown): boolean {
  const start = run.issues.length;
  auditElement(value, (path, message) => run.reportAt(path, message));
  if (run.issues.length > start) return false;
  const element = value as DerivedElement;
  const { qname, type } = element;
  const fault =
    refusalOf(wildcard, "an element", qname) ??
    (isDerivedElement(element) ? inconsistencyOf(wildcard, qname, type ?? undefined) : undefined);
  if (fault !== undefined) run.reportAt(["qname"], fault);
  return fault === undefined;
}

export function encodeWildcard(encoder: Encoder, node: WildcardNode | AnyTypeNode, value: unknown): unknown {
  if (value === undefined) return encoder.mistyped("an element", value);
  if (!checkElement(encoder, node, value)) return undefined;
  const element = value as AnyElement | DerivedElement;
  return isDerivedElement(element) ? encodeTyped(encoder, node, element) : encodeBelow(encoder, node, element);
}

/** An `AnyElement` with its typed descendants encoded. It is copied only if it has any. */
function encodeBelow(encoder: Encoder, node: WildcardNode | AnyTypeNode, element: Partial<AnyElement>): unknown {
  let children: unknown[] | undefined;
  for (const [index, child] of element.children?.entries() ?? []) {
    const mark = encoder.issues.length;
    const encoded = isDerivedElement(child)
      ? encodeTyped(encoder, { ...node, kind: "wildcard" }, child)
      : encodeBelow(encoder, node, child);
    encoder.prefix(mark, index);
    encoder.prefix(mark, "children");
    if (encoded === child) continue;
    children ??= [...(element.children as unknown[])];
    children[index] = encoded;
  }
  return children === undefined ? element : { ...element, children };
}

function encodeTyped(encoder: Encoder, node: WildcardNode | AnyTypeNode, element: DerivedElement): Typed | undefined {
  const start = encoder.issues.length;
  const typed = nodeOfDerived(node, element, encoder.types);
  if (typed instanceof Invalid) return encoder.reportAt([], typed.message);
  if (!enter(encoder, element)) return undefined;
  const encoded = encodePresent(encoder, typed, element.value);
  encoder.ancestors.pop();
  encoder.prefix(start, "value");
  return new Typed(element, typed, encoded);
}
