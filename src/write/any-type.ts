import type { AnyTypeNode, Declaration } from "../plan/node.js";
import { bindAnyType } from "../read/any-type.js";
import { toClark } from "../text/names.js";
import { Typed } from "../validation/encode/encoded.js";
import type { Emitter } from "./emitter.js";
import { assess, type Draft, emitAnyContent, needsAssessing, setAside, untyped, XSI_TYPE } from "./wildcard.js";

/** Writes an `AnyElement` or a `DerivedElement` as the content of the element that was just started. */
export function emitAnyType(
  emitter: Emitter,
  { wildcard }: AnyTypeNode,
  encoded: unknown,
  declaration: Declaration,
): undefined {
  const start = emitter.issues.length;
  const { qname } = encoded instanceof Typed ? encoded.element : (encoded as Draft);
  const expected = toClark(declaration.uri, declaration.local);
  if (qname !== expected) {
    emitter.report("value", `Expected the element's own name, "${expected}", found "${qname}"`).path.push("qname");
  } else if (encoded instanceof Typed && encoded.node.kind !== "element") {
    setAside(emitter, encoded);
    emitter.content(encoded.node, encoded.value, declaration);
    emitter.prefix(start, "value");
  } else {
    const element = untyped(emitter, encoded as Draft);
    if (!element.text && !element.children?.length) emitter.avoidDefault(declaration.constant);
    if (needsAssessing(emitter, wildcard) || declaration.constant || element.attributes?.[XSI_TYPE] !== undefined) {
      assess(emitter, element, (binder) => bindAnyType(binder, wildcard, declaration));
    }
    emitAnyContent(emitter, element);
  }
}
