import type { XmlIssue } from "xmlzod";
import * as z from "zod";
import { withoutAdvice } from "../../shared/explain.js";
import { each } from "../list.js";
import { PlantModel, xmlName } from "./document.js";

/** An object or a list within a value that is not valid yet. */
type Branch = Record<PropertyKey, unknown>;

/** An issue on one line, with its place. */
export function warningFor({ message, xml: { path, line, column } }: XmlIssue): string {
  return `${withoutAdvice(message)}, at ${path}${line ? ` (line ${line}, column ${column})` : ""}`;
}

/** The objects and lists that a path leads through, as far as they exist. */
function branchesOn(root: unknown, [key, ...rest]: readonly PropertyKey[]): Branch[] {
  if (typeof root !== "object" || root === null) return [];
  return [root as Branch, ...(key === undefined ? [] : branchesOn((root as Branch)[key], rest))];
}

/** Where Zod has found faults. A part of mixed content is a union, whose issue holds those of its element. */
function pathsOf(issue: z.core.$ZodIssue): PropertyKey[][] {
  const inner = issue.code === "invalid_union" ? issue.errors.flat().filter(({ path }) => path.length > 0) : [];
  return inner.length > 0 ? inner.flatMap(pathsOf).map((path) => [...issue.path, ...path]) : [issue.path];
}

function detach(holder: Branch, child: unknown): void {
  const key = Object.keys(holder).find((name) => Object.is(holder[name], child));
  if (key === undefined) return;
  if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete holder[key];
}

/** The number of the points or of the attributes that an element holds. */
function countOf({ coordinate, node, content }: Branch): bigint {
  const held = coordinate ?? node ?? content;
  return BigInt(Array.isArray(held) ? held.filter((part) => typeof part === "object").length : 0);
}

/** Required parts that writers often omit, and that say too little to be worth the loss of their whole element. */
const DEFAULTS: Partial<Record<PropertyKey, (holder: Branch) => unknown>> = {
  ...each("presentation, unitsOfMeasure", () => ({})),
  ...each("number, numPoints", countOf),
  ...each("font, originatingSystem", () => ""),
  width: () => 0,
  axis: () => ({ x: 0, y: 0, z: 1 }),
  reference: () => ({ x: 1, y: 0, z: 0 }),
  is3D: () => "no",
  discipline: () => "PID",
};

/** What can take the place of a faulty part. */
function substituteFor(
  { path, xml }: XmlIssue,
  holder: Branch,
  index: number,
): { value: unknown; told: string } | undefined {
  const key = path[path.length - 1];
  if (key === "id") return { value: `unnamed-${index + 1}`, told: `it is called unnamed-${index + 1}` };
  if (key === "schemaVersion") return { value: "4.1.1", told: "it is read as 4.1.1" };
  // These two hold much of the picture, which does not depend on their names.
  if (/\/(Drawing|ShapeCatalogue)(\[\d+\])?\/@Name$/.test(xml.path)) return { value: "", told: "it is filled in" };
  if (/\/Drawing(\[\d+\])?\/@Type$/.test(xml.path)) return { value: "PID", told: "it is read as PID" };
  const value = xml.rule === "required" ? DEFAULTS[key]?.(holder) : undefined;
  return value === undefined ? undefined : { value, told: "it is filled in" };
}

/**
 * Makes a valid document of what a lenient read gave. What is at fault is left out, and then whatever cannot do without
 * it. Each issue becomes a warning that says what was done. Throws if the plant's own heading would be lost.
 */
export function salvage(value: unknown, issues: readonly XmlIssue[], warn: (warning: string) => void): PlantModel {
  if (issues.some(({ xml }) => xml.rule === "syntax" || xml.rule === "limit")) throw new z.ZodError([...issues]);

  const outcomes = new Map<XmlIssue, string>();
  /** For each branch, the issues within it. All of them say so if the branch has to go. */
  const within = new Map<unknown, Set<XmlIssue>>();
  for (const [index, issue] of issues.entries()) {
    const { path, xml } = issue;
    // What is out of order has been read all the same, and so has one of a repeated element.
    if (xml.rule === "unexpected") continue;
    const branches = branchesOn(value, path);
    const holder = branches[path.length - 1];
    const substitute = holder && substituteFor(issue, holder, index);
    if (substitute) holder[path[path.length - 1]] = substitute.value;
    for (const branch of branches) within.set(branch, (within.get(branch) ?? new Set()).add(issue));
    // Zod cannot see a reference that leads nowhere. It finds all other faults below.
    if (!substitute && xml.rule === "identity") delete holder[path[path.length - 1]];
    outcomes.set(issue, substitute?.told ?? "it is left out");
  }

  let result = PlantModel.safeParse(value);
  for (; !result.success; result = PlantModel.safeParse(value)) {
    // All are looked up first, since leaving one out shifts the indexes of a list.
    const faults = result.error.issues.flatMap(pathsOf).map((path) => {
      const branches = branchesOn(value, path.slice(0, -1));
      return { path, branches, faulty: branches.at(-1)?.[path[path.length - 1]] };
    });
    for (const { path, branches, faulty } of faults) {
      const [holder, outer] = [...branches].reverse();
      if (faulty !== undefined) {
        if (Array.isArray(holder)) detach(holder, faulty);
        else delete holder[path[path.length - 1]];
      } else if (outer) {
        detach(outer, holder);
        const name =
          holder.kind ??
          path
            .slice(0, -1)
            .filter((key) => typeof key === "string")
            .at(-1);
        const told = `its whole <${xmlName(String(name))}> is left out`;
        for (const issue of within.get(holder) ?? []) outcomes.set(issue, told);
      } else throw new z.ZodError([...issues]);
    }
  }
  for (const issue of issues) warn([warningFor(issue), outcomes.get(issue)].filter(Boolean).join(": "));
  return result.data;
}
