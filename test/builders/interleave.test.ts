import { expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import { toXsd } from "xmlzod/xsd";

const rest = xml.any({ processContents: "skip" }).array();
const fields = { a: xs.int(), b: xs.int().optional(), c: xs.int().array().max(2), rest };
const content = { sequence: ["a", { field: "b", min: 0 }, { field: "c", min: 0, max: 2 }] };
const R = xml.element("r", xml.sequence(fields, { content, interleave: "rest" }));
const textOf = (names) => `<r>${[...names].map((name, index) => `<${name}>${index}</${name}>`).join("")}</r>`;

function* words(length) {
  yield "";
  if (length > 0) for (const first of "abcx") for (const others of words(length - 1)) yield first + others;
}

/** XSD 1.1 §3.4.4.3: a child is open content only if the model has no path for it. */
function split(names) {
  let [declared, open] = ["", ""];
  for (const name of names) {
    if (/^ab?c{0,2}$/.test(declared + name)) declared += name;
    else open += name;
  }
  return declared === "" ? undefined : open;
}

test("every sequence of up to five children is split as XSD says, and is written so that it reads back", () => {
  for (const names of words(5)) {
    const { data } = xml.safeParse(R, textOf(names));
    expect(data?.rest.map(({ qname }) => qname).join(""), names).toBe(split(names));
    if (data) expect(xml.parse(R, xml.stringify(R, json.parse(R, json.stringify(R, data)))), names).toEqual(data);
  }
});

test("open content is written last where it can be", () => {
  const written = xml.stringify(R, xml.parse(R, "<r><b>0</b><x/><a>1</a></r>"), { declaration: false });
  expect(written).toBe("<r><b>0</b><a>1</a><x/></r>");
});

test("an element that a field would take wherever it stood is refused", () => {
  const Many = xml.element("r", xml.sequence({ a: xs.int().array(), rest }, { interleave: "rest" }));
  expect(() => xml.stringify(Many, { a: [], rest: [{ qname: "a" }] })).toThrow('would be read back as "a"');
});

test("an edit leaves open content where it is", () => {
  const edited = xml.edit(R, "<r><x/><a>1</a><y/><c>2</c></r>", (value) => {
    value.a = 5;
    value.c.push(3);
  });
  expect(edited).toBe("<r><x/><a>5</a><y/><c>2</c><c>3</c></r>");
});

test("a field beside open content can be streamed", async () => {
  const Log = xml.element("r", xml.sequence({ a: xs.int().array(), rest }, { interleave: "rest" }));
  async function* numbers() {
    yield* [1, 2];
  }
  const stream = xml.toStream(Log, { a: numbers(), rest: [{ qname: "x" }] }, { declaration: false });
  expect(await new Response(stream).text()).toBe("<r><a>1</a><a>2</a><x/></r>");
});

test("toXsd says that it cannot keep it", () => {
  const losses = [];
  toXsd(R, { onLoss: ({ message }) => losses.push(message) });
  expect(losses).toContainEqual(expect.stringContaining("no open content"));
});

test("a name that is no field is a schema error", () => {
  const Bad = xml.element("r", xml.sequence({ rest }, { interleave: "other" }));
  expect(() => xml.parse(Bad, "<r/>")).toThrow('"other", which is not a field');
});
