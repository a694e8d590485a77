import { refuse, unlessFaulty } from "../documents/faults.js";
import type { SourceElement } from "../documents/source-element.js";
import { attributeOf, childrenOf, type Definitions, documentationOf, nameOf } from "./definitions.js";
import { requiresMtom } from "./mtom.js";
import { type BoundOperation, readOperations } from "./operations.js";

const versions = [
  { soap: "1.1", uri: "http://schemas.xmlsoap.org/wsdl/soap/" },
  { soap: "1.2", uri: "http://schemas.xmlsoap.org/wsdl/soap12/" },
] as const;

/** A port whose binding is to SOAP. */
export interface BoundPort {
  readonly name: string;
  readonly doc: string | undefined;
  readonly soap: "1.1" | "1.2";
  readonly endpoint: string | undefined;
  readonly mtom: boolean;
  readonly portType: string;
  readonly operations: readonly BoundOperation[];
}

export function isUsable({ operations }: BoundPort): boolean {
  return operations.some((operation) => !("unsupported" in operation));
}

/** The SOAP ports in document order, and after them the SOAP bindings that no port uses. */
export function readPorts(definitions: Definitions): BoundPort[] {
  const ports = new Map<string, BoundPort>();
  const unused = new Set(definitions.all("binding"));
  const add = (owner: SourceElement, binding: SourceElement, service?: SourceElement): void => {
    const port = unlessFaulty(() => readPort(owner, binding, definitions));
    if (port === undefined) return;
    // WSDL 1.1 §2.6 wants a port's name unique in its document only, and in practice it is so in its service only.
    const stem = ports.has(port.name) && service ? `${nameOf(service)}.${port.name}` : port.name;
    let name = stem;
    for (let count = 2; ports.has(name); count++) name = `${stem}${count}`;
    ports.set(name, { ...port, name });
  };
  for (const service of definitions.all("service")) {
    for (const port of childrenOf(service, "port")) {
      const binding = unlessFaulty(() => definitions.find("binding", port, "binding"));
      if (binding === undefined) continue;
      unused.delete(binding);
      add(port, binding, service);
    }
  }
  for (const binding of unused) add(binding, binding);

  const all = [...ports.values()];
  const operations = all.flatMap((port) => port.operations);
  if (operations.some((operation) => "input" in operation || operation.fault)) return all;
  const [first] = operations;
  if (first && "unsupported" in first) {
    refuse(first.place, `No operation can be called. "${first.name}" ${first.unsupported}`);
  }
  const [root = definitions.schemas[0]] = definitions.roots;
  return refuse(root, `Expected a binding to SOAP 1.1 or 1.2 that has an operation, found none`);
}

function readPort(owner: SourceElement, binding: SourceElement, definitions: Definitions): BoundPort | undefined {
  const version = versions.find(({ uri }) => childrenOf(binding, "binding", uri).length > 0);
  if (version === undefined) return undefined;
  const [settings] = childrenOf(binding, "binding", version.uri);
  const [address] = versions.flatMap(({ uri }) => childrenOf(owner, "address", uri));
  const portType = definitions.find("portType", binding, "type");

  const transport = attributeOf(settings, "transport");
  const isHttp = !transport || /\/https?\/?$/i.test(transport);
  const unsupported = isHttp ? undefined : `uses the transport "${transport}", which is not supported: only HTTP is`;
  const style = attributeOf(settings, "style");
  return {
    name: nameOf(owner),
    doc: documentationOf(owner),
    soap: version.soap,
    endpoint: attributeOf(address, "location") || undefined,
    mtom: requiresMtom(binding, definitions) || requiresMtom(owner, definitions),
    portType: nameOf(portType),
    operations: readOperations({ element: binding, portType, uri: version.uri, style, unsupported }, definitions),
  };
}
