import { schemaError } from "../../plan/context.js";
import {
  type Body,
  type Field,
  hasAttribute,
  isSimple,
  type Node,
  type SimpleNode,
  type TypeNode,
} from "../../plan/node.js";
import { undeclared } from "../../plan/wildcard.js";
import { cached } from "../../text/cached.js";
import { type Name, toClark } from "../../text/names.js";
import type { PathStep, PlainPath } from "../../validation/xpath-engine.js";
import type { Emitter } from "../../write/emitter.js";
import { plainPathOf } from "./plain-path.js";

/** A value on its way into the output, with the path that issues about it get. */
interface Entry {
  readonly field: Field;
  readonly node: Node;
  readonly encoded: unknown;
  readonly path: PropertyKey[];
}

/** An element that one or more paths lead through. */
interface Outline {
  readonly attributes: Map<string, Name & { value: string | Entry }>;
  readonly children: (Outline & { step: PathStep })[];
  readonly byKey: Map<string, Outline["children"]>;
  content?: Entry;
}

function clash({ field }: Entry): never {
  throw schemaError(field.node, "cannot be written: another field, or another item, has the same place in the XML");
}

function addEntry(root: Outline, { steps, attribute }: PlainPath, entry: Entry): void {
  let outline = root;
  for (const [index, step] of steps.entries()) {
    // The nth items of two arrays share an element, as `a/@k` and `a` do.
    const twins = cached(outline.byKey, step.key, () => []);
    let child = twins[index === steps.length - 1 ? Number(entry.path[1] ?? 0) : 0];
    if (child === undefined) {
      const attributes = new Map(step.given.map((given) => [toClark(given.uri, given.local), given]));
      child = { step, attributes, children: [], byKey: new Map() };
      twins.push(child);
      outline.children.push(child);
    }
    outline = child;
  }
  if (attribute === undefined) outline.content = outline.content === undefined ? entry : clash(entry);
  else {
    const clark = toClark(attribute.uri, attribute.local);
    if (outline.attributes.has(clark) || !isSimple(entry.node)) clash(entry);
    outline.attributes.set(clark, { ...attribute, value: entry });
  }
}

/** How many of the outline's nodes a path selects. */
function matchesOf(emitter: Emitter, root: Outline, { steps, attribute }: PlainPath): number {
  const textOf = ({ attributes }: Outline, { uri, local }: Name): string | undefined => {
    const value = attributes.get(toClark(uri, local))?.value;
    if (typeof value !== "object") return value;
    return String(emitter.textOf(value.node as SimpleNode, value.encoded));
  };
  let selected = [root];
  for (const { uri, local, given } of steps) {
    selected = selected
      .flatMap(({ children }) => children)
      .filter(({ step }) => step.uri === uri && step.local === local)
      .filter((child) => given.every((test) => textOf(child, test) === test.value));
  }
  return selected.filter(({ attributes }) => !attribute || attributes.has(toClark(attribute.uri, attribute.local)))
    .length;
}

function blamed(emitter: Emitter, entry: Entry, write: () => void): void {
  const start = emitter.issues.length;
  write();
  for (const key of entry.path.toReversed()) emitter.prefix(start, key);
}

function writeAttributes(emitter: Emitter, { attributes }: Outline): void {
  for (const { uri, local, value } of attributes.values()) {
    if (typeof value === "string") emitter.writer.attribute(uri, local, value);
    else if (isSimple(value.node) && value.encoded !== null) {
      const { node, encoded } = value;
      blamed(emitter, value, () => emitter.writer.attribute(uri, local, emitter.spelled(node, encoded) ?? ""));
      emitter.identity.attribute({ uri, local }, -1);
    }
  }
}

function writeContent(emitter: Emitter, { content, children, attributes }: Outline, name: Name): void {
  const { writer, open } = emitter;
  if (content !== undefined) {
    const { node, encoded } = content;
    if (node.kind === "wildcard") throw schemaError(node, "cannot be written: it is a wildcard that XPath selects");
    const own = node.kind === "object" ? node.body.get().attributeFields : [];
    if (own.some(({ uri, local }) => attributes.has(toClark(uri, local)))) clash(content);
    if (isSimple(node) && children.length > 0) writer.inline();
    blamed(emitter, content, () => emitter.content(node as TypeNode, encoded, undeclared(name.uri, name.local)));
  }
  for (const child of children) {
    writer.start(child.step.uri, child.step.local);
    open.push(child.step);
    const own = child.content?.node.kind === "object" ? child.content.node.body.get().attributeFields : [];
    // An object that holds the attribute which its path tests writes that itself.
    for (const field of own) {
      const clark = toClark(field.uri, field.local);
      const expected = child.attributes.get(clark)?.value;
      const encoded = (child.content?.encoded as unknown[] | null)?.[field.slot];
      if (typeof expected !== "string") continue;
      child.attributes.delete(clark);
      if (encoded === undefined || emitter.spelled(field.node as never, encoded) !== expected) {
        const issue = emitter.report("value", `Expected "${expected}", which the field's XPath expression asks for`);
        issue.path.push(...(child.content?.path ?? []), field.key);
      }
    }
    writeAttributes(emitter, child);
    writeContent(emitter, child, child.step);
    open.pop();
    writer.end();
  }
}

export function writePaths(emitter: Emitter, body: Body, slots: readonly unknown[]): () => void {
  const root: Outline = { attributes: new Map(), children: [], byKey: new Map() };
  const paths = new Map(body.xpaths.map((field) => [field, plainPathOf(field, emitter.open)]));
  for (const [field, path] of paths) {
    const { node, key, slot } = field;
    const entry = { field, node, encoded: slots[slot], path: [key] };
    const [first] = path.steps;
    const { local, uri } = first ?? path.attribute ?? { uri: "", local: "" };
    const taken = first
      ? first.given.length === 0 && body.named.has(local)
      : path.attribute
        ? hasAttribute(body, { uri, local })
        : body.text !== undefined || !isSimple(node);
    if (taken) clash(entry);
    if (entry.encoded === undefined) continue;
    if (node.kind !== "repeat") addEntry(root, path, entry);
    else {
      for (const [index, encoded] of (entry.encoded as unknown[]).entries()) {
        addEntry(root, path, { field, node: node.item, encoded, path: [key, index] });
      }
    }
  }
  for (const [field, path] of paths) {
    const encoded = slots[field.slot];
    const own = encoded === undefined ? 0 : field.repeated ? (encoded as unknown[]).length : 1;
    if (path.steps.length > 0 && matchesOf(emitter, root, path) > own) {
      emitter.reportAt(
        [field.key],
        `Reading back, "${field.xpath?.expression}" would also select what another field has written`,
      );
    }
  }
  writeAttributes(emitter, root);
  if (root.content !== undefined || body.text !== undefined) emitter.writer.inline();
  return () => writeContent(emitter, root, emitter.open.at(-1) as Name);
}
