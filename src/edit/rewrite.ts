import type { Plan } from "../plan/plan.js";
import { Binder } from "../read/binder.js";
import type { ReadOptions } from "../read/options.js";
import { limitsOf } from "../read/options.js";
import { candidatesFor } from "../read/order.js";
import { read } from "../read/parse.js";
import { decodeDocument, withoutBom } from "../text/decode.js";
import { Escaper } from "../text/escape.js";
import { XINCLUDE_NAMESPACE } from "../text/names.js";
import { TreeCursor } from "../text/tree.js";
import { errorOf, issueOfError, issuesInValue, valueOrThrow } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import { encodeLike, highestIn } from "./bytes.js";
import { Element } from "./element.js";
import { Origins } from "./origins.js";
import { patchField } from "./patch-body.js";
import type { Origin } from "./patcher.js";
import { Patcher } from "./patcher.js";
import { sourceFor } from "./source.js";
import type { Copy } from "./values.js";
import { verify } from "./verify.js";

interface Values {
  readonly old: unknown;
  readonly next: unknown;
  readonly copy: Copy | undefined;
  /** What comparing the two has found to differ. */
  readonly changed: Map<unknown, unknown>;
}

/** The input with the differences between two values rewritten, or the input itself if there are none. */
export function rewritten(
  plan: Plan,
  schema: Schema,
  input: string | Uint8Array,
  values: Values,
  options: ReadOptions,
): string | Uint8Array {
  const decoded =
    typeof input === "string" ? undefined : decodeDocument(input, options.encoding, Boolean(options.recover));
  const text = decoded?.text ?? withoutBom(input as string);
  const { edited, patcher } = patchDocument(plan, text, decoded ? highestIn(decoded) : 0x10ffff, values, options);
  const { encoder } = patcher;
  const check = (): void => {
    if (encoder.issues.length > 0) throw errorOf(issuesInValue(encoder, plan.root, values.next));
  };
  check();

  let output: string | Uint8Array | undefined = input;
  if (edited !== text)
    output = decoded
      ? encodeLike(input as Uint8Array, decoded, edited)
      : (input as string).slice(0, input.length - text.length) + edited;
  if (output === undefined)
    encoder.report(
      "value",
      `A document in ${decoded?.encoding} cannot be edited as bytes: decode it, and edit the string`,
    );
  else
    verify(encoder, patcher.expectations, output === input ? values.old : valueOrThrow(read(schema, output, options)));
  check();
  return output as string | Uint8Array;
}

function patchDocument(
  plan: Plan,
  text: string,
  highest: number,
  { old, next, copy, changed }: Values,
  options: ReadOptions,
): { edited: string; patcher: Patcher } {
  const limits = limitsOf(options);
  const source = sourceFor(text, options, limits, plan);
  const { xml11 } = source;
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";

  const walk = (patcher: Patcher, value: unknown): Element | undefined => {
    const refuse = (message: string): void => patcher.encoder.reportAt([], message);
    const style = {
      escaper: new Escaper(xml11, highest, refuse),
      highest,
      xml11,
      newline,
      prefixes: plan.prefixes,
      refuse,
    };
    const isIncluded = options.xinclude && source.headOf(0).uri === XINCLUDE_NAMESPACE;
    const element = new Element(source, isIncluded ? -1 : 0, undefined, style, source.trees?.[0]);
    const [leaf] = element.mayChange()
      ? patcher.reading(element.head, (binder) => candidatesFor(binder, plan.body))
      : [];
    const site = { parent: undefined, style, body: plan.body, inline: true };
    const patched = leaf && patchField(patcher, site, plan.body.fields[0], [{ element, term: leaf.node }], old, value);
    if (patched?.nexts.length === 0) patcher.encoder.mistyped("a value", value);
    return patched?.nexts[0];
  };
  const patcherFor = (survey?: Map<unknown, Origin>): Patcher =>
    new Patcher(new Binder(new TreeCursor(source.headOf(0)), options, { limits }), origins, survey, changed);
  const origins: Origins = new Origins(copy?.lists ?? [], () => {
    const survey = new Map<unknown, Origin>();
    walk(patcherFor(survey), old);
    return survey;
  });

  const patcher = patcherFor();
  try {
    const root = walk(patcher, next);
    return {
      edited: root ? text.slice(0, source.starts[0]) + root.render() + text.slice(source.ends[0]) : text,
      patcher,
    };
  } catch (error) {
    throw errorOf([issueOfError(error)]);
  }
}
