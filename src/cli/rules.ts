import type { Outcome } from "../schematron/check.js";
import { ruleSetOf, type Schematron } from "../schematron/rule-set.js";
import { loadProgram } from "../xsd/schematron.js";
import type { Flags, Values } from "./command.js";
import { UsageError } from "./failure.js";

export const ruleFlags = {
  rules: { value: "sch", multiple: true, help: "A Schematron file (repeatable). With it, --schema is optional" },
  phase: { value: "id", help: "The phase of the rules to run, or #ALL" },
  svrl: { help: "Print one SVRL report for all the files, and all else to standard error" },
} as const satisfies Flags;

/** The rule sets that the flags name. With `--svrl`, what they make of each document is added to `outcomes`. */
export function loadRules(values: Values<typeof ruleFlags>, outcomes: Outcome[]): Schematron[] | undefined {
  const { rules: paths, phase, svrl } = values;
  const misplaced = (paths ? ["ignore-case", "ignore-namespaces"] : ["phase", "svrl"]).find((flag) => flag in values);
  if (misplaced) throw new UsageError(`--${misplaced} ${paths ? "cannot be used with" : "needs"} --rules`);
  return paths?.map((path) => ruleSetOf(loadProgram(path, { phase }), svrl ? outcomes : undefined));
}

/** A rule's message, with the id that it can be looked up by. */
export function withId(message: string, id: unknown): string {
  return typeof id !== "string" || message.includes(id) ? message : `[${id}] ${message}`;
}
