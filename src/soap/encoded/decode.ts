import { instanceRulesOf } from "../../plan/instance.js";
import type { Body, ElementNode, TypeNode } from "../../plan/node.js";
import { count } from "../../restrictions/messages.js";
import { isSameName, type Name, XSD_NAMESPACE } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";
import { isRpcResult } from "../message/rpc-result.js";
import { attributeOf, type Rewrite, refuseAt } from "../message/source.js";
import { versions } from "../message/versions.js";
import type { Attachment } from "../mime/attachments.js";
import { attachmentReader } from "../mime/xop.js";
import { arrayLayoutOf } from "./array.js";
import {
  impliedElement,
  instanceType,
  isAttached,
  isMarkup,
  isNil,
  setNil,
  setType,
  standardName,
  withAttributes,
} from "./attributes.js";
import { idOf, References } from "./references.js";
import { dimensionsOf, isVague, settleType, typeNameOf } from "./types.js";

/** What a null that was left out counts for against `limits.entityExpansion`. */
const NULL_COST = 8;

/** The elements of an envelope that are no plain structs. */
type Place = "Envelope" | "Header" | "Body" | "wrapper" | "Fault" | "detail";

/** What is known of a value from where it stands. */
interface Expected {
  readonly node: TypeNode | undefined;
  /** For an array's member, the types that its name and its array imply. */
  readonly implied?: readonly Name[];
  readonly place?: Place | undefined;
}

/** Children, each with the declaration that it stands for. */
type Matched = (readonly [child: TreeElement, declared: ElementNode | undefined])[];

/**
 * Rewrites a message in SOAP's encoding (SOAP 1.1 §5, SOAP 1.2 Part 2 §3) as the literal document that its schema
 * describes: references are expanded, accessors get their declared names, and the encoding's attributes go.
 */
export function decodeMessage(attachments: readonly Attachment[], isReply: boolean): Rewrite {
  return (envelope, limits, { root }) => {
    const decoder = new Decoder(new References(envelope, limits), attachmentReader(attachments, limits), isReply);
    const node = root.kind === "element" ? root.content : undefined;
    return decoder.accessor(envelope, envelope, { node, place: "Envelope" });
  };
}

class Decoder {
  constructor(
    private readonly references: References,
    private readonly readAttachment: (from: TreeElement) => string,
    private readonly isReply: boolean,
  ) {}

  /** A copy of an accessor's value, under a name. */
  accessor(accessor: TreeElement, { uri, local }: Name, { node, implied = [], place }: Expected): TreeElement {
    const value = this.references.follow(accessor);
    return this.references.copying(value, () => {
      const isShared = value !== accessor;
      // An independent element may be named after its type.
      const names = isShared ? [standardName(value), ...implied] : implied;
      const { type, content } = settleType(node, instanceType(value), names);
      const body = content && instanceRulesOf(content).body;
      const attached = content?.kind === "atom" && content.datatype.builtin === "base64Binary" && isAttached(value);
      const spent = [isShared && "id", attached && "href"];
      const copy = withAttributes(
        value,
        (name) => !isMarkup(name, body, content !== undefined) && !(name.uri === "" && spent.includes(name.local)),
      );
      Object.assign(copy, { uri, local, before: accessor.before, beforeAsides: accessor.beforeAsides });
      if (attached) Object.assign(copy, { closing: this.readAttachment(value), closingAsides: undefined });
      if (type !== undefined && !(isNil(value) && node?.nullable)) setType(copy, type, value);
      if (isNil(value)) return setNil({ ...copy, children: this.accessors(value, undefined, undefined) });
      const [item] = dimensionsOf(content);
      if (item) copy.children = this.members(value, item);
      // What lies within a value of any type is of any type too, and is checked where it names one.
      else if (content === undefined && node?.kind === "anyType") {
        copy.children = value.children.map((child) => this.accessor(child, child, { node }));
      } else copy.children = this.accessors(value, body, place);
      return copy;
    });
  }

  /** The members of an array. A table may come with several dimensions or as arrays, whichever its schema says. */
  private members(array: TreeElement, item: ElementNode): TreeElement[] {
    const { itemType, sizes, members } = arrayLayoutOf(array, this.references);
    let next = 0;
    const level = ({ declaration, content: node }: ElementNode, depth: number): TreeElement[] =>
      Array.from({ length: sizes[depth] }, () => {
        if (depth < sizes.length - 1) {
          const [inner] = dimensionsOf(node);
          if (!inner) refuseAt(array, `Expected ${count(depth + 1, "dimension")} in the array, found ${sizes.length}`);
          return { ...impliedElement(declaration, array), children: level(inner, depth + 1) };
        }
        const member = members[next++];
        if (member === undefined) return setNil(impliedElement(declaration, array));
        const implied = itemType ? [standardName(member), itemType] : [standardName(member)];
        return this.accessor(member, declaration, { node, implied });
      });
    return level(item, 0);
  }

  /** The accessors of a struct. */
  private accessors(parent: TreeElement, body: Body | undefined, place: Place | undefined): TreeElement[] {
    const children = place === "Body" ? rootsOf(parent) : parent.children;
    let matched: Matched = children.map((child) => [child, body && declarationOf(child, body)]);
    if (place === "detail" && body) matched = this.matchDetail(matched, body);
    if ((place === "Body" || place === "wrapper") && body && this.isReply) matched = matchResult(matched, body);

    // Null and an accessor that is left out mean the same (SOAP 1.1 §5.5), so each is read as what the schema allows.
    const present = matched.filter(([child, declared]) => {
      const mayOnlyBeAbsent = declared?.content.absence === "omitted" && !declared.content.nullable;
      return !(mayOnlyBeAbsent && isNil(this.references.follow(child)));
    });
    const copies = present.map(([child, declared]) => {
      // A header that the message does not declare need not be in the encoding.
      if (place === "Header" && !declared) return child;
      const expected = { node: declared?.content, place: placeOf(child, place) };
      return this.accessor(child, declared?.declaration ?? child, expected);
    });
    if (body === undefined || (place !== undefined && place !== "wrapper")) return copies;
    const nulls = unmatched(matched, body).filter(
      ({ content }) => content.nullable && (content.absence === "required" || content.absence === "empty"),
    );
    this.references.spend(parent, 0, NULL_COST * nulls.length);
    return [...copies, ...nulls.map(({ declaration }) => setNil(impliedElement(declaration, parent)))];
  }

  /** Servers give all faults one name, or one of their own choice, so it is a detail's type that says which it is. */
  private matchDetail(matched: Matched, body: Body): Matched {
    const [element] = unmatched([], body);
    const { content } = element;
    const types = content.kind === "derived" ? content.options : [typeNameOf(content)];
    const found = matched.find(([child, declared]) => {
      const type = instanceType(this.references.follow(child));
      const isTelling = type && !isVague(type) && type.uri !== XSD_NAMESPACE && types.some(Boolean);
      return isTelling ? types.some((each) => isSameName(type, each)) : declared;
    });
    return found ? [[found[0], element]] : [];
  }
}

function isFault({ uri, local }: Name): boolean {
  return local === "Fault" && Object.values(versions).some(({ namespace }) => namespace === uri);
}

function placeOf(child: TreeElement, parent: Place | undefined): Place | undefined {
  const { local } = child;
  if (parent === "Envelope") return local === "Header" || local === "Body" ? local : undefined;
  if (parent === "Body") return isFault(child) ? "Fault" : "wrapper";
  return parent === "Fault" && /^detail$/i.test(local) ? "detail" : undefined;
}

/** The children of a body, less those that are there only to be referred to: SOAP 1.1 §5.6. */
function rootsOf({ children }: TreeElement): TreeElement[] {
  const flag = (child: TreeElement): string | undefined => attributeOf(child, "root", versions["1.1"].encoding);
  const possible = children.filter((child) => flag(child) !== "0");
  const roots = possible.filter((child) => flag(child) === "1" || idOf(child) === undefined);
  return roots.length > 0 ? roots : possible.slice(0, 1);
}

/** Servers qualify accessors or leave them unqualified with no regard to the schema. */
export function declarationOf({ uri, local }: Name, body: Body): ElementNode | undefined {
  const namesakes = (body.named.get(local) ?? []).map(({ node }) => node as ElementNode);
  return (
    namesakes.find(({ declaration }) => declaration.uri === uri) ??
    namesakes.find(({ declaration }) => declaration.uri === "" || uri === "")
  );
}

/** The elements that are fields of their own, and that no child stands for. */
function unmatched(matched: Matched, body: Body): ElementNode[] {
  const taken = new Set(matched.map(([, declared]) => declared));
  return body.children.flatMap(({ node }) => (node.kind === "element" && !taken.has(node) ? [node] : []));
}

/**
 * The name of a reply's wrapper is not significant, and nor is that of its result: the first accessor (SOAP 1.1 §7.1),
 * or the one that `rpc:result` names. Accessors for parts that the WSDL binds to MIME are left to `attachments`.
 */
function matchResult(all: Matched, body: Body): Matched {
  const named = all
    .find(([child]) => isRpcResult(child))?.[0]
    .closing.trim()
    .replace(/^.*:/, "");
  const matched = all.filter(([child, declared]) => declared || !(isRpcResult(child) || isAttached(child)));
  const index = named === undefined ? 0 : matched.findIndex(([{ local }]) => local === named);
  const [result, declared] = matched[index] ?? [];
  if (result === undefined || declared || matched.some(([child]) => isFault(child))) return matched;
  // The result is the first part, or the only one that is left for it.
  const [part, other] = unmatched(matched, body);
  return other && part !== body.children[0].node ? matched : matched.with(index, [result, part]);
}
