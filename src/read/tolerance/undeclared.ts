import { attributesOf } from "../../text/cursor.js";
import type { Name } from "../../text/names.js";
import { isUndeclared, notDeclared, undeclaredPrefix } from "../../text/undeclared.js";
import type { Binder } from "../binder.js";

/** Reports a name of the start tag at hand that is to be kept, if `recover` found no namespace for its prefix. */
export function refuseUndeclared(binder: Binder, { uri, local }: Name, attribute = false): void {
  if (!isUndeclared(uri) || binder.issues.length > binder.limits.issues) return;
  const message = `${notDeclared(undeclaredPrefix(uri))}. To keep this name, give its URI in the schema's namespaces`;
  binder.report("unexpected", message, binder.cursor.ordinal, attribute ? [{ local, attribute }] : []);
}

/** The same for all the names of the start tag. */
export function refuseUndeclaredNames(binder: Binder): void {
  refuseUndeclared(binder, binder.cursor);
  for (const name of attributesOf(binder.cursor)) refuseUndeclared(binder, name, true);
}
