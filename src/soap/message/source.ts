import type * as z from "zod";
import { type Plan, planOf } from "../../plan/plan.js";
import { readDocument } from "../../read/document/document.js";
import { sourceOf } from "../../read/document/source.js";
import { limitsOf, type ReadOptions } from "../../read/options.js";
import type { Reading } from "../../read/tolerance/skipped.js";
import type { Cursor } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import type { Limits } from "../../text/limits.js";
import { attributeValue, readTree, TreeCursor, type TreeElement } from "../../text/tree.js";

/** Makes an envelope's tree into the one that its schema describes. Elements keep their places in the text. */
export type Rewrite = (envelope: TreeElement, limits: Limits, plan: Plan) => TreeElement;

/** An envelope, with what must be done to it before it can be bound. */
export interface MessageSource {
  readonly bytes: Uint8Array;
  readonly rewrites: readonly Rewrite[];
  /** What `recover` takes undeclared prefixes for, where the schema in hand does not say. */
  readonly namespaces?: ReadonlyMap<string, string> | undefined;
}

/** Binds a message. Only one that has to be rewritten pays for a tree. */
export function readMessage<S extends z.core.$ZodType>(
  schema: S,
  { bytes, rewrites, namespaces }: MessageSource,
  options: ReadOptions,
  lenient = false,
): Reading<z.output<S> | undefined> {
  const limits = limitsOf(options);
  const plan = planOf(schema);
  const recovery = namespaces ? { namespaces: new Map([...namespaces, ...plan.namespaces]) } : plan;
  const openText = sourceOf(bytes, options, limits, false, recovery);
  let tree: TreeElement | undefined;
  const openTree = (): Cursor => {
    tree ??= numbered(rewrites.reduce((envelope, rewrite) => rewrite(envelope, limits, plan), readTree(openText())));
    return new TreeCursor(tree);
  };
  const outcome = readDocument(plan, rewrites.length > 0 ? openTree : openText, options, { limits, lenient });
  return outcome as Reading<z.output<S> | undefined>;
}

/** Issues find their place by ordinal, so those must follow the tree as it now is. */
function numbered(root: TreeElement): TreeElement {
  let ordinal = 0;
  for (const element of descendants(root)) {
    element.ordinal = ordinal++;
    for (const child of element.children) child.parent = element;
  }
  return root;
}

/** An element and all within it, in document order. */
export function* descendants(root: TreeElement): Generator<TreeElement> {
  const pending = [root];
  for (let element = pending.pop(); element !== undefined; element = pending.pop()) {
    yield element;
    for (const child of element.children.toReversed()) pending.push(child);
  }
}

export function attributeOf(element: TreeElement, local: string, uri = ""): string | undefined {
  return attributeValue(element, local, uri)?.trim();
}

/** Ends a rewrite, with an issue at an element. */
export function refuseAt(element: TreeElement, message: string, rule: "syntax" | "limit" = "syntax"): never {
  let path = "";
  for (let step: TreeElement | undefined = element; step; step = step.parent) path = `/${step.local}${path}`;
  throw new TextError(rule, message, element.positions?.[0], path);
}
