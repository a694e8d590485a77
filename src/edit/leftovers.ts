import { instanceRulesOf } from "../plan/instance.js";
import type { Body, Field, TypeNode } from "../plan/node.js";
import { takesChild } from "../read/children.js";
import { matchLoosely } from "../read/tolerance/hints.js";
import { notBlank } from "../text/characters.js";
import { XSI_NAMESPACE } from "../text/names.js";
import type { Element } from "./document/element.js";
import { Rearrangement } from "./document/layout.js";
import type { Patcher, Revision } from "./patcher.js";
import { asidesIn, runsOf, textOfRuns } from "./spelling/runs.js";

// What an element still holds once its value is taken out: white space, and all that reading passed over.

export function removeChildren(parent: Element, children: readonly Element[]): void {
  const changes = new Rearrangement(parent);
  for (const child of children) if (child.mayChange()) changes.occupants.set(child.index, undefined);
  changes.apply();
}

/** Takes the text out from between an element's children. Comments and instructions stay. */
export function removeText(element: Element, test = (_text: string) => true): void {
  const { gaps, children } = element.content;
  const kept = gaps.map((gap) => {
    const runs = runsOf(gap, element.source);
    return test(textOfRuns(runs)) ? asidesIn(runs) : gap;
  });
  if (kept.some((gap, at) => gap !== gaps[at])) element.content = { gaps: kept, children };
}

/** Leaves only comments and instructions, which is all that a nil element or one of an empty type may hold: XSD §3.3.4. */
export function removeContent(element: Element): void {
  removeChildren(element, element.children);
  removeText(element);
}

/** The fields that an element's old type and its new one have in common, and the children that those were read from. */
export interface Shared {
  readonly fields: readonly Field[];
  readonly children: ReadonlySet<Element>;
}

const hasPaths = (body: Body | undefined): boolean => body !== undefined && body.xpaths.length > 0;

/** Takes out what an element's former type passed over, if its new type would read that or has no room for it. */
export function dropLeftovers(
  patcher: Patcher,
  revision: Revision,
  type: TypeNode,
  shared: Shared = { fields: [], children: new Set() },
): void {
  // These have yet to choose the type that counts.
  if (type.kind === "derived" || type.kind === "complexUnion") return;
  dropAttributes(patcher, revision, type, shared);
  const { element, former } = revision;
  const { body } = instanceRulesOf(type);
  const text = body?.text ?? body?.mixed;
  const hasNewText = text !== undefined && !shared.fields.includes(text);
  if (body === undefined || body.empty) {
    removeContent(element);
    return;
  }
  // An object with XPath fields passes over anything, and others only as an option says.
  const isStricter = former !== undefined && hasPaths(instanceRulesOf(former).body) && !hasPaths(body);
  const dropsAll = isStricter || (hasNewText && !hasPaths(body));
  const isKnown = ({ head }: Element): boolean => patcher.reading(head, (binder) => takesChild(binder, body));
  removeChildren(
    element,
    element.children.filter((child) => !shared.children.has(child) && (dropsAll || isKnown(child))),
  );
  if (hasNewText) removeText(element);
  else if (isStricter && text === undefined) removeText(element, (loose) => notBlank.test(loose));
}

function dropAttributes(patcher: Patcher, { element, former }: Revision, type: TypeNode, { fields }: Shared): void {
  const { options, context } = patcher;
  const { body } = instanceRulesOf(type);
  const isStrict = (one: Body | undefined): boolean =>
    !hasPaths(one) &&
    (options.unknownAttributes === "error" || context.elements?.last.strict === true || one?.strict === true);
  const isStricter = former !== undefined && isStrict(body) && !isStrict(instanceRulesOf(former).body);
  const takesAll = type.kind === "anyType" || body?.anyAttributes !== undefined;
  const keepsOthers = fields.some(({ role }) => role === "anyAttributes");
  for (const name of element.tag.attributes.filter(({ uri }) => uri !== XSI_NAMESPACE)) {
    const field = matchLoosely(name, body?.attributeFields ?? [], options);
    const isLeftover = field === undefined ? !keepsOthers && (takesAll || isStricter) : !fields.includes(field);
    if (isLeftover) element.tag.set(name, undefined);
  }
}
