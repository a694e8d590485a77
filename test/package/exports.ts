const words = (text) => text.trim().split(/\s+/).sort();

const xml = words(`
  element attribute text choice sequence group entries mixed derived any anyAttributes xpath innerXml lazyObject
  parse safeParse parseAsync safeParseAsync parseLenient stream records messages
  stringify toBytes toDom toStream verbatim edit codec prettifyError`);

const json = words("parse safeParse parseLenient stringify encode decode codec schema");

const xs = words(`
  restrict list union describe anyType anySimpleType anyAtomicType
  string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES
  anyURI QName NOTATION boolean hexBinary base64Binary decimal float double
  integer nonPositiveInteger negativeInteger nonNegativeInteger positiveInteger
  long int short byte unsignedLong unsignedInt unsignedShort unsignedByte
  dateTime dateTimeStamp date time gYear gYearMonth gMonth gMonthDay gDay
  duration yearMonthDuration dayTimeDuration`);

/** Every runtime export. Each is supported for good: add one with care, and take none away. */
export const entries = {
  xmlzod: words("xml xs json XmlSchemaError XmlDate XmlTime XmlDateTime XmlDuration XmlPeriod"),
  "xmlzod/xml": xml,
  "xmlzod/xs": xs,
  "xmlzod/json": json,
  "xmlzod/assert": words("assert alternatives inheritable"),
  "xmlzod/sample": words("sample"),
  "xmlzod/dom": words("select"),
  "xmlzod/xsd": words("loadXsd loadWsdl loadSchematron toXsd"),
  "xmlzod/schematron": words("schematron"),
  "xmlzod/http": words(`
    parseBody safeParseBody xmlResponse respond toOpenApi resource
    BodyError HttpError NotFoundError MultipleFoundError NoFinderError TransportError`),
  "xmlzod/soap": words("createClient createHandler headerBlock SoapFault SoapProtocolError TransportError"),
  "xmlzod/signature": words("canonicalize sign verify verifySignatures SignatureError"),
  "xmlzod/node": words("parseFile parseJsonFile writeFile editFile folderResolver connect accept TransportError"),
};

/** The members of the root entry's namespaces. */
export const namespaces = { xml, json, xs };
