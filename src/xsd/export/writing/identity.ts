import type { Constraint, ConstraintPath, NameTest } from "../../../plan/constraint.js";
import type { Name } from "../../../text/names.js";
import type { Export } from "../context.js";
import { type Element, elementsIn } from "../model.js";
import type { SchemaFile } from "./files.js";
import { type Tag, tag } from "./markup.js";

/** Writes identity constraints. In XSD their names are global, so one that is used twice gets a number. */
export class Constraints {
  private readonly names = new Map<Constraint, Name>();
  private readonly unresolved: (() => void)[] = [];

  constructor(private readonly context: Export) {}

  tags(element: Element, file: SchemaFile): Tag[] {
    const { context } = this;
    return element.constraints.flatMap((constraint) => {
      const { kind, refer, selector, fields, paths } = constraint;
      const [key, rival] = refer === undefined ? [] : keysWithin(element, refer);
      if (refer !== undefined && (key === undefined || rival !== undefined)) {
        context.lose(element, `The keyref "${constraint.name}" is not checked: it must refer to exactly one key`);
        return [];
      }
      const name = file.claim("constraint", constraint.name);
      this.names.set(constraint, name);
      const made = tag(
        kind,
        { name: name.local },
        tag("selector", { xpath: this.xpath(selector) }),
        ...fields.map((_, index) => tag("field", { xpath: this.xpath(paths.filter(({ field }) => field === index)) })),
      );
      const own = key && element.constraints.includes(key) ? this.names.get(key) : undefined;
      // A descendant's key may not have been written yet.
      const target = (): Name => own ?? (this.names.get(key as Constraint) as Name);
      if (key) this.unresolved.push(() => Object.assign(made.attributes, { refer: file.refer(target()) }));
      return [made];
    });
  }

  /** Call it once every element is written. */
  resolve(): void {
    for (const work of this.unresolved) work();
  }

  private xpath(paths: readonly ConstraintPath[]): string {
    const test = ({ uri = "", local = "*" }: NameTest): string => this.context.qualified({ uri, local });
    const texts = paths.map(({ descendant, steps, attribute }) => {
      const parts = [...steps.map(test), ...(attribute ? [`@${test(attribute)}`] : [])];
      return (descendant ? ".//" : "") + (parts.join("/") || ".");
    });
    return texts.join(" | ");
  }
}

/** The keys of this name that an element has, or else that its descendants have. */
function keysWithin(element: Element, name: string): Constraint[] {
  const keysOf = ({ constraints }: Element): Constraint[] =>
    constraints.filter((each) => each.kind !== "keyref" && each.name === name);
  if (keysOf(element).length > 0) return keysOf(element);
  const reached = new Set([element]);
  for (const { type } of reached) {
    for (const child of type.kind === "complex" ? elementsIn(type.particle) : []) reached.add(child);
  }
  return [...reached].flatMap(keysOf);
}
