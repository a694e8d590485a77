// Source that serves IDs and identity constraints, in reading and writing. It finds the value of slot 3 in `v3`.
import type { Field } from "../plan/node.js";
import type { Identity } from "../validation/identity/identity.js";
import type { Validation } from "../validation/validation.js";
import type { Named, Source } from "./source.js";

/** The binder or the emitter. */
export type IdentityRun = Validation & { readonly identity: Identity };

/** To `Identity`, an element's text is the field that has no name. */
function nameOf(source: Source, field: Field): string {
  return field.role === "text" ? "undefined" : source.constant(field);
}

/** A condition that holds if a constraint wants a list or a union, whose atoms compiled code does not keep. */
export function wantsAtoms(source: Source, run: Named<IdentityRun>, fields: readonly Field[]): string {
  const wanted = fields
    .filter(({ node }) => node.kind === "list" || node.kind === "union")
    .map(
      (field) =>
        `${field.role === "text" || `v${field.slot} !== undefined`} && ${run.identity.wants(nameOf(source, field))}`,
    );
  return wanted.length === 0 ? "false" : `${run.collecting} && (${wanted.join(" || ")})`;
}

/** Statements that hand over the IDs and references, and the other atoms if a constraint may want them. */
export function takeAtoms(source: Source, run: Named<IdentityRun>, fields: readonly Field[], ordinal: unknown): string {
  const takes = (identifiers: boolean): string[] =>
    fields.flatMap((field) => {
      const { node, slot } = field;
      if (node.kind !== "atom" || node.identifier !== identifiers) return [];
      const take = run.identity.take(nameOf(source, field), source.constant(node.datatype), `v${slot}`, ordinal);
      return `if (v${slot} !== undefined) ${take};`;
    });
  const others = takes(false);
  return `${takes(true).join("\n")} ${others.length > 0 ? `if (${run.collecting}) { ${others.join("\n")} }` : ""}`;
}
