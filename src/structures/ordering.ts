import type { SequenceOptions } from "../builders/binding.js";
import { startOf } from "../builders/content/automaton.js";
import { interleaved, replaceLeaves, sequenceOf } from "../builders/content/model.js";
import { compileParticle, type Particle, type Token } from "../builders/content/particle.js";
import type { State } from "../builders/content/state.js";
import { schemaError } from "../plan/context.js";
import type { Field, Ordering } from "../plan/node.js";
import { rearrange, reportOrder } from "../read/order.js";
import { XmlSchemaError } from "../zod/schema-error.js";

export const ordering: Ordering = { start: orderedStart, rearrange, report: reportOrder };

function orderedStart(children: Field[], { content, interleave }: SequenceOptions, label: string): State {
  const keys = children.map(({ key }) => key);
  let mentioned: Token[] = [];
  try {
    mentioned = [content, interleave].flatMap((part) => (part === undefined ? [] : compileParticle(part, keys).tokens));
  } catch (error) {
    if (!(error instanceof XmlSchemaError)) throw error;
    throw schemaError({ label }, `has a bad content model. ${error.message}`);
  }
  for (const { key, branch } of mentioned) {
    const { tokens, node } = children[keys.indexOf(key)] as Field;
    if (branch !== undefined && !tokens.has(branch))
      throw schemaError(node, `has no branch "${branch}": add it, or correct the content model`);
  }

  const others = children
    .filter(({ key }) => !mentioned.some((token) => token.key === key))
    .map(({ key, recurs, type }) => ({
      field: key,
      min: type.absence === "required" && !type.spread?.mayBeEmpty() ? 1 : 0,
      max: recurs ? Infinity : 1,
    }));
  const whole: Particle = { sequence: content === undefined ? others : [content, ...others] };
  const { root } = compileParticle(whole, keys);
  if (interleave === undefined) return startOf(root);
  // Open content has no place of its own, even where `content` gives it one.
  const [open] = compileParticle(interleave, keys).tokens;
  const isOpen = ({ key, branch }: Token): boolean => key === open.key && branch === open.branch;
  const closed = replaceLeaves(root, (leaf) => (isOpen(leaf.term) ? sequenceOf<Token>([]) : leaf));
  return startOf(interleaved(closed, open));
}
