import { type Particle, xml, xs } from "xmlzod";
import * as z from "zod";
import { unitsMessage } from "../units.js";

type Words<Text, Found = never> = Text extends `${infer Word} ${infer Rest}` ? Words<Rest, Found | Word> : Found | Text;

type Keywords<Type extends z.ZodType, Names extends string> = {
  [Name in Names as Name extends `${infer Key}?` ? Key : Name]: Name extends `${string}?` ? z.ZodOptional<Type> : Type;
};

/** Keywords of one type, in order and with spaces between them. `?` marks an optional one. */
export function of<Type extends z.ZodType, const Lines extends string[]>(type: Type, ...lines: Lines) {
  const names = lines.flatMap((line) => line.split(" "));
  const entries = names.map((name) => (name.endsWith("?") ? [name.slice(0, -1), type.optional()] : [name, type]));
  return Object.fromEntries(entries) as Keywords<Type, Words<Lines[number]>>;
}

/**
 * Elements in the order of their keys. Each of `choices` lets only one of some neighbours occur: `"A | B C?"` is A, or
 * else B and perhaps C. An empty alternative, as in `"A | B |"`, allows neither.
 */
export function group<Shape extends z.ZodRawShape>(shape: Shape, ...choices: string[]) {
  if (choices.length === 0) return xml.sequence(shape, { strict: true });
  const sequence = Object.entries(shape).flatMap(([field, type]): Particle[] => {
    const choice = choices.find((each) => wordsOf(each).includes(field));
    if (choice) return wordsOf(choice)[0] === field ? [particleOf(choice)] : [];
    if (type instanceof z.ZodArray) return [{ field, min: 0, max: Infinity }];
    return [{ field, min: type instanceof z.ZodOptional ? 0 : 1 }];
  });
  return xml.sequence(shape, { strict: true, content: { sequence } as Particle<keyof Shape & string> });
}

const wordsOf = (choice: string): string[] => choice.match(/\w+/g) ?? [];

function particleOf(choice: string): Particle {
  const alternatives = choice.split("|").map((words) => [...words.matchAll(/(\w+)(\?)?/g)]);
  return {
    choice: alternatives
      .filter((words) => words.length > 0)
      .map((words) => ({ sequence: words.map(([, field, optional]) => ({ field, min: optional ? 0 : 1 })) })),
    min: choice.endsWith("|") ? 0 : 1,
  };
}

/** What the standards call a logical block: comments, then a `group`. */
export function block<Shape extends z.ZodRawShape>(shape: Shape, ...choices: string[]) {
  return group({ COMMENT: xs.string().array(), ...shape }, ...choices);
}

/** Exactly one of some elements, after those of `before`. */
export function oneOf<Before extends z.ZodRawShape, Shape extends z.ZodRawShape>(before: Before, shape: Shape) {
  return group({ ...before, ...z.object(shape).partial().shape }, Object.keys(shape).join(" | "));
}

/** One of some words. */
export const word = <const Values extends string[]>(...values: Values) =>
  xs.string({ enumeration: values }) as z.ZodType<Values[number], Values[number]>;

/** One of some words, all in upper case or all in lower. */
export const eitherCase = <const Values extends string[]>(...values: Values) =>
  word(
    ...([...values, ...values.map((value) => value.toLowerCase())] as (Values[number] | Lowercase<Values[number]>)[]),
  );

/** The `units` attribute. The first is the standard's own unit, and the rest are other spellings of it. */
export function units<const Units extends string[]>(...allowed: Units) {
  return xml.attribute(z.enum(allowed, { error: ({ input }) => unitsMessage(String(input), allowed[0]) }));
}

/** A value that may show its units. */
export function quantity<Value extends z.ZodType, const Units extends string[]>(value: Value, ...allowed: Units) {
  return group({ units: units(...allowed).optional(), value: xml.text(value) });
}

/** A value that must show its units in XML. */
export function shown<Value extends z.ZodType, const Unit extends string>(value: Value, unit: Unit) {
  return group({ units: units(unit), value: xml.text(value) });
}

/** Metadata, and the data that it describes. */
export function segment<Metadata extends z.ZodType, Data extends z.ZodType>(metadata: Metadata, data: Data) {
  return group({ metadata, data });
}

/** One version of one type of message. */
export function message<
  const Type extends string,
  const Version extends string,
  Header extends z.ZodType,
  Body extends z.ZodRawShape,
>(type: Type, version: Version, header: Header, body: Body) {
  return group({
    id: xml.attribute(z.literal(`CCSDS_${type}_VERS` as const)),
    version: xml.attribute(z.literal(version)),
    header,
    body: group(body),
  });
}
