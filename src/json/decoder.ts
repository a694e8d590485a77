import { type AnyElement, type DerivedElement, isDerivedElement, isRecord } from "../builders/any-element.js";
import type { ValueConstraint } from "../builders/constant.js";
import { arrange } from "../builders/content/arrange.js";
import {
  type AnyTypeNode,
  type AtomNode,
  type Body,
  type ComplexUnionNode,
  isSimple,
  type ListNode,
  type Node,
  onlyField,
  type RepeatNode,
  type UnionNode,
  type WildcardNode,
} from "../plan/node.js";
import { occurrencesOf } from "../plan/slots.js";
import { Invalid } from "../restrictions/datatype.js";
import { pastLimit } from "../text/limits.js";
import { accept, closest } from "../validation/closest.js";
import { completeElement } from "../validation/complete.js";
import { alternativeOf, checkElement } from "../validation/encode-groups.js";
import { checkAttributes, refuseUnknownKeys } from "../validation/encode-object.js";
import { checkFixed } from "../validation/simple.js";
import { nodeOfDerived } from "../validation/typed.js";
import { Validation } from "../validation/validation.js";
import { unspellableOf } from "./encoder.js";
import { Numeral } from "./text.js";

/** Turns a JSON form into a checked value. */
export class Decoder extends Validation {
  private depth = 0;

  decode(node: Node, json: unknown): unknown {
    if (node.kind === "element") {
      const { types } = this;
      const { declaration } = node;
      this.types = declaration.types ?? types;
      const value = this.decodeFixed(node.content, json, declaration.constant);
      this.types = types;
      return value;
    }
    if (node.kind === "atom" && (json !== null || !node.nullable)) return this.decodeAtom(node, json);
    const start = this.issues.length;
    if (json === null && node.nullable) return this.refine(node, null, start);
    if (json === null && node.kind === "children" && onlyField(node).type.absence === "omitted") return undefined;
    const value = this.decodeCore(node, json);
    const refusal = this.issues.length > start ? undefined : unspellableOf(node)?.(value);
    if (refusal !== undefined) return this.refuse(node, json, refusal);
    return this.refine(node, value, start, -1, value === undefined && this.issues.length > start);
  }

  private decodeFixed(node: Node, json: unknown, constant: ValueConstraint | undefined): unknown {
    if (!constant?.fixed || !isSimple(node)) return this.decode(node, json);
    return checkFixed(this, constant, node, -1, () => this.decode(node, json));
  }

  private decodeAtom(node: AtomNode, json: unknown): unknown {
    const { datatype } = node;
    const given = json instanceof Numeral ? this.numberOf(json, node) : json;
    const value = given instanceof Invalid ? given : datatype.fromJson(given, this.limits);
    const refusal = value instanceof Invalid ? value : node.simpleType?.unspellable?.(value);
    if (refusal !== undefined) return this.refuse(node, given, refusal);
    // A number for a type that is written as a string is accepted, but a union prefers the member that would write it.
    if ((typeof json === "number" || json instanceof Numeral) && typeof datatype.toJson(value) === "string")
      this.ignored++;
    if (datatype.cuts?.(given as string)) this.ignored++;
    if (this.collecting) this.atoms.push({ datatype, value });
    return this.refine(node, value, this.issues.length);
  }

  private numberOf({ text }: Numeral, { datatype }: AtomNode): unknown {
    if (datatype.builtin === "double" || datatype.builtin === "float") return Number(text);
    const [, whole = "", fraction = "", exponent] = /^-?(\d+)\.?(\d*)(?:e(.*))?$/i.exec(text) ?? [];
    if (datatype.builtin === "decimal" && exponent === undefined) return text;
    const digits = (whole + fraction).replace(/^0+|0+$/g, "");
    const kept = Math.abs(Number(text))
      .toExponential()
      .replace(/\.|e.*/g, "")
      .replace(/^0+|0+$/g, "");
    return digits === kept
      ? Number(text)
      : new Invalid(`Expected a number that is exact, found ${text.slice(0, 60)}: give it as a string`);
  }

  override mistyped(expected: string, json: unknown): undefined {
    return super.mistyped(expected, json instanceof Numeral ? Number(json.text) : json, "value");
  }

  private decodeCore(node: Node, json: unknown): unknown {
    switch (node.kind) {
      case "object":
        if (!isRecord(json) || json instanceof Numeral) return this.mistyped("an object", json);
        return this.nested(() => this.decodeObject(node.body.get(), json));
      case "children":
        return this.nested(() => this.decode(onlyField(node).node, json));
      case "list":
      case "repeat":
      case "mixed":
        return Array.isArray(json) ? this.decodeItems(node, json) : this.mistyped("an array", json);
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

  private nested(decode: () => unknown): unknown {
    const { limits } = this;
    const value =
      ++this.depth > limits.depth
        ? void this.report("limit", pastLimit("The value is nested too deeply", "depth", limits))
        : decode();
    this.depth--;
    return value;
  }

  private decodeObject(body: Body, json: Record<string, unknown>): unknown {
    const { issues } = this;
    const start = issues.length;
    const given = body.toSlots(json);
    const slots: unknown[] = [];
    for (const field of body.fields) {
      const mark = issues.length;
      const { type, slot } = field;
      // This is what `omitNull` leaves of a null.
      if (given[slot] === undefined && type.nullable && type.absence === "required") given[slot] = null;
      slots[slot] =
        given[slot] === undefined
          ? this.absent(field, -1, ({ key }) => `the property "${key}"`)
          : this.decodeFixed(field.node, given[slot], field.fixed);
      if (issues.length > mark && this.failsAt(field.key, mark, start)) return undefined;
    }
    refuseUnknownKeys(this, body, json);
    if (body.order === "content" && issues.length === start) {
      const order = arrange(body.start, occurrencesOf(body, given));
      if (!Array.isArray(order)) this.reportModel(order);
    }
    return body.toObject(slots);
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

  private decodeUnion(node: UnionNode | ComplexUnionNode, json: unknown): unknown {
    const attempt = (index: number): unknown => this.decode(node.members[index] as Node, json);
    if (node.kind === "union" || typeof json !== "object")
      return accept(this, closest(this, node.members.length, attempt));
    // Within another union, the same part is asked about once for each of that union's members.
    const memberResults = this.resultsOf(node);
    if (!memberResults.has(json)) memberResults.set(json, closest(this, node.members.length, attempt));
    return accept(this, memberResults.get(json));
  }

  private decodeWildcard(node: WildcardNode | AnyTypeNode, json: unknown): unknown {
    const start = this.issues.length;
    if (!checkElement(this, node, json)) return undefined;
    const element = json as DerivedElement;
    if (!isDerivedElement(element)) return completeElement(json as AnyElement);

    const typed = nodeOfDerived(node, element, this.types);
    if (typed instanceof Invalid) return this.reportAt([], typed.message);
    const value = this.nested(() => this.decode(typed, element.value));
    this.prefix(start, "value");
    return { qname: element.qname, type: element.type ?? null, value, attributes: { ...element.attributes } };
  }
}
