import type { Node } from "../plan/node.js";

/** The kinds of node that there is compiled code for. What is declined goes to the binder, the encoder or the decoder. */
export type CompiledKind = "simple" | "object" | "children" | "derived" | "repeat" | "choice" | "declined";

/** Which code is for a node, in reading and writing alike. That code may still decline it, for its checks or options. */
export function compiledKindOf(node: Node): CompiledKind {
  // Assertions and alternatives look at the whole element.
  if (node.conditions !== undefined) return "declined";
  switch (node.kind) {
    case "atom":
    case "list":
    case "union":
      return "simple";
    case "object":
    case "children":
    case "derived":
    case "choice":
      return node.kind;
    case "repeat":
    case "mixed":
      return "repeat";
    case "complexUnion":
    case "record":
    case "anyType":
    case "json":
    case "element":
    case "wildcard":
    case "anyAttributes":
      return "declined";
  }
}
