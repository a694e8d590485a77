import type { Declaration, Node } from "../plan/node.js";
import { isSimple } from "../plan/node.js";
import type { Binder } from "../read/binder.js";
import type { ReadOptions } from "../read/options.js";
import type { TreeElement } from "../text/tree.js";
import { hasCodec } from "../validation/complete.js";
import { encoderFor } from "../write/document.js";
import { checkDefinitionsOf } from "../zod/checks.js";
import type { Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import type { Origin, Origins } from "./children/origins.js";
import type { Element } from "./document/element.js";
import { compare } from "./values.js";

/** Something that the edited document must give when it is read. */
export interface Expectation {
  readonly path: readonly PropertyKey[];
  readonly value: unknown;
  /** Whether `value` is only the length of the array there. */
  readonly isCount: boolean;
}

/** A value as it was read, and as it is to be. */
export interface Difference {
  readonly old: unknown;
  readonly next: unknown;
}

/** What is to become of an element's attributes and content. An old value that is undefined stands for none. */
export interface Revision extends Difference {
  readonly element: Element;
  /** Left out where the element's `xsi:type` is spoken for, and so not free to pick a union's member. */
  readonly declaration?: Declaration | undefined;
}

/** The whole document's values, and what is known about how they differ. */
export interface Values extends Difference {
  readonly origins: Origins;
  /** New objects that are known to differ from an old one, so that the way down to a change is compared only once. */
  readonly changed: Map<unknown, unknown>;
}

/** Where each item of the source was read from, by its copy. */
export type Survey = Map<unknown, Origin>;

/** The state of one walk over an old value, a new one, and the source of the old. The patching functions share it. */
export class Patcher {
  /** Encodes what has changed, and has the walk's issues. */
  readonly encoder = encoderFor(undefined, false);
  readonly expectations: Expectation[] = [];
  /** Whether a codec or the like lies between the old value and the source, so that items may not be in its order. */
  isConverted = false;
  cdata = false;
  /** Set on a walk that changes nothing, and only notes where each item is. */
  survey: Survey | undefined = undefined;
  readonly origins: Origins;
  private readonly changed: Values["changed"];
  private places: Survey | undefined = undefined;
  private readonly path: PropertyKey[] = [];
  private isMuted = false;

  constructor(
    /** Reads parts of the source once more. */
    private readonly binder: Binder,
    values: Values,
    /** Walks the whole source. Only a move to another array needs that. */
    private readonly makeSurvey: () => Survey,
  ) {
    ({ origins: this.origins, changed: this.changed } = values);
    binder.identity.muted = true;
  }

  originOf(item: unknown): Origin | undefined {
    if (!this.origins.isKnown(item)) return undefined;
    this.places ??= this.makeSurvey();
    return this.places.get(item);
  }

  get options(): ReadOptions {
    return this.binder.options;
  }

  /** Runs `read` with the cursor on an element's start tag. The document's own reading has had the say on its issues. */
  reading<T>(element: TreeElement, read: (binder: Binder) => T): T {
    const { binder } = this;
    binder.types = this.encoder.types;
    const value = binder.within(element, () => read(binder));
    binder.issues.length = binder.atoms.length = 0;
    binder.forgetResults();
    return value;
  }

  /** Runs `walk` on a part of the value at hand. */
  at<T>(keys: readonly PropertyKey[], walk: () => T): T {
    const { encoder, path } = this;
    const mark = encoder.issues.length;
    path.push(...keys);
    const result = walk();
    path.length -= keys.length;
    if (encoder.issues.length > mark) for (const key of keys.toReversed()) encoder.prefix(mark, key);
    return result;
  }

  get hasTooManyIssues(): boolean {
    return this.encoder.issues.length > this.encoder.limits.issues;
  }

  expect(value: unknown, keys: readonly PropertyKey[] = []): void {
    if (!this.isMuted) this.expectations.push({ path: [...this.path, ...keys], value, isCount: false });
  }

  expectCount(length: number, keys: readonly PropertyKey[] = []): void {
    if (!this.isMuted) this.expectations.push({ path: [...this.path, ...keys], value: length, isCount: true });
  }

  /** Runs a walk whose paths are not those of the value that will be read. */
  muted<T>(walk: () => T): T {
    const { isMuted } = this;
    this.isMuted = true;
    const result = walk();
    this.isMuted = isMuted;
    return result;
  }

  /** Runs a walk whose old value may be laid out otherwise than the source. */
  converted<T>(walk: () => T, isConverted = true): T {
    const outer = this.isConverted;
    this.isConverted ||= isConverted;
    const result = walk();
    this.isConverted = outer;
    return result;
  }

  /** Runs a walk over an element's content. */
  within<T>({ types, cdata }: Declaration, walk: () => T): T {
    const outer = { types: this.encoder.types, cdata: this.cdata };
    this.encoder.types = types ?? outer.types;
    this.cdata = cdata ?? outer.cdata;
    const result = walk();
    this.encoder.types = outer.types;
    this.cdata = outer.cdata;
    return result;
  }

  isUnchanged(node: Node, old: unknown, next: unknown): boolean {
    const type = node.kind === "element" ? node.content : node;
    const isOpaque = isSimple(type) || hasCodec(type);
    if (this.survey !== undefined) return typeof old !== "object" || old === null || isOpaque;
    const { origins, changed } = this;
    if (origins.carriers.size > 0 && origins.carriers.has(next) && !isOpaque) return false;
    if (changed.has(next) && changed.get(next) === old) return false;
    const verdict = compare(old, next, changed);
    if (verdict !== undefined || !isOpaque) return verdict === true;
    // An instance may have changed where only its codec can see it.
    const side = (value: unknown): unknown =>
      this.quietly(() => (isSimple(type) ? this.encoder.encode(type, value) : this.documentSide(type, value)));
    try {
      return compare(side(old), side(next)) === true;
    } catch (error) {
      if (error instanceof XmlSchemaError) return true;
      throw error;
    }
  }

  quietly<T>(walk: () => T): T {
    const mark = this.encoder.issues.length;
    const result = walk();
    this.encoder.issues.length = mark;
    return result;
  }

  /** A value with the node's own codecs run backwards, but not those of its parts. */
  documentSide(node: Node, value: unknown): unknown {
    const start = this.encoder.issues.length;
    let side = value;
    for (const { kind, schema, skipsNull } of node.effects.toReversed()) {
      if (kind !== "pipe" || side === undefined || (side === null && skipsNull)) continue;
      side = this.encoder.reverse(node, schema, side);
      if (this.encoder.issues.length > start) return undefined;
    }
    return side;
  }
}

/** Whether a node's effects may give another value than the one that was bound. */
export function convertsValue({ effects }: Node): boolean {
  const overwrites = (schema: Schema): boolean => checkDefinitionsOf(schema).some(({ check }) => check === "overwrite");
  return effects.some(({ kind, schema }) => kind === "pipe" || kind === "catch" || overwrites(schema));
}
