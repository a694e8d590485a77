import { hasKeys, isRecord } from "../../builders/any-element.js";
import type { Field } from "../../plan/node.js";
import { attributeOpening } from "../../text/writer/writer.js";
import type { Source } from "../source.js";
import type { PreparedNode } from "../values/prepared-node.js";
import { validity } from "../values/simple.js";
import { walk, writer } from "./handover.js";

/** A condition that holds if a simple value is valid, and then leaves its text in `t`. */
export function spelt(source: Source, simple: PreparedNode, value: string): string {
  if (simple.isPlainList) return `(t = ${walk.list(source.constant(simple), value)}) !== undefined`;
  if (simple.kind !== "simple" || !simple.hasPlainText) return "false";
  const text = source.call(simple.datatype.format, value, writer);
  return `${validity(source, simple, value)} && typeof (t = ${text}) === "string"`;
}

/** A condition that writes `t` as an attribute. One in no namespace is spelt alike everywhere. */
function attribute(source: Source, field: Field): string {
  const { packed, uri } = field;
  if (packed === undefined) return "false";
  const opening = uri === "" ? attributeOpening(packed, "") : undefined;
  return opening
    ? `(${writer.quote(source.constant(opening), "t")}, true)`
    : walk.attribute(source.constant(field), "t");
}

/** A condition that writes an attribute, or spells an object's text, unless that is for the emitter to do. */
export function simpleField(source: Source, prepared: PreparedNode, isSeen: boolean): string {
  const field = prepared.field as Field;
  const value = `v${field.slot}`;
  let condition = isSeen ? spelt(source, prepared, value) : "false";
  if (field.role === "anyAttributes") {
    condition = `${field.type.effects.length === 0} && ${source.call(isRecord, value)} && !${source.call(hasKeys, value)}`;
  } else if (field.role === "attribute") {
    condition += ` && ${attribute(source, field)}`;
  }
  return `(${value} === undefined ? ${prepared.mayBeAbsent && field.role !== "text"} : (present++, ${condition}))`;
}
