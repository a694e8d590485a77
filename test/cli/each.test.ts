import { expect, test } from "vitest";
import { enter, list, read, xmlzod, xsd } from "./project.js";

const entry = (n) => `\n<Entry><Sum>${n}</Sum></Entry>`;
const bank = (...sums) => `<Bank><Stmt><Id>a</Id>${sums.map(entry).join("")}</Stmt></Bank>`;
const FILES = {
  "bank.xsd": xsd(`
    <xs:element name="Bank"><xs:complexType><xs:sequence>
      <xs:element name="Stmt" maxOccurs="unbounded"><xs:complexType><xs:sequence>
        <xs:element name="Id" type="xs:string"/>
        <xs:element name="Entry" maxOccurs="unbounded"><xs:complexType><xs:sequence>
          <xs:element name="Sum" type="xs:integer"/>
        </xs:sequence></xs:complexType></xs:element>
      </xs:sequence></xs:complexType></xs:element>
    </xs:sequence></xs:complexType></xs:element>
    <xs:element name="Note" type="xs:string"/>`),
  "a.xml": bank(1, 2),
  "b.xml": bank(3),
  "wrong.xml": bank(1, "x", 3, "y").replace("<Id>a</Id>", ""),
};
const EACH = "-s bank.xsd --each stmt.entry";

test("validate --each gives the verdicts and the issues that validate gives", async () => {
  enter(FILES);
  const verdicts = async (flags) => {
    const { code, stdout } = await xmlzod(`validate ${flags} --format json a.xml wrong.xml good.xml none.xml`);
    return { code, files: JSON.parse(stdout).map((file) => ({ ...file, issues: new Set(file.issues) })) };
  };
  const whole = await verdicts("-s bank.xsd");
  expect(whole.files.map(({ issues }) => issues.size)).toEqual([0, 3, 1, 0]);
  expect(await verdicts(EACH)).toEqual(whole);
  expect(await verdicts(`${EACH} --root Bank`)).toEqual(await verdicts("-s bank.xsd --root Bank"));
});

test("its limit on size is a record's, and it stops at the limit on issues", async () => {
  enter(FILES);
  expect(await xmlzod(`validate ${EACH} --limit inputSize=10 -`, { stdin: bank(1, 2) })).toMatchObject({ code: 0 });
  const { code, stdout } = await xmlzod(`validate ${EACH} --limit issues=1 wrong.xml`);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^wrong.xml:3:8\n.*found "x"\n.*Entry\[2\]\/Sum.*\n\nwrong.xml:5:8\n✖ There are more issues/);
});

test("convert --each writes the records of all its documents as JSON Lines", async () => {
  enter(FILES);
  const lines = '{"sum":"1"}\n{"sum":"2"}\n{"sum":"3"}\n';
  expect(await xmlzod(`convert ${EACH} a.xml b.xml`)).toEqual({ code: 0, stdout: lines, stderr: "" });
  await xmlzod(`convert ${EACH} --to json --newline crlf --out out/all.jsonl a.xml b.xml`);
  expect(read("out/all.jsonl")).toBe(lines.replaceAll("\n", "\r\n"));
});

test("convert --each says so if a valid document has no records", async () => {
  enter({ ...FILES, "note.xml": "<Note/>" });
  const stderr = "note.xml has no records at stmt.entry\n";
  expect(await xmlzod(`convert ${EACH} note.xml`)).toEqual({ code: 0, stdout: "", stderr });
});

test("an issue ends standard output, and leaves a file as it was", async () => {
  enter({ ...FILES, "old.jsonl": "old" });
  const before = list();
  const stderr = expect.stringMatching(/^wrong.xml:3:8/);
  expect(await xmlzod(`convert ${EACH} wrong.xml`)).toEqual({ code: 1, stdout: '{"sum":"1"}\n', stderr });
  expect(await xmlzod(`convert ${EACH} -o old.jsonl a.xml wrong.xml`)).toEqual({ code: 1, stdout: "", stderr });
  expect([read("old.jsonl"), list()]).toEqual(["old", before]);
});

test("a DTD that is the schema supplies the document's entities", async () => {
  enter({
    "r.dtd": '<!ELEMENT r (i*)><!ELEMENT i (#PCDATA)><!ENTITY e "é">',
    "r.xml": '<!DOCTYPE r SYSTEM "r.dtd"><r><i>&e;</i><i>b</i></r>',
  });
  expect(await xmlzod("convert -s r.dtd --each i r.xml")).toEqual({ code: 0, stdout: '"é"\n"b"\n', stderr: "" });
});

test.each([
  ["validate -s bank.xsd --each stmt.entries a.xml", 'The path has no field at "entries". The keys there are "entry"'],
  [`convert ${EACH} --out new/ a.xml`, "--out cannot be a folder"],
  [`validate ${EACH} --rules r.sch a.xml`, "--rules need the whole document"],
  [`convert ${EACH} --to xml a.xml`, "cannot be used with --to xml"],
  [`convert ${EACH} --indent 2 a.xml`, "cannot be used with --indent"],
  [`convert ${EACH} --out a.xml a.xml`, "would replace the input a.xml"],
  ["convert --each stmt.entry a.xml", "--schema is required"],
])("%s is refused", async (line, message) => {
  enter(FILES);
  expect(await xmlzod(line)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(read("a.xml")).toBe(FILES["a.xml"]);
});
