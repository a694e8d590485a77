import type { Body } from "../plan/node.js";
import type { TextError } from "../text/error.js";
import type { Name } from "../text/names.js";
import type { XmlIssue, XmlLocation } from "../zod/xml-issue.js";

/** What our own code needs to know of an issue beyond its rule. It is no part of the API. */
export interface Cause {
  readonly input?: TextError["reason"];
  /** The root element is not the one that this body, a document's, expects. */
  readonly root?: { readonly found: Name; readonly body: Body };
  /** No field has this element. */
  readonly element?: Name;
  /** No field has this attribute. */
  readonly attribute?: Name;
  /** The value of a choice has no `kind`. */
  readonly untagged?: boolean;
  /** A check was stopped before it had an answer. */
  readonly pastLimit?: boolean;
  /** A reference has no target, perhaps only because of another issue. */
  readonly dangling?: boolean;
  /** The place in the XML does not show the path in the value, as behind a codec. */
  readonly pathNotInXml?: boolean;
}

export const causes = /* @__PURE__ */ new WeakMap<XmlLocation, Cause>();

export function causeOf({ xml }: XmlIssue): Cause {
  return causes.get(xml) ?? {};
}
