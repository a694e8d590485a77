import * as z from "zod";

// Random Zod schemas, each with a way to make inputs for it, valid and not.

/** A seeded source of choices. */
export function chooser(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const JUNK = [null, 0, -1.5, "", "a", "7", true, [], [1], {}, { a: 1 }, { k: "x" }];

/**
 * A case has its `source`, its `schema`, and `sample`, which makes an input. `parts` pairs the parts of a value with the
 * cases that see them, and `members` are those of a union.
 */
const make = (source, schema, sample, more = {}) => ({ source, schema, sample, parts: () => [], ...more });

const LEAVES = [
  ["z.string()", z.string(), ["", "a", "7", " b "]],
  ["z.string().min(2)", z.string().min(2), ["a", "abc"]],
  ["z.string().trim()", z.string().trim(), [" a ", "b"]],
  ["z.email()", z.email(), ["a@example.com", "a"]],
  ["z.int()", z.int(), [0, 7, 1.5]],
  ["z.number().positive()", z.number().positive(), [0.5, 7, -1]],
  ["z.boolean()", z.boolean(), [true, false]],
  ["z.literal('a')", z.literal("a"), ["a"]],
  ["z.literal([7, 'x', null])", z.literal([7, "x", null]), [7, "x", null]],
  ["z.enum(['a', 'b'])", z.enum(["a", "b"]), ["a", "b"]],
  ["z.templateLiteral(['n', z.int()])", z.templateLiteral(["n", z.int()]), ["n1", "n"]],
  ["z.null()", z.null(), [null]],
  ["z.stringbool()", z.stringbool(), ["yes", "false"]],
  ["z.coerce.number()", z.coerce.number(), [1, "7", true]],
  ["z.unknown()", z.unknown(), JUNK],
];

const boxed = (inner) => {
  const box = z.custom((value) => isObject(value) && "box" in value);
  return z.codec(inner, box, { decode: (box) => ({ box }), encode: (value) => value?.box });
};

const WRAPPERS = {
  "optional()": (s) => s.optional(),
  "exactOptional()": (s) => s.exactOptional(),
  "nullable()": (s) => s.nullable(),
  "nullish()": (s) => s.nullish(),
  "nonoptional()": (s) => s.nonoptional(),
  "readonly()": (s) => s.readonly(),
  "brand()": (s) => s.brand(),
  "lazy()": (s) => z.lazy(() => s),
  "or(z.null())": (s) => s.or(z.null()),
  "or(z.undefined())": (s) => s.or(z.undefined()),
  "refine(truthy)": (s) => s.refine((value) => Boolean(value)),
  "default(output)": (s, { output }) => s.default(output),
  "prefault(input)": (s, { input }) => s.prefault(input),
  "catch(output)": (s, { output }) => s.catch(output),
  "transform(undefined)": (s) => s.transform(() => undefined),
  "transform(null)": (s) => s.transform(() => null),
  "transform(JSON)": (s) => s.transform((value) => JSON.stringify(value)),
  "preprocess(same)": (s) => z.preprocess((value) => value, s),
  "boxed()": boxed,
};

function wrapped(random, inner) {
  const name = random.pick(Object.keys(WRAPPERS));
  const input = inner.sample();
  // Zod throws where the sides of an intersection disagree.
  const { success, data: output } = inner.source.includes(".and(") ? {} : inner.schema.safeParse(input);
  if (/put\)/.test(name) && (!success || output === undefined)) return inner;
  const source = `${inner.source}.${name.replace("output", JSON.stringify(output)).replace("input", JSON.stringify(input))}`;
  const sample = () => (/null/.test(name) && random.below(4) === 0 ? null : inner.sample());
  return make(source, WRAPPERS[name](inner.schema, { input, output }), sample, {
    inner,
    parts: (value, output) => [[inner, output && name === "boxed()" ? value?.box : value]],
  });
}

function object(random, part, tag?) {
  const fields = Object.fromEntries(["a", "b", "c"].filter(() => random.below(2)).map((key) => [key, part()]));
  if (tag !== undefined) fields.k = make(`z.literal("${tag}")`, z.literal(tag), () => tag);
  const shape = Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field.schema]));
  const kind = random.pick(["", "", "", "strict", "loose", ...(tag ? [] : ["partial", "required"])]);
  const schema = kind === "" ? z.object(shape) : z.object(shape)[kind]();
  const listed = Object.entries(fields).map(([key, field]) => `${key}: ${field.source}`);
  const sample = () => {
    const entries = Object.entries(fields).filter(() => random.below(6) > 0);
    const own = Object.fromEntries(entries.map(([key, field]) => [key, field.sample()]));
    return random.below(6) > 0 ? own : { [random.pick(["a", "d"])]: random.pick(JUNK), ...own };
  };
  const parts = (value) => (isObject(value) ? Object.entries(fields).map(([key, field]) => [field, value[key]]) : []);
  return make(`z.object({ ${listed.join(", ")} })${kind && `.${kind}()`}`, schema, sample, { parts });
}

function union(random, name, members) {
  const schemas = members.map(({ schema }) => schema);
  const schema =
    name === "discriminatedUnion" ? z.discriminatedUnion("k", schemas) : (name === "xor" ? z.xor : z.union)(schemas);
  const source = `z.${name}([${members.map(({ source }) => source).join(", ")}])`;
  const parts = (value) => members.map((member) => [member, value]);
  return make(source, schema, () => random.pick(members).sample(), { parts, members });
}

const CONTAINERS = [
  object,
  object,
  (random, part) => {
    const item = part();
    const sample = () => Array.from({ length: random.below(3) }, item.sample);
    const parts = (value) => (Array.isArray(value) ? value.map((each) => [item, each]) : []);
    return make(`${item.source}.array()`, item.schema.array(), sample, { parts });
  },
  (random, part) => {
    const items = [part(), part()];
    const sample = () => items.slice(0, 1 + random.below(4)).map((item) => item.sample());
    const parts = (value) => (Array.isArray(value) ? items.map((item, at) => [item, value[at]]) : []);
    const source = `z.tuple([${items.map(({ source }) => source).join(", ")}])`;
    return make(source, z.tuple(items.map(({ schema }) => schema)), sample, { parts });
  },
  (random, part) => {
    const item = part();
    if (item.source.includes("exactOptional")) return item;
    const [name, keys] = random.pick([
      ["record", z.string()],
      ["record", z.enum(["a", "b"])],
      ["partialRecord", z.enum(["a", "b"])],
    ]);
    const sample = () =>
      Object.fromEntries(["a", "b", "d"].filter((_, at) => random.below(4) > at).map((key) => [key, item.sample()]));
    const needed = name === "record" && keys instanceof z.ZodEnum ? keys.options : [];
    const parts = (value) =>
      isObject(value) ? [...needed, ...Object.keys(value)].map((key) => [item, value[key]]) : [];
    return make(
      `z.${name}(${keys.type}, ${item.source})`,
      (name === "record" ? z.record : z.partialRecord)(keys, item.schema),
      sample,
      { parts },
    );
  },
  (random, part) => union(random, random.pick(["union", "xor"]), [part(), part()]),
  (random, part) => union(random, random.pick(["union", "xor"]), [object(random, part), object(random, part)]),
  (random, part) => union(random, "discriminatedUnion", [object(random, part, "x"), object(random, part, "y")]),
  (random, part) => {
    const [left, extra] = [object(random, part), part()];
    const sample = () => ({ ...left.sample(), e: extra.sample() });
    const parts = (value) => [[left, value], ...(isObject(value) ? [[extra, value.e]] : [])];
    const schema = left.schema.and(z.object({ e: extra.schema }));
    return make(`${left.source}.and(z.object({ e: ${extra.source} }))`, schema, sample, { parts });
  },
];

/** A random schema, nested up to `depth`. */
export function randomCase(random, depth) {
  let made: object;
  if (depth === 0 || random.below(4) === 0) {
    const [source, schema, values] = random.pick(LEAVES);
    made = make(source, schema, () => random.pick(values));
  } else made = random.pick(CONTAINERS)(random, () => randomCase(random, depth - 1));
  while (random.below(5) < 2) made = wrapped(random, made);
  const { sample } = made;
  return { ...made, sample: () => structuredClone(random.below(12) === 0 ? random.pick(JUNK) : sample()) };
}

/** Whether a test holds for a case and its value, or for any of their parts. `output` says which side the value is on. */
export function anywhere(one, value, output, test) {
  return test(one, value) || one.parts(value, output).some(([part, inner]) => anywhere(part, inner, output, test));
}
