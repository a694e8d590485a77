import type { Declaration, Entry, Expression } from "../description.js";
import { printArguments } from "../printing/expressions.js";
import { Identifiers, RESERVED } from "../printing/identifiers.js";
import { type Layout, plainList, render } from "../printing/layout.js";
import { literal, propertyName } from "../printing/literals.js";

/** An inferred schema as one module. Unlike generated code it is to be edited, so its types are all `z.infer`. */
export function printModule(document: Expression, samples: number, typed: boolean): string {
  const printer = new Printer(typed);
  const last = render(["export const document = ", printer.print(document), ";"]);
  const blocks = [
    `// Inferred by xmlzod from ${samples} sample${samples === 1 ? "" : "s"}. Check what is optional, what repeats and what is a number.`,
    `import { ${printer.usesXs ? "xml, xs" : "xml"} } from "xmlzod";\nimport * as z from "zod";`,
    ...printer.statements,
    last,
  ];
  return `${blocks.join("\n\n")}\n`;
}

class Printer {
  readonly statements: string[] = [];
  usesXs = false;
  private readonly identifiers = new Identifiers(RESERVED);
  private readonly constants = new Map<Declaration, string>();
  /** The constants that are being printed, and that only a getter can therefore refer to. */
  private readonly open = new Set<Declaration>();
  private forwardReferences = 0;

  constructor(private readonly typed: boolean) {}

  /** `callee` is the function that it is an argument of. */
  print(expression: Expression, callee?: string): Layout {
    switch (expression.kind) {
      case "constant":
        return literal(expression.value);
      case "record":
      case "shape": {
        const entries = expression.entries as readonly Entry[];
        const items = entries.map((entry) => this.entry(entry, callee === "z.object" || callee === "z.looseObject"));
        return plainList("object", items, expression.kind === "shape" && items.length > 1);
      }
      case "call":
        this.usesXs ||= expression.callee.startsWith("xs.");
        return [expression.callee, printArguments(expression.args.map((arg) => this.print(arg, expression.callee)))];
      case "method":
        return [this.print(expression.target), `.${expression.name}()`];
      case "reference":
        return this.constant(expression.to);
      default:
        throw new TypeError(`An inferred schema has no ${expression.kind}`);
    }
  }

  private entry({ key, value }: Entry, isField: boolean): Layout {
    const before = this.forwardReferences;
    const layout = this.print(value);
    if (!isField || this.forwardReferences === before) return [propertyName(key), ": ", layout];
    return [`get ${propertyName(key)}() `, plainList("members", [["return ", layout]], true)];
  }

  private constant(declaration: Declaration): string {
    if (this.open.has(declaration)) this.forwardReferences++;
    let name = this.constants.get(declaration);
    if (name === undefined) {
      name = this.identifiers.claim(declaration.names);
      this.constants.set(declaration, name);
      this.open.add(declaration);
      const before = this.forwardReferences;
      const value = render([`export const ${name} = `, this.print(declaration.value), ";"]);
      this.forwardReferences = before;
      this.open.delete(declaration);
      this.statements.push(this.typed ? `${value}\nexport type ${name} = z.infer<typeof ${name}>;` : value);
    }
    return name;
  }
}
