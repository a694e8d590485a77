import { leavesOf } from "../../builders/content/model.js";
import { type Name, toClark, XSD_NAMESPACE } from "../../text/names.js";
import { anyType, builtinType } from "../components/builtins.js";
import { type ComplexType, clarkOf, type Type } from "../components/model.js";
import { call, constant, type Expression, method, namespace, record } from "../description.js";
import { contain, type Fault } from "../documents/faults.js";
import { SOAP_ENCODING_NAMESPACE } from "../documents/libraries.js";
import { expandQName } from "../documents/source-element.js";
import type { Lowering } from "./context.js";
import { elementType } from "./elements/element-types.js";
import { isSoapArray } from "./elements/usable-types.js";

const ARRAY_TYPE = toClark("http://schemas.xmlsoap.org/wsdl/", "arrayType");
const XSD_NAMES = new Map([
  ["base64", "base64Binary"],
  ["Struct", "anyType"],
]);

/** What an array holds. `ranks` has the number of dimensions of each array around the values, innermost first. */
interface Members {
  readonly type: Type;
  readonly ranks: readonly number[];
  /** Why no member can be read or written, where `lax` let that pass. */
  readonly fault?: Fault | undefined;
}

function typeNamed(name: Name, lowering: Lowering): Type | undefined {
  // The schema has only those of the encoding's types that it refers to, but each stands for one of XSD's.
  const isEncoding = name.uri === SOAP_ENCODING_NAMESPACE;
  const local = (isEncoding && XSD_NAMES.get(name.local)) || name.local;
  return (
    lowering.schema.namedTypes.get(clarkOf(name)) ??
    (isEncoding || name.uri === XSD_NAMESPACE ? builtinType(local) : undefined)
  );
}

function membersOf(array: ComplexType, lowering: Lowering): Members {
  return lowering.memo(array, "members", () =>
    contain(
      () => declaredMembers(array, lowering),
      (fault) => ({ type: anyType, ranks: [1], fault }),
    ),
  );
}

/** Finds the faults of arrays on loading, as their schemas are made only when they are used. */
export function checkSoapArrays(lowering: Lowering): void {
  for (const type of lowering.schema.types) if (isSoapArray(type, lowering)) membersOf(type as ComplexType, lowering);
}

/** By its `wsdl:arrayType` (WSDL 1.1 §2.2), or else by the one element that it declares. */
function declaredMembers(array: ComplexType, lowering: Lowering): Members {
  const node = array.attributes.map((use) => use.node).find((each) => each.raw(ARRAY_TYPE) !== undefined);
  if (node === undefined) {
    const terms = array.content.kind === "elements" ? leavesOf(array.content.particle).map(({ term }) => term) : [];
    const only = terms.length === 1 && terms[0].kind === "element" ? terms[0] : undefined;
    return { type: only?.type ?? anyType, ranks: [1], fault: only?.fault };
  }
  const text = node.get(ARRAY_TYPE) as string;
  const [, qname, brackets] =
    /^([^[\]]+)((?:\[[\d, ]*\])*)$/.exec(text) ??
    node.refuse(`Expected an arrayType such as "xsd:int[]", found "${text}"`);
  const name = expandQName(node.element, qname.trim());
  const type = typeNamed(name, lowering);
  const ranks = (brackets.match(/\[.*?\]/g) ?? ["[]"]).map((rank) => rank.split(",").length);
  if (!type) node.tolerate(`There is no type ${clarkOf(name)} for the members of the array`, "They may be anything");
  return { type: type ?? anyType, ranks, fault: type?.fault };
}

/** Whether arrays of arrays lead back to one of themselves, which no schema of values can. */
function isEndless(array: ComplexType, lowering: Lowering): boolean {
  const seen = new Set<Type>();
  let type: Type = array;
  for (; isSoapArray(type, lowering) && !seen.has(type); type = membersOf(type as ComplexType, lowering).type)
    seen.add(type);
  return seen.has(type);
}

/** The schema of an array, as `Message` in `wsdl/service.ts` has it. Any member may be null: SOAP 1.1 §5.4.2. */
export function soapArray(array: ComplexType, lowering: Lowering): Expression {
  const { type, ranks, fault }: Members = isEndless(array, lowering)
    ? { type: anyType, ranks: [1] }
    : membersOf(array, lowering);
  const repeated = (name: string, content: Expression): Expression =>
    method(call("xml.element", constant(name), content, record({ namespace: namespace("") })), "array");
  let schema = elementType(
    { name: { uri: "", local: "item" }, type, block: new Set(), nillable: true, fault },
    lowering,
  );
  for (const [index, dimensions] of ranks.entries()) {
    schema = repeated("item", index === 0 ? schema : method(schema, "nullable"));
    for (let more = dimensions - 1; more > 0; more--) schema = repeated("row", schema);
  }
  return schema;
}
