import { show } from "../../restrictions/messages.js";
import { resolveUrl } from "../../text/url.js";
import type { Context, Evaluation } from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import type { NodeSet, XPathNode } from "../evaluate/nodes.js";
import type { Library } from "../syntax/signature.js";
import { elementsWithIds, inherited, lang } from "./core.js";
import { Atomic, type QName } from "./types/atomic.js";
import { read } from "./types/casts.js";

const uriOf = (uri: string): Atomic => new Atomic("anyURI", uri);
const ncName = (name: string): Atomic | undefined => (name === "" ? undefined : new Atomic("NCName", name));

function nodeName(node: XPathNode | undefined): Atomic | undefined {
  return node?.local ? new Atomic("QName", { uri: node.uri, local: node.local, prefix: node.prefix }) : undefined;
}

function elementOf(node: XPathNode): XPathNode["element"] {
  return node.kind === "element" ? node.element : fail(`expected an element, found ${node.kind}()`);
}

/** `fallback` stands for the URL of a document that has none. */
export function baseUriOf(node: XPathNode, evaluation: Evaluation, fallback?: string): string | undefined {
  const bases = inherited(node, "base", evaluation);
  return bases.reduceRight((base: string | undefined, next) => resolveUrl(next, base), node.document.url ?? fallback);
}

function id(this: Context, texts: string[], node: XPathNode): NodeSet {
  return elementsWithIds(texts, node, this.evaluation);
}

/** F&O §2, §11, §14 and §15.5. No document or collection is available: XSD 1.1 §3.13.4.2. */
export const NODES: Library = {
  "node-name": ["node!", nodeName],
  nilled: [
    "node!",
    function (node: XPathNode) {
      return node.kind === "element" ? this.evaluation.annotationOf?.(node)?.nilled === true : undefined;
    },
  ],
  root: [
    "node!=. -> node",
    function (node: XPathNode) {
      return this.evaluation.rootOf(node);
    },
  ],
  lang: ["text node=. -> boolean", lang],
  "base-uri": [
    "node!=. -> anyURI",
    function (node: XPathNode) {
      return baseUriOf(node, this.evaluation);
    },
  ],
  "static-base-uri": ["", () => undefined],
  "document-uri": [
    "node! -> anyURI",
    ({ kind, document }: XPathNode) => (kind === "document" ? document.url : undefined),
  ],
  doc: ["string!", (uri: string) => fail(`no document is available, not even ${show(uri)}`)],
  "doc-available": ["string?", () => false],
  collection: ["string?=", (uri?: string) => (uri === undefined ? [] : fail(`there is no collection ${show(uri)}`))],
  id: ["string* node=. -> node", id],
  "element-with-id": ["string* node=. -> node", id],
  // Only a type makes an attribute a reference, and the nodes of a whole document have none.
  idref: [
    "string* node=. -> node",
    function (_: string[], node: XPathNode) {
      return id.call(this, [], node);
    },
  ],

  QName: [
    "text string",
    function (uri: string, name: string) {
      return read(name, "QName", this.evaluation.budget, () => uri || undefined);
    },
  ],
  "resolve-QName": [
    "string! node",
    function (name: string, node: XPathNode) {
      return read(name, "QName", this.evaluation.budget, elementOf(node).lookup);
    },
  ],
  "prefix-from-QName": ["QName!", ({ value }: Atomic<QName>) => ncName(value.prefix)],
  "local-name-from-QName": ["QName!", ({ value }: Atomic<QName>) => ncName(value.local)],
  "namespace-uri-from-QName": ["QName!", ({ value }: Atomic<QName>) => uriOf(value.uri)],
  "namespace-uri-for-prefix": [
    "text node",
    (prefix: string, node: XPathNode) => {
      const uri = elementOf(node).lookup(prefix);
      return uri ? uriOf(uri) : undefined;
    },
  ],
  "in-scope-prefixes": ["node", (node: XPathNode) => elementOf(node) && node.namespaces.map(({ local }) => local)],
};
