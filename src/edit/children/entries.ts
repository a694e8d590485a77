import type { AnyElement } from "../../builders/any-element.js";
import { type ElementNode, isSpread, type RepeatNode, type TermNode, type WildcardNode } from "../../plan/node.js";
import { itemAt, presentItems } from "../../plan/shapes/tuple.js";
import { toClark } from "../../text/names.js";
import { alternativeOf } from "../../validation/encode/derived.js";
import type { Patcher } from "../patcher.js";
import { convertsValue } from "../walk.js";
import type { Matchable } from "./match.js";
import { addSpread, type Keyed } from "./spread.js";

/** One element's worth of a value, whatever arrays and choices lead to it. */
export interface Entry extends Matchable {
  readonly term: ElementNode | WildcardNode;
  readonly value: unknown;
  readonly path: readonly PropertyKey[];
  /** The item of an array that it is or is within, for knowing it by identity. */
  readonly item: unknown;
  /** The branch that it is, of the outermost choice. */
  readonly branch: string | undefined;
  /** Set on a child of an `AnyElement`, which is never read as typed. */
  readonly isBelow?: boolean;
  /** In a group: how many runs of its field come before. */
  readonly run?: number;
  readonly keyed?: Keyed;
}

export function entryOfValue(
  term: Entry["term"],
  value: unknown,
  path: readonly PropertyKey[] = [],
  item?: unknown,
  branch?: string,
): Entry {
  const name =
    term.kind === "element"
      ? toClark(term.declaration.uri, term.declaration.local)
      : String((value as AnyElement | null)?.qname);
  return { term, value, path, item, branch, name, compared: value };
}

/** A field's value as a list of elements, and for mixed content of the texts before each and after the last. */
export class Entries {
  readonly list: Entry[] = [];
  readonly texts: string[] = [""];
  /** Whether the list may not be in the order of the source. */
  isConverted = false;

  constructor(
    readonly patcher: Patcher,
    /** An old value's items are known by their copies. */
    private readonly isOld: boolean,
  ) {}

  add(node: TermNode, given: unknown, path: readonly PropertyKey[] = [], item?: unknown, branch?: string): this {
    const { patcher } = this;
    if (node.kind === "element" || node.kind === "wildcard") {
      if (given === undefined && path.length === 0) return this;
      this.list.push(entryOfValue(node, given, path, item, branch));
      this.texts.push("");
      return this;
    }
    let value = given;
    if (node.effects.length > 0) {
      this.isConverted ||= convertsValue(node);
      value = patcher.at(path, () => patcher.documentSide(node, given));
    }
    if (value === undefined && path.length === 0) return this;
    if (node.kind === "choice") {
      const option = node.options[patcher.at(path, () => alternativeOf(patcher.encoder, node, value))];
      return option
        ? this.add(option.node, (value as { value: unknown }).value, [...path, "value"], item, branch ?? option.key)
        : this;
    }
    if (isSpread(node)) addSpread(this, node, value, { path, item, branch });
    else if (Array.isArray(value)) this.addItems(node, presentItems(node, value), path, branch);
    else patcher.at(path, () => patcher.encoder.mistyped("an array", value));
    return this;
  }

  private addItems(
    node: RepeatNode,
    values: unknown[],
    path: readonly PropertyKey[],
    branch: string | undefined,
  ): void {
    const items = this.isOld ? this.patcher.origins.copiesOf(values) : values;
    for (let index = 0; index < values.length && !this.patcher.hasTooManyIssues; index++) {
      const value = values[index];
      if (node.kind === "mixed" && typeof value === "string") this.texts[this.list.length] += value;
      // A spread leaves an array room to grow, which would be most of an entry's memory.
      else this.add(itemAt(node, index), value, path.length === 0 ? [index] : [...path, index], items?.[index], branch);
    }
  }
}

/** Mixed content as it is read: with no empty string, and no two strings as neighbours. */
export function joinTexts(items: unknown[]): unknown[] {
  const joined: unknown[] = [];
  for (const item of items) {
    if (typeof item === "string" && typeof joined.at(-1) === "string") joined[joined.length - 1] += item;
    else if (item !== "") joined.push(item);
  }
  return joined;
}
