import type { State } from "../../builders/content/state.js";
import type { Body, ElementNode, Field, Leaf } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import { endsName, NO_NAME, type QName, toQName } from "../../text/reader/qname.js";
import type { Reader } from "../../text/reader/reader.js";
import { spells } from "../../text/reader/spelling.js";

/** Prefixes are the document's to choose, so only so many spellings are remembered, and no long ones. */
const MOST_STEPS = 100;
const LONGEST_NAME = 200;

/** A state of a content model, or the inside of a start tag, with the names that have been seen there. */
export interface Place {
  readonly state: State;
  readonly accepting: boolean;
  readonly steps: Step[];
  /** The step for a name that is new here, if compiled code can take it. */
  readonly learn: (name: QName, uri: string) => Step | undefined;
}

/** An attribute or a child, as documents spell it. Spellings stay out of the code, which suits any prefixes. */
export class Step {
  /** The step that came next last time. */
  likelyNext: Step | undefined = undefined;
  /** Namespace declarations under which `name` is known to be in `uri`. */
  scope: object | null | undefined = null;

  constructor(
    readonly place: Place,
    readonly name = NO_NAME,
    readonly uri = "",
    /** Which case of the code is for it. */
    readonly caseNumber = -1,
    readonly leaf?: Leaf,
  ) {}
}

/** Stands for the end of a start tag, or for an end tag. */
export const END = /* @__PURE__ */ new Step(undefined as never);
/** Stands for anything that is left to the binder. */
export const UNUSUAL = /* @__PURE__ */ new Step(undefined as never);

/** Whether a step's prefix still stands for its namespace. */
export function hasSameNamespace(reader: Reader, step: Step): boolean {
  if (step.scope === reader.scope) return true;
  if (reader.declared(step.name.prefix) !== step.uri) return false;
  step.scope = reader.scope;
  return true;
}

/** The step for the name at `start`, when it is not the one that was guessed. */
export function findStep(reader: Reader, last: Step, start: number): Step {
  const { bytes, words } = reader.mirror;
  const { steps } = last.place;
  const isAttribute = bytes[start - 1] !== 60;
  for (const step of steps) {
    const { name } = step;
    if (!(spells(words, start, reader.end, name) && endsName(bytes[start + name.length]))) continue;
    if (!(isAttribute && name.prefix === "") && !hasSameNamespace(reader, step)) continue;
    last.likelyNext = step;
    return step;
  }
  return newStep(reader, last.place, start, isAttribute);
}

function newStep(reader: Reader, { steps, learn }: Place, start: number, isAttribute: boolean): Step {
  let end = start;
  while (!endsName(reader.mirror.bytes[end])) end++;
  const name = end - start > LONGEST_NAME ? undefined : toQName(reader.source.slice(start, end));
  const uri = name && (isAttribute && name.prefix === "" ? "" : reader.declared(name.prefix));
  if (uri === undefined) return UNUSUAL;
  // The reader's bytes cannot spell a name beyond ASCII, so `findStep` may have missed a step that is known.
  let step = steps.find((known) => known.name.raw === name?.raw && known.uri === uri);
  if (step === undefined) {
    step = learn(name as QName, uri);
    if (step !== undefined && steps.length < MOST_STEPS) steps.push(step);
  }
  return step ?? UNUSUAL;
}

/** What comes before the attributes of a start tag. Each field's case is its place in `fields`. */
export function firstAttribute({ start: state }: Body, fields: readonly Field[]): Step {
  const learn = (name: QName, uri: string): Step | undefined => {
    const caseNumber = fields.findIndex((field) => field.local === name.local && field.uri === uri);
    return caseNumber < 0 ? undefined : new Step(place, name, uri, caseNumber);
  };
  const place: Place = { state, accepting: true, steps: [], learn };
  return new Step(place);
}

/** What comes before the children of an element. Each leaf's case is its place in `leaves`. */
export function firstChild(body: Body, leaves: readonly Leaf[], start: State, mayEnd = true): Step {
  const places = new Map<State, Place>();
  const placeOf = (state: State): Place =>
    cached(places, state, () => ({
      state,
      accepting: mayEnd && state.accepting,
      steps: [],
      learn(name, uri) {
        const leaf = body.named
          .get(name.local)
          ?.find(({ node, token }) => (node as ElementNode).declaration.uri === uri && state.after(token));
        const caseNumber = leaves.indexOf(leaf as Leaf);
        const next = leaf && state.after(leaf.token);
        return caseNumber >= 0 && next?.kept ? new Step(placeOf(next), name, uri, caseNumber, leaf) : undefined;
      },
    }));
  return new Step(placeOf(start));
}
