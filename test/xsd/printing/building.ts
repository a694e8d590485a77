// What users do with generated code. Each program is run here, and compiled by the test file that owns the folder.
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { generateFrom, inNamespace, schema } from "../schemas.js";

const many = 'minOccurs="0" maxOccurs="unbounded"';
const wide = Array.from({ length: 121 }, (_, index) => `<xs:element name="F${index}" type="xs:int" minOccurs="0"/>`);

/** `Party` is recursive, has a choice and is a base type. `Document` is large, and has the name of its element. */
const files = {
  "main.xsd": schema(
    `<xs:element name="Document" type="Document"/>
    <xs:element name="Member" type="Party"/>
    <xs:element name="Batch"><xs:complexType>
      <xs:sequence>
        <xs:element name="Group" type="Group" maxOccurs="9"/><xs:element name="Remark" type="xs:string" ${many}/>
      </xs:sequence>
    </xs:complexType></xs:element>
    <xs:complexType name="Group">
      <xs:sequence>
        <xs:element name="Item" type="xs:int" maxOccurs="unbounded"/>
        <xs:choice><xs:element name="Tag" type="xs:string" maxOccurs="2"/><xs:element name="None" type="xs:int"/></xs:choice>
      </xs:sequence>
      <xs:attribute name="codes" type="xs:NMTOKENS" use="required"/>
    </xs:complexType>
    <xs:complexType name="Document"><xs:sequence>
      <xs:element name="Line" type="Line" ${many}/>${wide.join("")}
    </xs:sequence></xs:complexType>
    <xs:complexType name="Line">
      <xs:sequence>
        <xs:element name="Sku" type="xs:string"/>
        <xs:element name="Note" type="xs:string" ${many}/>
        <xs:element name="Part" type="Line" ${many}/>
      </xs:sequence>
      <xs:attribute name="unit" default="piece"/>
    </xs:complexType>
    <xs:complexType name="Party"><xs:sequence>
      <xs:element name="Name" type="xs:string" minOccurs="0"/>
      <xs:choice><xs:element name="IBAN" type="xs:string"/><xs:element name="Card" type="xs:string"/></xs:choice>
      <xs:element name="Agent" type="Party" minOccurs="0" form="qualified"/>
    </xs:sequence></xs:complexType>
    <xs:complexType name="Tree"><xs:sequence>
      <xs:element name="Label" type="xs:string" minOccurs="0"/><xs:element name="Branch" type="Branch" minOccurs="0"/>
    </xs:sequence></xs:complexType>
    <xs:complexType name="Branch"><xs:sequence><xs:element name="Tree" type="Tree"/></xs:sequence></xs:complexType>
    <xs:complexType name="Oak"><xs:complexContent><xs:extension base="Branch">
      <xs:attribute name="age" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>`,
    inNamespace("urn:b"),
  ),
};

const profiles = `import { xml, xs } from "xmlzod";
  import { assert } from "xmlzod/assert";
  import type * as z from "zod";
  import { Branch, DocumentElement, Line, Member, Party } from "./index.js";
  export const named = Member.required({ name: true });
  export const unwrapped = xml.element("Member", Party.unwrap().required({ name: true }), { namespace: "urn:b" });
  export const short = Member.extend({ name: xml.element("Name", xs.string({ maxLength: 2 })) });
  export const byBank = Member.required({ name: true }).omit({ card: true });
  export const onlyName = Member.pick({ name: true });
  export const asserted = assert(Member, "*:Name").omit({ agent: true });
  export const refined = Member.refine((party) => party.name !== "Bo").required({ name: true });
  export const brief = DocumentElement.pick({ line: true, f7: true })
    .required({ f7: true })
    .safeExtend({ line: DocumentElement.shape.line.max(1) });
  export const base = xml.element("Branch", Branch.partial());
  export const read = (text: string): [string, number, string, string | undefined] => [
    xml.parse(named, text).name,
    xml.parse(brief, text).f7,
    xml.parse(brief, text).line[0].part[0].unit,
    xml.parse(asserted, text).iban,
  ];
  // @ts-expect-error: it is omitted
  export const card = (text: string) => xml.parse(byBank, text).card;
  // @ts-expect-error: there is no such key
  export const unknown = () => Member.required({ nome: true });
  // @ts-expect-error: it is required now
  export const nameless = () => xml.stringify(named, { iban: "" });
  export const defaulted = () => xml.stringify(xml.element("Line", Line.omit({ note: true })), { sku: "" });
  export const asBefore: [z.ZodLazy<z.core.$ZodType<Party, Party>>, z.ZodType<Branch, Branch>, z.core.$ZodType<Party>] =
    [Party, Branch, Party.unwrap()];`;

const edits = `import { xml } from "xmlzod";
  import { type Document, DocumentElement, type Line } from "./index.js";
  const last = <T>(items: T[]): T => items[items.length - 1];
  export const add = (text: string) => xml.edit(DocumentElement, text, ({ line }) => {
    line.push({ sku: "c", part: [{ sku: "d" }] });
    last(line).part[0].part.unshift({ sku: "e" });
    line.splice(0, 1, { sku: "b" });
    line[0].note.push(line[0].unit);
    // @ts-expect-error: an assignment takes whole items
    void (() => { line = [{ sku: "" }]; });
    // @ts-expect-error: there is no such key
    void (() => line.push({ sku: "", nope: 1 }));
  });
  const count = (lines: Line[]): number => lines.length;
  const clear = (document: Document): void => { document.line = []; };
  export const asBefore = (text: string, whole: Document) => [
    xml.edit(DocumentElement, text, clear),
    xml.edit(DocumentElement, text, (document) => {
      clear(document);
      document.line = whole.line;
      document.line = document.line.filter(({ part }) => count(part) > 0);
      document.line[0] = last(document.line.flatMap(({ part }) => part));
      document.line.push(...whole.line, last(document.line));
      document.line.push.apply(document.line, whole.line);
      document.line.unshift.bind(document.line)(whole.line[0]);
    }),
  ];`;

const mistakes = `import { type Draft, xml } from "xmlzod";
  import { DocumentElement, type Line } from "./index.js";
  export const draft: Draft<typeof Line> = { note: [] };
  export const shown: number = draft;
  xml.stringify(DocumentElement, { line: [{ sku: "", part: [{ sku: "", nope: 1 }] }] });
  xml.edit(DocumentElement, "", (document) => { document.line.push({ note: [] }); });`;

/** Checks the compiler's errors about `mistakes.ts`. */
export function expectNamedDrafts(errors) {
  expect(errors).toHaveLength(4);
  for (const error of errors) {
    expect(error).toMatch(/type 'DraftOf<Line, LineInput, false>'/i);
    expect(error).not.toMatch(/unit\?: /);
  }
  expect(errors[3]).toContain("Property 'sku' is missing");
}

const drafts = `import { type Draft, xml } from "xmlzod";
  import { Batch, type Group } from "./index.js";
  const group = { codes: ["a"], item: [1, 2].map((each) => each * 2), none: 0 };
  export const valid: Draft<typeof Batch> = { group: [group] };
  export const invalid: Draft<typeof Batch>[] = [
    // @ts-expect-error
    {},
    // @ts-expect-error
    { group: [{ codes: ["a"], none: 0 }] },
    // @ts-expect-error
    { group: [{ item: [1], none: 0 }] },
  ];
  // @ts-expect-error: a profile keeps it
  export const narrowed = () => xml.stringify(Batch.omit({ remark: true }), {});
  // @ts-expect-error: and so does an edit
  export const pushed = () => xml.edit(Batch, "", (batch) => { batch.group.push({ codes: ["a"], none: 0 }); });
  export const rewrite = (text: string) => xml.stringify(Batch, xml.parse(Batch, text));
  export const emptied = (batch: Batch): Group[] => (batch.group = []);`;

export function testBuilding(folder) {
  const member = (content) => `<Member xmlns="urn:b">${content}</Member>`;
  const [name, iban, card] = ["<Name>Bo</Name>", "<IBAN>1</IBAN>", "<Card>2</Card>"];

  describe.each([false, true])("with exactTypes: %s", (exactTypes) => {
    test("large and recursive types can be narrowed", async () => {
      const generated = { ...(await generateFrom(files, { exactTypes })), "profiles.ts": profiles };
      const made = await folder.write(`profiles-${exactTypes}`, generated)("profiles.ts");
      const cases = {
        named: [[name + iban], [iban, name, name + iban + card]],
        unwrapped: [[name + card], [card]],
        short: [[name + iban], [`<Name>Bob</Name>${iban}`, name, iban + name]],
        byBank: [[name + iban], [name + card, name, iban]],
        onlyName: [[name, ""], [name + iban]],
        asserted: [[name + card], [card, `${name}${card}<Agent>${card}</Agent>`]],
        refined: [[`<Name>Al</Name>${iban}`], [name + iban, iban]],
      };
      for (const [profile, [valid, invalid]] of Object.entries(cases)) {
        const type = made[profile];
        for (const text of invalid) expect(xml.safeParse(type, member(text)).success, profile + text).toBe(false);
        for (const text of valid) {
          const value = type.parse(xml.parse(type, member(text)));
          expect(xml.parse(type, xml.stringify(type, value))).toEqual(value);
        }
      }
      expect([{ name: "" }, { name: "", iban: "" }].map((each) => made.byBank.safeParse(each).success)).toEqual([
        false,
        true,
      ]);
      const line = "<Line><Sku/></Line>";
      const verdict = (content) => xml.safeParse(made.brief, `<Document xmlns="urn:b">${content}</Document>`).success;
      expect([`${line}<F7>1</F7>`, line, `${line}${line}<F7>1</F7>`].map(verdict)).toEqual([true, false, false]);
      expect(xml.parse(made.base, "<Branch/>")).toEqual({});
    });

    test("exactDrafts makes a draft have the required arrays", async () => {
      const generated = await generateFrom(files, { exactTypes, exactDrafts: true, roots: ["Batch"] });
      const importModule = folder.write(`drafts-${exactTypes}`, { ...generated, "drafts.ts": drafts });
      const [{ Batch }, { valid, invalid }] = [await importModule(), await importModule("drafts.ts")];
      expect(xml.parse(Batch, xml.stringify(Batch, valid))).toEqual({
        group: [{ codes: ["a"], item: [2, 4], tag: [], none: 0 }],
        remark: [],
      });
      for (const draft of invalid) expect(() => xml.stringify(Batch, draft)).toThrow(z.ZodError);
    });
  });

  test("an edit adds drafts, and reads them back whole", async () => {
    const generated = { ...(await generateFrom(files)), "edits.ts": edits, "mistakes.ts": mistakes };
    const { add } = await folder.write("edits", generated)("edits.ts");
    const part = (tag, sku, rest = "") => `<${tag} unit="piece"><Sku>${sku}</Sku>${rest}</${tag}>`;
    expect(add('<Document xmlns="urn:b"><Line><Sku>a</Sku></Line></Document>')).toBe(
      `<Document xmlns="urn:b"><Line><Sku>b</Sku><Note>piece</Note></Line>${part("Line", "c", part("Part", "d", part("Part", "e")))}</Document>`,
    );
  });

  test("a type in place of its element says which export to use", async () => {
    const { Document, Party, Group } = await folder.write("roots", await generateFrom(files))();
    expect(() => xml.stringify(Document, {})).toThrow("Use the export DocumentElement,");
    expect(() => xml.parse(Party, member(iban))).toThrow("Use the export Member,");
    expect(() => xml.stringify(Group, {})).toThrow(/it is a type, not an element.*xml\.element\("name"/);
  });
}
