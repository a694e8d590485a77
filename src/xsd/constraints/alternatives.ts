import { errorType } from "../components/builtins.js";
import { isDerived } from "../components/derivation.js";
import { describeType, type Schema } from "../components/model.js";

/** XSD 1.1 §3.3.6.1, Element Declaration Properties Correct, clause 7. */
export function checkAlternatives(schema: Schema): void {
  for (const element of schema.elements) {
    for (const { type, node } of element.alternatives ?? []) {
      if (type === errorType || isDerived(type, element.type, element.block)) continue;
      node.tolerate(`Expected the type to derive from that of <${element.name.local}>, found ${describeType(type)}`);
    }
  }
}
