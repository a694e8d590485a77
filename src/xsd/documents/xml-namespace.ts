import { XML_NAMESPACE, XSD_NAMESPACE } from "../../text/names.js";
import type { Source } from "./faults.js";

/** The attributes of the `xml:` namespace: XML 1.0 §2.10 and §2.12, XML Base and xml:id. */
export const xmlNamespaceSource: Source = {
  url: "http://www.w3.org/2001/xml.xsd",
  label: "(the built-in schema of the xml: namespace)",
  content: `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang">
    <simpleType>
      <union memberTypes="language">
        <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
      </union>
    </simpleType>
  </attribute>
  <attribute name="space">
    <simpleType>
      <restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction>
    </simpleType>
  </attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`,
};
