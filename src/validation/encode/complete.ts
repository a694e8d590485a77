import { type AnyElement, isDerivedElement, ownValue, setOwn } from "../../builders/any-element.js";
import { type Node, onlyField } from "../../plan/node.js";
import { extrasOf } from "../../plan/shapes/catchall.js";
import { itemAt } from "../../plan/shapes/tuple.js";
import { decodesTo, hasCodec } from "../../plan/wrappers.js";
import type { Validation } from "../validation.js";
import { type Chosen, type Entry, type Slots, Typed } from "./encoded.js";

/** An `AnyElement` with the parts that a draft may leave out. `typed` deals with descendants that are typed. */
export function completeElement(draft: Partial<AnyElement>, typed = (child: object): unknown => child): AnyElement {
  const { qname = "", text = "", tail = "", attributes, namespaces, children = [] } = draft;
  return {
    qname,
    text,
    tail,
    attributes: { ...attributes },
    namespaces: { ...namespaces },
    children: children.map((child) =>
      isDerivedElement(child) ? (typed(child) as AnyElement) : completeElement(child, typed),
    ),
  };
}

/** A valid draft with its arrays and defaults filled in: the value that reading it back would give. */
export function complete(run: Validation, node: Node, value: unknown, encoded: unknown): unknown {
  const type = node.kind === "element" ? node.content : node;
  if (value === undefined && type.absence === "computed") return run.compute(type).value;
  if (value === undefined) return encoded && (decodesTo(type, "set") ? new Set() : []);
  return value === null || encoded == null || hasCodec(type) ? value : completeCore(run, type, value, encoded);
}

/** The same for a value that is past the node's own wrappers. */
export function completeCore(run: Validation, node: Node, value: unknown, encoded: unknown): unknown {
  const record = value as Record<string, unknown>;
  switch (node.kind) {
    case "object": {
      const body = node.body.get();
      const { fields, toSlots, catchall } = body;
      const given = toSlots(record);
      const whole: Record<string, unknown> = {};
      for (const { key, node: part, slot } of fields) {
        const filled = complete(run, part, given[slot], (encoded as Slots)[slot]);
        if (filled !== undefined) setOwn(whole, key, filled);
      }
      if (catchall === undefined) return whole;
      if (catchall.loose) return { ...record, ...whole };
      const entries = (encoded as Slots)[fields.length];
      return { ...whole, ...(completeCore(run, catchall.record, extrasOf(body, record), entries) as object) };
    }
    case "record": {
      const { node: part } = onlyField(node);
      const entries = new Map(encoded as Entry[]);
      const keys = new Set([...Object.keys(record), ...(hasCodec(node.keys) ? [] : entries.keys())]);
      return Object.fromEntries(
        [...keys].map((key) => [key, complete(run, part, ownValue(record, key), entries.get(key))]),
      );
    }
    case "children":
      return complete(run, onlyField(node).node, value, (encoded as Slots)[0]);
    case "repeat":
    case "mixed":
      return (value as unknown[]).map((item, index) =>
        typeof item === "string" ? item : complete(run, itemAt(node, index), item, (encoded as unknown[])[index]),
      );
    case "choice":
    case "derived": {
      const option = node.options[(encoded as Chosen).index];
      return { [node.tag]: option.key, value: complete(run, option.node, record.value, (encoded as Chosen).value) };
    }
    case "complexUnion":
      return complete(run, node.members[(encoded as Chosen).index] as Node, value, (encoded as Chosen).value);
    case "wildcard":
    case "anyType":
      if (!(encoded instanceof Typed)) return completeElement(record);
      return { type: null, attributes: {}, ...record, value: complete(run, encoded.node, record.value, encoded.value) };
    case "atom":
    case "list":
    case "union":
    case "json":
    case "element":
    case "anyAttributes":
      return value;
  }
  node satisfies never;
}
