import type { Words } from "./writer/output.js";

/** Where the writer keeps a name's markup, as it was last spelt. A name that is not ASCII has none. */
export interface Packed {
  readonly local: string;
  /** A prefix that is bound to its namespace, for as long as a writer's prefixes are in this state. */
  scope: number;
  bound: string | undefined;
  prefix: string | undefined;
  /** `<p:name` and `</p:name>`; for an attribute, ` p:name="`. */
  opening: Words | undefined;
  closing: Words | undefined;
}

export function pack(local: string): Packed {
  return { local, scope: 0, bound: undefined, prefix: undefined, opening: undefined, closing: undefined };
}
