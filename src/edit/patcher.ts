import { type Declaration, type Field, isSimple, type Node, type TypeNode } from "../plan/node.js";
import { hasCodec } from "../plan/wrappers.js";
import type { Binder } from "../read/binder.js";
import type { TreeElement } from "../text/tree.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import type { Origin, Origins } from "./children/origins.js";
import type { Element } from "./document/element.js";
import { ScopedEncoder } from "./inner-xml.js";
import type { EditOptions } from "./options.js";
import { compare } from "./values.js";
import { atRoot, Walk } from "./walk.js";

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
  /** The type that the element had, where its value has been taken out to make way for one of another type. */
  readonly former?: TypeNode | undefined;
}

/** The whole document's values, and what is known about how they differ. */
export interface Values extends Difference {
  readonly origins: Origins;
  /** New objects that are known to differ from an old one, so that the way down to a change is compared only once. */
  readonly changed: Map<unknown, unknown>;
}

/** Where each item of the source was read from, by its copy. */
export type Survey = Map<unknown, Origin>;

interface Patching {
  /** Whether a codec or the like lies between the old value and the source, so that items may not be in its order. */
  readonly isConverted: boolean;
}

/** The state of one walk over an old value, a new one, and the source of the old. The patching functions share it. */
export class Patcher extends Walk<Patching> {
  declare readonly encoder: ScopedEncoder;
  /** The parts of the new value that were written whole. Like any draft, they may leave out what reading fills in. */
  readonly drafts = new Set<unknown>();
  /** The changed fields whose XPath cannot be written. Each is an error unless the other changes give it its new value. */
  readonly unwritable = new Map<Field, XmlSchemaError>();
  /** Set on a walk that changes nothing, and only notes where each item is. */
  survey: Survey | undefined = undefined;
  /** The root element of the source. */
  root: Element | undefined = undefined;
  readonly origins: Origins;
  private readonly changed: Values["changed"];
  private places: Survey | undefined = undefined;

  constructor(
    /** Reads parts of the source once more. */
    private readonly binder: Binder,
    values: Values,
    /** Walks the whole source. Only a move to another array needs that. */
    private readonly makeSurvey: () => Survey,
  ) {
    super(new ScopedEncoder(), atRoot({ isConverted: false }));
    ({ origins: this.origins, changed: this.changed } = values);
    binder.identity.muted = true;
  }

  originOf(item: unknown): Origin | undefined {
    if (!this.origins.isKnown(item)) return undefined;
    this.places ??= this.makeSurvey();
    return this.places.get(item);
  }

  get options(): EditOptions {
    return this.binder.options;
  }

  /** Runs `read` with the cursor on an element's start tag. The document's own reading has had the say on its issues. */
  reading<T>(element: TreeElement, read: (binder: Binder) => T): T {
    const { binder } = this;
    binder.types = this.encoder.types;
    binder.unknownElements = this.options.unknownElements ?? this.context.unknownElements;
    const value = binder.within(element, () => read(binder));
    binder.issues.length = binder.atoms.length = binder.skipped.length = binder.repeated.length = 0;
    binder.forgetResults();
    return value;
  }

  get hasTooManyIssues(): boolean {
    return this.encoder.issues.length > this.encoder.limits.issues;
  }

  /** Runs a walk whose old value may be laid out otherwise than the source. */
  converted<T>(walk: () => T, isConverted = true): T {
    return isConverted ? this.with({ isConverted }, walk) : walk();
  }

  isUnchanged(node: Node, old: unknown, next: unknown): boolean {
    if (typeof next !== "object" && Object.is(old, next)) return true;
    const type = node.kind === "element" ? node.content : node;
    const isOpaque = isSimple(type) || hasCodec(type);
    if (this.survey !== undefined) return typeof old !== "object" || old === null || isOpaque;
    const { origins, changed } = this;
    if (origins.carriers.size > 0 && origins.carriers.has(next) && !isOpaque) return false;
    if (typeof old === "object" && changed.get(next) === old) return false;
    const verdict = compare(old, next, changed);
    return verdict ?? (isOpaque && this.encodeAlike(type, old, next));
  }

  /** An instance may have changed where only its codec can see it. */
  private encodeAlike(type: Node, old: unknown, next: unknown): boolean {
    const side = (value: unknown): unknown =>
      this.quietly(() => (isSimple(type) ? this.encoder.encode(type, value) : this.documentSide(type, value)));
    const isSame = this.attempt(() => compare(side(old), side(next)));
    return isSame === true || isSame instanceof XmlSchemaError;
  }
}
