import type * as z from "zod";

/** Roles that the engine has without their being declared. */
const BUILT_IN_ROLES = ["default", "anonymous"];

// The rules also run on a net that has other faults, in which any part may be missing or be mere text.
const fieldOf = (parent: unknown, key: string): unknown => Object(parent)[key];
const itemsOf = (parent: unknown, key: string): unknown[] => [fieldOf(parent, key) ?? []].flat();

/** The rules that the XSD leaves out: arcs alternate between places and transitions, and references resolve. */
export function checkNet(net: unknown, context: z.RefinementCtx): void {
  const report = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
  const idsOf = (kind: string): Set<unknown> => new Set(itemsOf(net, kind).flatMap((item) => itemsOf(item, "id")));

  for (const kind of ["place", "transition"]) {
    const ids = idsOf(kind);
    itemsOf(net, "arc").forEach((arc, index) => {
      if (!ids.has(fieldOf(arc, "sourceId")) || !ids.has(fieldOf(arc, "destinationId"))) return;
      report(["arc", index], `Expected an arc between a place and a transition, found one between two ${kind}s`);
    });
  }

  const declared = { role: new Set([...idsOf("role"), ...BUILT_IN_ROLES]), data: idsOf("data") };
  const resolve = (kind: "role" | "data", parent: unknown, path: PropertyKey[]): void => {
    itemsOf(parent, `${kind}Ref`).forEach((reference, index) => {
      const id = fieldOf(reference, "id");
      if (id === undefined || declared[kind].has(id)) return;
      report([...path, `${kind}Ref`, index, "id"], `Expected the id of a <${kind}>, found ${JSON.stringify(id)}`);
    });
  };
  itemsOf(net, "transition").forEach((transition, index) => {
    const path = ["transition", index];
    resolve("role", transition, path);
    resolve("data", transition, path);
    for (const [at, group] of itemsOf(transition, "dataGroup").entries()) {
      resolve("data", group, [...path, "dataGroup", at]);
    }
  });
}
