import { tokens } from "../../restrictions/strings/white-space.js";
import { type Name, XSD_NAMESPACE } from "../../text/names.js";
import { contain, type Fault, refuse, tolerate, unlessFaulty } from "../documents/faults.js";
import { expandQName, type SourceElement } from "../documents/source-element.js";
import { type Actions, actionsOf } from "./addressing.js";
import type { Definitions } from "./definitions.js";
import { attributeOf, childrenOf, documentationOf, elementsOf, nameOf, requiredAttribute } from "./definitions.js";

const MIME_NAMESPACE = "http://schemas.xmlsoap.org/wsdl/mime/";
const ENCODINGS = /^http:\/\/(schemas\.xmlsoap\.org\/soap\/encoding|www\.w3\.org\/2003\/05\/soap-encoding)/;

export interface Binding {
  readonly element: SourceElement;
  readonly portType: SourceElement;
  /** The namespace of its SOAP extension elements. */
  readonly uri: string;
  readonly style: string | undefined;
  /** What keeps all of its operations from being called. */
  readonly unsupported: string | undefined;
}

export interface Part {
  readonly name: string;
  readonly place: SourceElement;
  /** Whether `target` names a global element or a type. */
  readonly kind: "element" | "type";
  readonly target: Name;
  /** For a header or a fault that has only a type, the namespace of the element that it is sent as. */
  readonly namespace?: string;
}

export interface BoundMessage {
  /** The element around the parts, in rpc style. */
  readonly wrapper: Name | undefined;
  readonly parts: readonly Part[];
  readonly headers: readonly Part[];
  readonly encoded: boolean;
  readonly anyWrapper: boolean;
}

export interface CallableOperation {
  readonly action: string | undefined;
  readonly addressing: Actions;
  readonly input: BoundMessage;
  readonly output: BoundMessage | undefined;
  readonly faults: ReadonlyMap<string, Part>;
}

/** An operation of a port type, joined with its binding. `unsupported` continues a sentence that its name begins. */
export type BoundOperation = {
  readonly name: string;
  readonly place: SourceElement;
  readonly doc: string | undefined;
} & (CallableOperation | { readonly unsupported: string; readonly fault?: Fault });

export function readOperations(binding: Binding, definitions: Definitions): BoundOperation[] {
  const read = (bound: SourceElement): BoundOperation => {
    const abstract = abstractOperation(bound, binding.portType);
    const head = { name: nameOf(bound), place: bound, doc: documentationOf(abstract) ?? documentationOf(bound) };
    const [settings] = childrenOf(bound, "operation", binding.uri);
    const style = attributeOf(settings, "style") ?? binding.style ?? "document";
    if (style !== "document" && style !== "rpc") {
      refuse(bound, `Expected the style "document" or "rpc", found "${style}"`);
    }
    const unsupported = binding.unsupported ?? whyUnsupported(abstract, bound, style, binding.uri);
    if (unsupported) return { ...head, unsupported };

    const [input, output] = (["input", "output"] as const).map((direction) => {
      const [declared] = childrenOf(abstract, direction);
      const extensions = extensionsOf(bound, direction).filter(({ uri }) =>
        [binding.uri, MIME_NAMESPACE].includes(uri),
      );
      // WS-I Basic Profile R2729 names the reply's wrapper.
      const wrapper = style === "rpc" ? head.name + (direction === "output" ? "Response" : "") : undefined;
      return declared && readMessage(declared, extensions, wrapper, definitions);
    });
    const misfit = style === "document" && (whyNoBody(input) ?? whyNoBody(output));
    if (misfit) {
      const rule = "in document style, WSDL 1.1 §3.5 makes a part's type that of the whole body";
      return { ...head, unsupported: `has ${misfit}, which is not supported: ${rule}` };
    }
    const action = attributeOf(settings, "soapAction") || undefined;
    const addressing = actionsOf(abstract, action, binding.portType, definitions);
    return { ...head, action, addressing, input, output, faults: faultParts(abstract, definitions) };
  };
  return childrenOf(binding.element, "operation").map((bound) =>
    contain(
      () => read(bound),
      (fault) => brokenOperation(bound, fault),
    ),
  );
}

/** An operation that `lax` let pass broken. */
export function brokenOperation(place: SourceElement, fault: Fault): BoundOperation {
  return { name: nameOf(place), place, doc: undefined, unsupported: `cannot be called. ${fault.portable}`, fault };
}

/** What a binding says of one message. With attachments, that is inside MIME's parts: WSDL 1.1 §5. */
function extensionsOf(bound: SourceElement, direction: "input" | "output"): SourceElement[] {
  const expand = (element: SourceElement): SourceElement[] =>
    element.uri === MIME_NAMESPACE ? [element, ...elementsOf(element).flatMap(expand)] : [element];
  return childrenOf(bound, direction).flatMap(elementsOf).flatMap(expand);
}

function isAttachment({ uri, local }: SourceElement): boolean {
  return uri === MIME_NAMESPACE && (local === "content" || local === "mimeXml");
}

function whyNoBody(message: BoundMessage | undefined): string | undefined {
  const typed = message?.parts.find(({ kind }) => kind === "type");
  if (!message || !typed) return undefined;
  if (message.parts.length > 1) return "a part with a type beside other parts";
  const { uri, local } = typed.target;
  return uri === XSD_NAMESPACE && local !== "anyType" ? "a part with a simple type" : undefined;
}

function readMessage(
  declared: SourceElement,
  extensions: readonly SourceElement[],
  wrapper: string | undefined,
  definitions: Definitions,
): BoundMessage {
  const body = extensions.find(({ local }) => local === "body");
  const headers = extensions
    .filter(({ local }) => local === "header")
    .flatMap((each) => unlessFaulty(() => headerPart(each, definitions)) ?? []);
  const uri = attributeOf(body, "namespace") ?? definitions.namespaceOf(declared);
  const parts = bodyParts(definitions.find("message", declared, "message"), body, headers);
  const attached = extensions.filter(isAttachment).map((each) => attributeOf(each, "part"));
  const encoded = attributeOf(body, "use") === "encoded";
  return {
    wrapper: wrapper === undefined ? undefined : { uri, local: wrapper },
    parts: parts.filter(({ name }) => !attached.includes(name)),
    headers,
    encoded,
    anyWrapper: !encoded && declared.local === "output" && declared.source.warn !== undefined,
  };
}

/** Operations that share a name are told apart by the names of their input and output: WSDL 1.1 §2.5. */
function abstractOperation(bound: SourceElement, portType: SourceElement): SourceElement {
  const name = nameOf(bound);
  const namesakes = childrenOf(portType, "operation").filter((each) => nameOf(each) === name);
  if (namesakes.length === 0) refuse(bound, `The portType "${nameOf(portType)}" has no operation "${name}"`);
  const agrees = (other: SourceElement, direction: string): boolean => {
    const given = attributeOf(childrenOf(bound, direction)[0], "name");
    return given === undefined || given === attributeOf(childrenOf(other, direction)[0], "name");
  };
  const matches =
    namesakes.length === 1 ? namesakes : namesakes.filter((each) => agrees(each, "input") && agrees(each, "output"));
  if (matches.length !== 1) {
    refuse(bound, `Expected the names of <input> and <output> to pick one of the operations called "${name}"`);
  }
  return matches[0];
}

function whyUnsupported(abstract: SourceElement, bound: SourceElement, style: string, uri: string): string | undefined {
  const first = elementsOf(abstract).find((each) => each.uri === abstract.uri && /^(in|out)put$/.test(each.local));
  if (first === undefined) refuse(abstract, `Expected the operation "${nameOf(abstract)}" to have an <input>`);
  if (first.local === "output") return "is begun by the server, which is not supported";
  const input = extensionsOf(bound, "input");
  const isBodyAlone = !input.some(isAttachment) && input.some((each) => each.uri === uri && each.local === "body");
  if (input.some((each) => each.uri === MIME_NAMESPACE) && !isBodyAlone) {
    return "sends MIME attachments (SwA), which is not supported: requests can have them only by MTOM";
  }
  for (const each of [...input, ...extensionsOf(bound, "output")]) {
    const use = (each.uri === uri && attributeOf(each, "use")) || "literal";
    if (use === "literal") continue;
    if (use !== "encoded") refuse(each, `Expected the use "literal" or "encoded", found "${use}"`);
    if (style === "document") return "uses document/encoded, which is not supported: only rpc style can be encoded";
    const encodings = tokens(attributeOf(each, "encodingStyle"));
    if (encodings.length > 0 && !encodings.some((encoding) => ENCODINGS.test(encoding))) {
      return `uses the encodingStyle "${encodings.join(" ")}", which is not supported: only SOAP's own is`;
    }
  }
  return undefined;
}

function partsOf(message: SourceElement): Part[] {
  const parts = childrenOf(message, "part").map((place): Part => {
    const name = nameOf(place);
    const [kind, other] = (["element", "type"] as const).filter((attribute) => place.attributes.has(attribute));
    if (!kind || other) refuse(place, `Expected the part "${name}" to have either "element" or "type"`);
    return { name, place, kind, target: expandQName(place, requiredAttribute(place, kind)) };
  });
  const again = parts.find(({ name }, index) => parts.findIndex((other) => other.name === name) < index);
  return again ? refuse(again.place, `The message "${nameOf(message)}" has two parts called "${again.name}"`) : parts;
}

function namedPart(message: SourceElement, name: string, from: SourceElement): Part {
  const part = partsOf(message).find((each) => each.name === name);
  return part ?? refuse(from, `The message "${nameOf(message)}" has no part "${name}"`);
}

function headerPart(header: SourceElement, definitions: Definitions): Part {
  const part = namedPart(definitions.find("message", header, "message"), requiredAttribute(header, "part"), header);
  return { ...part, namespace: attributeOf(header, "namespace") };
}

/** In the message's order, whatever that of `parts`: WS-I Basic Profile R2301. */
function bodyParts(message: SourceElement, body: SourceElement | undefined, headers: readonly Part[]): Part[] {
  const listed = attributeOf(body, "parts");
  if (body === undefined || listed === undefined) {
    return partsOf(message).filter(({ place }) => !headers.some((header) => header.place === place));
  }
  const places = tokens(listed).map((name) => namedPart(message, name, body).place);
  return partsOf(message).filter(({ place }) => places.includes(place));
}

function faultParts(abstract: SourceElement, definitions: Definitions): Map<string, Part> {
  const faults = new Map<string, Part>();
  for (const fault of childrenOf(abstract, "fault")) {
    const [part, other] = unlessFaulty(() => partsOf(definitions.find("message", fault, "message"))) ?? [];
    if (other) {
      tolerate(
        fault,
        `Expected the message of the fault "${nameOf(fault)}" to have one part, found several`,
        "The first one holds",
      );
    }
    if (part) faults.set(nameOf(fault), part);
  }
  return faults;
}
