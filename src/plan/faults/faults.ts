import { XmlSchemaError } from "../../zod/schema-error.js";
import type { Node } from "../node.js";

/** For a schema that contains itself. Within the loop nothing else is tried, as each branch could lead round it again. */
export class EndlessError extends XmlSchemaError {}

const sources = /* @__PURE__ */ new WeakMap<XmlSchemaError, Faults>();

let stopsAtFirst = false;

/** The faults found so far in a part of a schema. Planning goes on past each, so that one error can list them all. */
export class Faults {
  private readonly messages = new Set<string>();
  /** Nodes that no plan will have, because of a fault around or beside them. They may lead to more faults. */
  readonly orphans: Node[] = [];

  get found(): boolean {
    return this.messages.size > 0;
  }

  add(error: XmlSchemaError): void {
    if (stopsAtFirst || error instanceof EndlessError) throw error;
    const source = sources.get(error);
    for (const message of source?.messages ?? [error.message]) this.messages.add(message);
    for (const node of source?.orphans ?? []) this.orphans.push(node);
  }

  /** What `plan` gives, or undefined if it finds a fault. */
  attempt<T>(plan: () => T): T | undefined {
    try {
      return plan();
    } catch (error) {
      if (!(error instanceof XmlSchemaError)) throw error;
      this.add(error);
      return undefined;
    }
  }

  toError(): XmlSchemaError {
    const [first, ...others] = this.messages;
    const list = [`The schema has ${this.messages.size} faults:`, ...this.messages].join("\n- ");
    const error = new XmlSchemaError(others.length === 0 ? first : list);
    sources.set(error, this);
    return error;
  }
}

/** `parts.map(plan)`, with one error for all the parts that fail. */
export function planEach<Part, T>(parts: readonly Part[], plan: (part: Part) => T): T[] {
  let faults: Faults | undefined;
  const planned: T[] = [];
  for (const part of parts) {
    try {
      planned.push(plan(part));
    } catch (error) {
      if (!(error instanceof XmlSchemaError)) throw error;
      faults ??= new Faults();
      faults.add(error);
    }
  }
  if (faults !== undefined) throw faults.toError();
  return planned;
}

/** What `plan` gives, or undefined if XML has no form for it. Nobody is told why, so the first fault ends the search. */
export function asXml<T>(plan: () => T): T | undefined {
  const outer = stopsAtFirst;
  stopsAtFirst = true;
  try {
    return plan();
  } catch (error) {
    if (error instanceof XmlSchemaError) return undefined;
    throw error;
  } finally {
    stopsAtFirst = outer;
  }
}
