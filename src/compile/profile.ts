import type { Body } from "../plan/node.js";
import type { QName } from "../text/reader/qname.js";
import type { Reader } from "../text/reader/reader.js";

/**
 * Reads an element of one type. With a `name`, the reader is just past that name in the start tag, and undefined means
 * that the tag is for the binder and that nothing has been done. With `slots`, the binder has bound the attributes.
 * The value comes as a slot holds it.
 */
export type CompiledRead = (binder: object, reader: Reader, name: QName | undefined, slots?: unknown[]) => unknown;

/** How often a type is interpreted before it is compiled. Tests lower this. */
export const threshold = { uses: 50 };

const decline: CompiledRead = () => undefined;

/** What documents have used of a type. Only that is compiled, since real schemas allow far more. */
export class Profile<Code = CompiledRead, Field = string> {
  /** The attributes and children that have occurred. In reading, these are their local names. */
  readonly seen = new Set<Field>();
  /** How many of those `code` was compiled with, or -1 before it is compiled. */
  private compiledWith = -1;
  private uses = 0;
  /** Each compilation waits longer than the last, so that a type with many rare fields is not compiled for ever. */
  private patience = 1;

  constructor(public code: Code) {}

  /** Counts elements that `code` could not take alone, and says whether it is time to compile, or to do so again. */
  isDue(uses = 1): boolean {
    if (this.compiledWith === this.seen.size) return false;
    this.uses += uses;
    if (this.uses < threshold.uses * this.patience) return false;
    this.compiledWith = this.seen.size;
    this.uses = 0;
    this.patience *= 1.5;
    return true;
  }
}

/** The profile for reading a body. */
export function profileOf(body: Body): Profile {
  body.profile ??= new Profile(decline);
  return body.profile as Profile;
}
