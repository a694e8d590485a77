import { firstFew } from "../restrictions/messages.js";
import { type Name, XSD_NAMESPACE } from "../text/names.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { builtinType } from "./components/builtins.js";
import { clarkOf, type Element, type Envelope, type Schema, type Type, type Wildcard } from "./components/model.js";
import { makeSchema } from "./components/schema.js";
import { informWildcards } from "./components/siblings.js";
import { checkAlternatives } from "./constraints/alternatives.js";
import {
  checkConsistentElements,
  checkIdentityConstraints,
  checkSingleIds,
  checkSubstitutionGroups,
} from "./constraints/declarations.js";
import { checkRestrictions } from "./constraints/restriction.js";
import { checkUniqueAttribution } from "./constraints/unique-attribution.js";
import { call, type Declaration, type Description, type Entry, type Expression, shape } from "./description.js";
import { compose } from "./documents/composition.js";
import type { Fault } from "./documents/faults.js";
import { preferredPrefixes } from "./documents/prefixes.js";
import type { SourceElement } from "./documents/source-element.js";
import type { Sources } from "./documents/sources.js";
import { buildSimpleTypes } from "./lowering/broken.js";
import { complexType } from "./lowering/complex-types.js";
import { Lowering, type LoweringOptions } from "./lowering/context.js";
import { elementType } from "./lowering/elements/element-types.js";
import { globalElement, rootElement } from "./lowering/elements/elements.js";
import { globalAttribute } from "./lowering/fields/attribute-fields.js";
import { prefixesOption } from "./lowering/prefixes.js";
import { simpleType } from "./lowering/simple/simple-types.js";
import { checkValueConstraints, isSameValue } from "./lowering/simple/values.js";
import { checkSoapArrays } from "./lowering/soap-arrays.js";
import { elementWildcard } from "./lowering/wildcards.js";
import type { Runner } from "./run.js";

/** Which part of a schema to describe. */
export interface Selection {
  /** The global elements that `document` is a choice of. */
  readonly elements: readonly Element[];
  /** Named types, built-in ones included, that are wanted as the content of an element. */
  readonly types?: readonly Name[];
  /** Whether to describe every other global declaration and named type too. */
  readonly everything?: boolean;
}

/** A schema as builder calls. */
export interface Described {
  readonly description: Description;
  /** The choice of the selected elements that are not abstract. */
  readonly document: Declaration;
  /** The schema of each selected element and type, by Clark name. */
  readonly elements: ReadonlyMap<string, Expression>;
  readonly types: ReadonlyMap<string, Expression>;
  /** The `namespaces` option that its elements have. */
  readonly prefixes: Expression | undefined;
  /** Turns any of these into a Zod schema. */
  readonly runner: Runner;
}

const typedRoot: Wildcard = { kind: "wildcard", namespaces: [], negated: true, process: "strict" };

/** A schema that has passed every check. */
export class CompiledSchema {
  /** The checks on values describe every simple type, which is of use again only if everything is wanted. */
  private checked: Lowering | undefined;

  /** Compiles `<schema>` elements, be they roots or parts of other documents, with all that they include and import. */
  static async of(
    schemas: readonly SourceElement[],
    sources: Sources,
    options: LoweringOptions,
    envelope: Envelope = { elements: [], namespaces: [], types: [] },
  ): Promise<CompiledSchema> {
    const composition = await compose(schemas, sources, envelope.types);
    return new CompiledSchema(makeSchema(composition, envelope), schemas, options);
  }

  private constructor(
    readonly schema: Schema,
    private readonly entries: readonly SourceElement[],
    private readonly options: LoweringOptions,
  ) {
    const lowering = new Lowering(schema, options);
    // First, as it decides which elements are broken, and so who may stand for whom.
    buildSimpleTypes(lowering);
    for (const type of schema.types) if (type.kind === "complex") informWildcards(type);
    checkSubstitutionGroups(schema);
    checkAlternatives(schema);
    checkConsistentElements(schema);
    checkUniqueAttribution(schema);
    checkSingleIds(schema);
    checkIdentityConstraints(schema);
    checkSoapArrays(lowering);
    checkValueConstraints(lowering);
    checkRestrictions(schema, (a, b, type) => isSameValue(a, b, type, lowering));
    this.checked = lowering;
  }

  get elements(): Element[] {
    return [...this.schema.globalElements.values()];
  }

  /** The global element that has this Clark name, or that alone has this local name. */
  element(name: string): Element {
    const exact = this.schema.globalElements.get(name);
    const namesakes = exact ? [exact] : this.elements.filter((each) => each.name.local === name.replace(/^\{.*\}/, ""));
    if (exact || (namesakes.length === 1 && !name.startsWith("{"))) return namesakes[0];
    const known = (namesakes.length > 0 ? namesakes : this.elements).map((each) => clarkOf(each.name));
    const hint = firstFew(known, 8) || "none";
    throw new XmlSchemaError(`Expected the name of one global element, found "${name}". The schema has ${hint}`);
  }

  /** The type that has this name, or the fault that `lax` found in it. */
  type(name: Name): Type | Fault | undefined {
    const builtin = name.uri === XSD_NAMESPACE ? builtinType(name.local) : undefined;
    const type = builtin ?? this.schema.namedTypes.get(clarkOf(name));
    return type?.fault ?? type ?? this.schema.unmade.get(clarkOf(name));
  }

  describe({ elements, types = [], everything = false }: Selection): Described {
    const lowering = (everything && this.checked) || new Lowering(this.schema, this.options);
    this.checked = undefined;
    const declarations = everything ? this.declareAll(lowering) : [];
    for (const element of elements) declarations.push(globalElement(element, lowering));
    const contents = types.map((name) => [clarkOf(name), this.contentOf(name, lowering)] as const);
    // Part 1 §5.2: a root that has no declaration can still be validated by its `xsi:type`.
    const undeclared =
      this.schema.globalElements.size === 0 && everything
        ? [{ key: "any", value: elementWildcard(typedRoot, lowering) }]
        : [];
    // What wildcards know depends on what is needed, so that is settled first.
    if (!everything) lowering.complete();

    const entries = elements.map(
      (element): Entry => ({ key: clarkOf(element.name), value: rootElement(element, lowering) }),
    );
    const document: Declaration = {
      role: "complex",
      names: ["document"],
      doc: "Any document of the schema. Its `kind` is the Clark name of its root element.",
      value: call("xml.choice", shape([...entries.filter((_, index) => !elements[index].abstract), ...undeclared])),
    };
    return {
      description: {
        declarations: [...declarations, document],
        prefixes: preferredPrefixes(this.schema.roots),
        sources: this.entries.map(({ source }) => source.label),
      },
      document,
      elements: new Map(entries.map(({ key, value }) => [key, value])),
      types: new Map(contents),
      prefixes: prefixesOption(lowering),
      runner: lowering.runner,
    };
  }

  private declareAll(lowering: Lowering): Declaration[] {
    const { types, attributes } = this.schema;
    return [
      ...types
        .filter(({ name, fault }) => name && !fault)
        .map((type) => (type.kind === "simple" ? simpleType(type, lowering) : complexType(type, lowering))),
      ...attributes.filter(({ node }) => node.isGlobal).map((attribute) => globalAttribute(attribute, lowering)),
    ];
  }

  private contentOf(name: Name, lowering: Lowering): Expression {
    const type = this.type(name) as Type;
    return elementType({ name, type, block: new Set(), nillable: false }, lowering);
  }
}
