import { type AnyElement, type DerivedElement, isDerivedElement, setOwn } from "../builders/any-element.js";
import type { ValueConstraint } from "../builders/constant.js";
import { arrange } from "../builders/content/arrange.js";
import { preparedBody } from "../compile/values/prepared-body.js";
import { direct } from "../compile/values/walk.js";
import { makeField } from "../plan/body.js";
import { isUnion } from "../plan/members.js";
import type { AnyUnion, RecordNode } from "../plan/node.js";
import {
  type AnyTypeNode,
  type AtomNode,
  type Body,
  type ElementNode,
  type Field,
  isSimple,
  type ListNode,
  type Node,
  onlyField,
  type RepeatNode,
  type TypeNode,
  type WildcardNode,
} from "../plan/node.js";
import { occurrencesOf, toSlot } from "../plan/slots.js";
import { isNullInUnion } from "../plan/wrappers.js";
import { Invalid } from "../restrictions/datatype.js";
import { show } from "../restrictions/messages.js";
import { pastLimit } from "../text/limits.js";
import type { MemberResult } from "../validation/closest.js";
import { accept, closest, fromFirstTaker, membersNamed } from "../validation/closest.js";
import { derivedWith, nodeOfDerived } from "../validation/encode/any-type.js";
import { completeElement } from "../validation/encode/complete.js";
import { alternativeOf, checkElement } from "../validation/encode/items.js";
import { checkAttributes, fitsKeyOrder, refuseUnknownKeys } from "../validation/encode/object.js";
import { checkKey, checkName, isDictionary, keysToWalk, ownValue } from "../validation/encode/record.js";
import { agree } from "../validation/exclusive.js";
import { checkFixed, coerced } from "../validation/simple.js";
import { Validation } from "../validation/validation.js";
import { definitionOf } from "../zod/definition.js";
import { runSync } from "../zod/effects.js";
import { plainJson, walkContainer } from "./containers.js";
import { DirectDecoder } from "./direct-decoder.js";
import { converts, markedMember } from "./marks.js";
import { exactNumber, isObject, Numeral } from "./syntax/text.js";

/** Turns a JSON form into a checked value. */
export class Decoder extends Validation {
  /** The element whose content is being decoded. */
  element: ElementNode | undefined = undefined;
  depth = 0;
  private readonly walk = direct.enabled ? new DirectDecoder(this) : undefined;

  /** The usual cases take few nested calls, or a value that was read from XML could be too deep for the stack here. */
  decode(part: Node, json: unknown): unknown {
    if (part.kind === "element") {
      this.element = part;
      if (part.declaration.constant ?? part.declaration.types) return this.decodeWithOptions(part, json);
    }
    const node = part.kind === "element" ? part.content : part;
    if (node.kind === "atom" && (json !== null || !node.nullable)) return this.decodeAtom(node, json);
    if (node.conditions !== undefined) return node.conditions.decode(this, node as TypeNode, json);
    const start = this.issues.length;
    const value = this.decodeComposite(node, json, start);
    if (this.issues.length > start) this.claim(start, node);
    return value;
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

  private decodeComposite(node: Node, json: unknown, start: number): unknown {
    if (json === null && node.nullable) return this.decodeNull(node);
    if (json === null && node.kind === "children" && onlyField(node).type.absence === "omitted") return undefined;
    const value = this.decodeCore(node, json);
    if (value === null && isUnion(node)) return this.refineMember(node, value, start);
    return this.refine(node, value, start, -1, value === undefined && this.issues.length > start);
  }

  private decodeNull(node: Node): unknown {
    if (!isNullInUnion(node)) return this.refine(node, null, this.issues.length);
    const { value, issues } = runSync(node.schema, null);
    this.adopt(issues, node, null);
    return value;
  }

  private decodeFixed(node: Node, json: unknown, constant: ValueConstraint | undefined): unknown {
    if (!constant?.fixed || !isSimple(node)) return this.decode(node, json);
    return checkFixed(this, constant, node, -1, () => this.decode(node, json));
  }

  private decodeAtom(node: AtomNode, json: unknown): unknown {
    const { datatype } = node;
    const given = json instanceof Numeral ? this.numberOf(json, node) : json;
    let value = given instanceof Invalid ? given : datatype.fromJson(given, this.limits);
    if (value instanceof Invalid) {
      const { type, coerce } = definitionOf(node.core);
      const start = this.issues.length;
      // `z.preprocess` and `z.coerce` take anything.
      if (type === "transform") return this.refine(node, plainJson(this, json), start);
      if (coerce && !(given instanceof Invalid)) value = coerced(node, given) ?? value;
    }
    if (value instanceof Invalid) return this.refuse(node, given, value);
    // A number for a type that is written as a string is accepted, but a union prefers the member that would write it.
    if ((typeof json === "number" || json instanceof Numeral) && typeof datatype.toJson(value) === "string") {
      this.ignored++;
      this.supplied++;
    }
    if (datatype.cuts?.(given as string)) this.ignored++;
    if (this.collecting) this.atoms.push({ datatype, value });
    return this.refine(node, value, this.issues.length);
  }

  private numberOf(numeral: Numeral, { datatype: { builtin } }: AtomNode): unknown {
    const { text } = numeral;
    if (builtin === "double" || builtin === "float") return Number(text);
    return builtin === "decimal" && !/e/i.test(text) ? text : exactNumber(numeral);
  }

  override mistyped(expected: string, json: unknown): undefined {
    return super.mistyped(expected, json instanceof Numeral ? Number(json.text) : json, "value");
  }

  private decodeCore(node: Node, json: unknown): unknown {
    switch (node.kind) {
      case "object":
        if (!isObject(json)) return this.mistyped("an object", json);
        return this.descend() ? this.ascend(this.decodeObject(node.body.get(), json)) : undefined;
      case "children":
        return this.descend() ? this.ascend(this.decode(onlyField(node).node, json)) : undefined;
      case "list":
      case "repeat":
      case "mixed":
        return Array.isArray(json) ? this.decodeItems(node, json) : this.mistyped("an array", json);
      case "record":
        if (!isDictionary(json)) return this.mistyped("a record", json);
        return this.descend() ? this.ascend(this.decodeRecord(node, json)) : undefined;
      case "json": {
        const part = (inner: Node, given: unknown): unknown =>
          given === undefined ? this.lacking(inner) : this.decode(inner, given);
        if (!this.descend()) return undefined;
        return this.ascend(walkContainer({ run: this, direction: "forward", part }, node, json));
      }
      case "choice":
      case "derived": {
        const option = node.options[alternativeOf(this, node, json)];
        if (option === undefined) return undefined;
        const start = this.issues.length;
        const value = this.decode(option.node, (json as { value: unknown }).value);
        this.prefix(start, "value");
        return { [node.tag]: option.key, value };
      }
      case "union":
      case "complexUnion":
        return this.decodeUnion(node, json);
      case "anyAttributes":
        return checkAttributes(this, node, json) ? { ...(json as object) } : undefined;
      default:
        return this.decodeWildcard(node as WildcardNode | AnyTypeNode, json);
    }
  }

  /** Goes one level down, unless that is too deep. A callback in its place would take stack that deep values need. */
  private descend(): boolean {
    const { limits } = this;
    if (this.depth + 1 <= limits.depth) return ++this.depth > 0;
    this.report("limit", pastLimit("The value is nested too deeply", "depth", limits));
    return false;
  }

  private ascend(value: unknown): unknown {
    this.depth--;
    return value;
  }

  private decodeObject(body: Body, json: Record<string, unknown>): unknown {
    if (this.walk !== undefined && !this.collecting) return this.walk.fields(preparedBody(body), json);
    const { issues } = this;
    const start = issues.length;
    const given = body.toSlots(json);
    const slots: unknown[] = [];
    for (const field of body.fields) {
      const mark = issues.length;
      slots[field.slot] = toSlot(this.decodeField(field, given[field.slot]));
      if (issues.length > mark && this.failsAt(field.key, mark, start)) return undefined;
    }
    refuseUnknownKeys(this, body, json);
    if (body.order === "content" && issues.length === start) this.checkOrder(body, json);
    return body.toObject(slots);
  }

  decodeField(field: Field, given: unknown): unknown {
    if (given !== undefined) return this.decodeFixed(field.node, given, field.fixed);
    if (!standsForNull(field)) return this.absent(field, -1, ({ key }) => `the property "${key}"`);
    this.supplied++;
    return this.decodeFixed(field.node, null, field.fixed);
  }

  /** Checks that the fields, each of which is valid, fit the content model. */
  checkOrder(body: Body, json: Record<string, unknown>): void {
    const given = body.toSlots(json);
    for (const field of body.children)
      if (given[field.slot] === undefined && standsForNull(field)) given[field.slot] = null;
    if (fitsKeyOrder(body, given)) return;
    const order = arrange(body.start, occurrencesOf(body, given));
    if (!Array.isArray(order)) this.reportModel(order);
  }

  /** The value of an item of a tuple, or of an entry, that the JSON lacks. */
  private lacking(node: Node): unknown {
    return this.absent(makeField("json", "", 0, node), -1, () => "a value");
  }

  private decodeRecord(node: RecordNode, json: Record<string, unknown>): unknown {
    const { issues } = this;
    const start = issues.length;
    const { node: part } = onlyField(node);
    const record: Record<string, unknown> = {};
    for (const name of keysToWalk(this, node, json)) {
      const key = checkKey(this, node, name, () => checkName(this, name) && this.decode(node.keys, name));
      const mark = issues.length;
      if (key !== undefined && Object.hasOwn(record, key))
        this.report("value", `Two names both give the key ${show(key)}`);
      else if (key !== undefined) {
        const given = ownValue(json, name);
        const value = given === undefined ? this.lacking(part) : this.decode(part, given);
        if (value !== undefined) setOwn(record, key, value);
      }
      if (issues.length > start && this.failsAt(name, mark, start)) break;
    }
    return record;
  }

  private decodeItems(node: ListNode | RepeatNode, json: unknown[]): unknown[] {
    const { issues } = this;
    const start = issues.length;
    const values: unknown[] = [];
    for (const [index, item] of json.entries()) {
      const mark = issues.length;
      values.push(node.kind === "mixed" && typeof item === "string" ? item : this.decode(node.item, item));
      if (issues.length > mark && this.failsAt(index, mark, start)) break;
    }
    return values;
  }

  private decodeUnion(node: AnyUnion, json: unknown): unknown {
    const { element } = this;
    const attempt = (index: number): unknown => {
      this.element = element;
      return this.decode(node.members[index] as Node, json);
    };
    if (typeof json !== "object" && !(node.kind === "complexUnion" && node.discriminator))
      return accept(this, closest(this, node, attempt, fromFirstTaker(this, node, json)));
    const marked = markedMember(node, json);
    if (marked !== undefined) return this.decode(node.members[marked] as Node, (json as { value: unknown }).value);
    if (node.kind === "union") return accept(this, closest(this, node, attempt));

    // Within another union, the same part is asked about once for each of that union's members.
    const memberResults = this.resultsOf(node);
    if (!memberResults.has(json)) {
      const named = membersNamed(node, (tag) => {
        const prober = new Decoder(this.limits);
        prober.decode(tag, json);
        return prober.issues;
      });
      memberResults.set(
        json,
        named === undefined || Array.isArray(named) ? closest(this, node, attempt, named) : named,
      );
    }
    return accept(this, memberResults.get(json));
  }

  private decodeWildcard(node: WildcardNode | AnyTypeNode, json: unknown): unknown {
    return checkElement(this, node, json) ? this.decodeElement(node, json as AnyElement | DerivedElement) : undefined;
  }

  private decodeElement(node: WildcardNode | AnyTypeNode, element: AnyElement | DerivedElement): unknown {
    const start = this.issues.length;
    if (!isDerivedElement(element)) {
      const below = node.kind === "wildcard" ? node : ({ ...node, kind: "wildcard" } as const);
      const children = element.children?.map((child, index) => {
        const mark = this.issues.length;
        const value = this.decodeElement(below, child);
        this.prefix(mark, index);
        return value;
      });
      this.prefix(start, "children");
      return { ...completeElement({ ...element, children: [] }), children: children ?? [] };
    }
    const typed = nodeOfDerived(node, element, this.types);
    if (typed instanceof Invalid) return this.reportAt([], typed.message);
    // One element is one level, as in XML, and any other type counts its own.
    let value: unknown;
    if (typed.kind !== "element" || typed.content.kind !== "anyType") value = this.decode(typed, element.value);
    else if (this.descend()) value = this.ascend(this.decode(typed, element.value));
    this.prefix(start, "value");
    return derivedWith(element, value);
  }
}

/** Whether a missing property is what `omitNull` leaves of a null. */
function standsForNull({ type }: Field): boolean {
  return type.absence === "required" && takesNull(type);
}

function takesNull(node: Node): boolean {
  return node.nullable || (node.kind === "complexUnion" && node.members.some(takesNull));
}
