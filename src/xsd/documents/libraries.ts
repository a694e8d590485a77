import { tokens } from "../../restrictions/strings/white-space.js";
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from "../../text/names.js";
import type { Source } from "./faults.js";

// Schemas that WSDLs use and seldom bring along. A schema has only those parts of them that it refers to.

export const SOAP_ENCODING_NAMESPACE = "http://schemas.xmlsoap.org/soap/encoding/";
export const APACHE_SOAP_NAMESPACE = "http://xml.apache.org/xml-soap";

const datatypes = tokens(`string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY
  ENTITIES QName anyURI boolean float double decimal integer nonPositiveInteger negativeInteger nonNegativeInteger
  positiveInteger long int short byte unsignedLong unsignedInt unsignedShort unsignedByte duration dateTime date time
  gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary`);

const alias = (name: string, base: string): string =>
  `<simpleType name="${name}"><restriction base="${base}"/></simpleType>`;

/** Each datatype has a type and an element in SOAP's encoding. The type is simple, so that its value is no object. */
const twinOf = (name: string, base: string): string =>
  `${alias(name, base)}<element name="${name}" type="soapenc:${name}"/>`;

const members = '<sequence><any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></sequence>';
const otherAttributes = '<anyAttribute namespace="##other" processContents="lax"/>';

/** The names that SOAP 1.1 §5 gives to schemas and messages. */
const soapEncoding = `
  <attribute name="root" type="boolean"/>
  <attribute name="arrayType" type="string"/>
  <attribute name="offset" type="soapenc:arrayCoordinate"/>
  <attribute name="position" type="soapenc:arrayCoordinate"/>
  <simpleType name="arrayCoordinate"><restriction base="string"/></simpleType>
  <attributeGroup name="commonAttributes">
    <attribute name="id" type="ID"/><attribute name="href" type="anyURI"/>${otherAttributes}
  </attributeGroup>
  <attributeGroup name="arrayAttributes">
    <attribute ref="soapenc:arrayType"/><attribute ref="soapenc:offset"/>
  </attributeGroup>
  <attributeGroup name="arrayMemberAttributes"><attribute ref="soapenc:position"/></attributeGroup>
  <group name="Array">${members}</group>
  <complexType name="Array">
    <group ref="soapenc:Array" minOccurs="0"/>
    <attributeGroup ref="soapenc:arrayAttributes"/><attributeGroup ref="soapenc:commonAttributes"/>
  </complexType>
  <element name="Array" type="soapenc:Array"/>
  <group name="Struct">${members}</group>
  <complexType name="Struct">
    <group ref="soapenc:Struct" minOccurs="0"/><attributeGroup ref="soapenc:commonAttributes"/>
  </complexType>
  <element name="Struct" type="soapenc:Struct"/>
  <element name="anyType"/>
  ${twinOf("base64", "base64Binary")}
  ${datatypes.map((name) => twinOf(name, name)).join("")}`;

const items = (type: string): string =>
  `<sequence><element name="item" type="${type}" minOccurs="0" maxOccurs="unbounded"/></sequence>`;

/** What Axis and PHP use for collections, and Axis for attachments. */
const apacheSoap = `
  <complexType name="mapItem">
    <sequence><element name="key" nillable="true"/><element name="value" nillable="true"/></sequence>
  </complexType>
  <complexType name="Map">${items("apachesoap:mapItem")}</complexType>
  <complexType name="Vector">${items("anyType")}</complexType>
  ${["DataHandler", "Image", "Multipart", "octetstream"].map((name) => alias(name, "base64Binary")).join("")}`;

const withContentType = (name: string): string => `<complexType name="${name}"><simpleContent>
  <extension base="${name}"><attribute ref="xmime:contentType"/></extension></simpleContent></complexType>`;

/** W3C's "Describing Media Content of Binary Data in XML". */
const xmlMime = `
  <attribute name="contentType">
    <simpleType><restriction base="string"><minLength value="3"/></restriction></simpleType>
  </attribute>
  <attribute name="expectedContentTypes" type="string"/>
  ${withContentType("base64Binary")}${withContentType("hexBinary")}`;

function library(url: string, name: string, prefix: string, definitions: string): [string, Source] {
  const start = `<schema xmlns="${XSD_NAMESPACE}" xmlns:${prefix}="${url}" targetNamespace="${url}">`;
  return [url, { url, label: `(the built-in schema of ${name})`, content: `${start}${definitions}</schema>` }];
}

/** By namespace. */
export const libraries: ReadonlyMap<string, Source> = new Map([
  library(SOAP_ENCODING_NAMESPACE, "SOAP encoding", "soapenc", soapEncoding),
  library(APACHE_SOAP_NAMESPACE, "Apache SOAP", "apachesoap", apacheSoap),
  library("http://www.w3.org/2005/05/xmlmime", "xmlmime", "xmime", xmlMime),
  library("http://www.w3.org/2004/11/xmlmime", "xmlmime", "xmime", xmlMime),
  // WS-I Attachments Profile §4.4.
  library("http://ws-i.org/profiles/basic/1.1/xsd", "swaRef", "ref", alias("swaRef", "anyURI")),
]);

/** The namespaces that an import needs no document for. */
export const builtinNamespaces = [XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE, ...libraries.keys()];
