// In the source, `o` is the object, `v3` the attribute or the text in slot 3, and `v` the child at hand.
import { isRecord } from "../../builders/any-element.js";
import type { Field } from "../../plan/node.js";
import { takeAtoms, wantsAtoms } from "../identity.js";
import { literal, named, Source } from "../source.js";
import type { PreparedBody } from "../values/prepared-body.js";
import type { PreparedNode } from "../values/prepared-node.js";
import { type CompiledWrite, run, variables, walk, writer } from "./handover.js";
import { simpleField } from "./simple.js";
import { writeTerm } from "./term.js";

const element = /* @__PURE__ */ named<PreparedNode>("element");

/** The function that checks and writes an object, or a wrapper's children, with the fields that values have had. */
export function compileObject(body: PreparedBody): CompiledWrite {
  const source = new Source();
  const { isObject, text } = body.plan;
  const children = body.fields.filter(({ role }) => role === "children");
  // Such an object has nothing in it that could contain it, or look at the elements around it.
  const isLeaf =
    body.strict && children.every((child) => (child.kind === "repeat" ? child.item : child).kind === "simple");
  const checkKeys = `v = 0; for (t in o) v++;
    if (v !== present) ${walk.checkKeys(source.constant(body), "o", "present")};`;
  const keys = isObject && body.strict ? checkKeys : "";
  const leave = `if (entered) ${run.identity.leave()};`;
  if (text !== undefined) {
    return source.run(`return function write(walk, o, element, present) {
      ${variables()}
      let v, endTag, entered;
      ${startTag(source, body)}
      ${writer.endWith("t", "endTag")};
      ${keys} ${leave}
      return true;
    }`);
  }
  return source.run(`return function write(walk, o, element, present) {
    ${variables()}
    let v, endTag, inside, entered;
    if (element !== undefined) {
      ${startTag(source, body)}
      inside = ${writer.descend()};
      ${isLeaf ? "" : `${run.open}.push(${element.declaration}); ${isObject ? walk.enter("o") : ""}`};
    }
    ${children.map((field) => child(source, body, field)).join("\n")}
    ${keys}
    if (element === undefined) return true;
    ${isLeaf ? "" : `${run.open}.pop(); ${isObject ? walk.leave() : ""}`};
    ${writer.ascend("endTag", "inside")};
    ${leave}
    return true;
  }`);
}

/** Statements that write the start tag and leave the object's text in `t`, or else take the tag back and return false. */
function startTag(source: Source, body: PreparedBody): string {
  const { isObject, text } = body.plan;
  const { identity } = run;
  const fields = text === undefined ? body.inStartTag : [...body.inStartTag, body.fields[text.slot]];
  const isSeen = (field: PreparedNode): boolean => body.writing.seen.has(field);
  const seen = fields.filter(isSeen).map(({ field }) => field as Field);
  const fits = [isObject ? source.call(isRecord, "o") : "o != null"];
  if (body.hasContentModel) fits.push(source.object(body).fitsModel("o"));
  const written = fields.map((field) => simpleField(source, field, isSeen(field)));
  return `if (!(${fits.join(" && ")}) || (endTag = ${walk.begin(element)}) === undefined) return false;
    entered = (${identity.watching} || ${element.declaration.constraints} !== undefined)
      && ${identity.enter(element.declaration, -1, element.type.nullable)};
    ${fields.map(({ field, key }) => `const v${field?.slot} = o[${literal(key)}];`).join("")}
    if (${[wantsAtoms(source, run, seen), ...written].join("\n|| !")}) return ${walk.abandon("entered")};
    ${takeAtoms(source, run, seen, -1)}`;
}

function child(source: Source, body: PreparedBody, field: PreparedNode): string {
  const self = source.constant(field);
  const unseen = `if (${!field.mayBeEmpty} || !Array.isArray(v) || v.length > 0) ${walk.unseen(self, "v")};`;
  return `if ((v = ${body.plan.isObject ? `o[${literal(field.key)}]` : "o"}) !== undefined) {
    present++;
    ${body.writing.seen.has(field) ? writeTerm(source, field) : unseen}
  } ${field.mayBeAbsent ? "" : `else ${walk.emit(self, "v")};`}`;
}
