import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { generate } from "../../src/xsd/generate.js";

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** A schema document whose body starts on line 2. */
export const schema = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}\n</xs:schema>`;

export const inNamespace = (uri) => `targetNamespace="${uri}" xmlns="${uri}" elementFormDefault="qualified"`;

/** A global element `r` with this content model and these attributes. */
export const root = (content) => `<xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>`;

function inMemory(given, options) {
  const files = typeof given === "string" ? { "main.xsd": schema(given) } : given;
  return ["memory:/main.xsd", { resolve: (url) => files[url.slice("memory:/".length)], ...options }];
}

/** Loads the body of one schema, or files by name, starting from `main.xsd`. */
export const load = (given, options = {}) => loadXsd(...inMemory(given, options));
export const generateFrom = (given, options = {}) => generate(...inMemory(given, options));

/** The XML for a value that has been to JSON and back. */
export const throughJson = (type, value) => xml.stringify(type, json.parse(type, json.stringify(type, value)));
