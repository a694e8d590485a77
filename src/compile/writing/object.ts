// In the source, `w` is the walk, `o` the object, `at` the part that it is the value of, `v` a value and `t` its text.
import { hasKeys, isRecord } from "../../builders/any-element.js";
import type { DerivedNode, Field } from "../../plan/node.js";
import { mayCompile } from "../../zod/effects.js";
import { takeAtoms, wantsAtoms } from "../identity.js";
import { validity } from "../reading/simple.js";
import { literal, Source } from "../source.js";
import type { Shape } from "../values/prepared-body.js";
import type { Part } from "../values/prepared-node.js";

/**
 * Writes an element of one type, and says whether it did. If not, nothing has been done. Without `at`, the start tag
 * has been written, and what is left are the children.
 */
export type CompiledWrite = (walk: object, value: unknown, at: Part | undefined, present: number) => boolean;

/** Past this many, looking a branch up is quicker than comparing its key. */
const MOST_BRANCHES = 12;

/** Writes the function that writes a body. `write/direct.ts` has the methods that it calls. */
class WriteCompiler extends Source {
  constructor(private readonly shape: Shape) {
    super();
  }

  compile(): CompiledWrite {
    const { shape } = this;
    const { body, parts } = shape;
    const { isObject, text } = body;
    // A wildcard may declare the prefixes of the others, so it must decline before they have asked for any.
    const inTag = ["anyAttributes", "attribute"].flatMap((role) => parts.filter((part) => part.role === role));
    const children = parts.filter(({ role }) => role === "children");
    const simple = text === undefined ? inTag : [...inTag, parts[text.slot]];
    const seen = simple.filter((part) => this.isSeen(part)).map(({ field }) => field as Field);
    const k = this.constant(shape);
    const fits = [isObject ? this.call(isRecord, "o") : "o != null", ...(shape.hasModel ? [`${k}.fits(o)`] : [])];
    // Such an object has nothing in it that could contain it, or look at the elements around it.
    const isLeaf =
      shape.strict && children.every((part) => (part.kind === "repeat" ? part.item : part).kind === "atom");
    return this.run(`return function write(w, o, at, present) {
      const { writer, emitter: run, identity, ancestors } = w;
      let v, t, u, closing, inside, entered;
      if (at !== undefined) {
        if (!(${fits.join(" && ")}) || (closing = w.begin(at)) === undefined) return false;
        entered = (identity.watching || at.declaration.constraints !== undefined) && identity.enter(at.declaration, -1, at.type.nullable);
        ${simple.map((part) => `const ${variableOf(part)} = o[${literal(part.key)}];`).join("")}
        if (${[wantsAtoms(this, "run", seen), ...simple.map((part) => `!${this.simple(part)}`)].join("\n|| ")})
          return w.abandon(entered);
        ${takeAtoms(this, "run", seen, "-1")}
        inside = writer.descend();
        ${text === undefined ? "" : "writer.text(t);"}
        ${isLeaf ? "" : `run.open.push(at.declaration); ${isObject ? "w.enter(o);" : ""}`}
      }
      ${children.map((part) => this.children(part)).join("\n")}
      ${isObject && shape.strict ? `v = 0; for (t in o) v++; if (v !== present) w.close(${k}, o, present);` : ""}
      if (at === undefined) return true;
      ${isLeaf ? "" : `run.open.pop(); ${isObject ? "ancestors.pop();" : ""}`}
      writer.ascend(closing, inside);
      if (entered) identity.leave();
      return true;
    }`);
  }

  private isSeen(part: Part): boolean {
    return this.shape.writing.seen.has(part.key);
  }

  /** A condition that holds if a value is a valid atom, and then leaves its text in `t`. */
  private spelt(part: Part, value: string): string {
    if (part.kind !== "atom" || !part.isLiteral) return "false";
    return `${validity(this, part, value)} && typeof (t = ${this.call(part.datatype.format, value, "writer")}) === "string"`;
  }

  /** A condition that writes an attribute, or spells the text, unless that is for the emitter to do. */
  private simple(part: Part): string {
    const field = part.field as Field;
    const value = variableOf(part);
    let condition = this.isSeen(part) ? this.spelt(part, value) : "false";
    if (part.role === "anyAttributes") {
      condition = `${part.type.effects.length === 0} && ${this.call(isRecord, value)} && !${this.call(hasKeys, value)}`;
    } else if (part.role === "attribute") {
      condition += ` && ${field.packed !== undefined} && w.attribute(${this.constant(field)}, t)`;
    }
    const absent = part.isOmitted && part.role !== "text";
    return `(${value} === undefined ? ${absent} : (present++, ${condition}))`;
  }

  private children(part: Part): string {
    const other = `w.field(${this.constant(part)}, v);`;
    let given = part.mayBeEmpty ? `if (!Array.isArray(v) || v.length > 0) ${other}` : other;
    if (this.isSeen(part) && part.kind === "repeat" && part.item.type.kind !== "children") {
      const { item, isMixed, type, check } = part;
      const valid = ["Array.isArray(v)", !type.defaulted || "v.length > 0", !check || this.call(check, "v, run")];
      given = `if (${valid.join(" && ")}) {
          ${isMixed ? "writer.inline();" : ""}
          for (let list = v, i = 0; i < list.length; i++) {
            v = list[i];
            if (${isMixed} && typeof v === "string") writer.text(v);
            else if (!(${this.term(item)})) w.present(${this.constant(item)}, v);
          }
        } else ${other}`;
    } else if (this.isSeen(part) && !part.isMixed) given = `if (!(${this.term(part)})) ${other}`;
    const value = this.shape.body.isObject ? `o[${literal(part.key)}]` : "o";
    return `if ((v = ${value}) !== undefined) { present++; ${given} } ${part.isOmitted ? "" : `else ${other}`}`;
  }

  /** A condition that writes `v` as an element, if that needs nothing of the emitter. `at` has the declaration. */
  private term(part: Part, at = part): string {
    const { kind, knownOptions } = part;
    if (kind === "choice")
      return this.tagged("kind", knownOptions.slice(0, MOST_BRANCHES), (branch) => this.term(branch));
    if (!at.isBare) return "false";
    if (kind === "atom")
      return at === part ? `${this.spelt(part, "v")} && w.leaf(${this.constant(part)}, t, v)` : "false";
    if (at.declaration?.constant !== undefined) return "false";
    if (kind === "derived" && at === part) {
      const untyped = knownOptions.filter(({ alternative }) => alternative === (part.type as DerivedNode).fallback);
      return this.tagged("type", untyped, (content) => this.term(content, at));
    }
    // A type that no value has used is not planned here, since that may fail.
    const shape = part.isWhole ? part.knownShape : undefined;
    return shape ? `${this.constant(shape.writing)}.code(w, v, ${this.constant(at)}, 0)` : "false";
  }

  /** The same for the `value` of a branch or a type. `u` has its tag, and then whether it was written. */
  private tagged(tag: string, options: readonly Part[], write: (option: Part) => string): string {
    const cases = options.map((option) => `u === ${literal(option.key)} ? ${write(option)} : `);
    const written = `w.enter(v), u = v.${tag}, v = v.value, u = ${cases.join("")} false, v = ancestors.pop(), u`;
    return `${this.call(isRecord, "v")} && (${written})`;
  }
}

function variableOf({ field }: Part): string {
  return `v${field?.slot}`;
}

/** Counts a use of a shape by the walk itself, and compiles it once it is hot. */
export function warm(shape: Shape): void {
  const { writing } = shape;
  if (writing.isDue() && shape.isWritable && shape.hasPlainKeys && mayCompile())
    writing.code = new WriteCompiler(shape).compile();
}
