import { show } from "../restrictions/messages.js";
import type { Writer } from "../text/writer/writer.js";
import type { Layout } from "./options.js";

/** All that comes before the root element, which the writer has started. What cannot be written is refused. */
export function prologOf(layout: Layout, writer: Writer, refuse: (message: string) => void): string {
  const { declaration, doctype, instructions, indent } = layout;
  const lineEnd = indent === undefined ? "" : layout.newline;
  let prolog = declaration && declaration + lineEnd;
  for (const { target, data } of instructions ?? []) prolog += writer.escaper.instruction(target, data) + lineEnd;
  if (doctype === undefined) return prolog;

  const { publicId, systemId } = doctype;
  // ExternalID and PubidChar: XML 1.0 §4.2.2 and §2.3.
  if (publicId !== undefined && systemId === undefined)
    refuse("Expected a doctype with a publicId to have a systemId too");
  if (/[^\w \n'()+,./:=?;!*#@$%-]/.test(publicId ?? "")) {
    refuse(`Expected a publicId of ASCII letters, digits, spaces and -'()+,./:=?;!*#@$_%, found ${show(publicId)}`);
  }
  const system = systemId === undefined ? "" : ` "${writer.escaper.verbatim(systemId, '"', "a systemId")}"`;
  const external = publicId !== undefined ? ` PUBLIC "${publicId}"${system}` : system && ` SYSTEM${system}`;
  return `${prolog}<!DOCTYPE ${writer.rootName()}${external}>${lineEnd}`;
}
