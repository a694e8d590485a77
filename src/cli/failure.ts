import { getSystemErrorMap } from "node:util";

/** The exit codes. */
export const OK = 0;
export const INVALID = 1;
export const FAILED = 2;

/** Something that the user can put right, told in a message with no stack trace. */
export class Failure extends Error {}

/** A failure that the command's help would have prevented. */
export class UsageError extends Failure {}

/** Why a file operation failed, in the system's words but without its call and code. */
export function reasonOf(error: unknown): string {
  const { errno, code, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a folder";
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? message ?? String(error);
}

const FLAGS: readonly [option: RegExp, flag: string][] = [
  [/set unknownElements: "ignore"/g, "use --unknown-elements ignore"],
  [/set unknownAttributes: "ignore"/g, "use --unknown-attributes ignore"],
  [/set order: "any"/g, "use --order any"],
  [/set recover/g, "use --recover"],
  [/set xsdVersion to "1\.1"/g, "use --xsd-version 1.1"],
  [/set allowSha1/g, "use --allow-sha1"],
  [/set lax/g, "use --lax"],
  [/load that with lax/g, "use --lax"],
  [/set emptyAsAbsent: "invalid"/g, "use --empty-as-absent=invalid"],
  [/set ignoreCase and /g, "use --ignore-case and set "],
  [/set ignoreCase/g, "use --ignore-case"],
  [/set ignoreNamespaces/g, "use --ignore-namespaces"],
  // A namespace is the document's text, so it is offered for pasting only if a shell makes nothing of it.
  [/set namespaceAliases: \{ "([\w:/.#@+-]*)": "([\w:/.#@+-]*)" \}/g, "use --namespace-alias $1=$2"],
  [/set namespaceAliases: \{ .*? \}/g, "use --namespace-alias <found>=<expected>"],
  [/ and use --/g, " and --"],
  [/set xinclude and resolve/g, "use --xinclude"],
  [/set the loadDtd and resolve options/g, "use --load-dtd"],
  [/with the loadDtd and resolve options/g, "with --load-dtd"],
  [/with the encoding option/g, "with --encoding"],
  [/with limits\.(\w+)/g, "with --limit $1=<n>"],
  [/with "catalog"(, or give it with "resolve")?/g, "with --catalog"],
];

/** The library's messages name the option that would cure them. Here that is a flag. */
export function withFlags(message: string): string {
  return FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message);
}
