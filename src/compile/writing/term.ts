// Source that writes the value in `v` as children: one element, a branch of a choice, or an array of those.
import { isRecord } from "../../builders/any-element.js";
import type { DerivedNode } from "../../plan/node.js";
import { literal, Source } from "../source.js";
import type { PreparedNode } from "../values/prepared-node.js";
import { run, variables, walk, writer, type XmlWalk } from "./handover.js";
import { spelt } from "./simple.js";

export type CompiledTerm = (walk: XmlWalk, value: unknown) => void;

/** Past this many, looking a branch up is quicker than comparing its key. */
const MOST_BRANCHES = 12;

/** A function for one term alone: a root, or what the code for its body does not have. */
export function compileTerm(term: PreparedNode): CompiledTerm {
  const source = new Source();
  return source.run(`return function write(walk, v) { ${variables()} ${writeTerm(source, term)} }`);
}

/** A statement that writes `v`, or has the encoder and the emitter do so. */
export function writeTerm(source: Source, term: PreparedNode): string {
  const emit = `${walk.emit(source.constant(term), "v")};`;
  if (term.declaration !== undefined) return `if (!(${element(source, term)})) ${emit}`;
  if (term.kind === "repeat") return `${items(source, term)} else ${emit}`;
  return term.kind === "choice" ? branches(source, term) : emit;
}

function items(source: Source, { item, isMixed, type, check }: PreparedNode): string {
  const valid = ["Array.isArray(v)", !type.defaulted || "v.length > 0", !check || source.call(check, "v", run)];
  // With no object between two arrays, only the arrays can show a cycle.
  const holdsArrays = item.type.kind === "children";
  return `if (${valid.join(" && ")}) {
    ${isMixed ? writer.inline() : ""};
    ${holdsArrays ? walk.enter("v") : ""};
    for (let list = v, i = 0; i < list.length; i++) {
      v = list[i];
      if (${isMixed} && typeof v === "string") ${writer.text("v")};
      else ${writeTerm(source, item)}
    }
    ${holdsArrays ? walk.leave() : ""};
  }`;
}

function branches(source: Source, choice: PreparedNode): string {
  const cases = choice.optionsSeen.slice(0, MOST_BRANCHES).map(
    (branch) => `case ${literal(branch.key)}:
      ${walk.enter("v")}; v = v.value; ${writeTerm(source, branch)} ${walk.leave()}; break;`,
  );
  return `switch (${source.call(isRecord, "v")} && v.kind) {
    ${cases.join("\n")}
    default: ${walk.branch(source.constant(choice), "v")};
  }`;
}

/** A condition that writes `v` as an element. If it does not hold, nothing has been done. */
function element(source: Source, element: PreparedNode): string {
  const { kind, hasPlainTags, declaration, type } = element;
  const self = source.constant(element);
  if (kind === "simple" || element.isPlainList)
    return `${hasPlainTags} && ${spelt(source, element, "v")} && ${walk.leaf(self, "t", "v")}`;
  if (kind === "declined" || declaration?.constant !== undefined) return "false";
  if (kind !== "derived") return `${object(source, element, element, "v")} || ${walk.element(self, self, "v")}`;

  // Only the default type needs no `xsi:type`.
  const usual = element.optionsSeen.find(({ alternative }) => alternative === (type as DerivedNode).fallback);
  if (usual === undefined) return walk.derived(self, "v");
  return `${source.call(isRecord, "v")} && v.type === ${literal(usual.key)}
    && (${walk.enter("v")}, written = ${object(source, element, usual, "v.value")}, ${walk.leave()}, written)
    || ${walk.derived(self, "v")}`;
}

/** A condition that has the code for an object write it, tags and all. */
function object(source: Source, element: PreparedNode, content: PreparedNode, value: string): string {
  const isObject = content.kind === "object" || content.kind === "children";
  if (!element.hasPlainTags || !isObject || content.check !== undefined) return "false";
  const { code } = source.object(content.body.writing);
  // With a stub in place of missing code, the call would see two functions, and the engine would inline neither.
  return `${code} !== undefined && ${code(walk, value, source.constant(element), 0)}`;
}
