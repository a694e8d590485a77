// Nets that break the standard. Such a net has no typed value, so it is changed as a tree, which any document has.
import { type AnyElement, type ReadOptions, type XmlIssue, xml } from "xmlzod";
import type * as z from "zod";
import { childOf, stringifyTree, Tree } from "../shared/tree.js";
import { arrange, insert } from "./order.js";
import { count } from "./parts.js";
import { Net, Place } from "./schema.js";

type Source = string | Uint8Array;

export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const PUBLIC_SCHEMA = "https://modeler.netgrif.com/petriflow_schema.xsd";

/** What to change in a net. */
export interface Changes {
  /** Put the elements in the standard's order. */
  repair?: boolean;
  title?: string;
  /** The number of tokens with which each of these places starts. */
  marking?: readonly (readonly [place: string, tokens: number])[];
}

/** Reads a net in a namespace as if it had none. It throws for what is not well-formed, or is no net at all. */
function aliasesFor(source: Source): ReadOptions {
  const { qname } = xml.parse(Tree, source);
  const [, namespace] = /^\{(.*)\}document$/s.exec(qname) ?? [];
  if (namespace !== undefined) return { namespaceAliases: { [namespace]: "" } };
  if (qname !== "document") throw new Error(`Expected the root element <document>, found <${qname}>`);
  return {};
}

/** The elements that need one of two children. The library names only the first gap in an element's content. */
const EITHER = [
  ["place", "isStatic", "static"],
  ["role", "title", "name"],
] as const;

const ThoroughNet = Net.superRefine(
  (net, context) => {
    for (const [kind, one, other] of EITHER) {
      for (const [index, item] of (net?.[kind] ?? []).entries()) {
        if (one in Object(item) || other in Object(item)) continue;
        const message = `Expected <${one}> or <${other}>, found neither`;
        context.addIssue({ code: "custom", path: [kind, index], message, params: { either: true } });
      }
    }
  },
  { when: () => true },
);

/** Leaves out what `ThoroughNet` has added where the library has told of it too. */
function distinct(issues: XmlIssue[]): XmlIssue[] {
  const told = new Set(issues.filter(({ xml }) => xml.rule === "required").map(({ path }) => path.join()));
  return issues.filter((issue) => !(issue.code === "custom" && issue.params?.either && told.has(issue.path.join())));
}

/** Every fault of a well-formed net, in document order. With `repair`, elements may be out of order. */
export function faultsOf(source: Source, { repair = false } = {}): XmlIssue[] {
  const aliases = aliasesFor(source);
  const options = { order: repair ? "any" : undefined, limits: { issues: Infinity } } as const;
  const ofRoot = aliases.namespaceAliases ? xml.parseLenient(Net, source).issues : [];
  const { issues } = xml.parseLenient(ThoroughNet, source, { ...options, ...aliases });
  return [...ofRoot, ...distinct(issues)].sort((a, b) => (a.xml.line ?? 0) - (b.xml.line ?? 0));
}

/** Any well-formed net with these changes, and all else as it was. Where a name or an id repeats, the first counts. */
export function editLax(source: string, changes: Changes): string;
export function editLax(source: Uint8Array, changes: Changes): Uint8Array;
export function editLax(source: Source, changes: Changes): Source;
export function editLax(source: Source, { repair, title, marking = [] }: Changes): Source {
  const change = (root: AnyElement): void => {
    if (repair) arrange(root, Net);
    if (title !== undefined) setText(root, Net, "title", title);
    for (const [id, tokens] of marking) {
      const place = root.children.find((child) => child.qname === "place" && childOf(child, "id")?.text === id);
      if (!place) throw new Error(`The net has no place ${JSON.stringify(id)}`);
      setText(place, Place, "tokens", String(count.parse(tokens)));
    }
  };
  return xml.edit(Tree, source, change, aliasesFor(source));
}

function setText(parent: AnyElement, schema: z.ZodType, name: string, text: string): void {
  Object.assign(childOf(parent, name) ?? insert(parent, schema, name), { text, children: [] });
}

/** Any well-formed net written afresh, indented and with a schema location. Every element and value stays as it is. */
export function formatLax(source: Source): string {
  const root = xml.parse(Tree, source);
  root.attributes[`{${XSI}}noNamespaceSchemaLocation`] ??= PUBLIC_SCHEMA;
  return stringifyTree(root);
}
