import { matchLoosely } from "../../read/tolerance/hints.js";
import { cached } from "../../text/cached.js";
import type { PathStep } from "../../validation/xpath-engine.js";
import type { Element } from "../document/element.js";
import { newElement } from "../document/fragment.js";
import { type Place, placeAfter, placeAtEnd, placeBefore, Rearrangement } from "../document/layout.js";
import type { Patcher } from "../patcher.js";

function matching(patcher: Patcher, parents: readonly Element[], step: PathStep): Element[] {
  return parents
    .flatMap(({ children }) => children)
    .filter((child) => matchLoosely(step, [child], patcher.options) !== undefined)
    .filter(({ tag }) => step.given.every((test) => tag.find(test, patcher.options)?.value === test.value));
}

/** Makes an empty element for a step, and adds it to `changes`. */
function addStep(patcher: Patcher, step: PathStep, place: Place, changes: Rearrangement): Element | undefined {
  const { parent } = place;
  const element = newElement(patcher, { parent, style: parent.style, inline: false }, ({ writer }) => {
    writer.start(parent.uriFor(step.uri), step.local);
    for (const { uri, local, value } of step.given) writer.attribute(uri, local, value);
    writer.end();
  });
  if (element !== undefined) changes.add(place, element);
  return element;
}

/** The elements that a plain path selects from an element. */
export class Selection {
  readonly elements: Element[];
  /** Undefined where the path stays on the element. */
  readonly step: PathStep | undefined;
  private readonly changes = new Map<Element, Rearrangement>();
  private end: Place | undefined = undefined;

  constructor(
    private readonly patcher: Patcher,
    readonly context: Element,
    private readonly steps: readonly PathStep[],
  ) {
    this.elements = steps.reduce((parents, step) => matching(patcher, parents, step), [context]);
    this.step = steps.at(-1);
  }

  /** The parent of the last element. The steps that are missing on the way there are added. */
  reachParent(): Element {
    const known = this.elements.at(-1)?.parent;
    if (known !== undefined) return known;
    let parent = this.context;
    for (const step of this.steps.slice(0, -1)) {
      const changes = new Rearrangement(parent);
      const next =
        matching(this.patcher, [parent], step).at(-1) ?? addStep(this.patcher, step, placeAtEnd(parent), changes);
      changes.apply();
      parent = next ?? parent;
    }
    return parent;
  }

  readonly changesOf = (parent: Element): Rearrangement =>
    cached(this.changes, parent, () => new Rearrangement(parent));

  /** Adds an empty element before one of those selected, or else after the last. */
  add(before: Element | undefined): Element | undefined {
    if (this.step === undefined) return undefined;
    const last = this.elements.at(-1);
    this.end ??= last ? placeAfter(last) : placeAtEnd(this.reachParent());
    const place = before ? placeBefore(before) : this.end;
    return addStep(this.patcher, this.step, place, this.changesOf(place.parent));
  }

  apply(): void {
    for (const changes of this.changes.values()) changes.apply();
  }
}
