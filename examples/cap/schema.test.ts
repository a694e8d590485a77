import { readFileSync } from "node:fs";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { describe, expect, expectTypeOf, test } from "vitest";
import { json, XmlDateTime, xml } from "xmlzod";
import { dataPath, describeWithData, readCases } from "../../test/support/data.js";
import { MultiMap } from "./multi-map.js";
import { Alert, languageOf } from "./schema.js";

const flood = readFileSync(new URL("flood.xml", import.meta.url), "utf8");

/** The flood alert, with other text in the first element of that name. */
const changed = (name: string, text: string) =>
  flood.replace(new RegExp(`<${name}>.*?</${name}>`), () => `<${name}>${text}</${name}>`);
const withBefore = (tag: string, added: string) => flood.replace(tag, added + tag);
const places = (document: string) => xml.safeParse(Alert, document).error?.issues.map((issue) => issue.xml.path);

const AREA = "/alert/info[1]/area[1]";

describe("the standard's prose rules", () => {
  test.each(["a b", "a,b", "a&lt;b", "a&amp;b", "a\tb", ""])("bar %j as an identifier or a sender", (text) => {
    expect(places(changed("identifier", text))).toEqual(["/alert/identifier"]);
    expect(places(changed("sender", text))).toEqual(["/alert/sender"]);
  });

  test("require an address of a private alert only", () => {
    const none = flood.replace(/<addresses>.*<\/addresses>/, "");
    expect(places(none)).toEqual(["/alert/addresses"]);
    expect(places(changed("addresses", " "))).toEqual(["/alert/addresses"]);
    expect(places(none.replace("Private", "Public"))).toBeUndefined();
  });

  test.each([
    ["polygon", "is open", "1,1 1,2 2,2 2,1"],
    ["polygon", "has three points", "1,1 1,2 1,1"],
    ["polygon", "is empty", ""],
    ["polygon", "passes a pole", "1,1 91,2 2,2 1,1"],
    ["polygon", "has a point with no longitude", "1,1 2, 2,2 1,1"],
    ["circle", "has no radius", "1,1"],
    ["circle", "has a negative radius", "1,1 -2"],
    ["circle", "passes the antimeridian", "1,181 2"],
  ])("refuse a %s that %s", (name, _, text) => {
    expect(places(changed(name, text))).toEqual([`${AREA}/${name}[1]`]);
  });

  test("close a polygon by value, however it is spelt", () => {
    expect(places(changed("polygon", "1,1 1,2\n2,2 +1.0,1.00"))).toBeUndefined();
  });

  test("allow a ceiling only with an altitude", () => {
    expect(places(withBefore("</area>", "<ceiling>9</ceiling>"))).toEqual([`${AREA}/ceiling`]);
    expect(places(withBefore("</area>", "<altitude>0</altitude><ceiling>9</ceiling>"))).toBeUndefined();
  });

  test.each([
    "2030-03-14T05:30:00Z",
    "2030-03-14T05:30:00",
    "2030-03-14T05:30:00.5+01:00",
    "2030-02-30T05:30:00+01:00",
  ])("refuse the time %s", (text) => expect(places(changed("sent", text))).toEqual(["/alert/sent"]));

  test("write UTC as -00:00", () => {
    const alert = { ...xml.parse(Alert, flood), sent: XmlDateTime.parse("2030-01-01T00:00:00Z") };
    expect(xml.stringify(Alert, alert)).toContain("<sent>2030-01-01T00:00:00-00:00</sent>");
  });

  test("hold when writing", () => {
    const alert = xml.parse(Alert, flood);
    expect(() => xml.stringify(Alert, { ...alert, sender: "a b" })).toThrow("without spaces");
    expect(() => xml.stringify(Alert, { ...alert, addresses: [] })).toThrow("at least one address");
    expect(() => json.stringify(Alert, { ...alert, incidents: ['6" hail'] })).toThrow("double quote");
    alert.infos[0].areas[0].polygons[0].push({ latitude: 0, longitude: 0 });
    expect(() => xml.stringify(Alert, alert)).toThrow("closed polygon");
  });
});

describe("values", () => {
  test("a quoted entry keeps its spaces, and is quoted again", () => {
    const alert = xml.parse(Alert, withBefore("<info>", '<incidents> one\n"two  words" "three" ""</incidents>'));
    expect(alert.incidents).toEqual(["one", "two  words", "three", ""]);
    expect(xml.stringify(Alert, alert)).toContain('<incidents>one "two  words" three ""</incidents>');
  });

  test.each(['"open', 'a"b"', '"a""b"'])("the stray quote in %s is an issue", (text) => {
    expect(places(changed("addresses", text))).toEqual(["/alert/addresses"]);
  });

  test("references are split into sender, identifier and time, quoted or not", () => {
    const time = "2030-01-01T10:00:00-05:00";
    const alert = xml.parse(Alert, withBefore("<info>", `<references>a,1,${time} "b,2,${time}"</references>`));
    expect(alert.references).toEqual([
      { sender: "a", identifier: "1", sent: XmlDateTime.parse(time) },
      { sender: "b", identifier: "2", sent: XmlDateTime.parse(time) },
    ]);
    expect(places(withBefore("<info>", "<references>a,1</references>"))).toEqual(["/alert/references"]);
  });

  test("parameters, event codes and geocodes keep every value of a name, in order", () => {
    const alert = xml.parse(Alert, flood);
    const [{ parameters, eventCodes, areas }] = alert.infos;
    expectTypeOf(eventCodes).toEqualTypeOf<MultiMap>();
    expect(parameters.getAll("gauge")).toEqual(["Old Bridge", "East Quay"]);
    expect(areas[0].geocodes.get("district")).toBe("007");
    expect(eventCodes).toEqual(new MultiMap());

    eventCodes.append("code", "FLW");
    const names = Array.from(xml.stringify(Alert, alert).matchAll(/<valueName>(\w+)/g), (match) => match[1]);
    expect(names).toEqual(["code", "gauge", "crest", "gauge", "district"]);
  });

  test("a map gives its pairs in document order, and can be copied", () => {
    const [{ parameters }] = xml.parse(Alert, flood).infos;
    expect([...parameters].map((pair) => pair.join("="))).toEqual([
      "gauge=Old Bridge",
      "crest=4.20 m",
      "gauge=East Quay",
    ]);
    expect(new MultiMap(parameters).entries).toEqual(parameters.entries);
  });

  test("a draft may leave out its lists, its maps and its language", () => {
    const info = { event: "Fog", urgency: "Past", severity: "Minor", certainty: "Observed" } as const;
    const written = xml.stringify(Alert, { ...xml.parse(Alert, flood), infos: [{ ...info, categories: ["Met"] }] });
    expect(written).toContain("<info><category>Met</category><event>Fog</event><urgency>");
  });

  test.each([
    ["", "en-US"],
    ["<language/>", "en-US"],
    ["<language>nl</language>", "nl"],
  ])("the language of %j is %s", (element, language) => {
    expect(languageOf(xml.parse(Alert, withBefore("<category>", element)).infos[0])).toBe(language);
  });

  test.each(["", "<language>en-US</language>"])(
    "the language %j is written back as it came, through JSON",
    (element) => {
      const alert = xml.parse(Alert, withBefore("<category>", element));
      expect("language" in alert.infos[0]).toBe(element !== "");
      expect(xml.stringify(Alert, json.parse(Alert, json.stringify(Alert, alert)))).toContain(
        `<info>${element}<category>`,
      );
    },
  );

  test("a tiny coordinate is written without an exponent", () => {
    const alert = xml.parse(Alert, changed("circle", "0.0000001,5.123456789 0"));
    expect(xml.stringify(Alert, alert)).toContain("<circle>0.0000001,5.123456789 0</circle>");
  });
});

describeWithData("against the official XSD", () => {
  function isValid(document: string): boolean {
    const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(dataPath("real/cap/xsd/CAP-v1.2.xsd"))));
    try {
      validator.validate(XmlDocument.fromString(document));
      return true;
    } catch {
      return false;
    }
  }

  function expectRoundTrip(source: string): void {
    const alert = xml.parse(Alert, source);
    const written = xml.stringify(Alert, json.parse(Alert, json.stringify(Alert, alert)));
    expect(xml.parse(Alert, written)).toEqual(alert);
    expect(isValid(written)).toBe(true);
  }

  test.each((readCases("real") as { file: string; valid: boolean }[]).filter(({ file }) => file.startsWith("cap/")))(
    "$file gets its verdict, and survives XML → JSON → XML with all its text",
    ({ file, valid }) => {
      const source = readFileSync(dataPath("real", file), "utf8");
      expect(xml.safeParse(Alert, source).success).toBe(valid);
      expectRoundTrip(source);

      const leaves = (document: string) =>
        XmlDocument.fromString(document)
          .find("//*[not(*)][. != 'en-US']")
          .map((node) => node.content);
      expect(leaves(xml.stringify(Alert, xml.parse(Alert, source)))).toEqual(leaves(source));
    },
  );

  const time = "2030-03-14T05:30:00-00:00";
  const leaves = (texts: Record<string, string>) =>
    Object.entries(texts)
      .map(([name, text]) => `<${name}>${text}</${name}>\n`)
      .join("");
  const resource = leaves({
    resourceDesc: "Map",
    mimeType: "text/plain",
    size: "2",
    uri: "a",
    derefUri: "aGk=",
    digest: "d",
  });
  const full = Object.entries({
    "<scope>": leaves({ source: "Gauge" }),
    "<addresses>": leaves({ restriction: "Staff" }),
    "<info>": leaves({ code: "c", note: "n", references: `a,1,${time}`, incidents: "i" }),
    "<category>": leaves({ language: "nl" }),
    "<headline>": leaves({
      audience: "All",
      eventCode: "<valueName>k</valueName><value>v</value>",
      effective: time,
      onset: time,
      expires: time,
      senderName: "Desk",
    }),
    "<parameter>": leaves({ description: "d", instruction: "i", web: "https://rivers.example/", contact: "c" }),
    "<area>": `<resource>\n${resource}</resource>\n`,
    "</area>": leaves({ altitude: "1.50", ceiling: "9" }),
    "</alert>": '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo Id="s"/></Signature>\n',
  }).reduce((document, [tag, added]) => document.replace(tag, added + tag), flood.replace("Private", "Public"));

  test("an alert with every element survives XML → JSON → XML", () => expectRoundTrip(full));

  test.each(["severe", " Severe", ""])("the severity %j is refused, as the XSD does", (text) => {
    expect(isValid(changed("severity", text))).toBe(false);
    expect(places(changed("severity", text))).toEqual(["/alert/info[1]/severity"]);
  });

  test("dropping, doubling or moving any element gets the XSD's verdict, but for a prose rule", () => {
    const lines = full.split("\n");
    const differing = lines.flatMap((line, at) => {
      if (!/^\s*<(\w+).*<\/\1>$/.test(line)) return [];
      const edits = {
        drop: lines.toSpliced(at, 1),
        double: lines.toSpliced(at, 0, line),
        move: lines.toSpliced(at - 1, 2, line, lines[at - 1]),
      };
      return Object.entries(edits)
        .filter(([, edit]) => xml.safeParse(Alert, edit.join("\n")).success !== isValid(edit.join("\n")))
        .map(([name]) => `${name} ${line.trim()}`);
    });
    expect(differing).toEqual(["drop <altitude>1.50</altitude>"]);
  });
});
