import { show } from "../../restrictions/messages.js";
import { cached } from "../../text/cached.js";
import { type Limits, pastLimit } from "../../text/limits.js";
import type { TreeElement } from "../../text/tree.js";
import { attributeOf, descendants, refuseAt } from "../message/source.js";
import { versions } from "../message/versions.js";

const ENCODING_12 = versions["1.2"].encoding;

/** What an element counts for against `limits.entityExpansion`, beside its text. */
const ELEMENT_COST = 32;

export function idOf(element: TreeElement): string | undefined {
  return attributeOf(element, "id", ENCODING_12) ?? attributeOf(element, "id");
}

/** The ID of the element that has an accessor's value, if that is not the accessor itself. */
export function referenceOf(accessor: TreeElement): string | undefined {
  const href = attributeOf(accessor, "href");
  if (href?.startsWith("#")) return href.slice(1);
  return attributeOf(accessor, "ref", ENCODING_12)?.replace(/^#/, "");
}

/** Follows the references of an encoded message (SOAP 1.1 §5.4.1), and bounds what they expand to. */
export class References {
  private readonly byId = new Map<string, TreeElement[]>();
  private readonly open = new Set<TreeElement>();
  private readonly used = new Set<TreeElement>();
  private added = 0;

  constructor(
    envelope: TreeElement,
    private readonly limits: Limits,
  ) {
    for (const element of descendants(envelope)) {
      const id = idOf(element);
      if (id !== undefined) cached(this.byId, id, () => []).push(element);
    }
  }

  /** The element that has an accessor's value. */
  follow(accessor: TreeElement): TreeElement {
    let value = accessor;
    for (let id = referenceOf(value), steps = 0; id !== undefined; id = referenceOf(value)) {
      const found = this.byId.get(id) ?? [];
      if (found.length !== 1)
        refuseAt(value, `Expected one element with the id ${show(id)}, found ${found.length || "none"}`);
      if (this.open.has(found[0]) || ++steps > this.byId.size) {
        refuseAt(value, `The references form a cycle, which is not supported: the value ${show(id)} contains itself`);
      }
      if (steps > 1) this.spend(accessor, 1);
      value = found[0];
    }
    return value;
  }

  /** Makes a copy of a value. The first is free, as the message has paid for it. */
  copying<T>(value: TreeElement, copy: () => T): T {
    if (this.used.has(value)) {
      const texts = [value.closing, ...value.attributeValues, ...value.children.map(({ before }) => before)];
      const length = texts.reduce((sum, text) => sum + text.length, 0);
      this.spend(value, 1 + value.attributeValues.length + value.children.length, length);
    }
    if (this.open.size >= this.limits.depth) {
      refuseAt(value, pastLimit("References are nested too deeply", "depth", this.limits), "limit");
    }
    this.used.add(value);
    this.open.add(value);
    const made = copy();
    this.open.delete(value);
    return made;
  }

  /** Counts elements and text that the message does not spell out. */
  spend(at: TreeElement, elements: number, characters = 0): void {
    this.added += elements * ELEMENT_COST + characters;
    if (this.added > this.limits.entityExpansion) {
      refuseAt(at, pastLimit("References and arrays expand to too much", "entityExpansion", this.limits), "limit");
    }
  }
}
