import { type Declaration, type Entry, type Expression, entriesOf, partsOf, type Renamed } from "../description.js";
import { joinDocs } from "../lowering/docs.js";

function describe({ role, name: { uri, local } }: Renamed): string {
  return `${role} \`${role === "element" ? `<${local}>` : local}\`${uri === "" ? "" : ` of \`${uri}\``}`;
}

/** An entry's documentation, which starts with the XML name where the key does not tell it. */
export function entryDoc({ doc, renamed }: Entry): string | undefined {
  return renamed ? joinDocs(`The ${describe(renamed)}.`, doc) : doc;
}

/** A warning for each name whose key has gone to another, for which it was only made up. */
export function displacedNames(declarations: readonly Declaration[], nameOf: (each: Declaration) => string): string[] {
  const warnings: string[] = [];
  // A type has the very entries of the base that it spreads, and those are told of once.
  const told = new Set<Renamed>();
  const visit = (expression: Expression, owner: Declaration): void => {
    const entries =
      expression.kind === "shape" ? entriesOf(expression) : expression.kind === "record" ? expression.entries : [];
    const invented = new Map(entries.flatMap(({ key, renamed }) => (renamed ? [[key, renamed]] : [])));
    for (const [key, renamed] of invented) {
      const holder = invented.get(renamed.wanted);
      if (!holder || told.has(renamed)) continue;
      told.add(renamed);
      warnings.push(
        `In ${nameOf(owner)}, the key "${renamed.wanted}" was made up for the ${describe(holder)}, ` +
          `so the ${describe(renamed)} has the key "${key}"`,
      );
    }
    for (const part of partsOf(expression)) visit(part, owner);
  };
  for (const declaration of declarations) visit(declaration.value, declaration);
  return warnings;
}
