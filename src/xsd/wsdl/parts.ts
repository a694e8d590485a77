import type { CompiledSchema } from "../compile.js";
import { clarkOf, type Element } from "../components/model.js";
import { contain, describePlace, Fault, refuse } from "../documents/faults.js";
import type { SourceElement } from "../documents/source-element.js";
import type { Definitions } from "./definitions.js";
import { type BoundOperation, brokenOperation, type Part } from "./operations.js";
import type { BoundPort } from "./ports.js";

const NOT_VALIDATED = "It is not validated";

/** Ports whose parts have been looked up in their schema. */
export interface CheckedPorts {
  readonly ports: readonly BoundPort[];
  /** The places of the headers and faults that have no declaration, and so may have any content. */
  readonly untyped: ReadonlySet<SourceElement>;
}

/** The parts of the operations that can be called, and the namespaces of their wrappers. */
export function partsIn(ports: readonly BoundPort[]): { parts: Part[]; wrappers: string[]; encoded: boolean } {
  const operations = ports.flatMap((port) => port.operations).filter((operation) => "input" in operation);
  const messages = operations.flatMap(({ input, output }) => (output ? [input, output] : [input]));
  return {
    parts: [
      ...messages.flatMap(({ parts }) => parts),
      ...operations.flatMap(({ faults }) => [...faults.values()]),
      ...messages.flatMap(({ headers }) => headers),
    ],
    encoded: messages.some(({ encoded }) => encoded),
    wrappers: messages.flatMap(({ wrapper }) => wrapper?.uri ?? []),
  };
}

/** With `lax`, an operation whose body has no sound declaration fails when it is called, before anything is sent. */
export function checkParts(
  ports: readonly BoundPort[],
  compiled: CompiledSchema,
  definitions: Definitions,
): CheckedPorts {
  const globals = compiled.schema.globalElements;
  const untyped = new Set<SourceElement>();

  function check({ name, place, kind, target }: Part): void {
    const found = kind === "type" ? compiled.type(target) : globals.get(clarkOf(target));
    const fault = found instanceof Fault ? found : found?.fault;
    if (fault) throw fault;
    if (found) return;
    const hint =
      definitions.whyUnread(target.uri) ??
      (kind === "element" ? namesakeHint(target.local, compiled.elements) : undefined);
    refuse(place, `There is no ${kind} ${clarkOf(target)} for the part "${name}"`, hint);
  }

  function checkOptional(part: Part): void {
    contain(
      () => check(part),
      () => untyped.add(part.place),
      NOT_VALIDATED,
    );
  }

  function checkHeader(part: Part): void {
    const { place, kind, target } = part;
    const unread = kind === "element" && !globals.has(clarkOf(target)) && definitions.whyUnread(target.uri);
    if (!unread || place.source.warn) checkOptional(part);
    else if (!untyped.has(place)) {
      untyped.add(place);
      const warning = `${describePlace(place)}: The header ${clarkOf(target)} is not validated. ${unread}`;
      process.emitWarning(warning, "XmlSchemaWarning");
    }
  }

  function checked(operation: BoundOperation): BoundOperation {
    if ("unsupported" in operation) return operation;
    const messages = operation.output ? [operation.input, operation.output] : [operation.input];
    for (const { parts } of messages) parts.forEach(check);
    operation.faults.forEach(checkOptional);
    for (const { headers } of messages) headers.forEach(checkHeader);
    return operation;
  }

  const sound = (operation: BoundOperation): BoundOperation =>
    contain(
      () => checked(operation),
      (fault) => brokenOperation(operation.place, fault),
    );
  return { ports: ports.map((port) => ({ ...port, operations: port.operations.map(sound) })), untyped };
}

function namesakeHint(local: string, elements: readonly Element[]): string | undefined {
  const namesake = elements.find(({ name }) => name.local === local);
  return namesake && `There is the element ${clarkOf(namesake.name)}`;
}
