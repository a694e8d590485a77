import { fromClark, type Name } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";

/** Whether an element is the one that says which part is the return value: SOAP 1.2 Part 2 §4.2.2. */
export function isRpcResult({ uri, local }: Name): boolean {
  return local === "result" && uri === "http://www.w3.org/2003/05/soap-rpc";
}

/** Takes it out of a literal reply, where every part has a name. */
export function withoutRpcResult(envelope: TreeElement): TreeElement {
  for (const wrapper of envelope.children.find(({ local }) => local === "Body")?.children ?? []) {
    wrapper.children = wrapper.children.filter((child) => !isRpcResult(child));
  }
  return envelope;
}

/** Gives the first child of a literal reply's body the name of the wrapper: SOAP 1.1 §7.1 lets it have any. */
export function withWrapperNamed(wrapper: string): (envelope: TreeElement) => TreeElement {
  return (envelope) => {
    const [first] = envelope.children.find(({ local }) => local === "Body")?.children ?? [];
    const name = fromClark(wrapper);
    // The right name in another namespace is for `namespaceAliases`, which then applies to the parts too.
    if (first !== undefined && first.local !== name.local) Object.assign(first, name);
    return envelope;
  };
}
