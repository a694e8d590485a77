import { ValueConstraint } from "../builders/constant.js";
import { type Datatype, Invalid } from "../restrictions/datatype.js";
import { schemaError } from "./context.js";
import { type AtomNode, isSimple, type Node, partsOf } from "./node.js";

/** The atomic types that a node's text may have. */
export function atomsIn(node: Node): AtomNode[] {
  if (node.kind === "atom") return [node];
  if (node.kind !== "object") return partsOf(node).flatMap(atomsIn);
  const { text } = node.body.get();
  return text === undefined ? [] : atomsIn(text.node);
}

/** The constant that an element's or an attribute's options give it. */
export function constantOf(
  options: { default?: unknown; fixed?: unknown; implied?: unknown },
  node: Node,
): ValueConstraint | undefined {
  const given = options.fixed ?? options.default ?? options.implied;
  if (given === undefined) return undefined;
  if (options.fixed !== undefined && options.default !== undefined) {
    throw schemaError(node, "has both a default and a fixed value: keep one of them");
  }
  const datatypes = (): Datatype[] => atomsIn(node).map(({ datatype }) => datatype);
  const refuse = ({ message }: Invalid): never => {
    throw schemaError(node, `has a constant that cannot be written. ${message}`);
  };
  const constant = new ValueConstraint(
    options.fixed !== undefined,
    given,
    datatypes,
    refuse,
    options.implied !== undefined,
  );
  // An object's body may still be in the making, if the schema is recursive.
  const value = node.kind === "atom" ? constant.valueIn(node.datatype) : isSimple(node) && constant.text;
  if (value instanceof Invalid) throw schemaError(node, `has a bad default or fixed value. ${value.message}`);
  return constant;
}
