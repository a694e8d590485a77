import type { SchemaNode } from "../documents/schema-node.js";
import { capitalize } from "../keys.js";

/** Names for an anonymous type: that of the nearest declaration around it, then with the next one's in front. */
export function inventNames(node: SchemaNode): string[] {
  const names: string[] = [];
  for (let around: SchemaNode | undefined = node; around && names.length < 3; around = around.parent) {
    const name = around.get("name");
    if (name !== undefined) names.push(capitalize(name.replace(/(?<=.)Type$/, "")) + (names.at(-1) ?? ""));
  }
  return names.map((name) => `${name}Type`);
}
