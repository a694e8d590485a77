import type { Words } from "./writer/output.js";

/** Where the writer keeps a name's markup, as it was last spelt. A name that is not ASCII has none. */
export interface Packed {
  readonly local: string;
  /** The state of a writer's namespaces in which this spelling is known to be right. */
  scope: number;
  prefix: string | undefined;
  /** `<p:name` and `</p:name>`; for an attribute, ` p:name="`. */
  opening: Words | undefined;
  /** `<p:name>`. */
  bare: Words | undefined;
  closing: Words | undefined;
}

export function pack(local: string): Packed {
  return { local, scope: 0, prefix: undefined, opening: undefined, bare: undefined, closing: undefined };
}
