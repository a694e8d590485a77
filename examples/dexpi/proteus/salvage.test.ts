import { expect, it } from "vitest";
import { editPlant, readPlant } from "../model/read.js";
import { select, transfer } from "../samples.js";

function readLax(source) {
  const warnings = [];
  const plant = readPlant(source, { lax: (warning) => warnings.push(warning) });
  // What is left must be a valid plant.
  return { written: readPlant(plant.toXml()).toXml(), warnings };
}

const NOZZLE = '<Nozzle ID="outlet"/>';

it.each([
  [
    "an unknown element",
    NOZZLE,
    "$&<Coating><Layer/></Coating>",
    "<Coating>, at /PlantModel/Equipment[1]/Coating (line 13, column 26)",
  ],
  [
    "an unknown attribute",
    'ID="outlet"',
    '$& Colour="red"',
    "at /PlantModel/Equipment[1]/Nozzle[1]/@Colour (line 13, column 25)",
  ],
  ["stray text", NOZZLE, "$&stray", '"stray", at /PlantModel/Equipment[1] (line 8'],
  ["an unknown value", 'ID="outlet"', '$& Status="Planned"', "/@Status (line 13, column 25): it is left out"],
  ["an empty value", 'ID="outlet"', '$& Status=""', "it is left out"],
  ["a missing count of points", ' NumPoints="2"', "", "it is filled in"],
  ["a missing count of attributes", ' Number="1"', "", "it is filled in"],
  ["a missing axis", '<Axis X="0" Y="0" Z="1"/>', "", "it is filled in"],
  ["a heading without units of measure", "<UnitsOfMeasure/>", "", "it is filled in"],
  ["another version", '"4.1.1"', '"4.0.1"', "it is read as 4.1.1"],
  [
    "an element that lacks what it needs",
    NOZZLE,
    '<Association ItemID="pump"/>$&',
    "its whole <Association> is left out",
  ],
  [
    "a fault deep in an element",
    NOZZLE,
    '<Line><Presentation/><Coordinate X="1" Y="1"/><Coordinate X="a" Y="1"/></Line>$&',
    "its whole <Line> is left out",
  ],
])("%s is refused, or passed over with one warning", (_, before, after, warning) => {
  const source = transfer.replace(before, after);
  expect(() => readPlant(source)).toThrow();
  expect(() => readPlant(source, { onBrokenRule: () => {} })).toThrow();
  const { written, warnings } = readLax(source);
  expect(written).toBe(readPlant(transfer).toXml());
  expect(warnings).toEqual([expect.stringContaining(warning)]);
  expect(warnings[0]).not.toMatch(/, set /);
});

it("keeps an element that is out of order, has no pen, or has no ID of its own", () => {
  const line = '<Line><Coordinate X="1" Y="1"/><Coordinate X="2" Y="1"/></Line>';
  const { written, warnings } = readLax(transfer.replace(NOZZLE, `$&<Nozzle/><Nozzle ID="outlet"/>${line}`));
  expect(new Set(select(written, "/*/Equipment[1]/Nozzle/@ID")).size).toBe(3);
  expect(select(written, "//Line/Coordinate/@X")).toEqual(["1", "2"]);
  expect(warnings).toHaveLength(4);
  expect(warnings.join()).not.toMatch(/, set |left out/);
});

it.each(["<Drawing>", '<Drawing Name="a" Type="PFD">', "<ShapeCatalogue>"])("keeps what is in %s", (start) => {
  const [name] = /\w+/.exec(start);
  const pen = name === "Drawing" ? "<Presentation/>" : "";
  const { written, warnings } = readLax(transfer.replace("</PlantModel>", `${start}${pen}<Label ID="x"/></${name}>$&`));
  expect(select(written, `/*/${name}/Label/@ID`)).toContain("x");
  expect(warnings.join()).not.toContain("left out");
});

it("leaves out a generic attribute only if it has no name, and then says so", () => {
  const attributes = '<GenericAttribute Name="Lining" Value="glass" Format=""/><GenericAttribute Value="lead"/>';
  const source = transfer.replace(NOZZLE, `<GenericAttributes Set="x" Number="2">${attributes}</GenericAttributes>$&`);
  const { written, warnings } = readLax(source);
  expect(select(written, "//*[@Set='x']/GenericAttribute/@Value")).toEqual(["glass"]);
  expect(warnings).toEqual([
    expect.stringMatching(/@Format .*: it is left out$/),
    expect.stringMatching(/@Name .*: its whole <GenericAttribute> is left out$/),
  ]);
});

it("tells with each fault in an element that all of it is left out", () => {
  const line = '<Line><Coordinate X="a" Y="1"/><Coordinate X="1" Y="1" Z="b"/></Line>';
  const { written, warnings } = readLax(transfer.replace(NOZZLE, `${line}$&`));
  expect(written).toBe(readPlant(transfer).toXml());
  expect(warnings.map((warning) => warning.split(": ").at(-1))).toEqual(Array(3).fill("its whole <Line> is left out"));
});

it("drops a reference that leads nowhere", () => {
  const { written, warnings } = readLax(transfer.replace('String="T1"', '$& ItemID="gone"'));
  expect(written).toBe(readPlant(transfer).toXml());
  expect(warnings).toEqual([expect.stringMatching(/"gone".*line 10/)]);
});

it("has no limit on faults, and leaves out just the faulty items of a list", () => {
  const pair = (index) => `<PersistentID/><PersistentID Identifier="${index}"/>`;
  const numbers = Array.from({ length: 150 }, (_, index) => String(index));
  const { written, warnings } = readLax(transfer.replace(NOZZLE, `${numbers.map(pair).join("")}$&`));
  expect(select(written, "//PersistentID/@Identifier")).toEqual(numbers);
  expect(warnings).toHaveLength(150);
});

it.each([
  ["is not well-formed", transfer.replace("</PlantModel>", ""), "end tag"],
  ["is no plant", "<order/>", "PlantModel"],
  ["has no valid heading", transfer.replace('Units="mm"', 'Units="px"'), "px"],
])("still refuses a file that %s", (_, source, message) => {
  expect(() => readLax(source)).toThrow(message);
});

it("keeps what is unknown through an edit", () => {
  const source = transfer.replace(NOZZLE, '<Nozzle ID="outlet" Colour="red" Status=""><Coating/></Nozzle>');
  const rename = (plant) => (plant.get("pump").element.tagName = "P2");
  expect(() => editPlant(source, rename)).toThrow("Colour");
  const warnings = [];
  expect(editPlant(source, rename, { lax: (each) => warnings.push(each) })).toBe(source.replace('"P1"', '"P2"'));
  expect(warnings).toHaveLength(2);
});
