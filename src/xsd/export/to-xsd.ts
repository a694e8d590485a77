import type * as z from "zod";
import type { TermNode } from "../../plan/node.js";
import { planOf } from "../../plan/plan.js";
import { loseChecks } from "./checks.js";
import { legalize, unifyTypes } from "./content-models.js";
import { Export, type XsdLoss } from "./context.js";
import { elementOf } from "./declarations.js";
import { deriveFamilies } from "./hierarchy.js";
import type { Annotated, Element } from "./model.js";
import { declareKnown } from "./wildcards.js";
import { SchemaWriter } from "./writing/writer.js";

/** The options of `toXsd`. */
export interface ToXsdOptions {
  /** Told of each thing that XSD cannot say, such as a `.refine()`. The XSD has a note at that place either way. */
  onLoss?: (loss: XsdLoss) => void;
}

/** A schema as XSD 1.0: the text of one file for each namespace, by file name. The first is the entry file. */
export function toXsd(schema: z.core.$ZodType, options: ToXsdOptions = {}): Record<string, string> {
  const { root, prefixes } = planOf(schema);
  const context = new Export(options.onLoss, prefixes);
  const document: Annotated = { path: "/", losses: [] };
  const roots = rootsOf(root, document, context);
  if (roots.length > 0) context.prefixOf(roots[0].name.uri);
  for (const each of roots) context.globals.elements.add(each);
  for (const work of context.pending) work();
  for (const type of context.complexTypes.values()) legalize(type, context);
  deriveFamilies(context);
  for (const type of context.complexTypes.values()) unifyTypes(type, context);
  return new SchemaWriter(context).write(document, roots);
}

function rootsOf(node: TermNode, document: Annotated, context: Export): Element[] {
  if (node.kind === "element") return [elementOf(node, "", context)];
  loseChecks(node, document, context);
  if (node.kind === "choice") return node.options.flatMap((branch) => rootsOf(branch.node, document, context));
  if (node.kind === "wildcard") declareKnown(node.wildcard, "", context);
  context.lose(document, "The root may have any name, but XSD accepts only the elements that it declares");
  return [];
}
