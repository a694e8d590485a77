import * as z from "zod";
import { objectBody } from "../plan/body.js";
import { type Context, PlanCache, schemaError } from "../plan/context.js";
import { type Body, Lazy, makeNode, type Spread, type SpreadNode, type TermNode } from "../plan/node.js";
import { localsOf, property, type Step, stepsOf } from "../plan/path.js";
import { nested } from "../plan/type.js";
import type { Wrappers } from "../plan/wrappers.js";
import type { Binder } from "../read/binder.js";
import type { Lookahead } from "../read/children.js";
import { ordering } from "../structures/ordering.js";
import type { Slots } from "../validation/encode/encoded.js";
import type { Emitter } from "../write/emitter.js";
import { emitChildren } from "../write/object.js";
import { definitionOf, type OfType, type Schema } from "../zod/definition.js";
import { checkSpreads } from "./check.js";
import { readAbsentGroup, readGroup } from "./read-group.js";
import { refuseUnwritten, spread } from "./spread.js";

/** An object's fields, in key order and with no element around them. `.optional()` and `.array()` apply to the run of them. */
export function group<T extends z.core.SomeType & OfType<"object">>(object: T): T {
  return spread("xml.group", ["object"], object, planGroup);
}

const bodies = /* @__PURE__ */ new PlanCache<Lazy<Body>>();

function planGroup(wrappers: Wrappers, context: Context): SpreadNode {
  const { core } = wrappers;
  const body = bodies.get(core, context, "", () => new Lazy(() => nested(context, () => groupBody(core, context))));
  const node: SpreadNode = makeNode(wrappers, {
    kind: "object",
    label: context.label,
    body,
    spread: groupSpread(() => node, body),
  });
  return node;
}

/** Only their order tells where one run ends and the next begins, so the fields are always a sequence. */
function groupBody(core: Schema, context: Context): Body {
  const { shape, catchall, xmlStructure = { kind: "sequence", ordering } } = definitionOf(core);
  // Not a copy, which would share the body that the object has elsewhere.
  const sequence = new z.ZodObject({ type: "object", shape: shape ?? {}, catchall, ...{ xmlStructure } });
  const body = objectBody(sequence, context).get();
  if (body.catchall !== undefined) {
    throw schemaError(
      context,
      "is an xml.group that takes unknown keys, so it has no end: leave those to the enclosing object",
    );
  }
  const other = body.mixed ?? body.fields.find(({ role }) => role !== "children");
  if (other !== undefined) {
    throw schemaError(other.node, "is in an xml.group, which holds only elements: move it to the enclosing object");
  }
  return body;
}

function groupSpread(self: () => SpreadNode, body: Lazy<Body>): Spread {
  const locals = (value: unknown): string[] =>
    body.get().fields.flatMap(({ key, node }) => {
      const part = property(value, key);
      return part === undefined ? [] : localsOf(node as TermNode, part);
    });
  return {
    kind: "group",
    terms: () => body.get().fields.map(({ node }) => node as TermNode),
    leaves() {
      const { named, wildcards, start } = body.get();
      const all = [...named.values(), wildcards].flat();
      return all.map(({ node, token, follows }) => ({ node, follows: follows || start.after(token) === undefined }));
    },
    mayBeEmpty: () => body.get().start.accepting,
    check: checkSpreads,
    read: (binder: Binder, field, lookahead: Lookahead) => readGroup(binder, self(), field, lookahead),
    finish: (binder: Binder, _slot, ordinal) => readAbsentGroup(binder, body.get(), ordinal),
    write(emitter: Emitter, slots: Slots) {
      refuseUnwritten(emitter, self(), slots);
      emitChildren(emitter, body.get(), slots, undefined, emitter.issues.length);
    },
    locals,
    steps(value, [key, ...rest]): Step[] {
      const field = body.get().byKey.get(key as string);
      if (field === undefined)
        return locals(value)
          .slice(0, 1)
          .map((local) => ({ local }));
      return stepsOf(field.node, property(value, field.key), rest);
    },
  };
}
