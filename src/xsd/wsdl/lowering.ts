import type { Declaration, Entry, Expression } from "../description.js";
import { call, constant, flag, isSame, method, namespace, qname, record, reference, shape } from "../description.js";
import { claimKey, type KeyStyle, keyFor, renaming } from "../keys.js";
import type { BoundMessage, BoundOperation, Part } from "./operations.js";
import { type BoundPort, isUsable } from "./ports.js";

/** What the parts of messages are lowered with. */
export interface PartSchemas {
  readonly keys: KeyStyle;
  /** Whether types may be arrays of SOAP's encoding, which without a name around them would be their items alone. */
  readonly arrays: boolean;
  /** The schema of a part's element or type. */
  schemaOf(part: Part): Expression;
  /** Why a header has no type, if it has none. */
  warningOf(part: Part): string | undefined;
}

/** JavaScript calls these methods unasked: on `await`, and in `JSON.stringify`. */
const calledUnasked = ["then", "toJSON"];

const entries = (all: readonly Entry[]): Expression => ({ kind: "record", entries: all });
const text = (value: string | undefined): Expression | undefined => (value === undefined ? value : constant(value));

/** The description of a `Service`. */
export function lowerService(ports: readonly BoundPort[], schemas: PartSchemas): Declaration {
  // A service's ports mostly differ only in their address and their version of SOAP.
  const shared: Declaration[] = [];
  const operationsOf = ({ portType, operations }: BoundPort): Expression => {
    const value = lowerOperations(operations, schemas);
    const same = shared.find((other) => isSame(other.value, value));
    if (same) return reference(same);
    shared.push({ role: "value", names: [`${portType}Operations`], invented: true, inlinable: true, value });
    return reference(shared[shared.length - 1]);
  };
  const lowered = ports.map((port) => ({
    key: port.name,
    doc: port.doc,
    value: record({
      soap: constant(port.soap),
      endpoint: text(port.endpoint),
      mtom: flag(port.mtom),
      operations: operationsOf(port),
    }),
  }));
  return {
    role: "value",
    names: ["service"],
    doc: 'The service, for `createClient` from "xmlzod/soap".',
    value: record({
      format: constant(1),
      defaultPort: text((ports.find(isUsable) ?? ports[0]).name),
      ports: entries(lowered),
    }),
  };
}

function lowerOperations(operations: readonly BoundOperation[], schemas: PartSchemas): Expression {
  const declared = new Set(operations.map(({ name }) => name));
  const taken = new Set(calledUnasked);
  return entries(
    operations.map((operation) => {
      let key = operation.name;
      while (taken.has(key) || (key !== operation.name && declared.has(key))) key += "_";
      taken.add(key);
      return { key, doc: operation.doc, value: lowerOperation(operation, schemas) };
    }),
  );
}

function lowerOperation(operation: BoundOperation, schemas: PartSchemas): Expression {
  if ("unsupported" in operation) {
    return record({ unsupported: constant(`The operation "${operation.name}" ${operation.unsupported}`) });
  }
  const { action, addressing, input, output } = operation;
  const faults = [...operation.faults].map(([key, part]) => ({ key, value: asElement(part, schemas) }));
  return record({
    action: text(action),
    addressingAction: addressing.input === action ? undefined : constant(addressing.input),
    replyAction: addressing.output === `${addressing.input}Response` ? undefined : text(addressing.output),
    faultActions:
      faults.length > 0
        ? entries(faults.map(({ key }) => ({ key, value: constant(addressing.faults.get(key) ?? "") })))
        : undefined,
    input: lowerMessage(input, schemas),
    output: output && lowerMessage(output, schemas),
    faults: faults.length > 0 ? entries(faults) : undefined,
  });
}

function lowerMessage(message: BoundMessage, schemas: PartSchemas): Expression {
  const { wrapper, parts, headers, encoded } = message;
  const keyed = (all: readonly Part[], lower: (part: Part, key: string) => Expression): Entry[] => {
    const taken = new Set<string>();
    return all.map((part) => {
      const key = claimKey(taken, keyFor(part.name, schemas.keys));
      const renamed = renaming(key, "part", { uri: "", local: part.name }, schemas.keys);
      return { key, value: lower(part, key), doc: schemas.warningOf(part), renamed };
    });
  };
  const blocks = headers.length > 0 ? entries(keyed(headers, (part) => asElement(part, schemas))) : undefined;

  if (!wrapper && parts.length === 1) {
    const [part] = parts;
    return record({ [part.kind === "element" ? "element" : "content"]: schemas.schemaOf(part), headers: blocks });
  }
  const lowered = keyed(parts, (part, key) =>
    wrapper ? accessor(part, key, schemas, encoded) : schemas.schemaOf(part),
  );
  return record({
    wrapper: wrapper && qname(wrapper),
    anyWrapper: wrapper && flag(message.anyWrapper),
    encoded: flag(encoded),
    parts: entries(lowered),
    headers: blocks,
  });
}

/** WSDL 1.1 §3.5: a part's type is that of its accessor, and a part's element goes inside its accessor. */
function accessor(part: Part, key: string, schemas: PartSchemas, encoded: boolean): Expression {
  let content = schemas.schemaOf(part);
  if (part.kind === "element") {
    const field = { key: claimKey(new Set(), keyFor(part.target.local, schemas.keys)), value: content };
    content = call("xml.sequence", shape([field]), record({ strict: constant(true) }));
  }
  // In SOAP's encoding any part may be null, though a WSDL has no way to say so.
  if (encoded) return call("xml.element", constant(part.name), method(content, "nullable"));
  return key === part.name && !schemas.arrays ? content : call("xml.element", constant(part.name), content);
}

/** A header or a fault's detail. One that has only a type is named by its part. */
function asElement(part: Part, schemas: PartSchemas): Expression {
  const schema = schemas.schemaOf(part);
  if (part.kind === "element") return schema;
  return call("xml.element", constant(part.name), schema, record({ namespace: namespace(part.namespace ?? "") }));
}
