import type { Body } from "../plan/node.js";
import type { QName } from "../text/qname.js";
import type { Reader } from "../text/reader.js";

/**
 * Reads an element of one type. With a `name`, the reader is just past that name in the start tag, and undefined means
 * that the tag is for the binder and that nothing has been done. With `slots`, the binder has bound the attributes.
 * The value comes as a slot holds it.
 */
export type CompiledBody = (binder: object, reader: Reader, name: QName | undefined, slots?: unknown[]) => unknown;

/** How often a type is interpreted before it is compiled. Tests lower this. */
export const threshold = { uses: 50 };

const decline: CompiledBody = () => undefined;

/** What documents have used of a type. Only that is compiled, since real schemas allow far more. */
export class Profile<Code = CompiledBody> {
  /** The attributes and children that have been met: by their local names in reading, and by their keys in writing. */
  readonly seen = new Set<string>();
  /** How many of those `code` knows, or -1 before it is compiled. */
  known = -1;
  private uses = 0;
  private patience = 1;

  constructor(public code: Code) {}

  /** Counts an element that the interpreter has a hand in, and says whether it is time to compile, or to do so again. */
  isDue(): boolean {
    if (this.known === this.seen.size || ++this.uses < threshold.uses * this.patience) return false;
    this.known = this.seen.size;
    this.uses = 0;
    this.patience *= 1.5;
    return true;
  }
}

export function profileOf(body: Body): Profile {
  body.profile ??= new Profile(decline);
  return body.profile as Profile;
}
