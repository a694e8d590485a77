import { tokens } from "../../restrictions/strings/white-space.js";
import { XSD_NAMESPACE } from "../../text/names.js";
import type { Source } from "./faults.js";

export const SOAP_ENCODING_NAMESPACE = "http://schemas.xmlsoap.org/soap/encoding/";

const datatypes = tokens(`string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY
  ENTITIES QName anyURI boolean float double decimal integer nonPositiveInteger negativeInteger nonNegativeInteger
  positiveInteger long int short byte unsignedLong unsignedInt unsignedShort unsignedByte duration dateTime date time
  gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary`);

/** Each datatype has a type and an element here. The type is simple, so that its value is no object. */
const twinOf = (name: string, base: string): string =>
  `<simpleType name="${name}"><restriction base="${base}"/></simpleType><element name="${name}" type="soapenc:${name}"/>`;

const members = '<sequence><any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></sequence>';
const otherAttributes = '<anyAttribute namespace="##other" processContents="lax"/>';

/** The names that SOAP 1.1 §5 gives to schemas and messages. */
export function soapEncodingSource(): Source {
  return {
    url: SOAP_ENCODING_NAMESPACE,
    label: "(the built-in schema of SOAP encoding)",
    content: `<schema xmlns="${XSD_NAMESPACE}" xmlns:soapenc="${SOAP_ENCODING_NAMESPACE}"
  targetNamespace="${SOAP_ENCODING_NAMESPACE}">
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
  ${datatypes.map((name) => twinOf(name, name)).join("")}
</schema>`,
  };
}
