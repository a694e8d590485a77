// Reads XML into data by the rules of OpenAPI's XML Object alone, as a partner's tool would. It knows nothing of xmlzod.
import { DOMParser } from "@xmldom/xmldom";
import { Ajv2020 } from "ajv/dist/2020.js";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XMLNS = "http://www.w3.org/2000/xmlns/";
const step = (key) => encodeURIComponent(String(key).replaceAll("~", "~0").replaceAll("/", "~1"));

/** Gives a function from a document to its data, Ajv's errors, and the names of the nodes that no schema described. */
export function openApiReader({ content, schemas }) {
  const document = { root: content["application/xml"].schema, components: { schemas } };
  const ajv = new Ajv2020({ strict: false, validateFormats: false, inlineRefs: false, code: { optimize: false } });
  ajv.addSchema(document, "api", undefined, false);

  const at = (schema, pointer) =>
    schema.$ref ? { schema: schemas[schema.$ref.split("/").at(-1)], pointer: schema.$ref } : { schema, pointer };
  const below = ({ schema, pointer }, ...keys) =>
    at(
      keys.reduce((part, key) => part[key], schema),
      [pointer, ...keys.map(step)].join("/"),
    );
  const errorsOf = ({ pointer }, data) => {
    const validate = ajv.getSchema(`api${pointer}`);
    return validate(data) ? [] : validate.errors;
  };
  const typesOf = (schema) => [schema.type ?? schema.anyOf?.flatMap(typesOf) ?? []].flat();
  const nodeTypeOf = ({ xml = {}, type }) =>
    xml.nodeType ??
    (xml.attribute ? "attribute" : [type].flat().includes("array") && !xml.wrapped ? "none" : "element");
  const optionsOf = (place) => place.schema.anyOf?.map((_, index) => below(place, "anyOf", index)) ?? [];
  const elementsOf = (place) => {
    const options = optionsOf(place).filter(({ schema }) => schema.xml);
    return options.length > 0 ? options.flatMap(elementsOf) : [place];
  };
  const isNamed = (node, { xml }, key) =>
    node.localName === (xml?.name ?? key) && (node.namespaceURI || undefined) === xml?.namespace;

  function scalar(text, place) {
    const types = typesOf(place.schema);
    const readings = [text];
    if (types.includes("boolean") && /^(true|false)$/.test(text)) readings.unshift(text === "true");
    if (types.some((type) => /number|integer/.test(type)) && /^[-+.\d]+(e.+)?$/i.test(text))
      readings.unshift(Number(text));
    return readings.length === 1 ? text : (readings.find((one) => errorsOf(place, one).length === 0) ?? text);
  }

  /** Takes the nodes that a property describes out of `left`, and gives their data. */
  function take(left, place, key, unread, most = 1) {
    const nodeType = nodeTypeOf(place.schema);
    if (nodeType === "none" && place.schema.type === "array")
      return take(left, below(place, "items"), key, unread, Infinity);
    const kinds = { attribute: [2], text: [3, 4] }[nodeType] ?? [1];
    const fits = (node) => nodeType === "text" || elementsOf(place).some(({ schema }) => isNamed(node, schema, key));
    const nodes = [...left].filter((node) => kinds.includes(node.nodeType) && fits(node)).slice(0, most);
    const values = nodes.map((node) => {
      left.delete(node);
      return node.nodeType === 1 ? element(node, place, key, unread) : scalar(node.nodeValue, place);
    });
    return most === 1 || values.length === 0 ? values[0] : values;
  }

  function element(node, place, key, unread) {
    const options = elementsOf(place).filter(({ schema }) => isNamed(node, schema, key));
    const readings = options.map((option) => {
      const missed = [];
      const data = contentOf(node, option, key, missed);
      return { data, missed, errors: options.length > 1 ? errorsOf(option, data).length : 0 };
    });
    const [best] = readings.sort((a, b) => a.errors - b.errors || a.missed.length - b.missed.length);
    unread.push(...best.missed);
    return best.data;
  }

  function contentOf(node, place, key, unread) {
    if (node.getAttributeNS(XSI, "nil") === "true") return null;
    const types = typesOf(place.schema);
    const left = new Set([...Array.from(node.attributes), ...Array.from(node.childNodes)]);
    let data: unknown;
    if (types.includes("array")) data = take(left, below(place, "items"), key, unread, Infinity) ?? [];
    else if (types.includes("object")) {
      const names = Object.keys(place.schema.properties);
      const entries = names.map((name) => [name, take(left, below(place, "properties", name), name, unread)]);
      data = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    } else {
      data = scalar(node.textContent, place);
      for (const one of left) if (one.nodeType > 2) left.delete(one);
    }
    for (const one of left) if (one.namespaceURI !== XMLNS) unread.push(one.localName ?? "#text");
    return data;
  }

  return (text) => {
    const root = at(document.root, "#/root");
    const unread = [];
    const left = new Set([new DOMParser().parseFromString(text, "text/xml").documentElement]);
    const data = take(left, root, undefined, unread);
    return { data, unread, errors: left.size > 0 ? ["The root is not described"] : errorsOf(root, data) };
  };
}
