export const definitions = (content) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:http="http://schemas.xmlsoap.org/wsdl/http/"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:b="urn:bank" targetNamespace="urn:bank">${content}</definitions>`;

export const schema = () => `<types><xs:schema targetNamespace="urn:bank">
  <xs:element name="A" type="xs:int"/><xs:element name="B" type="xs:int"/>
  <xs:complexType name="C"><xs:sequence><xs:element name="x" type="xs:int"/></xs:sequence></xs:complexType>
</xs:schema></types>`;

export const operation = (name) =>
  `<operation name="${name}"><input message="b:M"/><output message="b:M"/></operation>`;

export const binding = (name, operations, style = "document") => `<binding name="${name}" type="b:T">
  <soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>${operations}</binding>`;

export const port = (name, to) =>
  `<port name="${name}" binding="b:${to}"><soap:address location="http://127.0.0.1/"/></port>`;

/** A service whose operations all take and give an integer. */
export function simple(names) {
  const bound = names.map((name) => `<operation name="${name}"><soap:operation soapAction="${name}"/></operation>`);
  return definitions(`${schema()}<message name="M"><part name="p" element="b:A"/></message>
    <portType name="T">${names.map(operation).join("")}</portType>
    ${binding("B", bound.join(""))}<service name="S">${port("P", "B")}</service>`);
}

/** Options that give a text as `mem:/main.wsdl`, and others by their URLs. */
export const resolving = (text, others = {}) => ({ resolve: (url) => (url === "mem:/main.wsdl" ? text : others[url]) });
