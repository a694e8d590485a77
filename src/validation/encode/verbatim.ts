import type { Name } from "../../text/names.js";

/** What writing needs to know of the objects that `xml.verbatim` has given. */
export interface VerbatimSupport {
  has(value: unknown): boolean;
  /** The texts of those that are within a value. */
  textsIn(value: unknown): string[];
  /** If `from` stands for such an object, `to` does from now on: its encoded form, or a copy of ours. */
  carry(from: unknown, to: unknown): void;
  /**
   * Writes the text that an encoded element stands for, and says whether there was one. `rehearse` writes the element in the
   * ordinary way, for the sake of its IDs and keys.
   */
  emit(emitter: object, name: Name, encoded: unknown, rehearse?: (draft: never) => void): boolean;
}

/** The first call of `xml.verbatim` fills this in, so that other programs neither bundle nor run any of it. */
export const verbatims: { support?: VerbatimSupport } = {};
