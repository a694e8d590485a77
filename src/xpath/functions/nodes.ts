import { show } from "../../restrictions/messages.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { fail } from "../evaluate/errors.js";
import type { XPathNode } from "../evaluate/nodes.js";
import type { Definition, Library } from "./signature.js";
import { Atomic, type QName } from "./types/atomic.js";
import { read, spell } from "./types/casts.js";

const uriOf = (uri: string): Atomic => new Atomic("anyURI", uri);
const ncName = (name: string): Atomic | undefined => (name === "" ? undefined : new Atomic("NCName", name));

function nodeName(node: XPathNode | undefined): Atomic | undefined {
  return node?.local ? new Atomic("QName", { uri: node.uri, local: node.local, prefix: node.prefix }) : undefined;
}

function elementOf(node: XPathNode): XPathNode["element"] {
  return node.kind === "element" ? node.element : fail(`expected an element, found ${node.kind}()`);
}

/** The values that an attribute of XML's own has on a node and on its ancestors up to `top`, nearest first. */
function inherited(node: XPathNode, local: string, top: XPathNode | undefined): string[] {
  const values: string[] = [];
  for (let at: XPathNode | undefined = node; at !== undefined; at = at === top ? undefined : at.parent) {
    const attribute = at.attribute(XML_NAMESPACE, local);
    if (attribute !== undefined) values.push(attribute.text);
  }
  return values;
}

/** These look in a document, and the tree that a test sees is none. */
const byId: Definition = ["string* node=.", () => fail("IDs can be looked up only in a whole document")];

/** F&O §2, §11, §14 and §15.5. No document or collection is available: XSD 1.1 §3.13.4.2. */
export const NODES: Library = {
  "node-name": ["node!", nodeName],
  name: ["node?=.", (node?: XPathNode) => (node?.local ? spell(nodeName(node) as Atomic) : "")],
  "local-name": ["node?=.", (node?: XPathNode) => node?.local ?? ""],
  "namespace-uri": ["node?=.", (node?: XPathNode) => uriOf(node?.uri ?? "")],
  nilled: [
    "node!",
    function (node: XPathNode) {
      return node.kind === "element" ? this.evaluation.annotationOf(node)?.nilled === true : undefined;
    },
  ],
  root: [
    "node!=.",
    function () {
      return this.evaluation.top;
    },
  ],
  lang: [
    "text node=.",
    function (wanted: string, node: XPathNode) {
      const [language] = inherited(node, "lang", this.evaluation.top);
      return language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
    },
  ],
  "base-uri": [
    "node!=.",
    function (node: XPathNode) {
      const bases = inherited(node, "base", this.evaluation.top);
      if (bases.length === 0) return undefined;
      return uriOf(bases.reduceRight((base, next) => (URL.canParse(next, base) ? new URL(next, base).href : next)));
    },
  ],
  "static-base-uri": ["", () => undefined],
  "document-uri": ["node?", () => undefined],
  doc: ["string!", (uri: string) => fail(`no document is available, not even ${show(uri)}`)],
  "doc-available": ["string?", () => false],
  collection: ["string?=", (uri?: string) => (uri === undefined ? [] : fail(`there is no collection ${show(uri)}`))],
  id: byId,
  idref: byId,
  "element-with-id": byId,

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
