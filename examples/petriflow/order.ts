// The standard's order of elements, which is that of the keys in the schemas, applied to a tree of any elements.
import type { AnyElement } from "xmlzod";
import * as z from "zod";
import { element, isBlank } from "../shared/tree.js";

function shapeOf(schema: z.core.$ZodType | undefined): z.ZodRawShape {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodArray) return shapeOf(schema.unwrap());
  return schema instanceof z.ZodObject ? schema.shape : {};
}

/** The key of an element's field: `option_icons` has `optionIcons`. */
function keyOf({ qname }: AnyElement): string {
  return qname.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Puts all that is within an element in order. Unknown elements, and the text between children, stay where they are. */
export function arrange(parent: AnyElement, schema: z.core.$ZodType): void {
  const shape = shapeOf(schema);
  const keys = Object.keys(shape);
  const rankOf = (child: AnyElement): number => keys.indexOf(keyOf(child));
  const known = parent.children.filter((child) => rankOf(child) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  for (const child of known) arrange(child, shape[keyOf(child)]);

  const tails = parent.children.map(({ tail }) => tail);
  let next = 0;
  parent.children = parent.children.map((child, at) =>
    rankOf(child) < 0 ? child : Object.assign(known[next++], { tail: tails[at] }),
  );
}

/** Adds a child after the last one that should come before it, indented like its neighbours. */
export function insert(parent: AnyElement, schema: z.core.$ZodType, name: string): AnyElement {
  const keys = Object.keys(shapeOf(schema));
  const earlier = keys.slice(0, keys.indexOf(name));
  const at = parent.children.findLastIndex((child) => earlier.includes(keyOf(child)));
  const before = parent.children[at];
  const gap = at > 0 ? parent.children[at - 1].tail : parent.text;
  const margin = isBlank(gap) ? gap.slice(Math.max(gap.lastIndexOf("\n"), 0)) : "";

  const child = { ...element(name), tail: before?.tail ?? margin };
  if (before) before.tail = margin;
  parent.children.splice(at + 1, 0, child);
  return child;
}
