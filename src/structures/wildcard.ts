import * as z from "zod";
import {
  type AnyElement,
  auditAttributes,
  auditElement,
  type DerivedElement,
  isRecord,
  namespaceTest,
  type Report,
} from "../builders/any-element.js";
import type { AnyAttributesOptions, AnyOptions, AnyTypeOptions, WildcardStructure } from "../builders/binding.js";
import { fromClark, XMLNS_NAMESPACE } from "../text/names.js";
import { impliedCheck } from "../zod/checks.js";
import { annotate } from "../zod/definition.js";
import { describedBy } from "../zod/json-schema.js";
import { requireZod } from "../zod/version.js";
import { planWildcard } from "./plan-wildcard.js";
import { describeWildcard } from "./wildcard-json.js";

function wildcard<T>(
  structure: Omit<WildcardStructure, "plan">,
  audit: (value: unknown, report: Report) => void,
  names: (value: Record<string, unknown>) => unknown[],
): z.ZodType<T, T> {
  requireZod();
  // The target namespace comes from the place of use, so here only constraints that name their namespaces can be checked.
  const relative = /##(other|targetNamespace)/.test(JSON.stringify(structure.namespace ?? ""));
  const allows = namespaceTest(relative ? "##any" : structure.namespace, "");
  const check = impliedCheck(({ value, issues }) => {
    const report: Report = (path, message) => {
      issues.push({ code: "custom", input: value, path, message });
    };
    audit(value, report);
    for (const name of isRecord(value) ? names(value) : []) {
      const { uri } = fromClark(String(name));
      if (uri !== XMLNS_NAMESPACE && !allows(uri)) report([], `The wildcard does not allow the namespace of ${name}`);
      else if (structure.notQName?.includes(name as string)) report([], `The wildcard does not allow the name ${name}`);
    }
  });
  return describedBy(
    describeWildcard,
    annotate(z.unknown(), { xmlStructure: { ...structure, plan: planWildcard }, checks: [check] }),
  ) as z.ZodType<T, T>;
}

/** An element of any name. As a root, it reads any document. */
export function any(options: AnyOptions & { processContents: "skip" }): z.ZodType<AnyElement, AnyElement>;
export function any(options?: AnyOptions): z.ZodType<AnyElement | DerivedElement, AnyElement | DerivedElement>;
export function any(options?: AnyOptions): z.ZodType<AnyElement | DerivedElement, AnyElement | DerivedElement> {
  return wildcard({ ...options, kind: "any" }, auditElement, ({ qname }) => [qname]);
}

/** The type of an element that may have any attributes and any content. */
export function anyType(options?: AnyTypeOptions): z.ZodType<AnyElement | DerivedElement, AnyElement | DerivedElement> {
  return wildcard({ ...options, kind: "anyType" }, auditElement, () => []);
}

/** The attributes that no other field took, by Clark name. */
export function anyAttributes(
  options?: AnyAttributesOptions,
): z.ZodDefault<z.ZodType<Record<string, string>, Record<string, string>>> {
  const record = wildcard<Record<string, string>>({ ...options, kind: "anyAttributes" }, auditAttributes, Object.keys);
  return record.default(() => ({}));
}
