import type { Declaration, Node } from "../plan/node.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { checkDefinitionsOf } from "../zod/checks.js";
import type { Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";

/** A list that starts at its innermost end, so that going one level down copies nothing. */
export interface Chain<T> {
  readonly last: T;
  readonly outer: Chain<T> | undefined;
}

/** Where a walk is in the value and in the plan. The walk changes it as it goes, so what needs it later takes a copy. */
export interface Context {
  path: Chain<readonly PropertyKey[]> | undefined;
  /** The declarations of the enclosing elements. */
  elements: Chain<Declaration> | undefined;
  types: Declaration["types"];
  cdata: boolean;
  unknownElements: Declaration["unknownElements"];
}

export function atRoot<Own extends object>(own: Own): Context & Own {
  return { path: undefined, elements: undefined, types: undefined, cdata: false, unknownElements: undefined, ...own };
}

/** How many steps may be within one another on the call stack. Each takes about twenty calls. */
const NESTED_STEPS = 32;

/** What the walks over a value and its plan share: their place, an encoder, and a depth that the call stack does not limit. */
export class Walk<Own extends object> {
  private depth = 0;
  private readonly waiting: [Context & Own, () => void][] = [];

  constructor(
    /** Has the walk's issues. */
    readonly encoder: Encoder,
    public context: Context & Own,
  ) {}

  get path(): PropertyKey[] {
    const parts: (readonly PropertyKey[])[] = [];
    for (let link = this.context.path; link !== undefined; link = link.outer) parts.push(link.last);
    return parts.reverse().flat();
  }

  /** Runs `walk` in a context that differs from the one at hand. */
  with<T>(changes: Partial<Context> | Partial<Own>, walk: () => T): T {
    const outer = this.context;
    this.context = { ...outer, ...changes };
    this.encoder.types = this.context.types;
    const result = walk();
    this.context = outer;
    this.encoder.types = outer.types;
    return result;
  }

  /** Runs `walk` on a part of the value at hand. */
  at<T>(keys: readonly PropertyKey[], walk: () => T): T {
    const mark = this.encoder.issues.length;
    const { context } = this;
    const outer = context.path;
    context.path = { last: keys, outer };
    const result = walk();
    context.path = outer;
    if (this.encoder.issues.length > mark) this.prefix(mark, keys);
    return result;
  }

  /** Runs a walk over an element's content. */
  within<T>(declaration: Declaration, walk: () => T): T {
    const { context, encoder } = this;
    const { elements, types, cdata, unknownElements } = context;
    context.elements = { last: declaration, outer: elements };
    context.types = encoder.types = declaration.types ?? types;
    context.cdata = declaration.cdata ?? cdata;
    context.unknownElements = declaration.unknownElements ?? unknownElements;
    const result = walk();
    context.elements = elements;
    context.types = encoder.types = types;
    context.cdata = cdata;
    context.unknownElements = unknownElements;
    return result;
  }

  /** Runs a step now or, deep in a document, leaves it to `finish`. Either way, steps run in the order of plain recursion. */
  step(run: () => void): void {
    if (this.depth >= NESTED_STEPS || this.waiting.length > 0) this.waiting.push([{ ...this.context }, run]);
    else {
      this.depth++;
      run();
      this.depth--;
    }
  }

  /** Runs the steps that are waiting. */
  finish(): void {
    const stack = this.waiting.splice(0).reverse();
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      const [context, run] = next;
      const mark = this.encoder.issues.length;
      this.with(context, () => {
        run();
        if (this.encoder.issues.length > mark) this.prefix(mark, this.path);
      });
      for (const inner of this.waiting.splice(0).reverse()) stack.push(inner);
    }
  }

  private prefix(mark: number, keys: readonly PropertyKey[]): void {
    for (const key of keys.toReversed()) this.encoder.prefix(mark, key);
  }

  quietly<T>(walk: () => T): T {
    const mark = this.encoder.issues.length;
    const result = walk();
    this.encoder.issues.length = mark;
    return result;
  }

  /** Gives the error in place of throwing it, where `encode` meets what cannot be written, such as a one-way transform. */
  attempt<T>(encode: () => T): T | XmlSchemaError {
    const { encoder } = this;
    const { types, unionDepth } = encoder;
    const { path } = this.context;
    const mark = encoder.issues.length;
    try {
      return encode();
    } catch (error) {
      if (!(error instanceof XmlSchemaError)) throw error;
      Object.assign(encoder, { types, unionDepth });
      this.context.path = path;
      encoder.issues.length = mark;
      encoder.ancestors.length = 0;
      encoder.forgetResults();
      return error;
    }
  }

  /** What `encode` gives, or undefined if it has an issue or cannot be done at all. */
  ifEncodable<T>(encode: () => T): T | undefined {
    const mark = this.encoder.issues.length;
    const result = this.attempt(encode);
    return this.encoder.issues.splice(mark).length > 0 || result instanceof XmlSchemaError ? undefined : result;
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

  sideIfEncodable(node: Node, value: unknown): unknown {
    return this.ifEncodable(() => this.documentSide(node, value));
  }
}

/** Whether a node's effects may give another value than the one that was bound. */
export function convertsValue({ effects }: Node): boolean {
  const overwrites = (schema: Schema): boolean => checkDefinitionsOf(schema).some(({ check }) => check === "overwrite");
  return effects.some(({ kind, schema }) => kind === "pipe" || kind === "catch" || overwrites(schema));
}
