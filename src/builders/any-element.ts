import { fromClark, isNCName, mayBind, XMLNS_NAMESPACE } from "../text/names.js";
import { isPlain } from "../text/realm.js";
import type { NamespaceConstraint } from "./binding.js";

/** An element that no schema describes, kept as it was written. */
export interface AnyElement {
  /** Its name, in Clark notation. */
  qname: string;
  /** The text before its first child. */
  text: string;
  /** The text between its end and its next sibling, within another `AnyElement`. */
  tail: string;
  /** By Clark name. */
  attributes: Record<string, string>;
  /** The prefixes that its text or its attribute values use, with their URIs. */
  namespaces: Record<string, string>;
  children: AnyElement[];
}

/** A wildcard element whose `xsi:type` or name is known, with its typed value. */
export interface DerivedElement {
  /** Its name, in Clark notation. */
  qname: string;
  /** The Clark name of its `xsi:type`; null if it is known by its name. */
  type: string | null;
  value: unknown;
  /** The attributes that `value` does not hold, by Clark name. */
  attributes: Record<string, string>;
}

export type Report = (path: PropertyKey[], message: string) => undefined;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function hasKeys(object: object | undefined): boolean {
  for (const _ in object) return true;
  return false;
}

export function isDerivedElement(value: object): value is DerivedElement {
  return "value" in value || "type" in value;
}

/** Sets an own property, even one called `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Tests a namespace against a wildcard's constraint (XSD §3.10.4). `target` is the namespace it was declared in. */
export function namespaceTest(constraint: NamespaceConstraint | undefined, target: string): (uri: string) => boolean {
  const resolve = (word: string): string => (word === "##local" ? "" : word === "##targetNamespace" ? target : word);
  if (typeof constraint === "object" && "not" in constraint) {
    const refused = new Set(constraint.not.map(resolve));
    return (uri) => !refused.has(uri);
  }
  const words = typeof constraint === "string" ? (constraint.match(/\S+/g) ?? [""]) : (constraint ?? ["##any"]);
  if (words.includes("##any")) return () => true;
  const allowed = new Set(words.map(resolve));
  return (uri) => allowed.has(uri) || (words.includes("##other") && uri !== "" && uri !== target);
}

function isWritableName(name: unknown): name is string {
  if (typeof name !== "string" || name.startsWith("{}")) return false;
  const { uri, local } = fromClark(name);
  return isNCName(local) && uri !== XMLNS_NAMESPACE;
}

/** Reports what keeps a value from being a record of attributes. */
export function auditAttributes(value: unknown, report: Report): undefined {
  if (!isRecord(value)) return report([], "Expected a record of attributes");
  for (const [name, text] of Object.entries(value)) {
    const { uri, local } = fromClark(name);
    if (uri === XMLNS_NAMESPACE) auditNamespaces({ [local]: text }, (_, message) => report([name], message));
    else if (!isWritableName(name) || name === "xmlns") {
      report([name], `Expected an attribute name such as "id" or "{uri}id", found ${JSON.stringify(name)}`);
    } else if (typeof text !== "string") report([name], `Expected a string, found ${typeof text}`);
  }
}

function auditNamespaces(value: unknown, report: Report): undefined {
  if (!isRecord(value)) return report([], "Expected a record of prefixes and URIs");
  for (const [prefix, uri] of Object.entries(value)) {
    if (typeof uri !== "string" || !mayBind(prefix, uri)) {
      report([prefix], `The prefix ${JSON.stringify(prefix)} cannot be bound to ${JSON.stringify(String(uri))}`);
    }
  }
}

/** Reports what keeps a value from being an `AnyElement` or a `DerivedElement`. Only `qname` may not be left out. */
export function auditElement(value: unknown, report: Report, ancestors = new Set<unknown>()): undefined {
  if (!isRecord(value)) return report([], "Expected an element, such as { qname, text, attributes, children }");
  if (ancestors.has(value)) return report([], "The value has a cycle: this element contains itself");
  const within = (...keys: PropertyKey[]): Report => {
    return (path, message) => report([...keys, ...path], message);
  };

  if (!isWritableName(value.qname)) {
    const found = typeof value.qname === "string" ? JSON.stringify(value.qname) : String(value.qname ?? "none");
    report(["qname"], `Expected a qname such as "a" or "{uri}a", found ${found}`);
  }
  if (value.attributes !== undefined) auditAttributes(value.attributes, within("attributes"));
  for (const key of ["text", "tail"]) {
    const text = value[key];
    if (text !== undefined && typeof text !== "string") report([key], `Expected a string, found ${typeof text}`);
  }
  if (ancestors.size === 0 && value.tail) {
    report(["tail"], "Expected no tail: text beside a wildcard element belongs in xml.mixed");
  }
  if (isDerivedElement(value)) {
    if (value.type != null && !isWritableName(value.type)) report(["type"], "Expected a Clark name, or null");
    return;
  }
  if (value.namespaces !== undefined) auditNamespaces(value.namespaces, within("namespaces"));
  const { children = [] } = value;
  if (!Array.isArray(children)) return report(["children"], `Expected an array, found ${typeof children}`);
  ancestors.add(value);
  for (let index = 0; index < children.length; index++) {
    auditElement(children[index], within("children", index), ancestors);
  }
  ancestors.delete(value);
}

export function ownValue(object: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Whether a value is an object whose properties are all that there is to it, unlike a `Map` or a `Date`. */
export function isDictionary(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && isPlain(value);
}
