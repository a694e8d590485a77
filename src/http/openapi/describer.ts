import { setOwn } from "../../builders/any-element.js";
import { anyOf, keywordsOf } from "../../json/keywords.js";
import { Describer, type JsonSchema, notesOf } from "../../json/schema.js";
import {
  type Body,
  type Declaration,
  type Field,
  isSimple,
  markupIn,
  type Node,
  type SimpleNode,
  type SpreadNode,
  type TermNode,
  type TypeNode,
} from "../../plan/node.js";
import type { Plan } from "../../plan/plan.js";
import { both } from "../../restrictions/json-schema.js";
import { layoutIn, ownKeyField } from "../../spread/layout.js";
import { cached } from "../../text/cached.js";
import { type Name, XML_NAMESPACE, XSI_NAMESPACE } from "../../text/names.js";
import { acceptsEmpty } from "../../validation/simple.js";
import { childrenByName, isAlsoWild, type Place } from "./children.js";
import { describeText, orValue } from "./text.js";

type NodeType = "element" | "attribute" | "text" | "none";

/** An attribute or a child, as a property of its element. */
interface Property {
  readonly key: string;
  readonly schema: JsonSchema;
  readonly required: boolean;
}

/** The bounds that Zod's checks put on the length of an array. */
function countsOf(node: Node): JsonSchema {
  const { minItems, maxItems } = keywordsOf(node, "array");
  return { ...(minItems !== undefined && { minItems }), ...(maxItems !== undefined && { maxItems }) };
}

/** An absent array is empty, which its checks may not allow. */
function isRequired({ type }: Field): boolean {
  return type.absence === "required" || (type.absence === "empty" && Number(countsOf(type).minItems) > 0);
}

/** Other nodes are allowed, which is how wildcards, records and XPath fields are described. */
function objectOf(all: readonly Property[]): JsonSchema {
  const properties: Record<string, JsonSchema> = {};
  const required: string[] = [];
  for (const property of all) {
    let { key } = property;
    for (let nth = 2; Object.hasOwn(properties, key); nth++) key = `${property.key}${nth}`;
    setOwn(properties, key, property.schema);
    if (property.required) required.push(key);
  }
  return { type: "object", properties, ...(required.length > 0 && { required }) };
}

/**
 * Describes XML by OpenAPI's rules, in which a schema is a node: "XML Object" in the specification. A definition is a
 * whole element, with its name, since tools do not agree on what an `xml` beside a `$ref` means.
 */
export class XmlDescriber extends Describer {
  /** For each body, an identity for each way in which it is an element. */
  private readonly elements = new Map<Body, Map<string, object>>();
  private readonly prefixes: Map<string, string>;

  constructor(
    private readonly plan: Plan,
    private readonly version: "3.1" | "3.2",
  ) {
    super();
    this.prefixes = new Map([...plan.prefixes, [XML_NAMESPACE, "xml"], [XSI_NAMESPACE, "xsi"]]);
  }

  /** Describes a document's root. */
  override describe(root: Node): JsonSchema {
    if (root.kind === "element") return this.element(root.declaration, root.content);
    const roots = root.kind === "choice" ? root.options.map(({ node }) => this.describe(node)) : [{}];
    return roots.length === 1 && root.kind === "choice" ? roots[0] : { anyOf: roots, ...this.node("none") };
  }

  /** The `xml` keyword for a node. Before 3.2 there is no `nodeType`, and a schema that is no node goes by its parts' name. */
  private node(nodeType: NodeType, name?: Name & { prefix?: string }, isArray = false): JsonSchema {
    if (this.version === "3.2" && (name === undefined || nodeType === "none")) return { xml: { nodeType } };
    if (name === undefined) return {};
    const older = { ...(nodeType === "attribute" && { attribute: true }), ...(isArray && { wrapped: true }) };
    const namespace = this.namespaceOf(name, nodeType);
    return { xml: { name: name.local, ...namespace, ...(this.version === "3.2" ? { nodeType } : older) } };
  }

  private namespaceOf({ uri, prefix }: Name & { prefix?: string }, nodeType: NodeType): JsonSchema {
    // OpenAPI has no way to say "no namespace", and forbids a relative one.
    if (!/^[a-z][\w+.-]*:/i.test(uri)) return {};
    // A default namespace does not reach an attribute, and would capture the elements that have none.
    if (nodeType !== "attribute" && !this.plan.uris.has("")) return { namespace: uri, ...(prefix && { prefix }) };
    if (!this.prefixes.get(uri)) this.prefixes.set(uri, `ns${this.prefixes.size}`);
    return { namespace: uri, prefix: prefix || this.prefixes.get(uri) };
  }

  /** An element with some content. `extra` is what its place adds, such as an `xsi:type`. */
  private element(declaration: Declaration, content: TypeNode, extra: Property[] = [], nillable = false): JsonSchema {
    const nullable = nillable || content.nullable;
    if (content.kind === "complexUnion" || content.kind === "derived") {
      const options =
        content.kind === "complexUnion"
          ? content.members.map((member) => this.element(declaration, member, extra, nullable))
          : content.options.map((variant) => {
              // Under XSD 1.1's alternatives, other attributes select the type.
              const type = this.typeAttribute(variant, variant !== content.fallback && !content.conditions);
              return this.element(declaration, variant.node, [type, ...extra], nullable);
            });
      return this.oneOfElements(declaration, options);
    }
    // The examples of an object are of its value, whose shape may be another.
    const { examples: _, ...notes } = notesOf(content.schema);
    const named = (schema: JsonSchema, isNullable = nullable): JsonSchema => ({
      ...(isNullable ? orValue(schema, null) : schema),
      ...notes,
      ...this.node("element", declaration, schema.type === "array"),
    });
    if (isSimple(content) && markupIn(content) === undefined) {
      const text = this.text(content, declaration);
      return named(extra.length === 0 ? text : objectOf([...extra, ...this.textProperty("value", text)]));
    }
    if (content.kind === "record") return named(objectOf(extra));
    if (content.kind !== "object" && content.kind !== "children") return named({}, false);

    const body = content.body.get();
    const ways = cached(this.elements, body, () => new Map<string, object>());
    const way = JSON.stringify([named({}), extra, countsOf(content), declaration.constant?.text]);
    const isNullable = nullable || body.text?.type.nullable;
    return this.shared(
      cached(ways, way, () => ({})),
      declaration.local.replaceAll(".", "_"),
      () => named(this.content(content, body, declaration, extra), isNullable),
    );
  }

  private oneOfElements(name: Declaration, options: JsonSchema[]): JsonSchema {
    return options.length === 1 ? options[0] : { ...anyOf(options), ...this.node("none", name) };
  }

  private text(node: SimpleNode, { constant }: Declaration, isOptional = false): JsonSchema {
    const text = describeText(node, constant);
    // An empty element stands for its default, or for an optional text that is absent.
    const mayBeEmpty = constant !== undefined || ((node.defaulted || isOptional) && !acceptsEmpty(node));
    return mayBeEmpty ? orValue(text, "") : text;
  }

  /** Before 3.2, OpenAPI has no text beside attributes or children. An empty text is no node, so it is never required. */
  private textProperty(key: string, schema: JsonSchema): Property[] {
    return this.version === "3.2" ? [{ key, schema: { ...schema, ...this.node("text") }, required: false }] : [];
  }

  private typeAttribute({ local }: Name, required: boolean): Property {
    const pattern = `^([^:]+:)?${local.replaceAll(".", "\\.")}$`;
    const name = { uri: XSI_NAMESPACE, local: "type" };
    return { key: "xsiType", schema: { type: "string", pattern, ...this.node("attribute", name) }, required };
  }

  private attribute(field: Field): Property {
    const schema = { ...describeText(field.node as SimpleNode, field.fixed), ...this.node("attribute", field) };
    return {
      key: field.key || field.local,
      schema,
      required: field.type.absence === "required" && !field.type.nullable,
    };
  }

  private content(node: TypeNode, body: Body, declaration: Declaration, extra: Property[]): JsonSchema {
    const { text, mixed, attributeFields } = body;
    const names = childrenByName(body);
    const children = names.map((places) => this.child(places, isAlsoWild(body, places)));
    const properties = [...extra, ...attributeFields.map((field) => this.attribute(field)), ...children];

    if (text !== undefined && markupIn(text.node) === undefined) {
      const simple = text.node as SimpleNode;
      if (properties.length === 0 && body.anyAttributes === undefined)
        return this.text(simple, declaration, simple.optional);
      properties.push(...this.textProperty(text.key, describeText(simple, declaration.constant)));
    } else if (mixed !== undefined) {
      const texts = this.textProperty("text", { type: "string" });
      properties.push(...texts.map((one) => ({ ...one, schema: { type: "array", items: one.schema } })));
    } else if (node.kind === "children" && properties.length === 1 && body.wildcards.length === 0) {
      const [{ schema }] = properties;
      // An item of the value that is a choice or a group may be several elements.
      const counts = names[0]?.[0].field === undefined ? {} : countsOf(node);
      if (schema.type === "array" && schema.xml === undefined) return both(schema, counts);
    }
    return objectOf(properties);
  }

  /** The property for the children of one name. */
  private child(places: Place[], isWild = false): Property {
    const [{ key, element, field, repeats }] = places;
    const { declaration } = element;
    const options = places.flatMap((place): JsonSchema[] =>
      place.entries ? this.entries(place.entries) : [this.element(place.element.declaration, place.element.content)],
    );
    if (isWild) options.push(this.node("element", declaration));
    const schema = this.oneOfElements(declaration, options);
    const own = places.length === 1 ? field : undefined;
    const property = { key: key || declaration.local, schema, required: own !== undefined && isRequired(own) };
    if (places.length === 1 && !repeats && !isWild) return property;

    const counts = own?.node.kind === "repeat" && !isWild ? countsOf(own.node) : {};
    const { xml: _, examples: __, ...notes } = own === undefined ? {} : notesOf(own.node.schema);
    return { ...property, schema: { type: "array", items: schema, ...counts, ...notes } };
  }

  /** The elements that an entry can be, each with its key. */
  private entries(node: SpreadNode): JsonSchema[] {
    const { catchall } = node.body.get();
    const layout = layoutIn(node);
    const { key } = layout;
    const place = key.node as TermNode;
    const property =
      place.kind === "element"
        ? this.child([{ key: "", element: place, repeats: false, field: key }])
        : this.attribute(key);
    const own = layout.entries.map(({ declaration, content }) =>
      this.element(declaration, content, ownKeyField(content, layout) ? [] : [property]),
    );
    return catchall === undefined ? own : [...own, ...this.entries(catchall.record as SpreadNode)];
  }
}
