import type { Field } from "../../plan/node.js";
import type { Name } from "../../text/names.js";
import type { Words } from "../../text/writer/output.js";
import type { Writer } from "../../text/writer/writer.js";
import type { IdentityRun } from "../identity.js";
import { type Named, named } from "../source.js";
import type { PreparedNode } from "../values/prepared-node.js";
import type { DirectWalk } from "../values/walk.js";

/**
 * Writes an element of one type, and says whether it did. If not, nothing has been done. Without `element`, the emitter
 * has written the start tag, from so many `present` fields, and what is left are the children.
 */
export type CompiledWrite = (
  walk: XmlWalk,
  value: unknown,
  element: PreparedNode | undefined,
  present: number,
) => boolean;

/** What compiled code writes with, and hands over to. `write/compiled.ts` says what each method does. */
export interface XmlWalk extends DirectWalk {
  readonly writer: Writer;
  readonly emitter: IdentityRun & { readonly open: Name[] };
  begin(element: PreparedNode): Words | undefined;
  abandon(entered: boolean): false;
  attribute(field: Field, text: string): boolean;
  list(list: PreparedNode, value: unknown): string | undefined;
  leaf(element: PreparedNode, text: string, value: unknown): boolean;
  element(element: PreparedNode, content: PreparedNode, value: unknown): boolean;
  derived(element: PreparedNode, value: unknown): boolean;
  branch(choice: PreparedNode, value: unknown): void;
  unseen(term: PreparedNode, value: unknown): void;
  emit(term: PreparedNode, value: unknown): void;
}

export const walk: Named<XmlWalk> = /* @__PURE__ */ named<XmlWalk>("walk");
export const writer: Named<Writer> = /* @__PURE__ */ named<Writer>("writer");
export const run: Named<XmlWalk["emitter"]> = /* @__PURE__ */ named<XmlWalk["emitter"]>("run");

/** Declares the variables that every function for writing has, beside `walk`. `t` is for a text. */
export function variables(): string {
  return `const writer = ${walk.writer}, run = ${walk.emitter}; let t, written;`;
}
