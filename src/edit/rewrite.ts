import { type Plan, planFor, planOf } from "../plan/plan.js";
import { Binder } from "../read/binder.js";
import { read } from "../read/document/parse.js";
import { limitsOf } from "../read/options.js";
import { candidatesFor } from "../read/order.js";
import { decodeDocument, withoutBom } from "../text/encoding/decode.js";
import { XINCLUDE_NAMESPACE } from "../text/names.js";
import { TreeCursor } from "../text/tree.js";
import { Escaper } from "../text/writer/escape.js";
import { verbatims } from "../validation/encode/verbatim.js";
import { errorOf, issuesInValue, valueOrThrow } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import { patchField } from "./children/field.js";
import { encodeLike, highestIn } from "./document/bytes.js";
import { Element, type Style } from "./document/element.js";
import { type Source, sourceFor } from "./document/source.js";
import type { EditOptions } from "./options.js";
import { Patcher, type Survey, type Values } from "./patcher.js";
import { checkReadBack } from "./read-back.js";
import { valueAt } from "./values.js";

/** What every walk over a document starts from. */
interface Job {
  readonly plan: Plan;
  readonly source: Source;
  /** The highest code point that needs no reference. */
  readonly highest: number;
  readonly values: Values;
  readonly options: EditOptions;
}

/** The input with the differences between two values rewritten, or the input itself if there are none. */
export function rewritten(
  schema: Schema,
  input: string | Uint8Array,
  values: Values,
  options: EditOptions,
): string | Uint8Array {
  // A root that stays the same branch of a choice needs only that branch's plan.
  const isSameRoot = valueAt(values.old, ["kind"]) === valueAt(values.next, ["kind"]);
  const plan = isSameRoot ? planFor(schema, values.old) : planOf(schema);
  const { text, highest, encode } = textOf(input, options);
  const job = { plan, source: sourceFor(text, options, limitsOf(options), plan), highest, values, options };
  const patcher = patcherFor(job);
  const { encoder } = patcher;
  const throwIssues = (): void => {
    if (encoder.issues.length > 0) throw errorOf(issuesInValue(encoder, plan.root, values.next));
  };

  const root = patchRoot(job, patcher, values.next);
  const edited = root ? text.slice(0, job.source.starts[0]) + root.render() + text.slice(job.source.ends[0]) : text;
  if (encoder.issues.length === 0 && verbatims.support?.textsIn(values.next).some((kept) => !edited.includes(kept)))
    encoder.report("value", "The text of xml.verbatim cannot be kept by this edit: use xml.stringify");
  throwIssues();
  const output = edited === text ? input : encode(edited, (message) => encoder.report("value", message));
  throwIssues();
  const found = output === input ? values.old : valueOrThrow(read(schema, output, options));
  checkReadBack(patcher, plan.root, { wanted: values.next, found }, () => [
    { wanted: values.old, found: read(schema, input, options).value },
    { wanted: found, found: read(schema, output, options).value },
  ]);
  throwIssues();
  return output;
}

/** An input as text, and the way back to its own form. */
interface InputText {
  readonly text: string;
  readonly highest: number;
  encode(edited: string, refuse: (message: string) => void): string | Uint8Array;
}

function textOf(input: string | Uint8Array, options: EditOptions): InputText {
  if (typeof input === "string") {
    const text = withoutBom(input);
    return { text, highest: 0x10ffff, encode: (edited) => input.slice(0, input.length - text.length) + edited };
  }
  const decoded = decodeDocument(input, options.encoding, Boolean(options.recover));
  const encode: InputText["encode"] = (edited, refuse) => {
    const bytes = encodeLike(input, decoded, edited);
    if (!bytes) refuse(`A document in ${decoded.encoding} cannot be edited as bytes: decode it, and edit the string`);
    return bytes ?? input;
  };
  return { text: decoded.text, highest: highestIn(decoded), encode };
}

function patcherFor(job: Job): Patcher {
  const { source, values, options } = job;
  const binder = new Binder(new TreeCursor(source.headOf(0)), options, { limits: limitsOf(options) });
  return new Patcher(binder, values, () => surveyOf(job));
}

function surveyOf(job: Job): Survey {
  const patcher = patcherFor(job);
  const survey: Survey = new Map();
  patcher.survey = survey;
  patchRoot(job, patcher, job.values.old);
  return survey;
}

function styleOf({ plan: { prefixes }, source: { text, xml11 }, highest, options }: Job, { encoder }: Patcher): Style {
  const refuse = (message: string): void => encoder.reportAt([], message);
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const movesComments = options.comments === "move";
  const escaper = new Escaper(xml11, highest, refuse);
  return { escaper, highest, xml11, newline, movesComments, aliases: options.namespaceAliases, prefixes, refuse };
}

function patchRoot(job: Job, patcher: Patcher, value: unknown): Element | undefined {
  const { plan, source, values, options } = job;
  const style = styleOf(job, patcher);
  const isIncluded = options.xinclude && source.headOf(0).uri === XINCLUDE_NAMESPACE;
  const element = new Element(source, isIncluded ? -1 : 0, undefined, style, source.trees?.[0]);
  if (!element.mayChange()) return undefined;
  patcher.root = element;
  const [leaf] = patcher.reading(element.head, (binder) => candidatesFor(binder, plan.body));
  if (leaf === undefined) return undefined;
  const site = { parent: undefined, style, body: plan.body, inline: true };
  const children = [{ element, term: leaf.node }];
  const patched = patchField(patcher, site, plan.body.fields[0], children, { old: values.old, next: value });
  patcher.finish();
  if (patched?.nexts.length === 0) patcher.encoder.mistyped("a value", value);
  return patched?.nexts[0];
}
