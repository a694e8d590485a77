import { direct } from "../compile/values/walk.js";
import type { Plan } from "../plan/plan.js";
import { resolveLimits } from "../text/limits.js";
import { Encoder } from "../validation/encode/encoder.js";
import { encodePresent } from "../validation/encode/items.js";
import { verbatims } from "../validation/encode/verbatim.js";
import type { Dangling } from "../validation/identity/identity.js";
import { issueOfError, issuesInValue, type Outcome } from "../validation/issue.js";
import { mayCompile } from "../zod/effects.js";
import { CompiledWriter } from "./compiled.js";
import { Emitter } from "./emitter.js";
import type { Layout, WriteOptions } from "./options.js";
import { prologOf } from "./prolog.js";
import { readsBackAsXml } from "./union.js";

export function encoderFor(options: WriteOptions | undefined, streams: boolean): Encoder {
  return new Encoder(resolveLimits(undefined), {
    readsBack: readsBackAsXml,
    omitDefaults: options?.omitDefaults ? ({ role }) => role !== "text" : undefined,
    streams,
  });
}

/** `writeDocument` for a value with no streams in it. Compiled code writes what it can, in one pass. */
export function writeWhole(
  plan: Plan,
  value: unknown,
  layout: Layout,
  options: WriteOptions | undefined,
): Outcome<Emitter | undefined> {
  const first = encoderFor(options, false);
  const needsEmitter = options?.omitDefaults || verbatims.support?.textsIn(value).length;
  if (!direct.enabled || !mayCompile() || needsEmitter) return writeDocument(plan, value, layout, first);
  const emitter = new Emitter(first.limits, layout, plan.prefixes);
  emitter.extra = layout.rootAttributes;
  const walk = new CompiledWriter(first, emitter);
  if (walk.run(plan.root, value, plan.body)) {
    emitter.prolog = prologOf(layout, emitter.writer, emitter.refuseText);
    if (emitter.issues.length === 0 && emitter.identity.unresolved() === undefined)
      return { value: emitter, issues: [] };
  }
  return writeDocument(plan, value, layout, walk.handTo(encoderFor(options, false)));
}

/** Validates a value and writes it. The outcome's value is the emitter, whose writer has the text. */
export function writeDocument(
  plan: Plan,
  value: unknown,
  layout: Layout,
  encoder: Encoder,
  Kind = Emitter,
): Outcome<Emitter | undefined> {
  const emit = (encoded: unknown, dangling?: Dangling): Emitter => {
    const emitter = new Kind(encoder.limits, layout, plan.prefixes, dangling);
    emitter.extra = layout.rootAttributes;
    emitter.term(plan.root, encoded, plan.body);
    emitter.prolog = prologOf(layout, emitter.writer, emitter.refuseText);
    const unresolved = emitter.holes.length === 0 ? emitter.identity.unresolved() : undefined;
    return unresolved === undefined ? emitter : emit(encoded, unresolved);
  };

  try {
    const encoded = encodePresent(encoder, plan.root, value);
    if (encoder.issues.length > 0) return { value: undefined, issues: issuesInValue(encoder, plan.root, value) };
    const emitter = emit(encoded);
    return { value: emitter, issues: emitter.issues.length > 0 ? issuesInValue(emitter, plan.root, value) : [] };
  } catch (error) {
    return { value: undefined, issues: [issueOfError(error)] };
  }
}
