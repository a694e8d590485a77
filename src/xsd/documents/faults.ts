import type { XsdVersion } from "../../builders/binding.js";
import type { Position } from "../../text/cursor.js";
import { withoutRemedy } from "../../text/reader/repair.js";
import { XmlSchemaError } from "../../zod/schema-error.js";

/** A file, or what a URL gave. */
export interface Source {
  /** What relative locations in it are resolved against. */
  readonly url: string;
  /** What messages call it. */
  readonly label: string;
  readonly content: string | Uint8Array;
  /** Is told of the faults that are let pass. Without it, none is. */
  readonly warn?: Warn | undefined;
  /** The rules to judge it by, where the user chose them. */
  readonly version?: XsdVersion | undefined;
}

/** A place that an error can point to. */
export interface Place {
  readonly source: Source;
  readonly position: Position | undefined;
}

export type Warn = (warning: string) => void;

/** What the `lax` option asks for. It tells of each fault once, however many parts lead to it. */
export function warnerOf(lax: boolean | Warn | undefined): Warn | undefined {
  if (lax === undefined || lax === false) return undefined;
  if (lax !== true && typeof lax !== "function") {
    throw new TypeError(`Expected lax to be a boolean or a function, found ${JSON.stringify(lax)}`);
  }
  const told = new Set<string>();
  return (warning) => {
    if (lax !== true && !told.has(warning)) lax(warning);
    told.add(warning);
  };
}

/** A place as editors and terminals link it: `file:line:column`. */
export function describePlace({ source, position }: Place): string {
  return position === undefined ? source.label : `${source.label}:${position.line}:${position.column}`;
}

/** What is wrong with a schema, and where. */
export class Fault extends XmlSchemaError {
  // Not properties, since a logged error would then show the whole source.
  readonly #place: Place;
  readonly #reason: string;

  /** `detail` may name files. */
  constructor(place: Place, raw: string, detail?: string) {
    // The reader's advice names options that are for documents only.
    const reason = withoutRemedy(raw).replace("with the encoding option", "in its XML declaration");
    super(`${describePlace(place)}: ${reason}${detail ? `. ${detail}` : ""}`);
    this.#place = place;
    this.#reason = reason;
  }

  /** The message with no folder in it, as generated code must be the same on every machine. */
  get portable(): string {
    const { source, position } = this.#place;
    const label = source.label.replace(/^.*[\\/]/, "");
    return `${describePlace({ source: { ...source, label }, position })}: ${this.#reason}`;
  }

  /** Warns of it with `lax`, and otherwise throws it, naming that option. `remedy` says what is done about it. */
  concede(remedy: string): void {
    const { warn } = this.#place.source;
    if (warn) warn(remedy === "" ? this.message : `${this.message}. ${remedy}`);
    else throw new XmlSchemaError(`${this.message}. To load all that is sound, set lax`);
  }
}

/** Refuses a schema, or with `lax` the nearest part around that `contain` guards. */
export function refuse(place: Place, reason: string, detail?: string): never {
  throw new Fault(place, reason, detail);
}

/** Refuses a construct that only XSD 1.1 has, if the rules are those of 1.0. */
export function requireVersion11(place: Place, construct: string): void {
  if (place.source.version === "1.0") refuse(place, `${construct} is XSD 1.1. To accept it, set xsdVersion to "1.1"`);
}

export const LET_PASS = "It is let pass";
export const PASSED_OVER = "It is passed over";
const FAILS_WHEN_USED = "What needs this fails when it is used";

/** Refuses a schema, unless `lax` is set. Then the caller does what `remedy` says. */
export function tolerate(place: Place, reason: string, remedy = LET_PASS): void {
  new Fault(place, reason).concede(remedy);
}

/** Does some work on one part of a schema. With `lax`, a fault in it goes no further than `instead`. */
export function contain<T, U>(work: () => T, instead: (fault: Fault) => U, remedy = FAILS_WHEN_USED): T | U {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    error.concede(remedy);
    return instead(error);
  }
}

/** The same for a part that the schema can do without. */
export function unlessFaulty<T>(work: () => T): T | undefined {
  return contain(work, () => undefined, PASSED_OVER);
}

/** The same for a promise's `catch`. */
export function passOver(error: unknown): undefined {
  if (!(error instanceof Fault)) throw error;
  error.concede(PASSED_OVER);
}
