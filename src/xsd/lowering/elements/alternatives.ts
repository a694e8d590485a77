import { cached } from "../../../text/cached.js";
import { typeTableOf } from "../../components/alternatives.js";
import { errorType } from "../../components/builtins.js";
import type { Element, Type } from "../../components/model.js";
import { array, call, constant, type Expression, namespace, record, reference, shape } from "../../description.js";
import { claimKey } from "../../keys.js";
import { namespacesOption } from "../assertions.js";
import type { Lowering } from "../context.js";
import { inventNames } from "../invented-names.js";
import { branchKey, exactType } from "./element-types.js";
import { usableTypes } from "./usable-types.js";

/** The schema of the content of an element that has alternatives. */
export function alternativesType(element: Element, lowering: Lowering): Expression {
  const home = element.node.document.namespace;
  const head = {
    role: "complex",
    names: inventNames(element.node).map((name) => name.replace(/Type$/, "Alternatives")),
    namespace: home,
    invented: true,
    doc: `The type that the attributes of \`<${element.name.local}>\` select.`,
  } as const;
  return reference(
    lowering.memo(element, "alternatives", () => lowering.declare(head, () => lower(element, lowering))),
  );
}

function lower(element: Element, lowering: Lowering): Expression {
  const typeNamespace = (element.type.node && element.type.name?.uri) ?? element.node.document.namespace;
  const table = typeTableOf(element).map(({ test, type }) => ({
    test,
    type,
    usable: type === errorType ? [] : usableTypes({ ...element, type }, lowering),
  }));
  const taken = new Set(table.flatMap(({ usable }) => usable.flatMap(({ name }) => name?.local ?? [])));
  const keys = new Map<Type, string>();
  const rows = table.map(({ test, type, usable }, index) => {
    const keyOf = (each: Type): Expression =>
      constant(
        cached(keys, each, () =>
          each.name ? branchKey(each.name, typeNamespace) : claimKey(taken, `alternative${index + 1}`),
        ),
      );
    const own = usable.includes(type) ? keyOf(type) : undefined;
    const derived = usable.filter((each) => each !== type).map(keyOf);
    return record({
      test: test && constant(test.source),
      type: own,
      derived: derived.length > 0 ? array(derived) : undefined,
      namespaces: test && namespacesOption(test),
    });
  });
  const branches = [...keys].map(([type, key]) => ({ key, value: exactType({ ...element, type }, lowering) }));
  return call("xs11.alternatives", shape(branches), array(rows), record({ typeNamespace: namespace(typeNamespace) }));
}
