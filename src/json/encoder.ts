import { isSimple, type Node } from "../plan/node.js";
import type { TypeDefinition } from "../restrictions/type-definition.js";
import { Encoder } from "../validation/encoder.js";

/** JSON has no text for a pattern on a number or a date to see, so it asks whether XML would have one. */
export function unspellableOf(node: Node): TypeDefinition["unspellable"] {
  return isSimple(node) ? node.simpleType?.unspellable : undefined;
}

/** An encoder that also refuses the values for which XML's emitter would find no spelling. */
export class JsonEncoder extends Encoder {
  override passes(node: Node, value: unknown): boolean {
    return unspellableOf(node) === undefined && super.passes(node, value);
  }

  protected override encodeCore(node: Node, value: unknown): unknown {
    const start = this.issues.length;
    const encoded = super.encodeCore(node, value);
    const refusal = encoded == null || this.issues.length > start ? undefined : unspellableOf(node)?.(value);
    return refusal === undefined ? encoded : void this.report(refusal.rule, refusal.message);
  }
}
