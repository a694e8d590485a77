import type { Declaration, DerivedNode, Variant } from "../plan/node.js";
import { variantOf } from "../plan/young.js";
import { show } from "../restrictions/messages.js";
import { cached } from "../text/cached.js";
import { isNCName, type Name } from "../text/names.js";
import { skipElement } from "../text/tree.js";
import { either } from "../validation/phrases.js";
import type { Binder } from "./binder.js";
import { bindContent } from "./element.js";
import { type Instance, instanceAttribute, reportXsi } from "./instance.js";
import { matchLoosely, suggest } from "./tolerance/hints.js";
import { prefixSkips } from "./tolerance/skipped.js";
import { adviseOnType } from "./tolerance/unknown.js";
import { resolveTypeName } from "./xsi-type.js";

const variantsByLocal = /* @__PURE__ */ new WeakMap<object, Map<string, Variant>>();

/** A base type may have hundreds of variants, so they are searched only if looking one up fails. */
export function variantNamed(binder: Binder, { options }: DerivedNode, name: Name): Variant | undefined {
  const byLocal = cached(variantsByLocal, options, () => new Map(options.toReversed().map((one) => [one.local, one])));
  const found = byLocal.get(name.local);
  return found?.uri === name.uri ? found : matchLoosely(name, options, binder.options);
}

export function bindDerived(binder: Binder, node: DerivedNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor, issues } = binder;
  const typeText = instanceAttribute(cursor, "type");
  const { ordinal } = cursor;
  const start = issues.length;
  const name = typeText === undefined ? undefined : resolveTypeName(cursor, typeText);
  const variant = typeText === undefined ? node.fallback : name && variantNamed(binder, node, name);
  if (variant === undefined) {
    refuseType(binder, node.options, typeText, name);
    skipElement(cursor);
    return binder.refine(node, undefined, start, ordinal, true);
  }

  const skips = binder.skipped.length;
  const value = bindContent(binder, variant.node, declaration, {
    typed: true,
    nillable: instance.nillable || node.nullable,
    otherAttributes: instance.otherAttributes,
  });
  if (issues.length > start && typeText === undefined) adviseOnType(node, issues, start);
  binder.prefix(start, "value");
  prefixSkips(binder, skips, "value");
  return binder.refine(node, variantOf(variant.key, value), start, ordinal);
}

function refuseType(binder: Binder, variants: readonly Variant[], text?: string, name?: Name): void {
  const named = variants.filter(({ local }) => isNCName(local));
  const expected = `Expected xsi:type to be ${either(named.map(({ local }) => `"${local}"`))}`;
  if (text === undefined) reportXsi(binder, "required", "type", `${expected}, found none`);
  else if (name === undefined) {
    reportXsi(binder, "value", "type", `${expected}, found ${show(text)}, which is no name with a declared prefix`);
  } else {
    const hint = suggest(name, named, (local) => `"${local}"`, binder.plan?.uris);
    reportXsi(binder, "value", "type", `${expected}, found ${show(text)}${hint && "."}${hint}`);
  }
}
