import type { ValueConstraint } from "../../builders/constant.js";
import type { Body, Branch, Declaration, Field, Node, ObjectNode, Variant } from "../../plan/node.js";
import { markupIn } from "../../plan/node.js";
import { type Datatype, isQualified } from "../../restrictions/datatype.js";
import { plainDatatype } from "../../restrictions/plain.js";
import { schemaScope } from "../../restrictions/simple-schema.js";
import { type Converter, converterOf, isPure, isText } from "../../validation/pure.js";
import type { Validation } from "../../validation/validation.js";
import { type Shape, shapeOf } from "./prepared-body.js";

/**
 * What a node is to a direct walk. A union of texts is an `"atom"` too, whichever member has the value. All that has
 * effects beyond pure checks is `"other"`, and so the interpreter's.
 */
type Kind = "atom" | "object" | "children" | "repeat" | "choice" | "derived" | "other";

type Check = (value: unknown, run: Validation) => unknown;

/**
 * A field, an item or a branch, with what a walk over a value asks about it decided. Large schemas have thousands of
 * nodes, so it counts that this is all in one small object.
 */
export class Part {
  readonly kind: Kind;
  readonly role: Field["role"] | undefined;
  readonly key: string;
  /** Whether it is a field for which nothing is done if it is absent. */
  readonly isOmitted: boolean;
  /** Set where `node` is an element. */
  readonly declaration: Declaration | undefined;
  /** The content of an element, and else `node`. */
  readonly type: Node;
  readonly datatype: Datatype;
  /** Whether it is an atom that is written as text, and has no prefixes in it. */
  readonly isLiteral: boolean;
  /** Whether it is an element whose options have no say on how it is written. */
  readonly isBare: boolean;
  /** Whether it is an object, or the children of a wrapper, and has no checks. */
  readonly isWhole: boolean;
  /** Whether it is an array in which strings are text. */
  readonly isMixed: boolean;
  /** Whether an empty array is sure to be valid, and to stand for nothing. */
  readonly mayBeEmpty: boolean;
  /** The pure checks, if there are any. */
  readonly check: Check | undefined;
  /** Whether it is a field that values use, as the code for writing its body knows; and as a walk for JSON has seen. */
  isMet = false;
  isMapped = false;
  private inner: Shape | Part | Map<unknown, Part> | undefined = undefined;

  constructor(
    readonly node: Node,
    /** The body that it lies in. */
    readonly owner: Body | undefined,
    readonly field?: Field,
    /** The branch or the type that it is. */
    readonly alternative?: Branch | Variant,
  ) {
    this.role = field?.role;
    this.declaration = node.kind === "element" ? node.declaration : undefined;
    const type = node.kind === "element" ? node.content : node;
    this.type = type;
    this.key = (field ?? alternative)?.key ?? "";
    this.isOmitted = type.absence === "omitted" && field?.implied === undefined;
    const datatype = type.kind === "union" ? plainDatatype("string") : (type as { datatype?: Datatype }).datatype;
    this.datatype = datatype as Datatype;
    this.isLiteral = datatype !== undefined && !markupIn(type) && !isQualified(datatype);
    const isFixed = field?.fixed !== undefined ? !this.isLiteral : this.declaration?.constant?.fixed;
    this.kind = isFixed ? "other" : kindOf(type);
    const { packed, types, cdata, constraints } = this.declaration ?? {};
    this.isBare = packed !== undefined && (types ?? cdata) === undefined && !(constraints && datatype);
    this.isMixed = type.kind === "mixed";
    this.mayBeEmpty = type.kind === "repeat" && type.effects.length === 0 && !type.defaulted;
    this.check = this.kind === "other" ? undefined : checkOf(type, field?.fixed);
    this.isWhole = (this.kind === "object" || this.kind === "children") && this.check === undefined;
  }

  /** Whether a value that is not null passes the pure checks. */
  passes(value: unknown, run: Validation): boolean {
    return this.check === undefined || Boolean(this.check(value, run));
  }

  isAtom(value: unknown, run: Validation): boolean {
    return value != null && this.datatype.is(value) && this.passes(value, run);
  }

  get shape(): Shape {
    this.inner ??= shapeOf((this.type as ObjectNode).body.get());
    return this.inner as Shape;
  }

  /** The shape, if a walk has needed it yet. */
  get knownShape(): Shape | undefined {
    return this.inner as Shape | undefined;
  }

  /** The branches or the types that a walk has needed yet. */
  get knownOptions(): Part[] {
    return this.inner instanceof Map ? [...this.inner.values()] : [];
  }

  get item(): Part {
    this.inner ??= new Part((this.type as { item: Node }).item, this.owner);
    return this.inner as Part;
  }

  /** The branch or the type that has this key. */
  option(key: unknown): Part | undefined {
    this.inner ??= new Map();
    const known = this.inner as Map<unknown, Part>;
    let part = known.get(key);
    if (part !== undefined) return part;
    const option = (this.type as { options: readonly (Branch | Variant)[] }).options.find((each) => each.key === key);
    if (option === undefined) return undefined;
    part = new Part(option.node, this.owner, undefined, option);
    known.set(key, part);
    return part;
  }
}

function checkOf(type: Node, fixed: ValueConstraint | undefined): Check | undefined {
  if (fixed !== undefined) {
    const [check, only] = [checkOf(type, undefined), type.kind === "atom" ? fixed.valueIn(type.datatype) : fixed.text];
    // Another spelling of the value, or an object that equals it, is for the interpreter.
    let passes: unknown;
    return (value, run) => {
      if (!Object.is(value, only)) return false;
      passes ??= check === undefined || check(value, run);
      return passes;
    };
  }
  if (type.kind === "union") {
    // A text that is read as itself is valid for some member, and is read back as it is.
    const convert = converterOf(type) as Converter;
    return (value, run) => convert(value as string, schemaScope, run) === value && run.passes(type, value);
  }
  const [first, second] = type.pureChecks ?? [];
  return first && (second === undefined && first.test ? first.test : (value, run) => run.passes(type, value));
}

function kindOf(node: Node): Kind {
  if (node.conditions !== undefined || node.pureChecks === undefined) return "other";
  switch (node.kind) {
    case "atom":
      return "atom";
    case "union":
      return isText(node) && isPure(node) ? "atom" : "other";
    case "repeat":
    case "mixed":
      return isCounted(node) && !hasRuns(node.item) ? "repeat" : "other";
    case "children":
      return isCounted(node) ? "children" : "other";
    case "object":
    case "derived":
      return node.effects.length > 0 ? "other" : node.kind;
    case "choice":
      return node.effects.length > 0 || hasRuns(node) ? "other" : "choice";
    default:
      return "other";
  }
}

/** Whether its checks only count. Any other is given a copy of the value, with its defaults filled in. */
function isCounted({ effects }: Node): boolean {
  return !effects.some(({ custom }) => custom);
}

/** Whether a branch is an array, on which its neighbours have a say. */
function hasRuns(node: Node): boolean {
  return node.kind === "repeat" || (node.kind === "choice" && node.options.some((option) => hasRuns(option.node)));
}
