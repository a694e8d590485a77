// Source that serves identity constraints. `run` names what has them, and each field's value is in its variable.
import type { Field } from "../plan/node.js";
import type { Source } from "./source.js";

function nameOf(source: Source, field: Field): string {
  return field.role === "text" ? "undefined" : source.constant(field);
}

/** A condition that holds if a constraint wants a list or a union, whose atoms only the interpreter keeps. */
export function wantsAtoms(source: Source, run: string, fields: readonly Field[]): string {
  const wanted = fields
    .filter(({ node }) => node.kind === "list" || node.kind === "union")
    .map(
      (field) =>
        `${field.role === "text" || `v${field.slot} !== undefined`} && ${run}.identity.wants(${nameOf(source, field)})`,
    );
  return wanted.length === 0 ? "false" : `${run}.collecting && (${wanted.join(" || ")})`;
}

/** Statements that hand over the IDs and references, and the other atoms if a constraint may want them. */
export function takeAtoms(source: Source, run: string, fields: readonly Field[], ordinal: string): string {
  const takes = (identifiers: boolean): string[] =>
    fields.flatMap((field) => {
      const { node, slot } = field;
      if (node.kind !== "atom" || node.identifier !== identifiers) return [];
      const given = [nameOf(source, field), source.constant(node.datatype), `v${slot}`, ordinal];
      return `if (v${slot} !== undefined) ${run}.identity.take(${given});`;
    });
  const others = takes(false);
  return `${takes(true).join("\n")} ${others.length > 0 ? `if (${run}.collecting) { ${others.join("\n")} }` : ""}`;
}
