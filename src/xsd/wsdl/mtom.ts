import { tokens } from "../../restrictions/strings/white-space.js";
import type { SourceElement } from "../documents/source-element.js";
import { attributeOf, type Definitions, elementsOf } from "./definitions.js";

/** WS-Policy has had several namespaces, and takes its `Id` from yet others. */
function attributeInAnyNamespace({ attributes }: SourceElement, local: RegExp): string | undefined {
  return [...attributes].find(([name]) => local.test(name.replace(/^\{.*\}/, "")))?.[1].trim();
}

/** Whether the policy attached to a port or a binding has no alternative without MTOM. */
export function requiresMtom(subject: SourceElement, definitions: Definitions): boolean {
  const open = new Set<SourceElement>();

  function requiredAt(uri: string | undefined): boolean {
    const policy = definitions.roots
      .flatMap(elementsOf)
      .filter(({ local }) => local === "Policy")
      .find(
        (each) => uri === `#${attributeInAnyNamespace(each, /^id$/i)}` || (uri && uri === attributeOf(each, "Name")),
      );
    if (policy === undefined || open.has(policy)) return false;
    open.add(policy);
    const required = requiredBy(policy);
    open.delete(policy);
    return required;
  }

  function requiredBy(element: SourceElement): boolean {
    const children = elementsOf(element);
    switch (element.local) {
      case "PolicyReference":
        return requiredAt(attributeOf(element, "URI"));
      case "Policy":
      case "All":
        return children.some(requiredBy);
      case "ExactlyOne":
        return children.length > 0 && children.every(requiredBy);
      case "OptimizedMimeSerialization":
      case "MTOM":
        return !["true", "1"].includes(attributeInAnyNamespace(element, /^Optional$/) ?? "");
      default:
        return false;
    }
  }

  return (
    elementsOf(subject).some(requiredBy) || tokens(attributeInAnyNamespace(subject, /^PolicyURIs$/)).some(requiredAt)
  );
}
