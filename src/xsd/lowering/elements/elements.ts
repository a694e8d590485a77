import { anyType } from "../../components/builtins.js";
import { blockedOn, substitutesOf } from "../../components/derivation.js";
import { rebindPath } from "../../components/identity-constraints.js";
import { clarkOf, type Element, type IdentityConstraint } from "../../components/model.js";
import type { Declaration, Expression, Properties } from "../../description.js";
import { array, call, constant, flag, namespace, options, record, reference, shape } from "../../description.js";
import { capitalize, claimKey, keyFor, renaming } from "../../keys.js";
import type { Lowering } from "../context.js";
import { declarationDoc, joinDocs } from "../docs.js";
import { prefixesOption, rootPrefixes, sharedPrefixes, spellingOf } from "../prefixes.js";
import { constraintText } from "../simple/values.js";
import { elementType } from "./element-types.js";
import { declaredSimpleTypes, rootSimpleTypes } from "./named-types.js";
import { isSoapArray } from "./usable-types.js";
import { versionOption } from "./version.js";

export function globalElement(element: Element, lowering: Lowering): Declaration {
  const { uri, local } = element.name;
  const names = [capitalize(local), `${capitalize(local)}Element`];
  return lowering.memo(element, "declaration", () =>
    lowering.declare({ role: "element", names, namespace: uri, doc: globalDoc(element) }, () => {
      const declared = (type: Expression, settings?: Properties): Expression =>
        call(
          "xml.element",
          constant(spellingOf(element, lowering)),
          type,
          record({ namespace: namespace(uri), ...settings }),
        );
      // An abstract element is still declared, so that a wildcard knows to refuse it.
      if (element.abstract) return declared(call("xml.derived", shape([])));
      return declared(elementType(element, lowering), {
        strict: flag(element.type.kind === "simple" || element.type === anyType),
        types: declaredSimpleTypes(element, lowering),
        namespaces: rootPrefixes(element, lowering),
        ...elementOptions(element, lowering),
      });
    }),
  );
}

function globalDoc(element: Element): string | undefined {
  const note = "Abstract: it has no valid value, and only its substitutes may occur.";
  return joinDocs(declarationDoc(element), element.abstract ? note : undefined);
}

/** A global element as the root of a document. */
export function rootElement(element: Element, lowering: Lowering): Expression {
  const declared = reference(globalElement(element, lowering));
  const types = rootSimpleTypes(element, lowering);
  return types ? call("xml.element", declared, record({ types })) : declared;
}

/** One occurrence of an element, under a key, where children inherit a namespace. */
export function elementSchema(
  element: Element,
  key: string,
  inherited: string | undefined,
  lowering: Lowering,
): Expression {
  if (element.node.isGlobal) return reference(globalElement(element, lowering));
  const { uri, local } = element.name;
  const type = elementType(element, lowering);
  const settings = options({
    namespace: uri === inherited ? undefined : namespace(uri),
    ...elementOptions(element, lowering),
  });
  // An array that has no name of its own would be its items alone.
  const named = key === local && !isSoapArray(element.type, lowering);
  return named && !settings ? type : call("xml.element", named ? undefined : constant(local), type, settings);
}

/** The choice of the elements that may stand for a head. */
export function substitutionGroup(head: Element, lowering: Lowering): Declaration {
  const { uri, local } = head.name;
  const doc = `\`<${local}>\`'s substitution group.`;
  return lowering.memo(head, "substitutes", () =>
    lowering.declare(
      { role: "complex", names: [`${capitalize(local)}Group`], namespace: uri, invented: true, doc },
      () => {
        const taken = new Set<string>();
        const branches = substitutesOf(head).map((member) => {
          const key = claimKey(taken, keyFor(member.name.local, lowering.keys));
          const renamed = renaming(key, "element", member.name, lowering.keys);
          return { key, value: reference(globalElement(member, lowering)), renamed };
        });
        return call("xml.choice", shape(branches));
      },
    ),
  );
}

function elementOptions(element: Element, lowering: Lowering): Properties {
  const { type, value } = element;
  const text = value && constraintText(value, type, lowering);
  return {
    fixed: value?.kind === "fixed" ? text : undefined,
    default: value?.kind === "default" && lowering.defaults ? text : undefined,
    implied: lowering.defaults ? undefined : text,
    block: flag((type.kind === "simple" || type === anyType) && blockedOn(element).has("restriction")),
    ...identityOptions(element.constraints, lowering),
    xsdVersion: versionOption(element, lowering),
  };
}

function identityOptions(constraints: readonly IdentityConstraint[], lowering: Lowering): Properties {
  if (constraints.length === 0) return {};
  const all = lowering.memo(lowering, "constraints", () =>
    lowering.schema.elements.flatMap((each) => each.constraints),
  );
  const label = (name: IdentityConstraint["name"]): string =>
    all.some((other) => other.name.local === name.local && other.name.uri !== name.uri) ? clarkOf(name) : name.local;
  const prefixes = sharedPrefixes(lowering);
  const lower = (constraint: IdentityConstraint): [string, Expression] => {
    const path = (xpath: string): Expression => constant(rebindPath(xpath, constraint, prefixes));
    const { name, selector, fields, refer } = constraint;
    return [
      label(name),
      record({ selector: path(selector), fields: array(fields.map(path)), refer: refer && constant(label(refer)) }),
    ];
  };
  const [unique, key, keyref] = ["unique", "key", "keyref"].map((kind) =>
    options(Object.fromEntries(constraints.filter((constraint) => constraint.kind === kind).map(lower))),
  );
  const usesPrefixes = constraints.some((constraint) => constraint.prefixes.size > 0);
  return { unique, key, keyref, ...(usesPrefixes && { namespaces: prefixesOption(lowering) }) };
}
