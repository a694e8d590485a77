import { instanceRulesOf } from "../plan/instance.js";
import { type Body, type Declaration, hasAttribute, type TypeNode } from "../plan/node.js";
import { show } from "../restrictions/messages.js";
import { notBlank } from "../text/characters.js";
import { attributesOf } from "../text/cursor.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { skipElement } from "../text/tree.js";
import { bindAttributes } from "./attributes.js";
import type { Binder } from "./binder.js";
import { hasOwnAttributes, type Instance, instanceAttribute, isStrict, reportXsi } from "./instance.js";
import { bindBody } from "./object.js";
import { TAKE_AS_ABSENT } from "./tolerance/empty.js";
import { foundTag } from "./tolerance/hints.js";
import { isTolerated } from "./tolerance/skipped.js";
import { skipsElement } from "./tolerance/unknown.js";
export function isNil(text: string | undefined): boolean {
  return text === "true" || text === "1";
}

function refuseIfFixed(binder: Binder, { constant }: Declaration): void {
  if (constant?.fixed) reportXsi(binder, "value", "nil", "Expected the fixed value, found a nil element");
}

/** Reads a nil element whose whole value is null. That has no room for attributes, and they are not dropped unasked. */
export function readNull(binder: Binder, node: TypeNode, declaration: Declaration, instance: Instance): null {
  const { cursor } = binder;
  const { body } = instanceRulesOf(node);
  const strict = isStrict(node, declaration);
  const isComplex = node.kind === "anyType" ? instanceAttribute(cursor, "type") === undefined : body && !body.text;
  refuseIfFixed(binder, declaration);
  const { local } =
    attributesOf(cursor).find(
      (name) => name.uri !== XSI_NAMESPACE && (body?.anyAttributes ?? hasAttribute(body, name)),
    ) ?? {};
  if (local === undefined || isTolerated(binder.options.unknownAttributes)) {
    bindAttributes(binder, undefined, [], strict, instance);
  } else {
    const cure = "make its xml.text nullable in place of the object";
    const message = `The attribute "${local}" would be lost, as the element is nil: ${cure}`;
    binder.report("unexpected", message, cursor.ordinal, [{ local, attribute: true }]);
  }
  readNil(binder, strict);
  if (isComplex) binder.identity.nil(false);
  return null;
}

/** Reads a nil element as an object with its attributes, and null for its text. */
export function readNullText(binder: Binder, body: Body, declaration: Declaration, instance: Instance): unknown {
  refuseIfFixed(binder, declaration);
  return bindBody(binder, body, declaration, instance, true);
}

/** Takes a nil element as absent, for `emptyAsAbsent`. */
export function bindNilAsAbsent(binder: Binder, node: TypeNode): unknown {
  const { ordinal } = binder.cursor;
  readNil(binder, false);
  if (binder.options.emptyAsAbsent === "invalid") binder.ignored++;
  if (node.absence === "empty") return binder.refine(node, [], binder.issues.length, ordinal);
  return node.absence === "omitted" ? undefined : binder.compute(node, ordinal).value;
}

/** Reports and passes over an element that may not have `xsi:nil`. */
export function refuseNil(binder: Binder, node: TypeNode): null {
  const mayGo = node.absence !== "required" && !hasOwnAttributes(binder.cursor);
  const cure = mayGo ? `. To take it as absent, ${TAKE_AS_ABSENT}` : "";
  reportXsi(binder, "value", "nil", `Expected a value, found xsi:nil on an element that is not nullable${cure}`);
  skipElement(binder.cursor);
  return null;
}

/** Reads up to the end tag of a nil element. A strict one may not even hold white space: XSD §3.3.4. */
export function readNil(binder: Binder, strict: boolean): void {
  const { cursor } = binder;
  const { ordinal } = cursor;
  const start = binder.issues.length;
  let text = "";
  while (cursor.next(true)) {
    text += cursor.text;
    if (!skipsElement(binder) && binder.issues.length === start) {
      // What a nil element holds is most often its usual content, so passing over it is not advised.
      const message = `Expected no content in a nil element, found ${foundTag(cursor)}`;
      binder.report("unexpected", message, cursor.ordinal);
    }
    skipElement(cursor);
  }
  text += cursor.text;
  if (binder.issues.length === start && (strict ? text !== "" : notBlank.test(text))) {
    binder.report("unexpected", `Expected no content in a nil element, found ${show(text)}`, ordinal);
  }
  binder.identity.nil();
}
