import { parseArgs } from "node:util";
import { UsageError } from "./failure.js";
import type { Host } from "./terminal.js";

export interface Flag {
  readonly help: string;
  /** What the help calls its value, or the values that it can have. Without either it is a switch. */
  readonly value?: string | readonly string[];
  /** A word that may follow a switch, and is then its value. */
  readonly mode?: string;
  readonly multiple?: true;
  readonly short?: string;
}

export type Flags = Readonly<Record<string, Flag>>;

type ValueOf<F extends Flag> = F extends { multiple: true }
  ? string[]
  : F extends { value: readonly (infer Choice)[] }
    ? Choice
    : F extends { value: string }
      ? string
      : F extends { mode: infer Mode }
        ? boolean | Mode
        : boolean;

/** What the user gave for some flags. */
export type Values<F extends Flags> = { readonly [Name in keyof F]?: ValueOf<F[Name]> };

export interface Command<F extends Flags = Flags> {
  readonly summary: string;
  /** What follows the command's name. */
  readonly usage: string;
  readonly details: string;
  readonly flags: F;
  readonly examples: readonly string[];
  /** Gives the exit code. */
  run(values: Values<F>, operands: string[], host: Host): Promise<number>;
}

const HELP: Flags = { help: { short: "h", help: "Show this help" } };

/** Reads a command's arguments, or gives undefined if they ask for help. */
export function parseArguments(
  args: string[],
  { flags }: Command,
): { values: Values<Flags>; operands: string[] } | undefined {
  const all = { ...flags, ...HELP };
  const options = Object.fromEntries(
    Object.entries(all).map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  // Checked here rather than by strict mode, whose messages are written for programmers.
  const { tokens, positionals } = parseArgs({
    args: withModes(args, flags),
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });
  const given = tokens.filter((token) => token.kind === "option");
  if (given.some(({ name }) => name === "help")) return undefined;

  const values: Record<string, unknown> = {};
  for (const { name, rawName, value, inlineValue } of given) {
    if (!Object.hasOwn(flags, name)) {
      throw new UsageError(`There is no option ${rawName}${suggestion(name, Object.keys(flags), "--")}`);
    }
    const flag = flags[name];
    if (flag.value === undefined && value !== undefined && value !== flag.mode) {
      throw new UsageError(`${rawName} takes no value${flag.mode ? ` but ${flag.mode}` : ""}`);
    }
    if (flag.value !== undefined && (!value || (!inlineValue && /^-./.test(value)))) {
      throw new UsageError(`${rawName} needs a value: ${placeholder(flag)}`);
    }
    if (Array.isArray(flag.value) && !flag.value.includes(value)) {
      throw new UsageError(`Expected ${rawName} to be ${flag.value.join(" or ")}, found "${value}"`);
    }
    if (!flag.multiple && name in values && values[name] !== (value ?? true)) {
      throw new UsageError(`${rawName} can be given only once`);
    }
    values[name] = flag.multiple ? [...((values[name] as string[]) ?? []), value] : (value ?? true);
  }
  return { values: values as Values<Flags>, operands: positionals };
}

/** Joins each switch to the mode that follows it, which would else be an operand. */
function withModes(args: readonly string[], flags: Flags): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    const last = joined.at(-1);
    if (last?.startsWith("--") && flags[last.slice(2)]?.mode === arg) joined[joined.length - 1] += `=${arg}`;
    else joined.push(arg);
  }
  return joined;
}

/** The end of a sentence about a wrong word: a question, if a right one is near. */
export function suggestion(word: string, words: readonly string[], prefix = ""): string {
  const [nearest] = words.toSorted((a, b) => distance(word, a) - distance(word, b));
  const match = words.find((each) => word.length > 2 && each.startsWith(word)) ?? nearest;
  return word.length > 2 && (match.startsWith(word) || distance(word, match) <= 2)
    ? `. Did you mean ${prefix}${match}?`
    : "";
}

/** Levenshtein's. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

function placeholder({ value, mode }: Flag): string {
  if (mode !== undefined) return `[${mode}]`;
  return value === undefined ? "" : typeof value === "string" ? `<${value}>` : value.join("|");
}

/** Two columns, indented. */
export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function helpOf(name: string, { usage, details, flags, examples }: Command): string {
  const rows = Object.entries({ ...flags, ...HELP }).map(
    ([long, flag]) => [`${flag.short ? `-${flag.short},` : "   "} --${long} ${placeholder(flag)}`, flag.help] as const,
  );
  const lines = examples.map((example) => `  ${example}`).join("\n");
  return `Usage: xmlzod ${name} ${usage}\n\n${details}\n\nOptions:\n${table(rows)}\n\nExamples:\n${lines}\n`;
}
