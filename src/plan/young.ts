// The parts of a value live for as long as their document is being read. V8 notices that of a literal in the source, and
// from then on makes its objects in the old generation, where they keep whole values alive long after their use. That
// can halve the speed. It takes no such notice of rest parameters or of `{}`.

/** `[...items]` */
export function listOf<T>(...items: T[]): T[] {
  return items;
}

/** `{ kind, value }` */
export function branchOf(kind: string, value: unknown): object {
  const branch: { kind?: string; value?: unknown } = {};
  branch.kind = kind;
  branch.value = value;
  return branch;
}

/** `{ type, value }` */
export function variantOf(type: string, value: unknown): object {
  const variant: { type?: string; value?: unknown } = {};
  variant.type = type;
  variant.value = value;
  return variant;
}
