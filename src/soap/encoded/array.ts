import { show } from "../../restrictions/messages.js";
import type { Name } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";
import { attributeOf, refuseAt } from "../message/source.js";
import { versions } from "../message/versions.js";
import { typeIn } from "./attributes.js";
import type { References } from "./references.js";

const [ENCODING_11, ENCODING_12] = [versions["1.1"].encoding, versions["1.2"].encoding];

/** Few enough that the product of their lengths is finite. */
const MAX_DIMENSIONS = 16;

/** An array as its attributes lay it out: SOAP 1.1 §5.4.2, and SOAP 1.2 Part 2 §3.1.6. */
export interface ArrayLayout {
  /** The type of members that name none. */
  readonly itemType: Name | undefined;
  /** The length of each dimension. */
  readonly sizes: readonly number[];
  /** Row by row, with undefined for those that were not sent. */
  readonly members: readonly (TreeElement | undefined)[];
}

const product = (numbers: readonly number[]): number => numbers.reduce((all, each) => all * each, 1);

/** The type of an array's members, and its sizes, of which the first is NaN if it is left open. */
function declaredIn(array: TreeElement): { type: string | undefined; sizes: number[] } {
  const arrayType = attributeOf(array, "arrayType", ENCODING_11);
  const [, type, ranks, lengths] = /^([^[\]]+)((?:\[[, ]*\])*)\[([\d, ]*)\]$/.exec(arrayType ?? "") ?? [];
  if (arrayType !== undefined && type === undefined) {
    refuseAt(array, `Expected an arrayType such as "xsd:int[2]", found ${show(arrayType)}`);
  }
  const words = lengths?.split(",") ?? attributeOf(array, "arraySize", ENCODING_12)?.split(/\s+/) ?? [""];
  const sizes = words.map((word) => (/^ *\d+ *$/.test(word) ? Number(word) : Number.NaN));
  if (
    sizes.length > MAX_DIMENSIONS ||
    !sizes.slice(1).every(Number.isSafeInteger) ||
    sizes[0] > Number.MAX_SAFE_INTEGER
  ) {
    refuseAt(
      array,
      `Expected an array of at most ${MAX_DIMENSIONS} dimensions, with a length for each after the first`,
    );
  }
  return { type: ranks ? undefined : (type?.trim() ?? attributeOf(array, "itemType", ENCODING_12)), sizes };
}

/** The place among all members that an `offset` or a `position` gives, if the element has one. */
function indexIn(element: TreeElement, name: string, sizes: readonly number[]): number | undefined {
  const text = attributeOf(element, name, ENCODING_11);
  if (text === undefined) return undefined;
  const steps = /^\[ *\d+ *(, *\d+ *)*\]$/.test(text) ? text.slice(1, -1).split(",").map(Number) : [];
  if (steps.length !== sizes.length || steps.some((step, at) => step >= sizes[at])) {
    refuseAt(element, `Expected the ${name} to lie within the array, found ${show(text)}`);
  }
  return steps.reduce((index, step, at) => index * sizes[at] + step);
}

export function arrayLayoutOf(array: TreeElement, references: References): ArrayLayout {
  const { type, sizes } = declaredIn(array);
  const placed = new Map<number, TreeElement>();
  const offset = indexIn(array, "offset", sizes);
  let isPartial = offset !== undefined;
  let next = offset ?? 0;
  let end = 0;
  for (const member of array.children) {
    const position = indexIn(member, "position", sizes);
    isPartial ||= position !== undefined;
    next = position ?? next;
    if (placed.has(next)) refuseAt(member, "Expected each member of the array to have a position of its own");
    placed.set(next++, member);
    end = Math.max(end, next);
  }

  // Servers miscount plain lists, where the members leave no doubt.
  const [first, ...inner] = sizes;
  const isOpen = Number.isNaN(first) || (inner.length === 0 && !isPartial);
  const outer = isOpen ? Math.ceil(end / (product(inner) || 1)) : first;
  const length = outer * product(inner);
  if (end > length) refuseAt(array, `Expected at most ${length} members in the array, found ${end}`);
  // Rows cost too, even empty ones.
  const rows = inner.reduce((sum, _, at) => sum + outer * product(inner.slice(0, at)), 0);
  references.spend(array, length - placed.size + rows);
  const members = Array.from({ length }, (_, index) => placed.get(index));
  return { itemType: typeIn(array, type), sizes: [outer, ...inner], members };
}
