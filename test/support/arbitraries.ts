import fc from "fast-check";
import { XmlDate, XmlDateTime, XmlDuration, xml, xs } from "xmlzod";
import * as z from "zod";

// Random schemas, each with an arbitrary for its values. A sample is `{ schema, values, source }`, where `source`
// describes the schema for a failure's report.

const characters = fc.constantFrom(..."ab z0:<>&\"'\t\n\r]é€\u0085\u2028", "😀", "]]>");
const text = fc.string({ unit: characters, maxLength: 6 });
const word = fc.stringMatching(/^[a-z]{1,4}$/);
const uri = fc.constantFrom("", "urn:a", "urn:b");
const clark = fc.tuple(uri, word).map(([namespace, local]) => (namespace ? `{${namespace}}${local}` : local));
const instant = fc.date({ noInvalidDate: true, min: new Date("0001-01-02"), max: new Date("9999-12-30") });

const sample = (source, schema, values) => ({ source, schema, values, toString: () => source });

class Point {
  constructor(x) {
    this.x = x;
  }
}

/** Those whose text is one word, and so can be items of a list. */
const words = [
  sample("int", z.int(), fc.maxSafeInteger()),
  sample("boolean", z.boolean(), fc.boolean()),
  sample("bigint", z.bigint(), fc.bigInt()),
  sample("number", z.number(), fc.double({ noNaN: true, noDefaultInfinity: true })),
  sample("double", xs.double(), fc.double()),
  sample("decimal", xs.decimal(), fc.stringMatching(/^[1-9]\d{0,20}(\.\d{1,5})?$/)),
  sample("enum", z.enum(["on", "off"]), fc.constantFrom("on", "off")),
  sample("Date", z.date(), instant),
  sample(
    "dateTime",
    xs.dateTime(),
    instant.map((date) => XmlDateTime.parse(date.toISOString())),
  ),
  sample(
    "date",
    xs.date(),
    instant.map((date) => XmlDate.parse(date.toISOString().slice(0, 10))),
  ),
  sample(
    "duration",
    xs.duration(),
    fc.nat().map((days) => XmlDuration.parse(`P${days}D`)),
  ),
  sample("QName", xs.QName(), clark),
  sample("union", z.union([z.boolean(), xs.int(), xs.date()]), fc.oneof(fc.boolean(), fc.integer())),
  sample(
    "codec",
    z.codec(z.int(), z.instanceof(Point), { decode: (x) => new Point(x), encode: (point) => point?.x }),
    fc.integer().map((x) => new Point(x)),
  ),
];

const simple = fc.oneof(
  fc.constantFrom(
    sample("string", z.string(), text),
    sample("binary", xs.base64Binary(), fc.uint8Array({ maxLength: 5 })),
  ),
  fc.constantFrom(...words),
  fc
    .constantFrom(...words)
    .map((item) => sample(`list(${item})`, xs.list(item.schema), fc.array(item.values, { maxLength: 3 }))),
);

const record = (model, requiredKeys?) => fc.record(model, { requiredKeys, noNullPrototype: true });
const few = (values, minLength = 0) => fc.array(values, { minLength, maxLength: 3 });
const attributes = (name) => fc.dictionary(name, text, { maxKeys: 2, noNullPrototype: true });

const { anyElement } = fc.letrec((tie) => ({
  anyElement: record({
    qname: clark,
    text,
    tail: text,
    attributes: attributes(clark),
    namespaces: fc.constant({}),
    children: fc.oneof({ maxDepth: 2 }, fc.constant([]), few(tie("anyElement"))),
  }),
}));

const wild = (qname) =>
  fc.oneof(
    anyElement.map((element) => ({ ...element, qname, tail: "" })),
    record({
      qname: fc.constant(qname),
      type: fc.constant("{http://www.w3.org/2001/XMLSchema}long"),
      value: fc.bigInt(-5n, 5n),
      attributes: attributes(word),
    }),
  );

const tagged = (tag, entries) =>
  fc.oneof(...entries.map(([key, { values }]) => values.map((value) => ({ [tag]: key, value }))));
const shapeOf = (entries) => Object.fromEntries(entries.map(([key, { schema }]) => [key, schema]));
const describe = (entries) => entries.map(([key, part]) => `${key}: ${part}`).join(", ");
const keyed = (prefix, parts) => parts.map((part, index) => [`${prefix}${index}`, part]);

/** Content of an element, `depth` levels deep at most. */
function type(depth) {
  if (depth === 0) return simple;
  const inner = type(depth - 1);
  const group = groups(inner, "g");
  return fc
    .tuple(
      fc.oneof(
        simple,
        { weight: 3, arbitrary: object(inner) },
        group.map((part) => sample(`holder(${part})`, xml.element(part.schema), part.values)),
        few(inner, 1).map((parts) => {
          const entries = keyed(
            "T",
            parts.map((part, index) => withoutType(part, index)),
          );
          return sample(
            `derived(${describe(entries)})`,
            xml.derived(shapeOf(entries), { typeNamespace: "urn:t" }),
            tagged("type", entries),
          );
        }),
        fc.tuple(inner, inner).map((parts) => {
          const members = keyed("u", parts).map(([key, part]) => [
            z.object({ [key]: part.schema }),
            record({ [key]: part.values }),
          ]);
          return sample(
            `union(${parts})`,
            z.union(members.map(([schema]) => schema)),
            fc.oneof(...members.map(([, values]) => values)),
          );
        }),
      ),
      fc.constantFrom("plain", "plain", "nullable", "refined", "lazy"),
    )
    .map(([part, wrapper]) => wrapped(part, wrapper));
}

/** An element has one `xsi:type` and one `xsi:nil`, so a derived type's own types go into an object. */
function withoutType(part, index) {
  if (!/^\w*\(?(derived|nullable)/.test(part.source)) return part;
  return sample(
    `object(k${index}: ${part})`,
    z.object({ [`k${index}`]: part.schema }),
    record({ [`k${index}`]: part.values }),
  );
}

function wrapped(part, wrapper) {
  const { schema, values } = part;
  if (wrapper === "nullable") return sample(`nullable(${part})`, schema.nullable(), fc.option(values));
  if (wrapper === "refined")
    return sample(
      `refined(${part})`,
      schema.refine((value) => value !== undefined),
      values,
    );
  return wrapper === "lazy"
    ? sample(
        `lazy(${part})`,
        z.lazy(() => schema),
        values,
      )
    : part;
}

const WILD = "urn:wild";
const any = (prefix) => sample("any", xml.any({ namespace: WILD + prefix }), wild(`{${WILD}${prefix}}w`));

/** What stands for children of the enclosing element. Its names start with `prefix`. */
function groups(inner, prefix) {
  const branches = fc
    .tuple(few(inner, 1), fc.boolean())
    .map(([parts, open]) => keyed(prefix, open ? [...parts, any(prefix)] : parts));
  const choice = branches.map((entries) =>
    sample(`choice(${describe(entries)})`, xml.choice(shapeOf(entries)), tagged("kind", entries)),
  );
  const nested = fc.tuple(choice, inner).map(([part, other]) => {
    const entries = [
      ["inner", part],
      [`${prefix}x`, other],
    ];
    return sample(`choice(${describe(entries)})`, xml.choice(shapeOf(entries)), tagged("kind", entries));
  });
  const single = fc.oneof(choice, nested, fc.constant(any(prefix)));
  const mixed = branches.map((entries) => {
    const pieces = fc.tuple(few(fc.tuple(text, tagged("kind", entries))), text);
    const values = pieces.map(([pairs, last]) => [...pairs.flat(), last].filter((item) => item !== ""));
    return sample(`mixed(${describe(entries)})`, xml.mixed(shapeOf(entries)), values);
  });
  return fc.oneof(
    single,
    single.map((part) => sample(`array(${part})`, part.schema.array(), few(part.values))),
    mixed,
  );
}

function object(inner) {
  const placed = (role, parts) =>
    fc
      .tuple(parts, fc.option(uri, { nil: undefined }))
      .map(([part, namespace]) =>
        sample(`${role}(${part}, ${namespace})`, xml[role](part.schema, { namespace }), part.values),
      );
  const element = fc.oneof(inner, placed("element", inner));
  const child = fc.oneof(
    element,
    element.map((part) => sample(`array(${part})`, part.schema.array(), few(part.values))),
    simple.map((part) =>
      sample(`wrapper(${part})`, xml.element("item", part.schema.array(), { wrapper: "w" }), few(part.values)),
    ),
  );
  const content = fc.oneof(
    simple.map((part) => [["value", sample(`text(${part})`, xml.text(part.schema), part.values)]]),
    {
      weight: 3,
      arbitrary: fc.tuple(few(child), fc.option(groups(inner, "b"))).map(([children, group]) => [
        ...keyed(
          "e",
          children.filter((part, index) => index === 0 || !part.source.startsWith("wrapper")),
        ),
        ...(group ? [["group", group]] : []),
      ]),
    },
  );
  const extras = fc.subarray([
    [
      "rest",
      sample(
        "anyAttributes",
        xml.anyAttributes({ namespace: WILD }),
        attributes(word.map((local) => `{${WILD}}${local}`)),
      ),
    ],
    ["path", sample("xpath", xml.xpath("@path", z.int()), fc.integer())],
  ]);

  return fc
    .tuple(few(placed("attribute", simple)), content, extras, fc.boolean(), fc.nat(7))
    .map(([own, inside, more, ordered, mask]) => {
      const entries = [...keyed("a", own), ...inside, ...more].map(([key, part], index) => {
        const optional = mask & (1 << index) && /^[ae]\d/.test(key) && !part.source.startsWith("array");
        return [key, optional ? { ...part, schema: part.schema.optional(), optional } : part];
      });
      const required = entries.filter(([, { optional }]) => !optional).map(([key]) => key);
      const values = record(Object.fromEntries(entries.map(([key, part]) => [key, part.values])), required);
      const shape = shapeOf(entries);
      return sample(
        `${ordered ? "sequence" : "object"}(${describe(entries)})`,
        ordered ? xml.sequence(shape) : z.object(shape),
        values,
      );
    });
}

/** A document's schema with a few of its values. */
export const documents = fc.tuple(type(3), uri).chain(([part, namespace]) =>
  few(part.values, 1).map((values) => ({
    schema: xml.element("root", part.schema, { namespace }),
    values,
    [fc.toStringMethod]: () => `${part} in "${namespace}" with ${fc.stringify(values)}`,
  })),
);
