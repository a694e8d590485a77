import { isNil } from "../read/xsi-nil.js";
import { type Name, qualified, XSI_NAMESPACE } from "../text/names.js";
import type { Element } from "./document/element.js";

export const XSI_TYPE: Name = { uri: XSI_NAMESPACE, local: "type" };
const XSI_NIL: Name = { uri: XSI_NAMESPACE, local: "nil" };

export function setType(element: Element, type: Name | undefined): void {
  // Where an alias gives a namespace to an element that has none, it gives it to the name of its type too.
  const use = type?.uri === element.uri ? "element" : "value";
  element.tag.set(XSI_TYPE, type && qualified(element.prefixFor(type.uri, use), type.local));
}

export function setNil(element: Element, nil: boolean): void {
  if (nil !== isNil(element.tag.get(XSI_NIL)?.value.trim())) element.tag.set(XSI_NIL, nil ? "true" : undefined);
}
