import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import fc from "fast-check";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { beforeAll, expect, it } from "vitest";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import type * as z from "zod";
import { describeWithData } from "../../../test/support/data.js";
import { operator, reference, select, transfer, XSD } from "../samples.js";
import { generate } from "../synthetic/generate.js";
import { PlantModel } from "./document.js";

/** Compares two JSON Schemas through their references, whatever those are called. */
function differences(ours, theirs) {
  const found = [];
  const seen = new Map();
  const resolve = (root, node) => (node?.$ref ? resolve(root, root.$defs[node.$ref.split("/").pop()]) : node);
  const kindOf = (root, branch) => resolve(root, branch).properties?.kind?.const ?? "";
  function compare(left, right, path) {
    const [a, b] = [resolve(ours, left), resolve(theirs, right)];
    if (typeof a !== "object" || typeof b !== "object") {
      if (a !== b) found.push(`${path}: ${JSON.stringify(a)}, not ${JSON.stringify(b)}`);
      return;
    }
    if (seen.get(a)?.has(b)) return;
    seen.set(a, (seen.get(a) ?? new Set()).add(b));
    if (path.endsWith("/properties")) compare(Object.keys(a).join(), Object.keys(b).join(), path);
    const ordered = (root, node) => {
      if (/\/(oneOf|anyOf)$/.test(path)) return node.toSorted((x, y) => kindOf(root, x).localeCompare(kindOf(root, y)));
      return path.endsWith("/enum") ? [...new Set(node)].sort() : node;
    };
    const [x, y] = [ordered(ours, a), ordered(theirs, b)];
    for (const key of new Set([...Object.keys(x), ...Object.keys(y)])) {
      if (path.endsWith("/properties") || !["$defs", "description"].includes(key))
        compare(x[key], y[key], `${path}/${key}`);
    }
  }
  compare(ours, theirs, "");
  return found;
}

/** The XSD with what operators and Proteus 4.2 add to it: an annotation, `Note`, in the plant and in its catalogue. */
function withNotes() {
  const type =
    '<xsd:complexType><xsd:complexContent><xsd:extension base="AnnotationItem"/></xsd:complexContent></xsd:complexType>';
  return readFileSync(XSD, "utf8")
    .replace(/name="(PlantModel|ShapeCatalogue)".*?<xsd:choice[^>]*>/gs, '$&<xsd:element ref="Note"/>')
    .replace("</xsd:schema>", `<xsd:element name="Note">${type}</xsd:element>$&`);
}

describeWithData("the inline schema, beside the official XSD", () => {
  let official: z.ZodType;
  let validator: XsdValidator;
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), "proteus-"));
    writeFileSync(join(folder, "proteus.xsd"), withNotes());
    official = (await loadXsd(join(folder, "proteus.xsd"))).element("PlantModel");
    rmSync(folder, { recursive: true });
    // libxml2 refuses the XSD, since an information flow's symbol matches two particles. One of them will do.
    const text = withNotes().replace(/(name="InformationFlow".*?)<xsd:element ref="Symbol"[^>]*\/>/s, "$1");
    validator = XsdValidator.fromDoc(XmlDocument.fromString(text));
  });

  function libxml2Accepts(text) {
    const document = XmlDocument.fromString(text);
    try {
      validator.validate(document);
      return true;
    } catch {
      return false;
    } finally {
      document.dispose();
    }
  }

  it("has the same keys, in the same order, with the same types", () => {
    expect(differences(json.schema(PlantModel), json.schema(official))).toEqual([]);
  });

  it("gives the same JSON, and writes what libxml2 accepts", () => {
    for (const source of [reference(), transfer, operator, generate({ seed: 1, size: 20 }).toXml()]) {
      const value = xml.parse(PlantModel, source);
      expect(json.stringify(PlantModel, value)).toBe(json.stringify(official, xml.parse(official, source)));
      expect(libxml2Accepts(xml.stringify(PlantModel, value))).toBe(true);
    }
  });

  it("has generated plants that are valid by the XSD as it was published", async () => {
    const published = (await loadXsd(XSD)).element("PlantModel");
    expect(xml.safeParse(published, generate({ seed: 5, size: 25 }).toXml()).error).toBeUndefined();
  });

  it("gives the same verdicts on seeded edits", () => {
    const declared = (what) => [...new Set(select(readFileSync(XSD, "utf8"), `//*[local-name() = '${what}']/@name`))];
    const [elements, attributes] = [declared("element"), declared("attribute")];
    const values = ["", "x", "0", "1", "-1", "1.5", " 2 ", "INF", "true", "Solid", "mm", "2024-02-30", "tank", "a b"];
    const pick = (all, number) => all[number % all.length];
    const edits = [
      (node) => node.parentNode.removeChild(node),
      (node) => node.parentNode.insertBefore(node.cloneNode(true), node),
      (node) => node.parentNode.appendChild(node),
      (node, a, _, all) => node.appendChild(pick(all, a).cloneNode(true)),
      (node, a) => node.appendChild(node.ownerDocument.createElement(pick(elements, a))),
      (node, a) => node.appendChild(node.ownerDocument.createElement(pick(elements, a))).setAttribute("ID", "new"),
      (node) => node.appendChild(node.ownerDocument.createTextNode("text")),
      (node, a) => node.removeAttribute(pick([...node.attributes], a)?.name ?? "ID"),
      (node, a, b) => node.setAttribute(pick([...node.attributes], a)?.name ?? "ID", pick(values, b)),
      (node, a, b) => node.setAttribute(pick(attributes, a), pick(values, b)),
    ];

    const sources = [transfer, generate({ seed: 3, size: 2 }).toXml()];
    const number = fc.noBias(fc.nat());
    const cases = fc.sample(fc.tuple(number, number, number, number, number), { seed: 18, numRuns: 500 });
    const verdicts = [
      ...cases.map((each) => [pick(sources, each[4]), ...each]),
      ...cases.slice(0, 8).map((each) => [reference(), ...each]),
    ].map(([source, edit, place, a, b]) => {
      const document = new DOMParser().parseFromString(source, "text/xml");
      const all = [...document.documentElement.getElementsByTagName("*")];
      // By name first, so that rare elements are edited as often as coordinates.
      const name = pick([...new Set(all.map(({ tagName }) => tagName))], place);
      pick(edits, edit)(
        pick(
          all.filter(({ tagName }) => tagName === name),
          b,
        ),
        a,
        b,
        all,
      );
      const text = new XMLSerializer().serializeToString(document);

      const { success, error } = xml.safeParse(PlantModel, text);
      const label = `edit ${edit % edits.length} of <${name}>: ${error?.issues[0].message}`;
      expect(success, label).toBe(xml.safeParse(official, text).success);
      // libxml2 misses a reference to an ID that is not there.
      if (!error?.issues.every((issue) => issue.xml.rule === "identity"))
        expect(success, label).toBe(libxml2Accepts(text));
      return success;
    });
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(60);
    expect(verdicts.filter((valid) => !valid).length).toBeGreaterThan(60);
  });
});
