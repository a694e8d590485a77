import { type AnyElement, isDictionary } from "../builders/any-element.js";
import type { ValueConstraint } from "../builders/constant.js";
import { preparedBody } from "../compile/values/prepared-body.js";
import { direct } from "../compile/values/walk.js";
import { makeField } from "../plan/body.js";
import { isUnion } from "../plan/members.js";
import {
  type AnyUnion,
  type ElementNode,
  isSimple,
  type ListNode,
  type Node,
  onlyField,
  type RepeatNode,
  type TypeNode,
} from "../plan/node.js";
import { isSurplus, itemAt } from "../plan/shapes/tuple.js";
import { isNullInUnion } from "../plan/wrappers.js";
import { type Limits, pastLimit } from "../text/limits.js";
import type { MemberResult } from "../validation/closest.js";
import { checkElement } from "../validation/encode/any-type.js";
import { checkAttributes } from "../validation/encode/object.js";
import { agree } from "../validation/exclusive.js";
import { checkFixed } from "../validation/simple.js";
import { Validation } from "../validation/validation.js";
import { runSync } from "../zod/effects.js";
import { decodeElement } from "./any-type.js";
import { walkContainer } from "./containers.js";
import { decodeAlternative } from "./derived.js";
import { DirectDecoder } from "./direct-decoder.js";
import { converts } from "./marks.js";
import { decodeObject } from "./object.js";
import { decodeRecord } from "./record.js";
import { decodeAtom } from "./simple.js";
import { plainJson } from "./syntax/plain.js";
import { isObject, Numeral } from "./syntax/text.js";
import { decodeUnion } from "./union.js";

/** All but an element, which is decoded as its content. */
type Content = Exclude<Node, ElementNode>;

/** Turns a JSON form into a checked value. */
export class Decoder extends Validation {
  /** The element whose content is being decoded. */
  element: ElementNode | undefined = undefined;
  depth = 0;
  private readonly walk = direct.enabled ? new DirectDecoder(this) : undefined;

  constructor(
    limits: Limits,
    readonly unknownKeys?: "error" | "ignore",
    lenient = false,
  ) {
    super(limits, lenient);
  }

  override refusesKeys(strict: boolean): boolean {
    return this.unknownKeys === undefined ? strict : this.unknownKeys !== "ignore";
  }

  /** No schema makes our own forms strict, such as `{ kind, value }`. Other keys there are an issue if the call says so. */
  checkFormKeys(json: object, known: readonly string[]): void {
    if (this.unknownKeys !== "error") return;
    const others = Object.keys(json).filter((key) => !known.includes(key));
    this.meetUnknownKeys(others, true);
  }

  /** JSON that does not convert, as it stays in a lenient value. A number that would be rounded stays as its digits. */
  unconverted(json: unknown): unknown {
    return plainJson(new Validation(this.limits, true), json) ?? (json instanceof Numeral ? json.text : json);
  }

  /** The usual cases take few nested calls, or a value that was read from XML could be too deep for the stack here. */
  decode(part: Node, json: unknown): unknown {
    if (part.kind === "element") {
      this.element = part;
      if (part.declaration.constant ?? part.declaration.types) return this.decodeWithOptions(part, json);
    }
    const node = part.kind === "element" ? part.content : part;
    if (node.kind === "atom" && (json !== null || !node.nullable)) return decodeAtom(this, node, json);
    if (node.conditions !== undefined) return node.conditions.decode(this, node as TypeNode, json);
    const start = this.issues.length;
    let value: unknown;
    if (json === null && node.nullable) value = this.decodeNull(node);
    else if (json !== null || node.kind !== "children" || onlyField(node).type.absence !== "omitted") {
      value = this.decodeCore(node, json);
      if (value === null && isUnion(node)) value = this.refineMember(node, value, start);
      else value = this.refine(node, value, start, -1, value === undefined && this.issues.length > start);
    }
    if (this.issues.length === start) return value;
    this.claim(start, node);
    return value === undefined && this.lenient ? this.unconverted(json) : value;
  }

  private decodeWithOptions({ declaration, content }: ElementNode, json: unknown): unknown {
    const { types } = this;
    this.types = declaration.types ?? types;
    const value = this.decodeFixed(content, json, declaration.constant);
    this.types = types;
    return value;
  }

  override areRivals({ members }: AnyUnion, a: MemberResult, b: MemberResult): boolean {
    // One string may be both a date and a string, which are two inputs to Zod.
    return agree(a.value, b.value) || !(converts(members[a.index] as Node) || converts(members[b.index] as Node));
  }

  private decodeNull(node: Node): unknown {
    if (!isNullInUnion(node)) return this.refine(node, null, this.issues.length);
    const { value, issues } = runSync(node.schema, null);
    this.adopt(issues, node, null);
    return value;
  }

  decodeFixed(node: Node, json: unknown, constant: ValueConstraint | undefined): unknown {
    if (!constant?.fixed || !isSimple(node)) return this.decode(node, json);
    return checkFixed(this, constant, node, -1, () => this.decode(node, json));
  }

  override mistyped(expected: string, json: unknown): undefined {
    return super.mistyped(expected, json instanceof Numeral ? Number(json.text) : json, "value");
  }

  private decodeCore(node: Content, json: unknown): unknown {
    switch (node.kind) {
      case "atom":
        return decodeAtom(this, node, json);
      case "object":
        if (!isObject(json)) return this.mistyped("an object", json);
        if (!this.descend()) return undefined;
        if (this.walk === undefined || this.collecting) return this.ascend(decodeObject(this, node.body.get(), json));
        return this.ascend(this.walk.fields(preparedBody(node.body.get()), json));
      case "children":
        return this.descend() ? this.ascend(this.decode(onlyField(node).node, json)) : undefined;
      case "list":
      case "repeat":
      case "mixed":
        return Array.isArray(json) ? this.decodeItems(node, json) : this.mistyped("an array", json);
      case "record":
        if (!isDictionary(json)) return this.mistyped("a record", json);
        return this.descend() ? this.ascend(decodeRecord(this, node, json)) : undefined;
      case "json": {
        const part = (inner: Node, given: unknown): unknown =>
          given === undefined ? this.lacking(inner) : this.decode(inner, given);
        if (!this.descend()) return undefined;
        return this.ascend(walkContainer({ run: this, direction: "forward", part }, node, json));
      }
      case "choice":
      case "derived":
        return decodeAlternative(this, node, json);
      case "union":
      case "complexUnion":
        return decodeUnion(this, node, json);
      case "anyAttributes":
        return checkAttributes(this, node, json) ? { ...(json as object) } : undefined;
      case "wildcard":
      case "anyType":
        return checkElement(this, node, json) ? decodeElement(this, node, json as AnyElement) : undefined;
    }
    node satisfies never;
  }

  /** Goes one level down, unless that is too deep. A callback in its place would take stack that deep values need. */
  descend(): boolean {
    const { limits } = this;
    if (this.depth + 1 <= limits.depth) return ++this.depth > 0;
    this.report("limit", pastLimit("The value is nested too deeply", "depth", limits));
    return false;
  }

  ascend(value: unknown): unknown {
    this.depth--;
    return value;
  }

  /** The value of an item of a tuple, or of an entry, that the JSON lacks. */
  lacking(node: Node): unknown {
    return this.absent(makeField("json", "", 0, node), -1, () => "a value");
  }

  private decodeItems(node: ListNode | RepeatNode, json: unknown[]): unknown[] {
    const { issues } = this;
    const start = issues.length;
    const values: unknown[] = [];
    for (const [index, item] of json.entries()) {
      const mark = issues.length;
      const isAsGiven = (node.kind === "mixed" && typeof item === "string") || isSurplus(node, index);
      values.push(isAsGiven ? item : this.decode(itemAt(node, index), item));
      if (issues.length > mark && this.failsAt(index, mark, start)) break;
    }
    return values;
  }
}
