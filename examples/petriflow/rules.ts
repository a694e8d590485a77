import type * as z from "zod";
import type { Net } from "./schema.js";

/** Roles that the engine has without their being declared. */
const BUILT_IN_ROLES = ["default", "anonymous"];

/** The rules that the XSD leaves out: arcs alternate between places and transitions, and references resolve. */
export function checkNet(net: Net, context: z.RefinementCtx): void {
  const report = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
  const idsOf = (items: { id: string }[]): Set<string> => new Set(items.map(({ id }) => id));

  for (const [kind, ids] of Object.entries({ places: idsOf(net.place), transitions: idsOf(net.transition) })) {
    net.arc.forEach(({ sourceId, destinationId }, index) => {
      if (!ids.has(sourceId) || !ids.has(destinationId)) return;
      report(["arc", index], `Expected an arc between a place and a transition, found one between two ${kind}`);
    });
  }

  const declared = { role: new Set([...idsOf(net.role), ...BUILT_IN_ROLES]), data: idsOf(net.data) };
  const resolve = (kind: "role" | "data", references: { id: string }[], path: PropertyKey[]): void => {
    references.forEach(({ id }, index) => {
      if (declared[kind].has(id)) return;
      report([...path, `${kind}Ref`, index, "id"], `Expected the id of a <${kind}>, found ${JSON.stringify(id)}`);
    });
  };
  net.transition.forEach(({ roleRef, dataRef, dataGroup }, index) => {
    const path = ["transition", index];
    resolve("role", roleRef, path);
    resolve("data", dataRef, path);
    for (const [at, group] of dataGroup.entries()) resolve("data", group.dataRef, [...path, "dataGroup", at]);
  });
}
