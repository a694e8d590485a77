import { xml } from "xmlzod";
import * as z from "zod";

// The library's messages end with advice for a programmer: an option to set, or a change to the schema. The user of
// a program and its remote peers can follow neither. An issue has no field for the advice, so it is found by its form.

/** Whole sentences of advice, up to the end of the line or the place given there. One that names a flag is our own. */
const SENTENCES = [
  String.raw`To [\w '-]+, (?:set (?!\w+ \(--)|use (?:xml|z)\.|load that with |give its URI )`,
  "A schema names that ",
  "If it encloses each ",
  "Convert it with ",
  "Map it to a file with ",
].map((start) => String.raw`(?:\.|(?<=\?)) ${start}.*?(?= \([^()]*\d\)$|$)`);

/** Advice within a sentence. */
const ASIDES = [
  String.raw` \((?:raise it with|to trust a private CA|lossy: true) [^()]*\)`,
  String.raw` \([^()]* the [\w ]+ options?\)`,
  String.raw` \(xs\.\w+\([^()]*\) reads this form\)`,
  ", and is read only with the loadDtd and resolve options",
  String.raw`, which needs xml\.attribute`,
  ', or map the namespace with "catalog"',
  ": for a parsed value, use json.decode",
];

/** What a message quotes is the document's own text. It is matched first, so that it is never taken for advice. */
const ADVICE = new RegExp([String.raw`("(?:[^"\\\n]|\\.)*")`, ...SENTENCES, ...ASIDES].join("|"), "gm");

/** The flags that a program has for options of the library, such as `{ allowSha1: "--allow-sha1" }`. */
export type Flags = Readonly<Record<string, string>>;

/** A message of the library's, without its advice to the programmer. Advice that one of `flags` follows names that. */
export function withoutAdvice(message: string, flags: Flags = {}): string {
  return message.replace(ADVICE, (advice, quoted: string | undefined) => {
    if (quoted !== undefined) return quoted;
    const [, purpose, option = ""] = /^(.*), set (\w+)(?:: "\w+")?$/.exec(advice) ?? [];
    return Object.hasOwn(flags, option) ? `${purpose}, use ${flags[option]}` : "";
  });
}

/** Issues as text for a program's user or peer. Given the source, each has its line and a caret. */
export function explainIssues(
  issues: readonly z.core.$ZodIssue[],
  source?: string | Uint8Array,
  flags?: Flags,
): string {
  const plain = issues.map((issue) => ({ ...issue, message: withoutAdvice(issue.message, flags) }));
  return xml.prettifyError({ issues: plain }, source);
}

/** The same for anything that was thrown. */
export function explain(error: unknown, source?: string | Uint8Array, flags?: Flags): string {
  if (error instanceof z.ZodError) return explainIssues(error.issues, source, flags);
  return withoutAdvice(error instanceof Error ? error.message : String(error), flags);
}
