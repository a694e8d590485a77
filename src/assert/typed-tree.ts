import type { NamedTypes } from "../builders/binding.js";
import { instanceRulesOf } from "../plan/instance.js";
import { namedType } from "../plan/named-type.js";
import {
  type Body,
  type Declaration,
  type ElementNode,
  isSimple,
  type Leaf,
  markupIn,
  type Node,
  onlyField,
  type RecordNode,
  type SimpleNode,
  type TypeNode,
} from "../plan/node.js";
import { entryOf } from "../plan/record.js";
import { isTuple, itemAt } from "../plan/shapes/tuple.js";
import type { Wildcard } from "../plan/wildcard.js";
import { isAbsentAttribute } from "../read/attributes.js";
import type { Binder } from "../read/binder.js";
import type { ReadOptions } from "../read/options.js";
import { isAbsent } from "../read/tolerance/empty-child.js";
import { matchLoosely } from "../read/tolerance/hints.js";
import { isTolerated } from "../read/tolerance/skipped.js";
import { isNil } from "../read/xsi-nil.js";
import { builtins } from "../restrictions/builtins.js";
import { trim } from "../restrictions/strings/white-space.js";
import { type Attribute, attributesOf } from "../text/cursor.js";
import { type Name, toClark, XSI_NAMESPACE } from "../text/names.js";
import { attributeValue, emptyElement, type TreeElement } from "../text/tree.js";
import type { Budget } from "../xpath/evaluate/budget.js";
import type { Annotation } from "../xpath/evaluate/context.js";
import { fail } from "../xpath/evaluate/errors.js";
import { XPathDocument, type XPathNode } from "../xpath/evaluate/nodes.js";
import { defaultsOf, filledIn, handedDown } from "./attributes.js";
import { rulesOf, select, variantOf } from "./rules.js";
import type { Subject } from "./test.js";
import { annotateDefault, annotateText, normalizedText } from "./typed-value.js";

/** What an element has from those around it. */
export interface Surroundings {
  readonly types: NamedTypes | undefined;
  readonly inherited: readonly Attribute[];
}

/** What an element is declared as. With no type, it is skipped, or else assessed by the wildcard that took it. */
interface Declared {
  readonly type?: TypeNode | undefined;
  readonly declaration?: Declaration;
  readonly wildcard?: Wildcard;
}

interface Typing {
  readonly body: Body | undefined;
  readonly element: Annotation | undefined;
  readonly attributes: readonly (Annotation | undefined)[];
}

/** The steps that tests may take for each element and attribute of a document, and for each character. */
const STEPS_PER_NODE = 256;
const STEPS_PER_CHARACTER = 16;

function instanceAttribute(element: TreeElement, local: string): string | undefined {
  const value = attributeValue(element, local, XSI_NAMESPACE);
  return value && trim(value);
}

/**
 * An element as its assertions see it (XSD 1.1 §3.13.4.1): with defaults filled in, white space normalised, and the
 * types of all that is in it. What the read options pass over is left out, and a loose name is the schema's.
 */
export class TypedTree {
  private readonly typings = new Map<TreeElement, Typing>();
  private readonly copies = new Map<TreeElement, TreeElement>();
  private readonly document: XPathDocument;

  constructor(
    source: TreeElement,
    declared: Declared,
    surroundings: Surroundings,
    /** What is reading the element, unless it is being written. */
    private readonly binder: Binder | undefined,
    private readonly budget: Budget,
  ) {
    const top = this.copy(source, declared, surroundings, undefined);
    for (let outer = source.parent; outer !== undefined; outer = outer.parent) {
      top.declarations = top.declarations.concat(outer.declarations);
    }
    this.document = new XPathDocument(top);
  }

  private get options(): ReadOptions {
    return this.binder?.options ?? {};
  }

  /** An element of the tree as the subject of an assertion, unless it has another type than this one here. */
  subject(source: TreeElement, body: Body): Subject | undefined {
    const copy = this.copies.get(source) as TreeElement;
    const typing = this.typings.get(copy);
    if (typing?.body !== body) return undefined;
    const top = this.document.nodeOf(copy);
    // The element's own type is not settled until its assertions hold, so only `$value` has it.
    const own = { type: "anyType", nilled: typing.element?.nilled };
    return {
      top,
      annotationOf: (node) => (node === top ? own : this.annotationOf(node)),
      value: () => (body.text && typing.element?.value?.()) ?? [],
    };
  }

  private annotationOf(node: XPathNode): Annotation | undefined {
    const typing = this.typings.get(node.element);
    if (node.kind === "element") return typing?.element;
    return node.kind === "attribute" ? typing?.attributes[node.parent?.attributes.indexOf(node) ?? -1] : undefined;
  }

  private copy(
    source: TreeElement,
    declared: Declared,
    outer: Surroundings,
    parent: TreeElement | undefined,
  ): TreeElement {
    const { declaration } = declared;
    const around = { ...outer, types: declaration?.types ?? outer.types };
    const given = attributesOf(source);
    const type = this.typeOf(source, given, declared, around);
    const body = type && instanceRulesOf(type).body;
    const wildcard = type === undefined ? declared.wildcard : type.kind === "anyType" ? type.wildcard : undefined;

    const attributes = this.typedAttributes(source, given, type, wildcard);
    const copy = emptyElement(
      { ...source, uri: declaration?.uri ?? source.uri, local: declaration?.local ?? source.local },
      attributes,
      source.lookup,
      parent,
    );
    copy.declarations = source.declarations;
    const inside = { ...around, inherited: handedDown(rulesOf(type)?.inheritable ?? [], attributes, around.inherited) };
    const content = type && isSimple(type) ? type : (body?.text?.node as SimpleNode | undefined);
    const simple = content && markupIn(content) ? undefined : content;
    const hasText = body === undefined || content !== undefined || body.mixed !== undefined || body.xpaths.length > 0;

    let text = "";
    const counts = new Map<unknown, number>();
    for (const child of source.children) {
      text += hasText ? child.before : "";
      let own: Declared | undefined;
      if (type?.kind === "record") own = entryIn(type, child, counts);
      else if (simple === undefined) own = content ? {} : this.declaredIn(body, wildcard, child, counts);
      if (own === undefined) continue;
      copy.children.push(Object.assign(this.copy(child, own, inside, copy), { before: text }));
      this.budget.allow(text.length * STEPS_PER_CHARACTER);
      text = "";
    }
    text += hasText ? source.closing : "";

    const nilled = type !== undefined && isNil(instanceAttribute(source, "nil"));
    const constant =
      hasText && text === "" && copy.children.length === 0 && !nilled ? declaration?.constant : undefined;
    text = constant?.text ?? text;
    copy.closing = simple === undefined ? text : normalizedText(simple, text);
    let element: Annotation | undefined = type && { type: "anyType" };
    if (simple !== undefined) element = annotateText(simple, text, constant?.scope ?? this.scopeOf(source));
    else if (!hasText) {
      element = {
        type: "anyType",
        value: () => (body?.children.length ? fail(`<${copy.local}> has only elements, and so no value`) : []),
      };
    }
    if (nilled) element = { type: element?.type ?? "anyType", nilled, value: () => [] };

    const size = attributes.reduce((sum, { value }) => sum + value.length, text.length);
    this.budget.allow((1 + attributes.length) * STEPS_PER_NODE + size * STEPS_PER_CHARACTER);
    this.typings.set(copy, { body, element, attributes: attributes.map(({ annotation }) => annotation) });
    this.copies.set(source, copy);
    return copy;
  }

  private scopeOf({ lookup }: TreeElement): Parameters<typeof annotateText>[2] {
    return { limits: this.budget.limits, lookup };
  }

  /** The type that governs an element, past any `xsi:type`, alternatives and unions. */
  private typeOf(
    source: TreeElement,
    given: Attribute[],
    declared: Declared,
    around: Surroundings,
  ): TypeNode | undefined {
    const { type, wildcard } = declared;
    const [local, prefix = ""] = instanceAttribute(source, "type")?.split(":").reverse() ?? [];
    const name =
      local === undefined
        ? undefined
        : { uri: (prefix === source.prefix ? source.uri : source.lookup(prefix)) ?? "", local };
    let inner: TypeNode | undefined;
    if (type?.kind === "derived") {
      const table = rulesOf(type)?.table;
      const implied = table
        ? variantOf(type, select(table, source, filledIn(given, around.inherited), this.budget).row.type)
        : type.fallback;
      inner = ((name && matchLoosely(name, type.options, this.options)) ?? implied)?.node;
    } else if (type?.kind === "complexUnion") {
      const { members, nilMembers } = instanceRulesOf(type);
      const among = isNil(instanceAttribute(source, "nil")) ? nilMembers : members;
      const candidates = among?.map((index) => type.members[index]) ?? type.members;
      inner = candidates.find((member) => declaresAll(member, source, given)) ?? candidates[0];
    } else {
      const isOpen = type === undefined ? wildcard !== undefined : isSimple(type) || type.kind === "anyType";
      const types = (type?.kind === "anyType" ? type.wildcard : wildcard)?.types ?? around.types;
      return (name && isOpen ? namedType(toClark(name.uri, name.local), types, builtins) : undefined) ?? type;
    }
    return inner && this.typeOf(source, given, { type: inner }, around);
  }

  private typedAttributes(
    source: TreeElement,
    given: readonly Attribute[],
    type: TypeNode | undefined,
    lax: Wildcard | undefined,
  ): readonly (Attribute & { annotation?: Annotation })[] {
    const { options, binder } = this;
    const body = type && instanceRulesOf(type).body;
    const rest = body?.anyAttributes?.node;
    const wildcard = rest?.kind === "anyAttributes" ? rest.wildcard : lax;
    const own = given.flatMap((attribute): (Attribute & { annotation?: Annotation })[] => {
      const { uri, local, prefix, value } = attribute;
      if (uri === XSI_NAMESPACE) return [attribute];
      const isAllowed = wildcard?.allows(uri, local) || lax !== undefined;
      const field =
        matchLoosely(attribute, body?.attributeFields ?? [], options) ??
        (isAllowed && wildcard?.process !== "skip"
          ? wildcard?.attributes.get().get(toClark(uri, local))?.get()
          : undefined);
      if (field === undefined) return type && !isAllowed && isTolerated(options.unknownAttributes) ? [] : [attribute];
      const node = field.node as SimpleNode;
      if (options.emptyAsAbsent && binder?.within(source, () => isAbsentAttribute(binder, field, value))) return [];
      const annotation = annotateText(node, value, this.scopeOf(source));
      return [{ uri: field.uri, local: field.local, prefix, value: normalizedText(node, value), annotation }];
    });
    return filledIn(own, body ? defaultsOf(body).map((each) => ({ ...each, annotation: annotateDefault(each) })) : []);
  }

  /** What a child is declared as, or undefined if the read options have it passed over. */
  private declaredIn(
    body: Body | undefined,
    lax: Wildcard | undefined,
    child: TreeElement,
    counts: Map<unknown, number>,
  ): Declared | undefined {
    const { binder, options } = this;
    const leaf = body && this.leafIn(body, child);
    // The type of an entry depends on its key.
    if (leaf?.within?.spread.kind === "entries") return {};
    if (leaf !== undefined) {
      if (options.emptyAsAbsent && binder?.within(child, () => isAbsent(binder, leaf))) return undefined;
      const { content, declaration } = positionIn(leaf.field.node, counts, leaf.field) ?? (leaf.node as ElementNode);
      return { type: content, declaration };
    }
    const [wildcard = lax] =
      body?.wildcards.flatMap(({ node }) =>
        node.kind === "wildcard" && node.wildcard.allows(child.uri, child.local) ? node.wildcard : [],
      ) ?? [];
    if (wildcard === undefined && body?.catchall !== undefined)
      return body.catchall.loose ? {} : entryIn(body.catchall.record, child, counts);
    if (wildcard === undefined) return body === undefined || body.xpaths.length > 0 ? {} : undefined;
    if (wildcard.process === "skip") return {};
    const known = wildcard.elements.get().get(toClark(child.uri, child.local))?.get();
    return known ? { type: known.content, declaration: known.declaration } : { wildcard };
  }

  private leafIn({ named }: Body, name: Name): Leaf | undefined {
    const leaves = (this.options.ignoreCase ? [...named.values()].flat() : named.get(name.local)) ?? [];
    const names = leaves.map(({ node }): Name => (node as ElementNode).declaration);
    const match = matchLoosely(name, names, this.options);
    return match && leaves[names.indexOf(match)];
  }
}

/** Whether a member of a union has a place for all that is directly in an element. */
function declaresAll(member: TypeNode, { children }: TreeElement, attributes: readonly Attribute[]): boolean {
  const { body } = instanceRulesOf(member);
  return (
    children.every(({ local }) => body?.named.has(local) || body?.wildcards.length) &&
    attributes.every(({ uri, local }) => uri === XSI_NAMESPACE || body?.attributes.has(local) || body?.anyAttributes)
  );
}

/** If a term is a tuple, its next item. `counts` has how many children there have been for each `key`. */
function positionIn(term: Node, counts: Map<unknown, number>, key: unknown): ElementNode | undefined {
  if (!isTuple(term)) return undefined;
  const index = counts.get(key) ?? 0;
  counts.set(key, index + 1);
  return itemAt(term, index) as ElementNode;
}

function entryIn(record: RecordNode, { local }: Name, counts: Map<unknown, number>): Declared {
  return { type: (positionIn(onlyField(record).node, counts, local) ?? entryOf(record)).content };
}
