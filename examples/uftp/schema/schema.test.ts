import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { XmlDocument, type XmlElement, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { dataPath, describeWithData, readCases } from "../../../test/support/data.js";
import { Message, payloads } from "./index.js";

interface Tree {
  name: string;
  attributes: Record<string, string>;
  children: Tree[];
}

/** A value for each simple type that is not an enumeration. */
const SAMPLES: Record<string, string> = {
  "xs:string": "some text",
  "xs:boolean": "true",
  "xs:integer": "-12",
  "xs:positiveInteger": "3",
  "xs:long": "9007199254740991",
  "xs:decimal": "1.23456",
  "xs:duration": "PT15M",
  "xs:dateTime": "2030-01-31T09:00:00.1234567+01:00",
  "xs:base64Binary": "aGk=",
  UUIDType: "01234567-89ab-cdef-0123-456789ABCDEF",
  EntityAddressType: "ea1.2030-01.example.grid:feeder-7",
  InternetDomainType: "grid-1.example",
  ISO4217CurrencyType: "EUR",
  CurrencyAmountType: "10.2500",
  TimeZoneNameType: "Europe/Paris",
  PeriodType: "2030-02-01",
  ActivationFactorType: "0.5",
  EANType: "E1234567890123456",
};

const NEAR_MISSES = [
  ["", "0", "1", "-1", "+07", "1.0", "1.01", "0.001", "0.00001", "1e3", "True", "eur", " EUR", "Accepted ", "3.1"],
  ["2030-02-30", "2030-02-01Z", "2030-01-31T09:00:00", "P1Y", "PT", "Asia/Tokyo", "Grid.example", "example", "aGk"],
  ["ean.123456789012", "ean.12345678901", "ea1.2030-01.example", "01234567-89ab"],
  ["E123456789012345", "E12345678901234567", "E123456789012345678", "E1234567890123456789"],
].flat();

const print = ({ name, attributes, children }: Tree): string =>
  `<${name}${Object.entries(attributes)
    .map(([key, text]) => ` ${key}="${text}"`)
    .join("")}>${children.map(print).join("")}</${name}>`;

const within = (tree: Tree): Tree[] => [tree, ...tree.children.flatMap(within)];

const PARTS = ["common", "agr-cro", "agr-dso", "cro-dso", "metering"];

/** The folders of XSDs for each version. A message is valid if any of its version's takes it. */
const FOLDERS: Record<string, string[]> = { "3.0.0": ["published/3.0.0"], "3.1.0": ["published/3.1.0", "xsd"] };

describeWithData("against the official XSDs", () => {
  xmlRegisterFsInputProviders();
  const load = (folder: string, part: string) => {
    const path = dataPath("real/uftp", folder, `UFTP-${part}.xsd`);
    return XmlDocument.fromBuffer(readFileSync(path), { url: pathToFileURL(path).href });
  };
  const XS = { xs: "http://www.w3.org/2001/XMLSchema" };
  const parts = Object.fromEntries(
    Object.entries(FOLDERS).map(([version, [folder]]) => [version, PARTS.map((part) => load(folder, part))]),
  );
  const find = (path: string, version = "3.1.0") =>
    parts[version].flatMap((part) => part.find(path, XS) as XmlElement[]);
  const get = (element: XmlElement, name: string) => element.attr(name)?.value ?? "";

  /** No published file includes all the parts. */
  function validatorOf(folder: string): XsdValidator {
    const includes = PARTS.map((part) => `<include schemaLocation="UFTP-${part}.xsd"/>`).join("");
    const url = pathToFileURL(dataPath("real/uftp", folder, "all.xsd")).href;
    return XsdValidator.fromDoc(XmlDocument.fromString(`<schema xmlns="${XS.xs}">${includes}</schema>`, { url }));
  }
  const validators = Object.fromEntries(
    Object.values(FOLDERS)
      .flat()
      .map((folder) => [folder, validatorOf(folder)]),
  );

  function isValidUnder(folder: string, text: string): boolean {
    const document = XmlDocument.fromString(text);
    try {
      validators[folder].validate(document);
      return true;
    } catch {
      return false;
    } finally {
      document.dispose();
    }
  }

  function isValid(text: string): boolean {
    // libxml2 skips characters outside base64's alphabet, which XSD's grammar does not allow.
    if (/ Body="[^"]*[^"A-Za-z0-9+/= ]/.test(text)) return false;
    // Metering is the same in both versions, so the library's 18 digits hold for a message of either.
    const is30 = text.includes(' Version="3.0.0"') && !/ EAN="E\d{18}"/.test(text);
    return FOLDERS[is30 ? "3.0.0" : "3.1.0"].some((folder) => isValidUnder(folder, text));
  }

  function expectRoundTrip(source: string): string {
    const message = xml.parse(Message, source);
    const written = xml.stringify(Message, json.parse(Message, json.stringify(Message, message)));
    expect(xml.parse(Message, written)).toEqual(message);
    expect(isValid(written), written).toBe(true);
    return written;
  }

  /** An element with every attribute and child that the XSDs declare for it. */
  function instance(name: string, type: string, version: string): Tree {
    const at = `//xs:complexType[@name='${type}']`;
    const [base] = find(`${at}//xs:extension`, version);
    const tree = base ? instance(name, get(base, "base"), version) : { name, attributes: {}, children: [] };
    for (const attribute of find(`${at}//xs:attribute`, version)) {
      const simple = get(attribute, "type");
      const [listed] = find(`//xs:simpleType[@name='${simple}']//xs:enumeration`, version);
      tree.attributes[get(attribute, "name")] = listed ? get(listed, "value") : (SAMPLES[simple] ?? version);
    }
    tree.children = find(`${at}//xs:element`, version).map((child) =>
      instance(get(child, "name"), get(child, "type"), version),
    );
    return tree;
  }

  function fullMessage(kind: string, version: string): Tree {
    return instance(kind, get(find(`/*/xs:element[@name='${kind}']`, version)[0], "type"), version);
  }

  const texts = [...Object.values(SAMPLES), ...NEAR_MISSES, ...find("//xs:enumeration").map((e) => get(e, "value"))];

  /** Every way to change one thing in an element. */
  function editsOf({ attributes, children }: Tree): Partial<Tree>[] {
    return [
      ...["Unsolicited", "ServiceType", "Extra"].map((name) => ({ attributes: { ...attributes, [name]: "true" } })),
      ...Object.keys(attributes).flatMap((name) => {
        const { [name]: _, ...others } = attributes;
        return [others, ...texts.map((text) => ({ ...others, [name]: text }))].map((attributes) => ({ attributes }));
      }),
      ...children.flatMap((child, at) => [
        { children: children.toSpliced(at, 1) },
        { children: children.toSpliced(at, 0, child) },
      ]),
      { children: children.toReversed() },
      { children: [...children, { name: "Extra", attributes: {}, children: [] }] },
    ];
  }

  const kinds = find("/*/xs:element").map((element) => get(element, "name"));
  const messages = kinds.flatMap((kind) => ["3.0.0", "3.1.0"].map((version) => ({ kind, version })));

  test("every global element is a message", () => {
    expect(["SignedMessage", ...Object.keys(payloads)].sort()).toEqual(kinds.toSorted());
  });

  test.each((readCases("real") as { file: string; valid: boolean }[]).filter(({ file }) => file.startsWith("uftp/")))(
    "$file gets its verdict, and if valid survives XML → JSON → XML",
    ({ file, valid }) => {
      const source = readFileSync(dataPath("real", file), "utf8");
      const { data, error } = xml.safeParse(Message, source);
      expect(data?.kind).toBe(valid ? XmlDocument.fromString(source).root.name : undefined);
      if (valid) expectRoundTrip(source);
      else expect(error?.issues.map((issue) => issue.path)).toEqual([["value", "version"]]);
    },
  );

  test.each(messages)("a full $kind of $version keeps every attribute through JSON", ({ kind, version }) => {
    const source = print(fullMessage(kind, version));
    const attributes = (text: string) => text.match(/ [A-Z][\w-]*="[^"]*"/g)?.sort();
    expect(attributes(expectRoundTrip(source))).toEqual(attributes(source));
  });

  test.each(messages)("each single edit of a $kind of $version gets libxml2's verdict", ({ kind, version }) => {
    const tree = fullMessage(kind, version);
    const verdicts = new Set<boolean>();
    const differing: string[] = [];
    for (const element of within(tree)) {
      const original = { ...element };
      for (const edit of editsOf(original)) {
        Object.assign(element, original, edit);
        const text = print(tree);
        const { success } = xml.safeParse(Message, text);
        verdicts.add(success);
        if (success !== isValid(text)) differing.push(text);
      }
      Object.assign(element, original);
    }
    expect(differing).toEqual([]);
    expect(verdicts.size).toBe(2);
  });

  test.each(messages)("seeded runs of edits to a $kind of $version get libxml2's verdict", ({ kind, version }) => {
    let seed = 2030;
    const pick = <T>(items: T[]): T => {
      seed = (seed * 48271) % 2147483647;
      return items[seed % items.length];
    };
    // An edit that leaves the message valid is kept, so that later ones meet other states than the full message.
    const tree = fullMessage(kind, version);
    for (let step = 0; step < 150; step++) {
      const element = pick(within(tree));
      const original = { ...element };
      Object.assign(element, pick(editsOf(element)));
      const text = print(tree);
      const valid = isValid(text);
      expect(xml.safeParse(Message, text).success, text).toBe(valid);
      if (valid) expectRoundTrip(text);
      else Object.assign(element, original);
    }
  });

  test.each([
    ["E1234567890123456", ["published/3.0.0", "published/3.1.0"]],
    ["E123456789012345678", ["xsd"]],
  ])("the EAN %s is accepted, although only %j take it", (ean, folders) => {
    const text = print(fullMessage("Metering", "3.1.0")).replace(SAMPLES.EANType, ean);
    expect(Object.keys(validators).filter((folder) => isValidUnder(folder, text))).toEqual(folders);
    expect(xml.parse(Message, text).value).toMatchObject({ ean });
  });

  test("a power past 2^53 is refused, not rounded, although the XSDs allow it", () => {
    const text = print(fullMessage("D-Prognosis", "3.1.0")).replace('Power="-12"', 'Power="9007199254740993"');
    expect(isValid(text)).toBe(true);
    expect(xml.safeParse(Message, text).error?.issues.map((issue) => issue.path)).toEqual([
      ["value", "isps", 0, "power"],
    ]);
  });
});
