import { clip } from "../restrictions/messages.js";
import { collapse } from "../restrictions/strings/white-space.js";
import { cached } from "../text/cached.js";
import { isNCName, toClark, XML_NAMESPACE, XSD_NAMESPACE } from "../text/names.js";
import { PER_ITEM, type Repetition } from "../xpath/evaluate/compile.js";
import { type Evaluate, type Evaluation, type Item, isNode } from "../xpath/evaluate/context.js";
import type { Language } from "../xpath/evaluate/language.js";
import { lazily, SharingCompiler } from "../xpath/evaluate/sharing.js";
import { boxed } from "../xpath/functions/types/atomic.js";
import { spell } from "../xpath/functions/types/casts.js";
import { asString, XPATH_1 } from "../xpath/functions/xpath1.js";
import { XPATH_2 } from "../xpath/functions/xpath2.js";
import type { Expression, SequenceType, Variable } from "../xpath/syntax/expression.js";
import { parseSequenceType, parseXPath } from "../xpath/syntax/parse.js";
import { type Definition, FUNCTIONS_NAMESPACE } from "../xpath/syntax/signature.js";
import { StaticError } from "../xpath/syntax/tokens.js";
import type { Documents } from "./documents.js";
import { childrenOf, type Element, refuse, required, SCHEMATRON_NAMESPACE, tokenOf, XSLT_NAMESPACE } from "./source.js";
import { type KeyIndex, keysNamedIn, xsltFunctions } from "./xslt/functions.js";

const LANGUAGES: ReadonlyMap<string, Language> = new Map([
  ["xslt", XPATH_1],
  ["xslt1", XPATH_1],
  ["xpath", XPATH_1],
  ["xslt2", XPATH_2],
  ["xpath2", XPATH_2],
]);

/** Rule sets use these without declaring them, as the stylesheets that others compile them to do declare them. */
const CUSTOMARY: ReadonlyMap<string, string> = new Map([
  ["xml", XML_NAMESPACE],
  ["xs", XSD_NAMESPACE],
  ["xsd", XSD_NAMESPACE],
  ["xsl", XSLT_NAMESPACE],
  ["fn", FUNCTIONS_NAMESPACE],
]);

/** What all the queries of a rule set have in common. */
export class QueryBinding {
  readonly language: Language;
  readonly compiler: SharingCompiler;
  /** What its `ns` elements declare. */
  readonly namespaces = new Map<string, string>();
  /** Its `xsl:function`s and `xsl:key`s, which are entered before any query is parsed. */
  readonly functions: Record<string, Definition> = {};
  readonly keys = new Map<string, KeyIndex[]>();
  private readonly vocabularies = new Map<string | undefined, Language>();

  constructor(
    schema: Element,
    readonly documents: Documents,
  ) {
    const name = tokenOf(schema, "queryBinding") ?? "xslt";
    this.language =
      LANGUAGES.get(name.toLowerCase()) ??
      refuse(schema, `The queryBinding "${name}" is not supported, only xslt, xslt2, xpath and xpath2`);
    this.compiler = new SharingCompiler(this.language);
    for (const ns of childrenOf(schema, "ns")) {
      const [prefix, uri] = [required(ns, "prefix"), required(ns, "uri")];
      if (!isNCName(prefix)) refuse(ns, `Expected a prefix, found "${prefix}"`);
      if (cached(this.namespaces, prefix, () => uri) !== uri) refuse(ns, `The prefix "${prefix}" has two namespaces`);
    }
  }

  /** The prefixes of an element's queries. In XSLT's elements those of XML come first, and in Schematron's the `ns`. */
  lookupAt(element: Element): (prefix: string) => string | undefined {
    return (prefix) => {
      if (prefix === "") return "";
      const [declared, inScope] = [this.namespaces.get(prefix), element.lookup(prefix)];
      const uri = element.uri === SCHEMATRON_NAMESPACE ? (declared ?? inScope) : (inScope ?? declared);
      return uri ?? CUSTOMARY.get(prefix);
    };
  }

  /** The Clark name that an element gives to a variable or a function. */
  nameOf(element: Element): string {
    const name = required(element, "name");
    const [local, prefix = "", ...rest] = name.split(":").reverse();
    if (!isNCName(local) || rest.length > 0) refuse(element, `Expected a name, found "${name}"`);
    return toClark(this.lookupAt(element)(prefix) ?? refuse(element, `The prefix of "${name}" is not declared`), local);
  }

  /** The language with XSLT's functions, some of which depend on the URL of the rule file. */
  vocabularyAt({ base }: Element): Language {
    return cached(this.vocabularies, base, () => ({
      ...this.language,
      libraries: [this.functions, ...xsltFunctions(this, base), ...this.language.libraries],
    }));
  }

  requireVersion2(element: Element, construct: string): void {
    if (this.language.version === 1) refuse(element, `${construct} needs queryBinding="xslt2"`);
  }

  /** The type in an element's `as`, if it has one. */
  typeOf(element: Element): SequenceType | undefined {
    const source = tokenOf(element, "as");
    if (source === undefined) return undefined;
    this.requireVersion2(element, 'The attribute "as"');
    return parsed(element, source, () => parseSequenceType(source, this.language, { lookup: this.lookupAt(element) }));
  }

  stringOf(item: Item, evaluation: Evaluation): string {
    if (this.language.version === 1) return asString([item], evaluation);
    return isNode(item) ? evaluation.textOf(item) : spell(boxed(item));
  }
}

function parsed<T>(element: Element, source: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof StaticError)) throw error;
    return refuse(element, `"${clip(collapse(source), 100)}" is not valid: ${error.message}`);
  }
}

/** A place where queries are written, with the variables that it sees. */
export class Scope {
  constructor(
    readonly binding: QueryBinding,
    readonly variableNamed: (name: string) => Variable | undefined,
    readonly repetition: Repetition = PER_ITEM,
  ) {}

  with(variable: Variable): Scope {
    const variableNamed = (name: string) => (name === variable.name ? variable : this.variableNamed(name));
    return new Scope(this.binding, variableNamed, this.repetition);
  }

  /** The syntax tree of a query that an element has. Every mistake that can be seen in it is refused here. */
  parse(element: Element, source: string): Expression {
    const { binding, variableNamed } = this;
    const scope = { lookup: binding.lookupAt(element), variableNamed };
    const expression = parsed(element, source, () => parseXPath(source, binding.vocabularyAt(element), scope));
    const unknown = source.includes("key")
      ? keysNamedIn(expression).find((name) => !binding.keys.has(name))
      : undefined;
    return unknown === undefined ? expression : refuse(element, `There is no <xsl:key> named "${unknown}"`);
  }

  query(element: Element, attribute: string): Expression {
    return this.parse(element, required(element, attribute));
  }

  compile(expression: Expression): Evaluate {
    return lazily(() => this.binding.compiler.value(expression, this.repetition));
  }

  /** The query in an attribute. */
  value(element: Element, attribute: string): Evaluate {
    return this.compile(this.query(element, attribute));
  }

  condition(expression: Expression): Evaluate<boolean> {
    return lazily(() => this.binding.compiler.boolean(expression, this.repetition));
  }
}
