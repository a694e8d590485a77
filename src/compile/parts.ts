import type { Body, Branch, Declaration, Field, Node, ObjectNode, Variant } from "../plan/node.js";
import type { Datatype } from "../restrictions/datatype.js";
import type { Validation } from "../validation/validation.js";
import { type Shape, shapeOf } from "./shape.js";

/** What a node is to a direct walk. All that has effects beyond pure checks is `"other"`, and so the interpreter's. */
type Kind = "atom" | "object" | "children" | "repeat" | "choice" | "derived" | "other";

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
  /** Whether it is an atom that is written as text, and is no ID or reference to one. */
  readonly isLiteral: boolean;
  /** Whether it is an array in which strings are text. */
  readonly isMixed: boolean;
  /** Whether an empty array is sure to be valid, and to stand for nothing. */
  readonly mayBeEmpty: boolean;
  /** The pure checks, if there are any. */
  readonly check: ((value: unknown, run: Validation) => unknown) | undefined;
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
    this.kind = field?.fixed !== undefined || this.declaration?.constant?.fixed ? "other" : kindOf(type);
    this.datatype = (type as { datatype?: Datatype }).datatype as Datatype;
    this.isLiteral = type.kind === "atom" && !type.identifier && !type.markup;
    this.isMixed = type.kind === "mixed";
    this.mayBeEmpty = type.kind === "repeat" && type.effects.length === 0 && !type.defaulted;
    const [first, second] = type.pureChecks ?? [];
    this.check = first && (second === undefined && first.test ? first.test : (value, run) => run.passes(type, value));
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

function kindOf(node: Node): Kind {
  if (node.conditions !== undefined || node.pureChecks === undefined) return "other";
  switch (node.kind) {
    case "atom":
      return "atom";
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
