import { DOMParser, XMLSerializer } from "@xmldom/xmldom";

const parse = (text) => new DOMParser().parseFromString(text.replace(/^\uFEFF/, ""), "text/xml");
const childElements = (node) => [...node.childNodes].filter((child) => child.nodeType === 1);
const isDeclaration = ({ namespaceURI }) => /2000\/xmlns|XMLSchema-instance/.test(namespaceURI ?? "");
const ownAttributes = (element) => [...element.attributes].filter((attribute) => !isDeclaration(attribute));

const edits = {
  drop: (element) => element.parentNode.removeChild(element),
  repeat: (element) => element.parentNode.insertBefore(element.cloneNode(true), element),
  move: (element, pick) => {
    const others = childElements(element.parentNode).filter((other) => other !== element);
    element.parentNode.insertBefore(element, pick([...others, null]));
  },
  spoil: (element, pick) => {
    const value = pick(["", "x y", "-1", "0.5", "not-a-value", "2001-13-01"]);
    const attribute = pick([...ownAttributes(element), undefined]);
    if (attribute) element.setAttributeNS(attribute.namespaceURI, attribute.name, value);
    else if (childElements(element).length === 0) element.textContent = value;
    else element.appendChild(element.ownerDocument.createTextNode(value));
  },
};

/** Copies of a document, each with one edit that the seed decides. */
export function* editsOf(text, count, seed) {
  let state = seed;
  const pick = (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
  for (let made = 0; made < count; made++) {
    const document = parse(text);
    const elements = [...document.documentElement.getElementsByTagName("*")];
    const element = elements.length === 0 ? document.documentElement : pick(elements);
    const edit = elements.length === 0 ? "spoil" : pick(Object.keys(edits));
    edits[edit](element, pick);
    const label = `${edit} <${element.tagName}> of line ${element.lineNumber}`;
    yield { label, text: new XMLSerializer().serializeToString(document) };
  }
}

/** Spellings of one number, truth value, time or run of base64 are the same text here. */
function canonical(text) {
  const bare = text.replace(/\s+/g, "");
  if (bare !== "" && !Number.isNaN(Number(bare))) return String(Number(bare));
  return { true: "1", false: "0" }[bare] ?? bare.replace(/[+-]00:00$/, "Z").replace(/^[\w.-]+:(?=[a-z_][\w.-]*$)/i, "");
}

/** Every element, attribute and text of a document, each under its path. */
function inventory(element, parent = "", found = []) {
  const path = `${parent}/{${element.namespaceURI ?? ""}}${element.localName}`;
  found.push(path);
  for (const { namespaceURI, localName, value } of ownAttributes(element)) {
    found.push(`${path}/@{${namespaceURI ?? ""}}${localName}=${canonical(value)}`);
  }
  const texts = [...element.childNodes].filter(({ nodeType }) => nodeType === 3 || nodeType === 4);
  const text = canonical(texts.map(({ data }) => data).join(""));
  if (text !== "") found.push(`${path}=${text}`);
  for (const child of childElements(element)) inventory(child, path, found);
  return found;
}

/** What the first document has and the second lacks. */
export function lostBetween(original, copy) {
  const left = new Map();
  for (const item of inventory(parse(copy).documentElement)) left.set(item, (left.get(item) ?? 0) + 1);
  return inventory(parse(original).documentElement).filter((item) => {
    const count = left.get(item) ?? 0;
    left.set(item, count - 1);
    return count <= 0;
  });
}

/** The elements and attributes of a document, and which of them have any text, in an order of their own. */
export function outlineOf(text) {
  return inventory(parse(text).documentElement)
    .map((item) => item.replace(/(\}[^{}=]+)=.+$/, "$1=text"))
    .sort();
}
