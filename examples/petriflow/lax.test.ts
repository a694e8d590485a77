import { readFileSync } from "node:fs";
import { XmlDocument } from "libxml2-wasm";
import { describe, expect, it } from "vitest";
import { xml } from "xmlzod";
import { lostBetween } from "../../test/xsd/edits.js";
import { editLax, faultsOf, formatLax, XSI } from "./lax.js";
import { Net } from "./schema.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const [draft, expenses] = [read("draft.xml"), read("expenses.xml")];
const places = (source, options) => faultsOf(source, options).map(({ xml }) => `${xml.line} ${xml.path}`);

it("finds every fault of a net, and none hides another", () => {
  expect(places(draft)).toEqual([
    "5 /document/title",
    "6 /document/initials",
    "7 /document/data[1]/@type",
    "11 /document/transition[1]/label",
    "15 /document/transition[1]/colour",
    "16 /document/transition[1]/dataGroup[1]/layout",
    "18 /document/transition[1]/dataGroup[1]/dataRef[1]/id",
    "21 /document/place[1]/tokens",
    "23 /document/place[1]/x",
    "28 /document/arc[1]",
  ]);
});

it.each([false, true])("tells of a missing choice once, whatever else is missing (repair: %s)", (repair) => {
  const lacking = expenses.replace("<static>false</static>", "").replace("<name>Manager</name>", "");
  expect(faultsOf(lacking, { repair })).toHaveLength(2);
  expect(faultsOf(lacking.replace("<label>Filed</label>", ""), { repair })).toHaveLength(3);
});

it("has no limit on the number of faults", () => {
  expect(faultsOf(expenses.replace("<icon>", `${"<odd/>".repeat(500)}$&`))).toHaveLength(500);
});

it("adds a missing title or marking where the standard has it", () => {
  const untitled = draft.replace(/ *<title>Book loan.*\n/, "").replaceAll("\n", "\r\n");
  expect(editLax(untitled, { title: "A & B", marking: [["shelf", 2]] })).toBe(
    untitled
      .replace("</initials>", "$&\r\n    <title>A &amp; B</title>")
      .replace("shelf</label>", "$&\r\n        <tokens>2</tokens>"),
  );
  expect(editLax("<document/>", { title: "A" })).toBe("<document><title>A</title></document>");
});

it("changes the first of two, and keeps the bytes' encoding", () => {
  const twice = '<?xml version="1.0" encoding="ISO-8859-1"?><document><title>é</title><title>é</title></document>';
  const edited = editLax(Buffer.from(twice, "latin1"), { title: "à" });
  expect(Buffer.from(edited).toString("latin1")).toBe(twice.replace("é", "à"));
});

it("takes a net in a namespace, with one more fault", () => {
  const named = draft.replace("<document>", '<document xmlns="urn:net">');
  const prefixed = '<p:document xmlns:p="urn:net"><p:place><p:id>p</p:id></p:place></p:document>';
  expect(editLax(prefixed, { marking: [["p", 2]] })).toBe(prefixed.replace("</p:id>", "$&<p:tokens>2</p:tokens>"));
  expect(places(named)).toEqual(["3 /document", ...places(draft)]);
  const changes = { repair: true, marking: [["shelf", 2]] };
  expect(editLax(named, changes).replace(' xmlns="urn:net"', "")).toBe(editLax(draft, changes));
});

it.each(["<document/>", "<document>text</document>", `<document xmlns:i="${XSI}" i:nil="true"/>`])(
  "opens %s",
  (net) => {
    expect(faultsOf(net).length).toBeGreaterThan(0);
  },
);

it.each([
  ["what is not well-formed", "<document>", {}, "line 1"],
  ["what is no net", "<project/>", {}, "found <project>"],
  ["a place that is not there", draft, { marking: [["lend", 1]] }, 'no place "lend"'],
  ["a marking that would be a fault", draft, { marking: [["shelf", 2 ** 31]] }, "2147483647"],
])("refuses %s", (_, source, changes, message) => expect(() => editLax(source, changes)).toThrow(message));

describe("seeded damage", () => {
  const XMLNS = `xmlns:xsi="${XSI}"`;
  /** Each takes the text of an element, its name and its neighbour's text. */
  const DAMAGES = [
    () => "",
    (whole) => whole + whole,
    (whole, _, other) => other + whole,
    (whole) => `<odd a='1'><id>start</id></odd>${whole}<!-- why -->`,
    (whole) => `stray &amp; ${whole}`,
    (_, name) => `<${name}/>`,
    (_, name) => `<${name}>-1.5 x</${name}>`,
    (_, name) => `<${name}>1<b>2</b><![CDATA[3]]></${name}>`,
    (whole) => whole.replace(/<\w+/, "$& odd = 'x'"),
    (whole, name) => (whole.includes("xsi") ? whole : `<${name} ${XMLNS} xsi:nil="true"/>`),
    (whole) => (whole.includes("xsi") ? whole : whole.replace(/<\w+/, `$& ${XMLNS} xsi:type="odd"`)),
  ];
  let state = 31;
  const pick = (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };

  // The marks are on the two values that the test changes, and keep damage off those and off the place's id.
  const marked = expenses.replace(/<title name="title">.*/, "§title").replace("<id>start</id>", "§id");
  function damaged() {
    let text = marked.replace("<tokens>1</tokens>", "§tokens");
    for (let left = pick([1, 3, 9, 27]); left > 0; left--) {
      const found = [...text.matchAll(/(?=(<(\w+)(?: [^>]*)?(?<!\/)>(?:(?!<\2[ >/]|§).)*?<\/\2>))/gs)];
      const { 1: whole, 2: name, index } = pick(found);
      const other = pick(found.filter((each) => !/^(title|tokens|id|place)$/.test(each[2])))[1];
      if (text.slice(index + whole.length).startsWith("§")) continue;
      text = text.slice(0, index) + pick(DAMAGES)(whole, name, other) + text.slice(index + whole.length);
    }
    return (title, tokens) =>
      text
        .replace("§title", `<title name="title">${title}</title>`)
        .replace("§id", "<id>start</id>")
        .replace("§tokens", `<tokens>${tokens}</tokens>`);
  }
  const nets = Array.from({ length: 40 }, damaged);

  it("gives a warning with a place exactly where a strict reading fails", () => {
    const verdicts = nets.map((net) => {
      const faults = faultsOf(net("Old", 1));
      expect(faults.filter(({ xml }) => !xml.line || !xml.path.startsWith("/document"))).toEqual([]);
      expect(faults.length === 0).toBe(xml.safeParse(Net, net("Old", 1)).success);
      return faults.length > 0;
    });
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(30);
  });

  it("changes only what was asked, byte for byte", () => {
    for (const net of nets) {
      expect(editLax(net("Old", 1), {})).toBe(net("Old", 1));
      expect(editLax(net("Old", 1), { title: "R&D", marking: [["start", 12]] })).toBe(net("R&amp;D", 12));
    }
  });

  it("is put in order by moving alone", () => {
    const characters = (text) => [...text].sort().join("");
    for (const net of nets) {
      const repaired = editLax(net("Old", 1), { repair: true });
      expect(characters(repaired)).toBe(characters(net("Old", 1)));
      expect(places(repaired)).toEqual(places(repaired, { repair: true }));
    }
  });

  it("is formatted without loss", () => {
    for (const net of nets) {
      const formatted = formatLax(net("Old", 1));
      expect(lostBetween(net("Old", 1), formatted)).toEqual([]);
      const document = XmlDocument.fromString(formatted);
      expect(document.eval("count(/*/@*[local-name() = 'noNamespaceSchemaLocation'])")).toBe(1);
      document.dispose();
    }
  });
});
