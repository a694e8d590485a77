import type { ElementOptions } from "../builders/binding.js";
import { cached } from "../text/cached.js";
import { isNCName } from "../text/names.js";
import { internalize } from "../text/reader/qname.js";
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

export interface FieldPath extends ConstraintPath {
  /** Which of the fields it is an alternative of. */
  readonly field: number;
}

export interface Constraint {
  readonly kind: "unique" | "key" | "keyref";
  readonly name: string;
  readonly refer: string | undefined;
  readonly selector: readonly ConstraintPath[];
  /** Its fields as they were given, and the paths of them all. */
  readonly fields: readonly string[];
  readonly paths: readonly FieldPath[];
}

export interface Selector {
  readonly constraint: Constraint;
  readonly path: ConstraintPath;
}

/** The identity constraints of one element, arranged so that most descendants are passed over at a glance. */
export interface ConstraintIndex {
  /** The selectors that could pick an element, by its local name; `unnamed` are those for any other name. */
  readonly byLocal: ReadonlyMap<string, readonly Selector[]>;
  readonly unnamed: readonly Selector[];
  /** The names that its keyrefs refer to. */
  readonly referred: ReadonlySet<string>;
}

/** The identity constraints among an element's options. */
export function constraintsOf(options: ElementOptions, context: Context): Constraint[] | undefined {
  if (!options.unique && !options.key && !options.keyref && !options.xsdVersion) return undefined;
  const { namespaces } = context;

  const parse = (source: string, field = -1): FieldPath[] => {
    const refuse = (problem: string): never => {
      throw schemaError(context, `has an identity constraint whose path "${source}" ${problem}`);
    };
    const nameTest = (text: string): NameTest => {
      if (text === "*") return { uri: undefined, local: undefined };
      const [local = "", prefix, ...more] = text.split(":").reverse();
      if (more.length > 0 || !(local === "*" || isNCName(local)))
        refuse("is not in XSD's subset of XPath: use steps such as .//a/b/@c");
      const uri =
        prefix === undefined
          ? ""
          : (namespaces.get(prefix) ?? refuse(`has the unknown prefix "${prefix}": declare it in namespaces`));
      return { uri: internalize(uri), local: local === "*" ? undefined : internalize(local) };
    };
    return source.split("|").map((alternative) => {
      const path = alternative.trim().replace(/\s*(\/\/?|@|::)\s*/g, "$1");
      const descendant = path.startsWith(".//");
      const steps = path.slice(descendant ? 3 : 0).split("/");
      const attribute = field >= 0 ? /^(?:@|attribute::)(.*)/.exec(steps.at(-1) as string)?.[1] : undefined;
      if (attribute !== undefined) steps.pop();
      return {
        field,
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
      selector: parse(given.selector),
      fields: given.fields,
      paths: given.fields.flatMap((source: string, field: number) => parse(source, field)),
    })),
  );
}

const indexes = /* @__PURE__ */ new WeakMap<readonly Constraint[], ConstraintIndex>();

export function indexOf(all: readonly Constraint[]): ConstraintIndex {
  return cached(indexes, all, () => makeIndex(all));
}

function makeIndex(all: readonly Constraint[]): ConstraintIndex {
  const selectors = all.flatMap((constraint) => constraint.selector.map((path) => ({ constraint, path })));
  const localOf = ({ path }: Selector): string | undefined => path.steps.at(-1)?.local;
  const taking = (local?: string): Selector[] => selectors.filter((selector) => (localOf(selector) ?? local) === local);
  const byLocal = new Map(
    selectors.flatMap((selector) => localOf(selector) ?? []).map((local) => [local, taking(local)]),
  );
  return { byLocal, unnamed: taking(), referred: new Set(all.flatMap(({ refer }) => refer ?? [])) };
}
