import { schematron } from "../../src/schematron/index.js";

export const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';

export const schemaOf = (body, attributes = 'queryBinding="xslt2"') =>
  `<schema ${SCH} ${attributes}><ns prefix="f" uri="urn:f"/>${body}</schema>`;

export const patternOf = (context, content) => `<pattern><rule context="${context}">${content}</rule></pattern>`;

/** A report that always holds, and says the value of a query. */
export const saying = (query) => `<report test="true()"><value-of select="${query}"/></report>`;

export const load = (body, { attributes, ...options } = {}) => schematron(schemaOf(body, attributes), options);

export const messages = (body, document = "<r/>", options = {}) =>
  load(body, options)
    .validate(document)
    .map(({ message }) => message);

/** The value of a query at the root element, given some declarations. */
export const evaluate = (query, declarations = "", document = "<r/>", options = {}) =>
  messages(declarations + patternOf("/*", saying(query)), document, options)[0];

export const XPATH_1 = { attributes: "" };

/** Options that read from an object. */
export const from = (files, baseUrl = "main.sch") => ({ baseUrl, resolve: (url) => files[url] });
