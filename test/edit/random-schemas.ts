import { xml, xs } from "xmlzod";
import * as z from "zod";

// Random schemas for edits. A part has its `schema`, the `source` that describes it in a report, `make`, which gives a
// whole value, and `change`, which alters one in place where it can and gives the result. Both take a `chooser`.

/** Few enough that fields, record keys, wildcards and skipped children often share a name. */
export const NAMES = ["a", "b", "c", "d", "constructor", "toString", "valueOf", "__proto__"];
const FIELD_NAMES = NAMES.slice(0, -1);
const TEXTS = ["", "x", "one two", "one 2 three", "1", " x ", "a<b&c", "]]>", "é😀", "l1\nl2", "q\"'", "x\ty\r"];

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : undefined);

function put(object, key, value) {
  if (value === undefined) delete object[key];
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  return object;
}

function distinct(random, items, count) {
  const rest = [...items];
  return times(Math.min(count, rest.length), () => rest.splice(random.below(rest.length), 1)[0]);
}

const leaf = (source, schema, make) => ({ source, schema, make, change: (_, random) => make(random) });
const oneOf = (source, schema, values) => leaf(source, schema, ({ pick }) => structuredClone(pick(values)));
const wrap = (part, name, schema) => ({ ...part, source: `${name}(${part.source})`, schema });
const describe = (entries) => entries.map(([key, { source }]) => `${key}: ${source}`).join(", ");
const shapeOf = (entries) => Object.fromEntries(entries.map(([key, { schema }]) => [key, schema]));

const string = oneOf("string", z.string(), TEXTS);
const int = oneOf("int", z.int(), [0, 1, 2, 30, -4]);
const SIMPLE = [
  string,
  string,
  int,
  int,
  oneOf("boolean", z.boolean(), [true, false]),
  oneOf("list", xs.list(z.int()), [[1], [1, 2, 3], [3, 2, 1, 0]]),
  oneOf("QName", xs.QName(), ["{urn:s}n", "{urn:t}n", "{urn:other}m"]),
  oneOf("int | string", z.union([z.int(), z.string()]), [1, 2, "x", "y z", "3"]),
  oneOf("codec", z.codec(z.int(), z.object({ n: z.int() }), { decode: (n) => ({ n }), encode: ({ n }) => n }), [
    { n: 1 },
    { n: 2 },
  ]),
];
const markup = oneOf("innerXml", xml.innerXml(), ["", "x", "<i>y</i> z", '<k:i xmlns:k="urn:t" v="1"/><!--m-->']);

/** A part whose value is sometimes `other`. */
function orElse(part, name, schema, other) {
  const make = (random) => (random.below(3) === 0 ? other : part.make(random));
  const change = (value, random) =>
    value == null || random.below(3) === 0 ? make(random) : part.change(value, random);
  return { source: `${name}(${part.source})`, schema, make, change };
}

const optional = (part) => orElse(part, "optional", part.schema.optional(), undefined);

function arrayOf(part) {
  const change = (items, random) => {
    const at = random.below(items.length);
    const kind = items.length === 0 ? 0 : random.below(6);
    if (kind === 0) items.splice(random.below(items.length + 1), 0, part.make(random));
    else if (kind === 1) items.splice(at, 1);
    else if (kind === 2) items.splice(random.below(items.length), 0, ...items.splice(at, 1));
    else if (kind === 3) items.reverse();
    else items[at] = part.change(items[at], random);
    return items;
  };
  const make = (random) => times(random.below(4), () => part.make(random));
  return { ...wrap(part, "array", part.schema.array()), make, change };
}

function occurring(random, part) {
  return random.pick([() => part, () => optional(part), () => optional(part), () => arrayOf(part)])();
}

function objectOf(name, entries, build = z.object) {
  const make = (random) => entries.reduce((object, [key, part]) => put(object, key, part.make(random)), {});
  const change = (object, random) => {
    for (const [key, part] of distinct(random, entries, 1 + random.below(2)))
      put(object, key, part.change(own(object, key), random));
    return object;
  };
  return { source: `${name}({ ${describe(entries)} })`, schema: build(shapeOf(entries)), entries, make, change };
}

/** A value that says by `tag` which of some parts it is. Where it can, it keeps the fields that two of them share. */
function tagged(name, tag, entries, schema) {
  const make = (random) => {
    const [key, part] = random.pick(entries);
    return { [tag]: key, value: part.make(random) };
  };
  const partOf = (value) => entries.find(([key]) => key === value[tag])[1];
  const change = (value, random) => {
    if (random.below(2) === 0) return Object.assign(value, { value: partOf(value).change(value.value, random) });
    const next = make(random);
    for (const entry of partOf(next).entries ?? []) {
      if (partOf(value).entries?.includes(entry)) put(next.value, entry[0], own(value.value, entry[0]));
    }
    return next;
  };
  return { source: `${name}({ ${describe(entries)} })`, schema, make, change };
}

function attributesOf(random, names) {
  return Object.fromEntries(distinct(random, names, random.below(3)).map((name) => [name, random.pick(TEXTS)]));
}

function anyElement(random, qname, depth = 1) {
  const child = () => ({
    ...anyElement(random, random.pick([...NAMES, "{urn:t}w"]), depth - 1),
    tail: random.pick(TEXTS),
  });
  const children = times(depth > 0 ? random.below(3) : 0, child);
  return {
    qname,
    text: random.pick(TEXTS),
    tail: "",
    attributes: attributesOf(random, NAMES),
    namespaces: {},
    children,
  };
}

function wildcard(random) {
  const isOpen = random.below(3) === 0;
  const names = isOpen ? [...NAMES, "{urn:s}a", "{urn:t}w"] : ["{urn:t}w", "{urn:t}v"];
  const known = [xml.element("known", z.int(), { namespace: "urn:t" })];
  const make = (random) =>
    random.below(4) === 0
      ? { qname: "{urn:t}known", type: null, value: int.make(random), attributes: {} }
      : anyElement(random, random.pick(names));
  const change = (element, random) => {
    const other = make(random);
    if ("value" in element || "value" in other) return other;
    const key = random.pick(["qname", "text", "attributes", "children"]);
    if (key === "children" && element.children.length > 1) element.children.reverse();
    else element[key] = other[key];
    return element;
  };
  const schema = xml.any({ namespace: isOpen ? "##any" : "urn:t", known });
  return { source: isOpen ? "openAny" : "any", schema, make, change };
}

function xpathField(random) {
  const [path, part] = random.pick([
    ["i", string],
    ["i/@v", string],
    ["i/@k", oneOf("key", z.string(), ["p", "q"])],
    ["i[@k='p']", string],
    ["j/k", int],
    ["j/k/@v", int],
    ["@p", int],
    ["j/l", objectOf("object", [["n", wrap(int, "attribute", xml.attribute(z.int()))]])],
  ]);
  const field = path === "@p" ? optional(part) : occurring(random, part);
  return wrap(field, `xpath[${path}]`, xml.xpath(path, field.schema));
}

/** The fields of an object, with keys from `names`. */
function fieldsOf(random, depth, names) {
  const hasText = random.below(5) === 0;
  const entries = distinct(random, names, random.below(4)).map((key) => {
    if (hasText || random.below(3) === 0) {
      const type = random.pick(SIMPLE);
      const part = random.pick([type, optional(type), type === int ? wrap(int, "default", z.int().default(1)) : type]);
      const namespace = random.pick([undefined, undefined, "urn:t"]);
      return [key, wrap(part, `attribute[${namespace ?? ""}]`, xml.attribute(part.schema, { namespace }))];
    }
    return [key, occurring(random, typeOf(random, depth - 1))];
  });
  if (hasText) {
    const part = random.pick([...SIMPLE, markup, orElse(int, "nullable", z.int().nullable(), null)]);
    return [...entries, ["text", wrap(part, "text", xml.text(part.schema))]];
  }
  const extras = [
    () => [["rest", occurring(random, wildcard(random))]],
    () => [
      [
        "more",
        leaf("anyAttributes", xml.anyAttributes(), (one) => attributesOf(one, ["m", "hasOwnProperty", "{urn:t}m"])),
      ],
    ],
    () => [["pick", occurring(random, choiceOf(random, depth - 1))]],
    () => times(1 + random.below(3), (at) => [`x${at}`, xpathField(random)]),
  ];
  return [...entries, ...(extras[random.below(7)]?.() ?? [])];
}

function objectWith(random, entries) {
  const strict = (shape) =>
    xml.sequence(shape, {
      strict: true,
      empty: entries.every(([, { source }]) => /attribute\[/.test(source.slice(0, 10))),
    });
  const [name, build] = random.pick([
    ["object", z.object],
    ["object", z.object],
    ["sequence", xml.sequence],
    ["strictSequence", strict],
  ]);
  return objectOf(name, entries, build);
}

function branchesOf(random, depth) {
  return ["p", "q"].map((key) => [key, typeOf(random, depth)]);
}

function choiceOf(random, depth) {
  const entries = branchesOf(random, depth);
  return tagged("choice", "kind", entries, xml.choice(shapeOf(entries)));
}

function derivedOf(random, depth) {
  const base = fieldsOf(random, depth, FIELD_NAMES.slice(0, 2)).filter(([key]) => key.length === 1);
  const extension = () =>
    objectWith(random, [...base, ...fieldsOf(random, depth, FIELD_NAMES.slice(2)).filter(([key]) => key !== "text")]);
  const unrelated = () => objectWith(random, fieldsOf(random, depth, FIELD_NAMES));
  const entries = [
    ["Base", objectWith(random, base)],
    ["More", extension()],
    ["Other", random.pick([extension, unrelated, () => objectWith(random, []), () => int, () => string])()],
  ];
  return tagged(
    "derived",
    "type",
    entries,
    xml.derived(shapeOf(entries), { default: random.pick(["Base", undefined]) }),
  );
}

/** Each object has a required attribute of its own, by which its values are known. */
function unionOf(random, depth) {
  const mark = wrap(int, "attribute[]", xml.attribute(z.int()));
  const objects = ["u0", "u1"].map((key) => objectWith(random, [[key, mark], ...fieldsOf(random, depth, FIELD_NAMES)]));
  const members = [...objects, ...distinct(random, [int, string], random.below(2))];
  const make = (one) => one.pick(members).make(one);
  const change = (value, one) => {
    const member = objects.find((_, at) => value[`u${at}`] !== undefined);
    return member && one.below(2) === 0 ? member.change(value, one) : make(one);
  };
  const source = `union(${members.map((member) => member.source).join(", ")})`;
  return { source, schema: z.union(members.map(({ schema }) => schema)), make, change };
}

function recordOf(random, depth) {
  const part = typeOf(random, depth - 1);
  const make = (one) => Object.fromEntries(distinct(one, NAMES, one.below(3)).map((key) => [key, part.make(one)]));
  const change = (record, one) => {
    const key = one.pick([...NAMES, ...Object.keys(record), ...Object.keys(record)]);
    if (!Object.hasOwn(record, key)) return put(record, key, part.make(one));
    return put(record, key, one.below(3) === 0 ? undefined : part.change(record[key], one));
  };
  return { ...wrap(part, "record", z.record(z.string(), part.schema)), make, change };
}

function mixedOf(random, depth) {
  const entries = branchesOf(random, depth - 1);
  const branch = tagged("mixed", "kind", entries, xml.mixed(shapeOf(entries)));
  const pieces = arrayOf({
    ...branch,
    make: (one) => one.pick([string, branch]).make(one),
    change: (piece, one) => (typeof piece === "string" ? string : branch).change(piece, one),
  });
  const joined = (items) => {
    const all = [];
    for (const item of items) {
      if (typeof item === "string" && typeof all.at(-1) === "string") all.push(all.pop() + item);
      else if (item !== "") all.push(item);
    }
    return all;
  };
  const content = {
    ...branch,
    make: (one) => joined(pieces.make(one)),
    change: (items, one) => joined(pieces.change(items, one)),
  };
  return objectOf("object", [["content", content]]);
}

/** The type of an element, with `depth` levels of elements below it at most. */
function typeOf(random, depth) {
  const object = () => objectWith(random, fieldsOf(random, depth, FIELD_NAMES));
  const simple = () => random.pick([...SIMPLE, markup]);
  const complex = [derivedOf, derivedOf, unionOf, recordOf, mixedOf].map((make) => () => make(random, depth));
  const part = depth <= 0 ? simple() : random.pick([simple, object, object, object, ...complex])();
  return random.below(5) === 0 ? orElse(part, "nullable", part.schema.nullable(), null) : part;
}

/** A document's schema. Its names are in `urn:s` and `urn:t`, or in no namespace. */
export function randomSchema(random) {
  const depth = 1 + random.below(2);
  const part = objectOf("object", [["v", occurring(random, typeOf(random, depth))]]);
  const options = {
    namespace: random.pick([undefined, "urn:s"]),
    unknownElements: random.pick([undefined, undefined, undefined, "ignore"]),
  };
  return { ...wrap(part, `element[${JSON.stringify(options)}]`, xml.element("r", part.schema, options)), options };
}
