import type * as z from "zod";
import type { ElementNode, WildcardNode } from "../plan/node.js";
import { type Plan, planOf } from "../plan/plan.js";
import { readDocumentAsync } from "../read/document/document.js";
import { sourceOf } from "../read/document/source.js";
import { limitsOf, type ReadOptions } from "../read/options.js";
import { told } from "../read/tolerance/skipped.js";
import { firstFew } from "../restrictions/messages.js";
import { type Aliases, aliasOf } from "../text/aliases.js";
import type { Cursor } from "../text/cursor.js";
import { type Name, toClark, XSD_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import { valueOrThrow } from "../validation/issue.js";
import { either, tag, tagsOf } from "../validation/phrases.js";
import type { Schema } from "../zod/definition.js";
import { canonicalLimits, type Source } from "./document.js";
import { SignatureError } from "./error.js";
import type { Referent } from "./reference.js";
import { type VerifySignaturesOptions, verifyDocument } from "./verify-signatures.js";

export interface VerifyOptions
  extends VerifySignaturesOptions,
    Omit<ReadOptions, "recover" | "xinclude" | "loadDtd" | "resolve" | "baseUrl"> {}

/** The canonical bytes are UTF-8, and are read as they are, with nothing repaired and nothing added. */
const AS_SIGNED: ReadOptions = { encoding: "utf-8", recover: false, xinclude: false, loadDtd: false };

/**
 * The value of the signed element that a schema names, read from the very bytes that were digested. It throws a
 * `SignatureError`, or a `ZodError` if what was signed is invalid.
 */
export async function verify<S extends Schema>(
  schema: S,
  source: Source,
  options: VerifyOptions,
): Promise<z.output<S>> {
  const whole = planOf(schema);
  limitsOf(options ?? {});
  const { document, signatures } = await verifyDocument(source, options);
  const referents = signatures.flatMap(({ referents }) => referents);
  const { bytes, plan } = signedElement(whole, referents, options.namespaceAliases);

  const limits = canonicalLimits(document);
  const reading = { ...options, ...AS_SIGNED };
  const open = sourceOf(bytes, reading, limits, true);
  return valueOrThrow(
    told(await readDocumentAsync(whole, () => withSchemaPrefixes(open(), plan), reading, { limits })),
  );
}

/** The plan for a root with exactly this name, if the schema has one. */
function planNaming(whole: Plan, { uri, local }: Name): Plan | undefined {
  const plan = whole.branch?.(toClark(uri, local)) ?? whole;
  const { named, wildcards } = plan.body;
  const isNamed = named.get(local)?.some(({ node }) => (node as ElementNode).declaration.uri === uri);
  return isNamed || wildcards.some(({ node }) => (node as WildcardNode).wildcard.allows(uri, local)) ? plan : undefined;
}

/** Of the elements that references point at, the one that the schema names. What is within them is not searched. */
function signedElement(whole: Plan, referents: Referent[], aliases?: Aliases): { bytes: Uint8Array; plan: Plan } {
  const signed = new Map<TreeElement, Referent>();
  for (const referent of referents) {
    const { element, envelops } = referent;
    // Of two references to one element, one that leaves out its signature gives the value as it was before signing.
    if (element !== undefined && (envelops || !signed.has(element))) signed.set(element, referent);
  }
  const matches = [...signed].flatMap(([{ uri, local }, { bytes }]) => {
    const plan = planNaming(whole, { uri: aliasOf(aliases, uri), local });
    return plan === undefined ? [] : [{ bytes, plan }];
  });
  if (matches.length === 1) return matches[0];

  const expected = either(tagsOf(whole.root));
  const found = firstFew([...signed.keys()], 5, ({ uri, local }) => tag(toClark(uri, local))) || "no element";
  const problem = matches.length === 0 ? "No signed element is" : `${matches.length} signed elements, not one, are`;
  throw new SignatureError("not-signed", `${problem} ${expected}. Trusted signatures refer to ${found}`);
}

/**
 * The exclusive form drops a declaration that only a value uses, such as the `xs` of `xsi:type="xs:string"`. The
 * document's own is not signed, so the schema's is taken.
 */
function withSchemaPrefixes(cursor: Cursor, { namespaces }: Plan): Cursor {
  const declared = cursor.lookup.bind(cursor);
  const usual = (prefix: string): string | undefined =>
    prefix === "xs" || prefix === "xsd" ? XSD_NAMESPACE : undefined;
  cursor.lookup = (prefix) => declared(prefix) ?? namespaces.get(prefix) ?? usual(prefix);
  return cursor;
}
