import type { Particle } from "../builders/content/particle.js";
import type { Body, Field } from "../plan/node.js";

type Rule = Record<string, unknown>;

function keysIn(particle: Particle): string[] {
  if (typeof particle === "string") return [particle];
  if ("field" in particle) return [particle.field];
  return ("sequence" in particle ? particle.sequence : "choice" in particle ? particle.choice : particle.all).flatMap(
    keysIn,
  );
}

function present({ key, repeated, node }: Field, min: number, max: number): Rule {
  const counts = { type: "array", minItems: min, ...(max < Infinity && { maxItems: max }) };
  return { properties: { [key]: repeated && node.kind !== "mixed" ? counts : {} }, required: [key] };
}

function absent({ key, repeated }: Field): Rule {
  return { properties: { [key]: repeated ? { type: "array", maxItems: 0 } : false } };
}

/**
 * What a content model says about which flat fields go together, as JSON Schema. It says nothing of groups that repeat,
 * or of fields that the model has more than once: those take counting.
 */
export function contentRules(content: Particle, body: Body): Rule[] {
  const all = keysIn(content);
  const fieldsIn = (particle: Particle): Field[] =>
    keysIn(particle).flatMap((key) => {
      const field = body.byKey.get(key);
      return field && field.node.kind !== "mixed" && all.indexOf(key) === all.lastIndexOf(key) ? [field] : [];
    });
  const every = (rules: Rule[]): Rule => (rules.length === 0 ? {} : { allOf: rules });

  const rulesOf = (particle: Particle): Rule[] => {
    const given = typeof particle === "string" ? { field: particle } : particle;
    const { min = 1, max = 1 } = given;
    const fields = fieldsIn(given);
    let rules: Rule[];
    if (fields.length === 0) return [];
    if ("field" in given) rules = [present(fields[0] as Field, Math.max(min, 1), max)];
    else if (max > 1) return [];
    else if (!("choice" in given)) rules = ("sequence" in given ? given.sequence : given.all).flatMap(rulesOf);
    else {
      const others = (part: Particle): Rule[] => fields.filter((field) => !fieldsIn(part).includes(field)).map(absent);
      rules = [{ anyOf: given.choice.map((part) => every([...rulesOf(part), ...others(part)])) }];
    }
    return min === 0 ? [{ anyOf: [every(rules), every(fields.map(absent))] }] : rules;
  };
  return rulesOf(content);
}
