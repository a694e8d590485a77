// In the source, `b` is the binder, `r` the reader, `e` the step at hand, `t` a text, `x` a value, and `v3` slot 3.
import type { ValueConstraint } from "../../builders/constant.js";
import { atomsIn } from "../../plan/constant.js";
import type { AtomNode, Body, ElementNode, Field, Leaf, Node, SimpleNode } from "../../plan/node.js";
import { isRepeat, isSimple } from "../../plan/node.js";
import { isInherited, toSlot } from "../../plan/slots.js";
import { branchOf, listOf, variantOf } from "../../plan/young.js";
import { XSI_NAMESPACE } from "../../text/names.js";
import { definitionOf } from "../../zod/definition.js";
import { takeAtoms, wantsAtoms } from "../identity.js";
import { type CompiledBody, profileOf } from "../profile.js";
import { literal, Source } from "../source.js";
import * as scan from "./scan.js";
import { conversion } from "./simple.js";
import { END, firstAttribute, firstChild, UNUSUAL } from "./steps.js";

/** The binder's functions that compiled code hands over to. `read/compiled.ts` says what each does. */
export type Handover = Readonly<
  Record<"child" | "enter" | "noted" | "object" | "rest" | "field" | "text", (...given: never[]) => unknown>
>;

/** Writes the function that reads a body: the usual valid case of `bindBody`, with the decisions made. */
class BodyCompiler extends Source {
  private readonly attributes: Field[];
  private readonly leaves: Leaf[];
  /** The fields that have a variable. The others are absent wherever this code gets to the end. */
  private readonly held: Set<Field>;
  private readonly unset = this.constant(toSlot(undefined));

  constructor(
    private readonly body: Body,
    private readonly binder: Handover,
  ) {
    super();
    const { seen } = profileOf(body);
    this.attributes = body.attributeFields.filter(({ local, uri }) => seen.has(local) && uri !== XSI_NAMESPACE);
    this.leaves = [...seen].flatMap((local) => body.named.get(local) ?? []).filter(({ inArray }) => !inArray);
    const always = body.fields.filter((field) => field.role !== "children" || field === body.mixed);
    this.held = new Set([...always, ...body.unfinished, ...this.leaves.map(({ field }) => field)]);
  }

  compile(): CompiledBody {
    const { text, unfinished } = this.body;
    return this.run(`function Value() {}
      Value.prototype = Object.prototype;
      return function read(b, r, name, slots) {
        const { issues } = b, start = issues.length;
        let e, t, x ${[...this.held].map(({ slot }) => `, v${slot}`).join("")};
        ${text ? this.attributesAnd(this.text(text)) : this.children()}
        ${unfinished.map((field) => this.finish(field)).join("\n")}
        ${this.value()}
      }`);
  }

  /** Until `rest` has run, giving up leaves no trace. `rest` reads up to the children, or else to the end. */
  private attributesAnd(rest: string): string {
    const { attributes, body } = this;
    const fields = body.text ? [...attributes, body.text] : attributes;
    const cases = attributes.map(
      (field, branch) => `case ${branch}:
        if (v${field.slot} === undefined && ${this.converted(field, field.fixed)}) { v${field.slot} = x; continue; }
        break;`,
    );
    const first = this.constant(firstAttribute(body, attributes));
    const loop = `if (b.limits.attributes < ${attributes.length}) return;
      for (e = ${first}; (e = ${this.call(scan.attribute, "r, e")}) !== ${this.constant(END)};) {
        switch (e.branch) { ${cases.join("\n")} }
        return;
      }`;
    return `${attributes.length > 0 ? loop : ""}
      if (${wantsAtoms(this, "b", fields)}) return;
      ${rest}
      ${takeAtoms(this, "b", fields, "r.ordinal")}`;
  }

  /** `conversion` for an attribute or the text. Whether an element may have two IDs is the binder's to say. */
  private converted(field: Field, constant?: ValueConstraint, filled = false): string {
    const isId = ({ node }: Field): boolean => node.kind === "atom" && node.datatype.builtin === "ID";
    const isSecond = isId(field) && field !== (this.attributes.find(isId) ?? field);
    return isSecond ? "false" : conversion(this, field.node as SimpleNode, constant, filled);
  }

  /** What an empty text stands for is the binder's to say, here and in a child. */
  private text(field: Field): string {
    const { defaulted, absence } = field.node;
    const converts = this.converted(field, undefined, defaulted || absence === "omitted");
    return `if (!(${this.call(scan.text, "r, name")} && ${converts})) return;
      v${field.slot} = x;
      const { ordinal } = r;`;
  }

  private children(): string {
    const { body, leaves, held } = this;
    const given = body.fields.filter(({ role }) => role !== "children").map(({ slot }) => `v${slot} = slots[${slot}];`);
    const ordered = this.constant(firstChild(body, leaves, body.start));
    const unordered = this.constant(firstChild(body, leaves, body.anyOrder.get(), body.order !== "content"));
    const mixed = body.mixed && `v${body.mixed.slot}`;
    const slots = body.fields.map((field) => (held.has(field) ? `v${field.slot}` : ""));
    return `if (slots === undefined) { ${this.attributesAnd(`if (!${this.call(scan.enter, "r, name")}) return;`)} }
      else { ${given.join("")} }
      const { ordinal } = r, { watching } = b.identity;
      for (let last = b.anyOrder ? ${unordered} : ${ordered};; last = e) {
        ${mixed ? `if (t = ${this.call(scan.looseText, "r")}) ${mixed} = ${this.call(this.binder.text, mixed, "t")};` : ""}
        e = ${this.call(scan.child, "r, last", !mixed && !body.empty)};
        if (e === ${this.constant(END)}) break;
        const before = r.ordinal;
        switch (e.branch) { ${leaves.map((leaf, branch) => `case ${branch}: ${this.child(leaf)}`).join("\n")} }
        return ${this.call(this.binder.rest, "b", this.constant(body), `[${slots.join()}], last, e, before, start, ordinal`)};
      }`;
  }

  /** Goes on to the next child, unless this one has an issue or has no room. */
  private child(leaf: Leaf): string {
    const { repeated, slot } = leaf.field;
    const variable = `v${slot}`;
    const store = repeated
      ? `if (${variable} === undefined) ${variable} = ${this.call(listOf, "x")}; else ${variable}.push(x);`
      : `${variable} = x === undefined ? ${this.unset} : x;`;
    return `${repeated ? "" : `if (${variable} !== undefined) break;`}
      ${this.element(leaf) ?? `if (${this.other(false)}) break;`}
      ${store}
      if (issues.length === start) continue;
      break;`;
  }

  /** A condition that has the binder read a child into `x`, and holds if it turns out to be another element. */
  private other(entered: unknown): string {
    return `(x = ${this.call(this.binder.child, "b, e, before", entered)}) === ${this.constant(UNUSUAL)}`;
  }

  /** Reads a child into `x`, unless only the binder can. */
  private element({ field, route, node: element }: Leaf): string | undefined {
    const { declaration, content } = element as ElementNode;
    const around: Node[] = [isRepeat(field.node) ? field.node.item : field.node, ...route.map(({ node }) => node)];
    const tags = route.map(({ key }) => ({ key, make: branchOf }));
    let node = content;
    if (node.kind === "derived" && node.fallback !== undefined) {
      around.push(node);
      tags.push({ key: node.fallback.key, make: variantOf });
      node = node.fallback.node;
    }
    if (declaration.types || declaration.unknownElements || node.conditions) return undefined;
    if (around.some(({ effects, conditions }) => effects.length > 0 || conditions)) return undefined;
    const { constraints, constant } = declaration;
    const wrap = `x = ${tags.reduceRight((value, { key, make }) => this.call(make, literal(key), value), "x")};`;
    if (isSimple(node)) {
      const isNoted = node === content && node.kind === "atom";
      if (constraints || (!isNoted && atomsIn(node).some(({ identifier }) => identifier))) return undefined;
      const converts = conversion(this, node, constant, node.defaulted || constant !== undefined);
      const ignored = `(!watching || b.identity.ignores(${this.constant(declaration)}))`;
      const note = this.call(this.binder.noted, "b, e", this.constant(node), "x");
      return `if (${isNoted || ignored} && ${this.call(scan.text, "r, e.name")} && ${converts}) {
          ${isNoted ? `if (${(node as AtomNode).identifier || `!${ignored}`}) ${note};` : ""} ${wrap}
        } else if (${this.other(false)}) break;`;
    }
    // A type that no document has used is not planned here, since that may fail.
    const body = node.kind === "object" || node.kind === "children" ? node.body.peek() : undefined;
    if (body === undefined || constant) return undefined;
    const entered = constraints !== undefined || "watching";
    const unfinished = node.effects.length > 0 || `${entered} || x === ${this.unset} || issues.length > start`;
    return `if (${entered}) ${this.call(this.binder.enter, "b", this.constant(element))};
      if ((x = ${this.constant(profileOf(body))}.code(b, r, e.name, undefined)) !== undefined) {
        if (${unfinished}) x = ${this.call(this.binder.object, "b, e", this.constant(node), "x, start, before + 1", entered)};
        ${wrap}
      } else if (${this.other(entered)}) break;`;
  }

  private finish(field: Field): string {
    const { slot, role, type, implied } = field;
    const given = ["b", this.constant(this.body), this.constant(field), `v${slot}, start, ordinal`];
    let value = this.call(this.binder.field, ...given);
    if (field.repeated || role === "anyAttributes") return `v${slot} = ${value};`;
    const definition = definitionOf(type.schema);
    const inert = !atomsIn(type).some(({ identifier }) => identifier);
    if (
      definition.type === "default" &&
      !definition.checks?.length &&
      type.absence === "computed" &&
      inert &&
      !implied
    ) {
      const wanted = `b.collecting && b.identity.wants(${this.constant(field)})`;
      // Zod's definitions are slow to look into.
      const make = Object.getOwnPropertyDescriptor(definition, "defaultValue")?.get?.bind(definition);
      const fallback = make ? this.call(make) : `${this.constant(definition)}.defaultValue`;
      value = `b.replay || ${wanted} ? ${value} : ${fallback}`;
    }
    return `if (v${slot} === undefined) v${slot} = ${value};`;
  }

  private value(): string {
    const { fields, isObject } = this.body;
    const { held, unset } = this;
    const list = this.call(listOf);
    if (!isObject) {
      const none = fields[0].repeated ? list : unset;
      return held.size > 0 ? `return v0 === undefined || v0 === ${unset} ? ${none} : v0;` : `return ${none};`;
    }
    const stores = fields.map((field) => {
      const [variable, target] = [`v${field.slot}`, `x[${literal(field.key)}]`];
      const empty = field.type.absence === "empty";
      if (!held.has(field)) return empty ? `${target} = ${list};` : "";
      if (empty) return `if (${variable} !== ${unset}) ${target} = ${variable} === undefined ? ${list} : ${variable};`;
      return `if (${variable} !== undefined && ${variable} !== ${unset}) ${target} = ${variable};`;
    });
    // A constructor's instances have room for their properties, where `{}` would have to grow for the fifth.
    return `x = new Value(); ${stores.join("\n")} return x;`;
  }
}

/** The code for a body, unless it is of a kind that only the binder reads. */
export function compileBody(body: Body, binder: Handover): CompiledBody | undefined {
  const suits = body.xpaths.length === 0 && !body.fields.some(({ key }) => isInherited(key));
  return suits ? new BodyCompiler(body, binder).compile() : undefined;
}
