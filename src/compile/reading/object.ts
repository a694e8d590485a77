// In the source, `step` is the attribute or the child at hand, `t` a text, `x` a value, and `v3` what slot 3 holds.

import type { ValueConstraint } from "../../builders/constant.js";
import { atomsIn } from "../../plan/constant.js";
import {
  type Body,
  type ElementNode,
  type Field,
  isRepeat,
  type Leaf,
  type Node,
  type ObjectNode,
  type SimpleNode,
} from "../../plan/node.js";
import { isTuple } from "../../plan/shapes/tuple.js";
import { isInherited, toSlot } from "../../plan/slots.js";
import { branchOf, listOf, variantOf } from "../../plan/young.js";
import { XSI_NAMESPACE } from "../../text/names.js";
import { definitionOf } from "../../zod/definition.js";
import { takeAtoms, wantsAtoms } from "../identity.js";
import { compiledKindOf } from "../kinds.js";
import { type CompiledRead, profileOf } from "../profile.js";
import { literal, named, Source } from "../source.js";
import { binder, type Handover, reader } from "./handover.js";
import * as scan from "./scan.js";
import { conversion } from "./simple.js";
import { END, firstAttribute, firstChild, type Step, UNUSUAL } from "./steps.js";

const step = /* @__PURE__ */ named<Step>("step");

/** Writes the function that reads a body: the usual valid case of `bindBody`, with the decisions made. */
class ObjectCompiler extends Source {
  /** The attributes and the children that documents have had. Each has a case, whose number is its place here. */
  private readonly attributes: Field[];
  private readonly leaves: Leaf[];
  /** The fields that have a variable. The others are absent wherever this code gets to the end. */
  private readonly inVariables: Set<Field>;
  /** What a slot holds for a field that was there and whose value is `undefined`. */
  private readonly undefinedInSlot = this.constant(toSlot(undefined));

  constructor(
    private readonly body: Body,
    private readonly handover: Handover,
  ) {
    super();
    const { seen } = profileOf(body);
    this.attributes = body.attributeFields.filter(({ local, uri }) => seen.has(local) && uri !== XSI_NAMESPACE);
    this.leaves = [...seen]
      .flatMap((local) => body.named.get(local) ?? [])
      .filter(({ inArray, field }) => !inArray && !isTuple(field.node));
    const always = body.fields.filter((field) => field.role !== "children" || field === body.mixed);
    this.inVariables = new Set([...always, ...body.unfinished, ...this.leaves.map(({ field }) => field)]);
  }

  compile(): CompiledRead {
    const { text, unfinished } = this.body;
    return this.run(`function Value() {}
      Value.prototype = Object.prototype;
      return function read(binder, reader, name, slots) {
        const issues = ${binder.issues}, start = issues.length;
        let step, t, x ${[...this.inVariables].map(({ slot }) => `, v${slot}`).join("")};
        ${text ? this.attributesAnd(this.text(text)) : this.children()}
        ${unfinished.map((field) => this.finish(field)).join("\n")}
        ${this.value()}
      }`);
  }

  /**
   * Reads the attributes, and runs `rest`, which reads up to the children or else to the end tag. Only after that are
   * identity constraints told, so that a `return` before it leaves no trace.
   */
  private attributesAnd(rest: string): string {
    const { attributes, body } = this;
    const fields = body.text ? [...attributes, body.text] : attributes;
    const cases = attributes.map(
      (field, number) => `case ${number}:
        if (v${field.slot} === undefined && ${this.converted(field, field.fixed)}) { v${field.slot} = x; continue; }
        break;`,
    );
    const first = this.constant(firstAttribute(body, attributes));
    const loop = `if (${binder.limits.attributes} < ${attributes.length}) return;
      for (step = ${first}; (step = ${this.call(scan.attribute, reader, step)}) !== ${this.constant(END)};) {
        switch (${step.caseNumber}) { ${cases.join("\n")} }
        return;
      }`;
    return `${attributes.length > 0 ? loop : ""}
      if (${wantsAtoms(this, binder, fields)}) return;
      ${rest}
      ${takeAtoms(this, binder, fields, reader.ordinal)}`;
  }

  /** `conversion` for an attribute or the text. Whether an element may have two IDs is the binder's to say. */
  private converted(field: Field, constant?: ValueConstraint, refusesBlank = false): string {
    const isId = ({ node }: Field): boolean => node.kind === "atom" && node.datatype.builtin === "ID";
    const isSecond = isId(field) && field !== (this.attributes.find(isId) ?? field);
    return isSecond ? "false" : conversion(this, field.node as SimpleNode, constant, refusesBlank);
  }

  /** What an empty text stands for is the binder's to say, here and in a child. */
  private text(field: Field): string {
    const { defaulted, absence } = field.node;
    const converts = this.converted(field, undefined, defaulted || absence === "omitted");
    return `if (!(${this.call(scan.text, reader, "name")} && ${converts})) return;
      v${field.slot} = x;
      const ordinal = ${reader.ordinal};`;
  }

  private children(): string {
    const { body, leaves, inVariables } = this;
    const given = body.fields.filter(({ role }) => role !== "children").map(({ slot }) => `v${slot} = slots[${slot}];`);
    const ordered = this.constant(firstChild(body, leaves, body.start));
    const unordered = this.constant(firstChild(body, leaves, body.anyOrder, body.order !== "content"));
    const mixed = body.mixed && `v${body.mixed.slot}`;
    const slots = body.fields.map((field) => (inVariables.has(field) ? `v${field.slot}` : ""));
    return `if (slots === undefined) { ${this.attributesAnd(`if (!${this.call(scan.enter, reader, "name")}) return;`)} }
      else { ${given.join("")} }
      const ordinal = ${reader.ordinal}, watching = ${binder.identity.watching};
      for (let last = ${binder.anyOrder} ? ${unordered} : ${ordered};; last = step) {
        ${mixed ? `if (t = ${this.call(scan.mixedText, reader)}) ${mixed} = ${this.call(this.handover.withText, mixed, "t")};` : ""}
        step = ${this.call(scan.child, reader, "last", !mixed && !body.empty)};
        if (step === ${this.constant(END)}) break;
        const before = ${reader.ordinal};
        switch (${step.caseNumber}) { ${leaves.map((leaf, number) => `case ${number}: ${this.child(leaf)}`).join("\n")} }
        return ${this.call(this.handover.rest, binder, this.constant(body), `[${slots}]`, "last", step, "before", "start", "ordinal")};
      }`;
  }

  /** A child's case. It ends in `continue`, or in `break` if the binder is to read the rest: after an issue, say. */
  private child(leaf: Leaf): string {
    const { repeated, slot } = leaf.field;
    const variable = `v${slot}`;
    const store = repeated
      ? `if (${variable} === undefined) ${variable} = ${this.call(listOf, "x")}; else ${variable}.push(x);`
      : `${variable} = x === undefined ? ${this.undefinedInSlot} : x;`;
    return `${repeated ? "" : `if (${variable} !== undefined) break;`}
      ${this.element(leaf) ?? `if (${this.byBinder(false)}) break;`}
      ${store}
      if (issues.length === start) continue;
      break;`;
  }

  /** A condition that has the binder read a child into `x`, and holds if it turns out to be another element. */
  private byBinder(entered: unknown): string {
    return `(x = ${this.call(this.handover.child, binder, step, "before", entered)}) === ${this.constant(UNUSUAL)}`;
  }

  /** Reads a child into `x`, unless only the binder can. */
  private element({ field, route, node: element }: Leaf): string | undefined {
    const { declaration, content } = element as ElementNode;
    // The choices and derived types around its value, each of which wraps that in an object with a tag.
    const around: Node[] = [isRepeat(field.node) ? field.node.item : field.node, ...route.map(({ node }) => node)];
    const tags = route.map(({ key }) => ({ key, make: branchOf }));
    let node = content;
    if (node.kind === "derived" && node.fallback !== undefined) {
      around.push(node);
      tags.push({ key: node.fallback.key, make: variantOf });
      node = node.fallback.node;
    }
    const kind = compiledKindOf(node);
    if (declaration.types || declaration.unknownElements || kind === "declined") return undefined;
    if (around.some(({ effects, conditions }) => effects.length > 0 || conditions)) return undefined;
    const wrap = `x = ${tags.reduceRight((value, { key, make }) => this.call(make, literal(key), value), "x")};`;
    if (kind === "simple") return this.simpleChild(element as ElementNode, node as SimpleNode, wrap);
    return kind === "derived" ? undefined : this.objectChild(element as ElementNode, node as ObjectNode, wrap);
  }

  private simpleChild({ declaration, content }: ElementNode, node: SimpleNode, wrap: string): string | undefined {
    const { constraints, constant } = declaration;
    // Only a lone atom can be given to identity constraints from here.
    const isAtom = node === content && node.kind === "atom";
    if (constraints || (!isAtom && atomsIn(node).some(({ identifier }) => identifier))) return undefined;
    const converts = conversion(this, node, constant, node.defaulted || constant !== undefined);
    const ignored = `(!watching || ${binder.identity.ignores(this.constant(declaration))})`;
    const take = this.call(this.handover.takeChild, binder, step, this.constant(node), "x");
    return `if (${isAtom || ignored} && ${this.call(scan.text, reader, step.name)} && ${converts}) {
        ${isAtom ? `if (${node.identifier || `!${ignored}`}) ${take};` : ""} ${wrap}
      } else if (${this.byBinder(false)}) break;`;
  }

  private objectChild(element: ElementNode, node: ObjectNode, wrap: string): string | undefined {
    const { constraints, constant } = element.declaration;
    // A type that no document has used is not planned here, since that may fail.
    const body = node.body.peek();
    if (body === undefined || constant) return undefined;
    const entered = constraints !== undefined || "watching";
    const unfinished =
      node.effects.length > 0 || `${entered} || x === ${this.undefinedInSlot} || issues.length > start`;
    const { enterChild, finishChild } = this.handover;
    return `if (${entered}) ${this.call(enterChild, binder, this.constant(element))};
      if ((x = ${this.object(profileOf(body)).code(binder, reader, step.name, undefined)}) !== undefined) {
        if (${unfinished}) x = ${this.call(finishChild, binder, step, this.constant(node), "x", "start", "before + 1", entered)};
        ${wrap}
      } else if (${this.byBinder(entered)}) break;`;
  }

  /** Fills in a field that is absent, or checks one whose parts came one by one. A plain default needs no binder. */
  private finish(field: Field): string {
    const { slot, role, type, implied } = field;
    const body = this.constant(this.body);
    let value = this.call(
      this.handover.finishField,
      binder,
      body,
      this.constant(field),
      `v${slot}`,
      "start",
      "ordinal",
    );
    if (field.repeated || role === "anyAttributes") return `v${slot} = ${value};`;
    const definition = definitionOf(type.schema);
    const hasNoIds = !atomsIn(type).some(({ identifier }) => identifier);
    if (
      definition.type === "default" &&
      !definition.checks?.length &&
      type.absence === "computed" &&
      hasNoIds &&
      !implied
    ) {
      const wanted = `${binder.collecting} && ${binder.identity.wants(this.constant(field))}`;
      // Zod's definitions are slow to look into.
      const make = Object.getOwnPropertyDescriptor(definition, "defaultValue")?.get?.bind(definition);
      const fallback = make ? this.call(make) : this.object(definition).defaultValue;
      value = `${binder.replay} || ${wanted} ? ${value} : ${fallback}`;
    }
    return `if (v${slot} === undefined) v${slot} = ${value};`;
  }

  /** Makes the object from the variables, and returns it. */
  private value(): string {
    const { fields, isObject } = this.body;
    const { inVariables, undefinedInSlot } = this;
    const list = this.call(listOf);
    if (!isObject) {
      const none = fields[0].repeated ? list : undefinedInSlot;
      return inVariables.size > 0
        ? `return v0 === undefined || v0 === ${undefinedInSlot} ? ${none} : v0;`
        : `return ${none};`;
    }
    const stores = fields.map((field) => {
      const [variable, target] = [`v${field.slot}`, `x[${literal(field.key)}]`];
      const empty = field.type.absence === "empty";
      if (!inVariables.has(field)) return empty ? `${target} = ${list};` : "";
      if (empty)
        return `if (${variable} !== ${undefinedInSlot}) ${target} = ${variable} === undefined ? ${list} : ${variable};`;
      return `if (${variable} !== undefined && ${variable} !== ${undefinedInSlot}) ${target} = ${variable};`;
    });
    // A constructor's instances have room for their properties, where `{}` would have to grow for the fifth.
    return `x = new Value(); ${stores.join("\n")} return x;`;
  }
}

/** The code for a body, unless it is of a kind that only the binder reads. */
export function compileBody(body: Body, handover: Handover): CompiledRead | undefined {
  const isCompilable = body.xpaths.length === 0 && !body.fields.some(({ key }) => isInherited(key));
  return isCompilable ? new ObjectCompiler(body, handover).compile() : undefined;
}
