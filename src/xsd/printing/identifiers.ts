import type { Declaration } from "../description.js";
import { capitalize } from "../keys.js";
import { isIdentifier } from "./literals.js";

/** Words of the language, globals that compiled or linted code relies on, and what generated modules use. */
export const RESERVED: ReadonlySet<string> = new Set(
  `any arguments as asserts async await bigint boolean break case catch class const continue debugger declare default
  delete do else enum eval export extends false finally for function if implements import in infer instanceof interface
  intrinsic is keyof let module namespace never new null number object of out package private protected public readonly
  return static string super switch symbol then this throw true try type typeof undefined unique unknown var void while
  with yield exports require globalThis constructor toString valueOf __proto__ __esModule __dirname __filename
  Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN Number Object Omit Promise Proxy Record Reflect
  RegExp Set String Symbol Uint8Array
  document service AnyDocument
  z xml xs xs11 AnyElement DerivedElement XmlDate XmlDateTime XmlDuration XmlPeriod XmlTime`.split(/\s+/),
);

/** A name as it is, where that is an identifier; else its words run together. */
function toIdentifier(name: string): string {
  if (isIdentifier(name)) return name;
  const spaced = [...name].map((character) => (isIdentifier(`_${character}`) ? character : " ")).join("");
  const [first, ...others] = spaced.trim().split(/ +/);
  const joined = first + others.map(capitalize).join("");
  return isIdentifier(joined) ? joined : `_${joined}`;
}

/** The identifiers of one module. Two that differ only in case would be mistaken for each other, so there are none. */
export class Identifiers {
  private readonly taken: Set<string>;

  /** `taken` are in lower case. */
  constructor(
    private readonly reserved: ReadonlySet<string>,
    taken: readonly string[] = [],
  ) {
    this.taken = new Set(taken);
  }

  /** The first of these names that is free, or else the last with a number. */
  claim(names: readonly string[]): string {
    const candidates = names.map(toIdentifier);
    const isFree = (name: string): boolean => !this.reserved.has(name) && !this.taken.has(name.toLowerCase());
    let name = candidates.find(isFree);
    for (let count = 2; name === undefined; count++) name = [`${candidates.at(-1)}${count}`].find(isFree);
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** Who has the first pick of names: the schema's types, then its other declarations, then what was invented. */
export function byPrecedence(declarations: readonly Declaration[]): Declaration[] {
  const rank = ({ role, invented }: Declaration): number =>
    invented ? 3 : role === "simple" || role === "complex" ? 0 : role === "element" ? 1 : 2;
  return declarations.toSorted((a, b) => rank(a) - rank(b));
}
