import type { ElementOptions } from "../builders/binding.js";
import { isNCName, XML_NAMESPACE } from "../text/names.js";
import { type Context, schemaError } from "./context.js";

/** A name test. What is undefined matches anything. */
export interface NameTest {
  readonly uri: string | undefined;
  readonly local: string | undefined;
}

/** One alternative of a selector or a field (XSD §3.11.6). */
export interface ConstraintPath {
  /** Whether it starts with `.//`. */
  readonly descendant: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

export interface Constraint {
  readonly kind: "unique" | "key" | "keyref";
  readonly name: string;
  readonly refer: string | undefined;
  readonly selector: readonly ConstraintPath[];
  readonly fields: readonly { readonly source: string; readonly paths: readonly ConstraintPath[] }[];
}

/** The identity constraints among an element's options. */
export function constraintsOf(options: ElementOptions, context: Context): Constraint[] | undefined {
  if (!options.unique && !options.key && !options.keyref) return undefined;
  const namespaces = new Map(Object.entries({ xml: XML_NAMESPACE, ...options.namespaces }));

  const parse = (source: string, isField: boolean): ConstraintPath[] => {
    const refuse = (problem: string): never => {
      throw schemaError(context, `has an identity constraint whose path "${source}" ${problem}`);
    };
    const nameTest = (text: string): NameTest => {
      if (text === "*") return { uri: undefined, local: undefined };
      const [local = "", prefix, ...more] = text.split(":").reverse();
      if (more.length > 0 || !(local === "*" || isNCName(local))) refuse("is not in XSD's subset of XPath");
      const uri = prefix === undefined ? "" : (namespaces.get(prefix) ?? refuse(`has the unknown prefix "${prefix}"`));
      return { uri, local: local === "*" ? undefined : local };
    };
    return source.split("|").map((alternative) => {
      const path = alternative.trim().replace(/\s*(\/\/?|@|::)\s*/g, "$1");
      const descendant = path.startsWith(".//");
      const steps = path.slice(descendant ? 3 : 0).split("/");
      const attribute = isField ? /^(?:@|attribute::)(.*)/.exec(steps.at(-1) as string)?.[1] : undefined;
      if (attribute !== undefined) steps.pop();
      return {
        descendant,
        steps: steps.filter((step) => step !== ".").map((step) => nameTest(step.replace(/^child::/, ""))),
        attribute: attribute === undefined ? undefined : nameTest(attribute),
      };
    });
  };

  return (["unique", "key", "keyref"] as const).flatMap((kind) =>
    Object.entries(options[kind] ?? {}).map(([name, given]) => ({
      kind,
      name,
      refer: "refer" in given ? (given.refer as string) : undefined,
      selector: parse(given.selector, false),
      fields: given.fields.map((source: string) => ({ source, paths: parse(source, true) })),
    })),
  );
}
