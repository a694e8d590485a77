import { unicodeName } from "../../text/characters.js";
import { isSameName, type Name, toClark } from "../../text/names.js";
import { Typed } from "../../validation/encode/encoded.js";
import type { VerbatimSupport } from "../../validation/encode/verbatim.js";
import { Emitter } from "../emitter.js";
import { objectsIn } from "./freeze.js";
import type { RootText } from "./root-text.js";

interface Kept extends RootText {
  isIntact(): boolean;
}

/** By the objects that `xml.verbatim` gave, and by their encoded forms. */
const keptTexts = /* @__PURE__ */ new WeakMap<object, Kept>();

export function remember(object: object, kept: Kept): void {
  keptTexts.set(object, kept);
}

/** The text for a value or an encoded element, which may be that of its derived type or of its union's member. */
function keptFor(encoded: unknown): Kept | undefined {
  if (typeof encoded !== "object" || encoded === null) return undefined;
  const wraps = encoded instanceof Typed || "index" in encoded;
  return keptTexts.get(encoded) ?? (wraps ? keptFor((encoded as Typed).value) : undefined);
}

/** Why a text cannot be written at the emitter's place, if it cannot. */
function objectionTo(kept: Kept, name: Name, { writer, extra }: Emitter): string | undefined {
  const { highest, xml11, defaultUri } = writer.surroundings();
  if (!kept.isIntact()) return "some bytes, a date or a set in it have changed. To write the change, write a copy";
  if (!isSameName(kept.name, name)) {
    const [own, wanted] = [kept.name, name].map(({ uri, local }) => toClark(uri, local));
    return `it is ${own}, and this is the place of ${wanted}`;
  }
  const [added] = Object.keys(extra ?? {});
  if (added !== undefined) return `the attribute "${added}" cannot be added to it`;
  if (kept.needsNoDefault && defaultUri !== "") {
    return `the default namespace "${defaultUri}" would change its names. Give that a prefix, with the namespaces option`;
  }
  // XML 1.1 has two more line ends, and wants references for the other C1 controls.
  if (kept.xml11 ? !xml11 : xml11 && /[\x7f-\x9f\u2028]/.test(kept.text))
    return `it is XML ${kept.xml11 ? "1.1" : "1.0"}, and would not be the same in the other version`;
  const [lacking] = new RegExp(`[^\\0-\\u{${highest.toString(16)}}]`, "u").exec(kept.text) ?? [];
  return lacking && `the encoding lacks ${unicodeName(lacking.codePointAt(0) as number)}`;
}

export const support: VerbatimSupport = {
  has: (value) => keptTexts.has(value as object),

  textsIn: (value) =>
    [...objectsIn(value, (object) => !keptTexts.has(object))].flatMap((object) => keptTexts.get(object)?.text ?? []),

  carry(from, to) {
    const kept = from instanceof Typed ? keptFor(from) : keptTexts.get(from as object);
    if (kept !== undefined && typeof to === "object" && to !== null) keptTexts.set(to, kept);
  },

  emit(given, name, encoded, rehearse) {
    const emitter = given as Emitter;
    const kept = emitter.keepsText ? keptFor(encoded) : undefined;
    if (kept === undefined) return false;
    if (rehearse !== undefined) {
      const { limits, identity, types } = emitter;
      const draft = Object.assign(new Emitter(limits, { xml11: true }), { identity, types, keepsText: false });
      identity.lend(draft, () => rehearse(draft as never));
      // The text says how the value is spelt, so only IDs and keys can be at fault.
      emitter.issues.push(...draft.issues.filter(({ at }) => at.rule === "identity"));
    }
    const objection = objectionTo(kept, name, emitter);
    if (objection !== undefined) emitter.report("value", `The text of xml.verbatim cannot be written: ${objection}`);
    emitter.extra = emitter.typeName = undefined;
    emitter.writer.wholeElement(kept.text, kept.prefix, kept.name.local);
    return true;
  },
};
