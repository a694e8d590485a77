import { xml } from "xmlzod";
import * as z from "zod";

// The library's messages end with advice for a programmer: an option to set, or a change to the schema. The user of
// a program and its remote peers can follow neither. An issue has no field for the advice, so it is found by its form.

/** Whole sentences of advice, which run to the end of the line or to the place that is given there. */
const SENTENCES = [
  String.raw`To [\w '-]+, (?:set (?!--)|use (?:xml|z)\.|load that with |give its URI )`,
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

/** A message of the library's, without its advice to the programmer. */
export function withoutAdvice(message: string): string {
  return message.replace(ADVICE, (_, quoted: string | undefined) => quoted ?? "");
}

/** Issues as text for a program's user or peer. Given the source, each has its line and a caret. */
export function explainIssues(issues: readonly z.core.$ZodIssue[], source?: string | Uint8Array): string {
  const plain = issues.map((issue) => ({ ...issue, message: withoutAdvice(issue.message) }));
  return xml.prettifyError({ issues: plain }, source);
}

/** The same for anything that was thrown. */
export function explain(error: unknown, source?: string | Uint8Array): string {
  if (error instanceof z.ZodError) return explainIssues(error.issues, source);
  return withoutAdvice(error instanceof Error ? error.message : String(error));
}
