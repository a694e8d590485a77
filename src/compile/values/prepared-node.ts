import { isRecord } from "../../builders/any-element.js";
import type { ValueConstraint } from "../../builders/constant.js";
import {
  type Body,
  type Branch,
  type Declaration,
  type DerivedNode,
  type Field,
  isRepeat,
  type ListNode,
  markupIn,
  type Node,
  type ObjectNode,
  type Variant,
} from "../../plan/node.js";
import { isTuple } from "../../plan/shapes/tuple.js";
import { type Datatype, isQualified } from "../../restrictions/datatype.js";
import { plainDatatype } from "../../restrictions/plain.js";
import { schemaScope } from "../../restrictions/simple-schema.js";
import { type Converter, converterOf, isPure, isText } from "../../validation/pure.js";
import type { Validation } from "../../validation/validation.js";
import { catchallIn } from "../../zod/definition.js";
import { type CompiledKind, compiledKindOf } from "../kinds.js";
import { type PreparedBody, preparedBody } from "./prepared-body.js";

type Check = (value: unknown, run: Validation) => unknown;

/**
 * A field, an array's item or an option, with the answers to what a walk over values asks about it. Large schemas have
 * thousands of nodes, so it counts that these are all in one small object.
 */
export class PreparedNode {
  /** Only atoms and unions of texts are `"simple"` here. All that calls a user's function is `"declined"`. */
  readonly kind: CompiledKind;
  readonly role: Field["role"] | undefined;
  readonly key: string;
  /** Set where `node` is an element. */
  readonly declaration: Declaration | undefined;
  /** The content of an element, and else `node`. */
  readonly type: Node;
  readonly datatype: Datatype;
  /** Whether it is a simple type whose text has no markup and no prefixes in it. */
  readonly hasPlainText: boolean;
  /** Whether it is a list of such, which only the code for writing XML takes. */
  readonly isPlainList: boolean;
  /** Whether it is an element that has none of the options that the emitter must see to, such as `cdata`. */
  readonly hasPlainTags: boolean;
  /** Whether it is an array in which strings are text. */
  readonly isMixed: boolean;
  /** Whether `undefined` is sure to be valid, and to stand for nothing. */
  readonly mayBeAbsent: boolean;
  /** The same for `[]`. */
  readonly mayBeEmpty: boolean;
  /** The pure checks, if there are any. */
  readonly check: Check | undefined;
  /** Whether a value has had this field, on its way to JSON or from it. `mapFields` sets it for `compileMapper`. */
  seenInJson = false;
  /** Its body, its item or its options, whichever it has, once they are needed. */
  private inner: PreparedBody | PreparedNode | Map<unknown, PreparedNode> | undefined = undefined;

  constructor(
    readonly node: Node,
    /** The body that it lies in. */
    readonly owner: Body | undefined,
    readonly field?: Field,
    /** Set where it is an option: a branch of a choice, or one of the derived types. */
    readonly alternative?: Branch | Variant,
  ) {
    this.role = field?.role;
    this.declaration = node.kind === "element" ? node.declaration : undefined;
    const type = node.kind === "element" ? node.content : node;
    this.type = type;
    this.key = (field ?? alternative)?.key ?? "";
    const datatype = type.kind === "union" ? plainDatatype("string") : (type as { datatype?: Datatype }).datatype;
    this.datatype = datatype as Datatype;
    this.hasPlainText = datatype !== undefined && !markupIn(type) && !isQualified(datatype);
    const isFixed = field?.fixed !== undefined ? !this.hasPlainText : this.declaration?.constant?.fixed;
    const kind = compiledKindOf(type);
    this.kind = isFixed || needsEncoder(type, kind) ? "declined" : kind;
    this.isPlainList =
      type.kind === "list" && !isFixed && this.declaration?.constant === undefined && isPlainList(type);
    const { packed, types, cdata, constraints } = this.declaration ?? {};
    this.hasPlainTags =
      packed !== undefined && (types ?? cdata) === undefined && !(constraints && (datatype || this.isPlainList));
    this.isMixed = type.kind === "mixed";
    this.mayBeAbsent = type.absence === "omitted" && field?.implied === undefined;
    this.mayBeEmpty = type.kind === "repeat" && type.effects.length === 0 && !type.defaulted;
    this.check = this.kind === "declined" ? undefined : checkOf(type, field?.fixed);
  }

  /** Whether a value that is not null passes the pure checks. */
  passes(value: unknown, run: Validation): boolean {
    return this.check === undefined || Boolean(this.check(value, run));
  }

  /** For a simple type. */
  isValid(value: unknown, run: Validation): boolean {
    return value != null && this.datatype.is(value) && this.passes(value, run);
  }

  get body(): PreparedBody {
    this.inner ??= preparedBody((this.type as ObjectNode).body.get());
    return this.inner as PreparedBody;
  }

  /** The body, if a value has needed it yet. Planning one that none has may fail. */
  get bodyIfSeen(): PreparedBody | undefined {
    return this.inner as PreparedBody | undefined;
  }

  /** The options that values have named so far. */
  get optionsSeen(): PreparedNode[] {
    return this.inner instanceof Map ? [...this.inner.values()] : [];
  }

  get item(): PreparedNode {
    this.inner ??= new PreparedNode((this.type as { item: Node }).item, this.owner);
    return this.inner as PreparedNode;
  }

  /** The branch or the derived type that a value names. A draft may leave out a type that is the default. */
  optionIn(value: unknown): PreparedNode | undefined {
    if (!isRecord(value)) return undefined;
    if (this.kind === "choice") return this.option(value.kind);
    return this.kind === "derived" ? this.option(value.type ?? (this.type as DerivedNode).fallback?.key) : undefined;
  }

  /** The one that has this key. */
  option(key: unknown): PreparedNode | undefined {
    this.inner ??= new Map();
    const seen = this.inner as Map<unknown, PreparedNode>;
    let prepared = seen.get(key);
    if (prepared !== undefined) return prepared;
    const option = (this.type as { options: readonly (Branch | Variant)[] }).options.find((each) => each.key === key);
    if (option === undefined) return undefined;
    prepared = new PreparedNode(option.node, this.owner, undefined, option);
    seen.set(key, prepared);
    return prepared;
  }
}

function checkOf(type: Node, fixed: ValueConstraint | undefined): Check | undefined {
  if (fixed !== undefined) {
    const [check, only] = [checkOf(type, undefined), type.kind === "atom" ? fixed.valueIn(type.datatype) : fixed.text];
    // Another spelling of the value, or an object that equals it, is for the encoder.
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

function isPlainList(list: ListNode): boolean {
  const { item } = list;
  const isJudgedAlone = [list, item].every((node) => compiledKindOf(node) === "simple");
  return item.kind === "atom" && isJudgedAlone && isPure(list);
}

function needsEncoder(node: Node, kind: CompiledKind): boolean {
  if (node.pureChecks === undefined || node.kind === "list") return true;
  if (isTuple(node) || catchallIn(node.core)) return true;
  if (kind === "simple") return node.kind === "union" && !(isText(node) && isPure(node));
  // Zod's own checks on an array only count. Any other is given a copy of the value, with its defaults filled in.
  const isArray = kind === "repeat" || kind === "children";
  if (node.effects.some(({ custom }) => custom || !isArray)) return true;
  return hasArrayBranch(isRepeat(node) ? node.item : node);
}

/** Two such branches in a row would be read back as one, which only the encoder looks for. */
function hasArrayBranch(node: Node): boolean {
  return node.kind === "choice" && node.options.some(({ node }) => node.kind === "repeat" || hasArrayBranch(node));
}
