/**
 * With `recover`, the namespace of a name whose prefix nothing declares is this marker and then the prefix, so that
 * `a:id` and `b:id` still differ. No document can spell it, and it must never reach a value or a message.
 */
export const UNDECLARED = "\0";

export function isUndeclared(uri: string): boolean {
  return uri.startsWith(UNDECLARED);
}

/** The prefix of a name in such a namespace. */
export function undeclaredPrefix(uri: string): string {
  return uri.slice(UNDECLARED.length);
}

/** What is wrong with a name that has this prefix. */
export function notDeclared(prefix: string): string {
  return `The prefix "${prefix}" is not declared: an xmlns:${prefix} attribute is missing`;
}

/** What `recover` does about it, given the URI that the schema has for the prefix. */
export function prefixRemedy(uri: string | undefined): string {
  return uri === undefined ? "taken for an unknown namespace" : `taken for "${uri}"`;
}

/** The same before the schema has been asked. */
export const PREFIX_REMEDY = "looked up in the schema's namespaces";
