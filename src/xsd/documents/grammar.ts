import { tokens } from "../../restrictions/strings/white-space.js";
import { isNCName, XSD_NAMESPACE } from "../../text/names.js";
import { PASSED_OVER, refuse, requireVersion11, tolerate } from "./faults.js";
import type { SourceElement } from "./source-element.js";

export const FACET_NAMES: readonly string[] = [
  "length",
  "minLength",
  "maxLength",
  "pattern",
  "enumeration",
  "whiteSpace",
  "minInclusive",
  "maxInclusive",
  "minExclusive",
  "maxExclusive",
  "totalDigits",
  "fractionDigits",
  "explicitTimezone",
];

const facets = [...FACET_NAMES, "assertion"].join("|");
const attributeUses = "attribute|attributeGroup* anyAttribute?";
const complexBody = `openContent? group|all|choice|sequence? ${attributeUses} assert*`;
const elementBody = "simpleType|complexType? alternative* unique|key|keyref*";
const definitions = "simpleType|complexType|group|attributeGroup";
const declarations = `${definitions}|element|attribute|notation|annotation*`;
const wildcard = "namespace notNamespace processContents";
const occurs = "minOccurs maxOccurs";

/**
 * The schema for schemas (Part 1, appendix A): the attributes and children of each element, which may depend on its
 * parent. `!` marks a required attribute. Every element may also have an `id` and start with an annotation.
 */
const productions: Readonly<Record<string, readonly [attributes: string, children: string]>> = {
  schema: [
    `targetNamespace version finalDefault blockDefault attributeFormDefault elementFormDefault xpathDefaultNamespace
      defaultAttributes`,
    `include|import|redefine|override|annotation* defaultOpenContent? ${declarations}`,
  ],
  include: ["schemaLocation!", ""],
  import: ["namespace schemaLocation", ""],
  redefine: ["schemaLocation!", `${definitions}|annotation*`],
  override: ["schemaLocation!", declarations],
  notation: ["name! public system", ""],
  annotation: ["", "appinfo|documentation*"],

  "top element": ["name! type substitutionGroup default fixed nillable abstract final block", elementBody],
  element: [`name! type default fixed nillable block form targetNamespace ${occurs}`, elementBody],
  "ref element": [`ref! ${occurs}`, ""],
  "top attribute": ["name! type default fixed inheritable", "simpleType?"],
  attribute: ["name! type default fixed form targetNamespace use inheritable", "simpleType?"],
  "ref attribute": ["ref! default fixed use inheritable", ""],
  "top attributeGroup": ["name!", attributeUses],
  attributeGroup: ["ref!", ""],
  any: [`${wildcard} notQName ${occurs}`, ""],
  anyAttribute: [`${wildcard} notQName`, ""],
  openContent: ["mode", "any?"],
  defaultOpenContent: ["mode appliesToEmpty", "any"],
  "openContent any": [`${wildcard} notQName`, ""],
  "defaultOpenContent any": [`${wildcard} notQName`, ""],

  "top group": ["name!", "all|choice|sequence"],
  group: [`ref! ${occurs}`, ""],
  all: [occurs, "element|any|group*"],
  choice: [occurs, "element|group|choice|sequence|any*"],
  sequence: [occurs, "element|group|choice|sequence|any*"],
  "group all": ["", "element|any|group*"],
  "group choice": ["", "element|group|choice|sequence|any*"],
  "group sequence": ["", "element|group|choice|sequence|any*"],

  "top complexType": [
    "name! mixed abstract final block defaultAttributesApply",
    `simpleContent|complexContent? ${complexBody}`,
  ],
  complexType: ["mixed defaultAttributesApply", `simpleContent|complexContent? ${complexBody}`],
  complexContent: ["mixed", "restriction|extension"],
  "complexContent restriction": ["base!", complexBody],
  "complexContent extension": ["base!", complexBody],
  simpleContent: ["", "restriction|extension"],
  "simpleContent restriction": ["base!", `simpleType? ${facets}* ${attributeUses} assert*`],
  "simpleContent extension": ["base!", `${attributeUses} assert*`],

  "top simpleType": ["name! final", "restriction|list|union"],
  simpleType: ["", "restriction|list|union"],
  restriction: ["base", `simpleType? ${facets}*`],
  list: ["itemType", "simpleType?"],
  union: ["memberTypes", "simpleType*"],
  ...Object.fromEntries(FACET_NAMES.map((facet) => [facet, ["value! fixed", ""]])),
  pattern: ["value!", ""],
  enumeration: ["value!", ""],

  unique: ["name!", "selector field+"],
  key: ["name!", "selector field+"],
  keyref: ["name! refer!", "selector field+"],
  ...Object.fromEntries(["unique", "key", "keyref"].map((kind) => [`ref ${kind}`, ["ref!", ""]])),
  selector: ["xpath! xpathDefaultNamespace", ""],
  field: ["xpath! xpathDefaultNamespace", ""],

  assert: ["test! xpathDefaultNamespace", ""],
  assertion: ["test! xpathDefaultNamespace", ""],
  alternative: ["test type xpathDefaultNamespace", "simpleType|complexType?"],
};

/** What XSD 1.1 adds to them. An attribute comes after its element's name. */
const laterElements = new Set(
  tokens("openContent defaultOpenContent override assert assertion alternative explicitTimezone"),
);
const laterAttributes =
  / (defaultAttributes(Apply)?|notNamespace|notQName|inheritable|xpathDefaultNamespace)$|^(element|attribute) targetNamespace$|^(unique|key|keyref) ref$/;

type ValueRule = readonly [expected: string, accepts: (value: string) => boolean];

const oneOf = (...values: string[]): ValueRule => [values.join(" or "), (value) => values.includes(value)];
const boolean: ValueRule = ["true or false", (value) => /^(true|false|1|0)$/.test(value)];
const isCount = (value: string): boolean => /^(\+?\d+|-0+)$/.test(value);
const methods = (...values: string[]): ValueRule => [
  `#all or a list of ${values.join(", ")}`,
  (value) => value === "#all" || tokens(value).every((token) => values.includes(token)),
];

const valueRules: Readonly<Record<string, ValueRule>> = {
  id: ["a name with no colon", isNCName],
  name: ["a name with no colon", isNCName],
  abstract: boolean,
  appliesToEmpty: boolean,
  defaultAttributesApply: boolean,
  inheritable: boolean,
  mixed: boolean,
  nillable: boolean,
  ...Object.fromEntries(FACET_NAMES.map((facet) => [`${facet} fixed`, boolean])),
  form: oneOf("qualified", "unqualified"),
  elementFormDefault: oneOf("qualified", "unqualified"),
  attributeFormDefault: oneOf("qualified", "unqualified"),
  use: oneOf("optional", "required", "prohibited"),
  mode: oneOf("none", "interleave", "suffix"),
  "defaultOpenContent mode": oneOf("interleave", "suffix"),
  processContents: oneOf("strict", "lax", "skip"),
  minOccurs: ["a whole number", isCount],
  maxOccurs: ["a whole number or unbounded", (value) => value === "unbounded" || isCount(value)],
  block: methods("extension", "restriction"),
  "element block": methods("extension", "restriction", "substitution"),
  blockDefault: methods("extension", "restriction", "substitution"),
  final: methods("extension", "restriction"),
  "simpleType final": methods("extension", "restriction", "list", "union"),
  finalDefault: methods("extension", "restriction", "list", "union"),
  "schema targetNamespace": ["a namespace (leave it out for none)", (value) => value !== ""],
};

interface Rule {
  readonly attributes: ReadonlySet<string>;
  readonly required: readonly string[];
  readonly slots: readonly { names: readonly string[]; optional: boolean; repeats: boolean }[];
}

const rules: ReadonlyMap<string, Rule> = new Map(
  Object.entries(productions).map(([name, [attributes, children]]) => [
    name,
    {
      attributes: new Set(tokens(`id ${attributes.replaceAll("!", "")}`)),
      required: attributes.match(/\w+(?=!)/g) ?? [],
      slots: tokens(name === "annotation" ? children : `annotation? ${children}`).map((slot) => ({
        names: slot.match(/\w+/g) ?? [],
        optional: /[?*]$/.test(slot),
        repeats: /[+*]$/.test(slot),
      })),
    },
  ]),
);

/** Whether the children of an element with this name are top-level ones. */
export function holdsGlobals(local: string | undefined): boolean {
  return local === "schema" || local === "redefine" || local === "override";
}

/** What the schema for schemas allows of an element. */
export interface Conforming {
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly SourceElement[];
}

/** Checks one element of a schema document, given the children that conditional inclusion leaves it. */
export function checkGrammar(element: SourceElement, parent: string, children: readonly SourceElement[]): Conforming {
  const { local } = element;
  const context = holdsGlobals(parent) ? "top" : element.attributes.has("ref") ? "ref" : parent;
  const rule = (rules.get(`${context} ${local}`) ?? rules.get(local)) as Rule;
  return { attributes: checkAttributes(element, rule, context), children: checkChildren(element, rule, children) };
}

/** A schema with a bad value for one of these says all that documents need without it. */
const dispensable = /^(id|targetNamespace|fixed|(block|final)(Default)?)$/;

function checkAttributes(element: SourceElement, rule: Rule, context: string): ReadonlyMap<string, string> {
  const { local, attributes } = element;
  let mended: Map<string, string> | undefined;
  const mend = (name: string, reason: string, value?: string): void => {
    tolerate(element, reason, value === undefined ? PASSED_OVER : `It is taken for "${value}"`);
    mended ??= new Map(attributes);
    if (value === undefined) mended.delete(name);
    else mended.set(name, value);
  };
  for (const [name, value] of attributes) {
    if (name.startsWith("{") && !name.startsWith(`{${XSD_NAMESPACE}}`)) continue;
    if (!rule.attributes.has(name)) {
      const where = context === "top" ? "a top-level " : "";
      mend(name, `"${name}" is not allowed on ${where}<${local}>${context === "ref" ? ' with "ref"' : ""}`);
      continue;
    }
    if (element.source.version === "1.0" && laterAttributes.test(`${local} ${name}`)) {
      requireVersion11(element, `"${name}" on <${local}>`);
    }
    const valueRule = valueRules[`${local} ${name}`] ?? valueRules[name];
    if (!valueRule || valueRule[1](tokens(value).join(" "))) continue;
    const reason = `Expected "${name}" to be ${valueRule[0]}, found "${value}"`;
    const lowerCase = tokens(value).join(" ").toLowerCase();
    if (valueRule[1](lowerCase)) mend(name, reason, lowerCase);
    else if (dispensable.test(name)) mend(name, reason);
    else refuse(element, reason);
  }
  for (const name of rule.required) {
    if (!attributes.has(name)) refuse(element, `<${local}> needs the attribute "${name}"`);
  }
  return mended ?? attributes;
}

function checkChildren(element: SourceElement, { slots }: Rule, children: readonly SourceElement[]): SourceElement[] {
  const filled = slots.map((): SourceElement[] => []);
  let reached = 0;
  for (const child of children) {
    const { uri, local } = child;
    if (uri !== XSD_NAMESPACE) {
      tolerate(child, `<${local}> is not in the namespace of XML Schema`, PASSED_OVER);
      continue;
    }
    if (laterElements.has(local)) requireVersion11(child, `<${local}>`);
    if (element.local === "all" && (local === "any" || local === "group"))
      requireVersion11(child, `<${local}> in <all>`);

    // A derivation holds the whole of its complex type's content.
    const isClosed = slots[reached].names[0] === "simpleContent" && local !== "annotation";
    const slotFrom = (start: number): number =>
      slots.findIndex(
        ({ names, repeats }, index) =>
          index >= start && !isClosed && names.includes(local) && (repeats || filled[index].length === 0),
      );
    let slot = slotFrom(reached);
    if (slot >= 0) reached = slot;
    else {
      slot = slotFrom(0);
      const remedy = slot < 0 ? PASSED_OVER : "It is read as if it stood where it belongs";
      tolerate(child, `<${local}> is not allowed here in <${element.local}>`, remedy);
    }
    if (slot >= 0) filled[slot].push(child);
  }
  const missing = slots.find(({ optional }, index) => !optional && filled[index].length === 0);
  if (missing) refuse(element, `Expected <${missing.names.join("> or <")}> in <${element.local}>`);
  if (element.children.some((child) => typeof child === "string")) {
    tolerate(element, `<${element.local}> cannot hold text`, PASSED_OVER);
  }
  return children.length === 0 ? [] : filled.flat();
}
