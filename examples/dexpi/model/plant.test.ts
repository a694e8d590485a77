import { describe, expect, it } from "vitest";
import { describeWithData } from "../../../test/support/data.js";
import { conceptGraph } from "../fold.js";
import { graphOf } from "../graph.js";
import { operator, plantOf, reference, select, transfer } from "../samples.js";
import { generate } from "../synthetic/generate.js";
import { add } from "./add.js";
import { CLASSES, PLACES } from "./classes.js";
import { associate, connect, connectSignal } from "./connect.js";
import { Plant } from "./plant.js";
import { convert } from "./quantity.js";
import { editPlant, readPlant } from "./read.js";
import { remove } from "./remove.js";

const links = (plant) => graphOf(readPlant(plant.toXml())).edges.map(({ source, target }) => `${source} ${target}`);
const pumpWith = (attribute) => `<Equipment ID="p"><GenericAttributes Set="DexpiAttributes" Number="1">
  <GenericAttribute ${attribute}/></GenericAttributes></Equipment>`;

describe("reading", () => {
  it("refuses a pump as a nozzle, unless it is lax", () => {
    const source = transfer.replace('ID="outlet"', '$& ComponentClass="CentrifugalPump"');
    expect(() => readPlant(source)).toThrow("A CentrifugalPump cannot be a <Nozzle>");
    const warnings = [];
    const plant = readPlant(source, { lax: (warning) => warnings.push(warning) });
    expect(warnings).toHaveLength(1);
    expect(() => readPlant(plant.toJson())).toThrow("A CentrifugalPump cannot be a <Nozzle>");
  });

  it("refuses a quantity that measures something else, and keeps one in a unit that it does not know", () => {
    expect(() => plantOf(pumpWith('Name="DesignShaftPower" Value="3" Units="Bar"'))).toThrow("a unit of power");
    expect(() => plantOf(pumpWith('Name="DesignShaftPower" Value="0x3" Units="Watt"'))).toThrow("a number");
    const pump = plantOf(pumpWith('Name="DesignShaftPower" Value="3" Units="Horsepower"')).get("p");
    expect(pump.attributes).toEqual({});
    expect(pump.genericAttributes).toMatchObject([{ value: "3", units: "Horsepower" }]);
  });

  it("takes a connection to nothing as an open end, when it is lax", () => {
    const warnings = [];
    const plant = readPlant(transfer.replace('ToID="suction"', 'ToID="gone"'), { lax: (each) => warnings.push(each) });
    expect(warnings).toEqual(['segment is connected to "gone", which is not in the plant']);
    expect(graphOf(plant).edges.at(-1).target).toBe("segment:end");
  });

  it("refuses JSON that has an ID twice", () => {
    expect(() => readPlant(readPlant(transfer).toJson().replace('"id": "pump"', '"id": "tank"'))).toThrow(/ID.*tank/);
  });

  it("finds items by class, kind and tag, and not the shapes of the catalogue", () => {
    const plant = readPlant(transfer);
    const ids = (query) => plant.find(query).map(({ id }) => id);
    expect(ids({ class: "GateValve" })).toEqual(["valve"]);
    expect(ids({ kind: "equipment" })).toEqual(["tank", "pump"]);
    expect(ids({ kind: "equipment", tag: "V1" })).toEqual([]);
    expect(() => plant.get("pump", "nozzle")).toThrow('Expected <Nozzle>, found CentrifugalPump "pump"');
  });
});

describe("attributes", () => {
  it.each([
    [0.7, "Kilometre", 700, "Metre"],
    [100, "DegreeCelsius", 212, "DegreeFahrenheit"],
    [32, "DegreeFahrenheit", 0, "DegreeCelsius"],
    [32.18, "DegreeFahrenheit", 0.1, "DegreeCelsius"],
    [2.5, "Bar", 250, "Kilopascal"],
    [1, "LitrePerSecond", 3.6, "MetreCubedPerHour"],
  ])("convert %d %s to %d %s", (value, unit, expected, other) => {
    expect(convert({ value, unit }, other)).toEqual({ value: expected, unit: other });
    expect(() => convert({ value, unit }, "Watt")).toThrow(`Cannot convert ${unit} to Watt`);
  });

  const power = { value: 3, unit: "Watt" };
  const powered = (name, set = "DexpiAttributes") =>
    pumpWith('Name="DesignShaftPower" Value="3" Units="Watt"')
      .replace('ID="p"', `$& ComponentClass="${name}"`)
      .replace("DexpiAttributes", set);

  it.each([
    ["CentrifugalPump", "designShaftPower", power, "Tank"],
    ["AxialFan", "designShaftPower", power, "EjectorPump"],
    ["PlateHeatExchanger", "designHeatFlowRate", power, "PressureVessel"],
    ["Silo", "nominalCapacityVolume", { value: 1, unit: "Litre" }, "RotaryPump"],
    ["Tank", "cylinderLength", { value: 1, unit: "Metre" }, "Silo"],
    ["GravitationalSeparator", "upperLimitDesignPressure", { value: 1, unit: "Bar" }, "Note"],
    ["CustomPump", "tagName", "P1", "Note"],
  ])("go by class: a %s has %s", (name, key, value, other) => {
    const plant = Plant.create();
    expect(add(plant, name, { attributes: { [key]: value } }).attributes).toEqual({ [key]: value });
    expect(() => add(plant, other).set({ [key]: value })).toThrow(`no attribute ${key} for ${other}`);
  });

  it("of another class are refused in a file, unless they are custom or the class is not known", () => {
    expect(() => plantOf(powered("Tank"))).toThrow(/Tank .*p.* has DesignShaftPower, which DEXPI does not give/);
    expect(plantOf(powered("Tank", "Vendor")).get("p").attributes).toEqual({});
    expect(plantOf(powered("Windmill")).get("p").attributes).toEqual({ designShaftPower: power });
    const valve =
      '<GenericAttributes Set="DexpiAttributes" Number="1"><GenericAttribute Name="SetPressureHigh"/></GenericAttributes>';
    const source = transfer.replace('<Scale X="2" Y="2"/>', valve);
    expect(() => readPlant(source)).toThrow("has SetPressureHigh");
    const plant = readPlant(source, { lax: () => {} });
    plant.get("valve").set({ setPressureHigh: undefined });
    expect(readPlant(plant.toXml()).get("valve").genericAttributes).toEqual([]);
  });

  it("are set and taken away under DEXPI's names, and counted", () => {
    const plant = plantOf(pumpWith('Name="DesignShaftPower" Value="3" Units="Watt" UnitsURI="urn:watt"'));
    const written = () => select(plant.toXml(), "//Equipment/*/@Number | //GenericAttribute/@*");
    const pump = plant.get("p");
    pump.set({ designShaftPower: { value: 2, unit: "Kilowatt" }, tagName: "P<1>" });
    expect(written()).toEqual([
      "2",
      "DesignShaftPower",
      "2",
      "Kilowatt",
      "double",
      "TagNameAssignmentClass",
      "P<1>",
      "string",
    ]);
    expect(() => pump.set({ tagName: "P2", designShaftPower: { value: 2, unit: "Bar" } })).toThrow("of power");
    expect(pump.tag).toBe("P<1>");
    pump.set({ designShaftPower: undefined, tagName: undefined });
    expect(written()).toEqual([]);
  });
});

describe("a note", () => {
  it("is read with its text and its subject, and goes through JSON", () => {
    const [note, ...others] = readPlant(readPlant(operator).toJson()).notes;
    expect(others).toEqual([]);
    expect(note.attributes).toEqual({ localNoteIdentifier: "1", noteText: "Slope to the mill, no pockets." });
    expect(note.related("is a comment referring to").map(({ tag }) => tag)).toEqual(["V-201"]);
  });

  it("is added and removed with the references both ways", () => {
    const plant = readPlant(transfer);
    const note = add(plant, "Note", { attributes: { noteText: "Hot" } });
    associate(note, "is a comment referring to", plant.get("tank"));
    expect(select(plant.toXml(), "/*/Equipment/Association/@*")).toEqual(["is referenced in comment", note.id]);
    remove(note);
    expect(plant.toXml()).toBe(readPlant(transfer).toXml());
  });
});

describe("adding", () => {
  it("writes every class where it belongs", () => {
    const plant = Plant.create();
    const fill = (parent) => {
      for (const name of Object.values(CLASSES[parent.kind]).flat()) {
        // A segment for each, since nothing can follow a blind flange.
        const item = add(parent.kind === "pipingNetworkSegment" ? add(parent.parent, parent.class) : parent, name);
        if (item.kind in CLASSES && plant.find({ kind: item.kind }).length === 1) fill(item);
      }
    };
    fill(plant);
    const classes = readPlant(plant.toXml())
      .descendants()
      .map((item) => item.class);
    expect([...new Set(classes)].sort()).toEqual([...PLACES.keys()].sort());
  });

  it("refuses what does not belong, and changes nothing", () => {
    const plant = readPlant(transfer);
    const tank = plant.get("tank");
    expect(() => add(tank, "CentrifugalPump")).toThrow('A CentrifugalPump cannot be in Tank "tank"');
    expect(() => add(tank, "Nozzle", { id: "pump-shape" })).toThrow("is taken");
    expect(() => add(tank, "Nozzle", { id: "1 2" })).toThrow("no XML ID");
    expect(() => add(tank, "Nozzle", { attributes: { lineNumber: "1" } })).toThrow("no attribute lineNumber");
    expect(plant.toXml()).toBe(readPlant(transfer).toXml());
    add(plant, "MetaData");
    expect(() => add(plant, "MetaData")).toThrow("already");
  });

  it("cuts the pipe that a component is put on", () => {
    const plant = readPlant(transfer);
    const points = [-2, 2].map((x) => ({ x, y: 0 }));
    add(plant.get("segment"), "Strainer", { id: "strainer", at: { x: 40, y: 15 }, points });
    expect(links(plant)).toEqual(["tank strainer", "strainer valve", "valve pump"]);
    expect(select(plant.toXml(), "//CenterLine/Coordinate/@X")).toEqual(["30", "38", "42", "48", "56", "74"]);
  });
});

describe("connecting", () => {
  it("takes the free points of a tee, and no more", () => {
    const plant = readPlant(transfer);
    const tee = add(plant.get("segment"), "PipeTee", { id: "tee" });
    const [back, spare] = [add(plant.get("tank"), "Nozzle"), add(plant.get("tank"), "Nozzle")];
    const segment = connect(tee, back);
    expect(segment.parent.id).toBe("line");
    expect(select(plant.toXml(), "//Connection[@FromID = 'tee']/@FromNode")).toEqual(["3"]);
    expect(links(plant)).toEqual(["tank valve", "valve tee", "tee pump", "tee tank"]);
    expect(() => connect(tee, spare)).toThrow('PipeTee "tee" is already connected');
    expect(() => connect(spare, plant.get("suction"))).toThrow('by PipingNetworkSegment "segment"');
  });

  it("refuses an end that is no end, is gone, or is in another plant", () => {
    const plant = readPlant(transfer);
    const nozzle = add(plant.get("tank"), "Nozzle");
    expect(() => connect(nozzle, plant.get("pump"))).toThrow("cannot be the end of a pipe");
    expect(() => connect(nozzle, readPlant(transfer).get("suction"))).toThrow("is not in this plant");
    remove(nozzle);
    expect(() => connect(nozzle, plant.get("valve"))).toThrow("is not in this plant");
  });

  it("refers both ways between a sensor, its place and its signal", () => {
    const plant = readPlant(transfer);
    const gauge = add(plant, "ProcessInstrumentationFunction", { id: "gauge" });
    const sensor = add(gauge, "ProcessSignalGeneratingFunction");
    const signal = connectSignal(sensor, gauge);
    associate(sensor, "is located in", plant.get("valve"));
    expect(plant.get("valve").related("is the location of")).toEqual([sensor]);
    expect(gauge.related("is logical end of")).toEqual([signal]);
    expect(conceptGraph(plant).edges).toContainEqual(
      expect.objectContaining({ source: "tank", target: "gauge", at: "valve" }),
    );
    remove(sensor);
    expect(select(plant.toXml(), "//Association | //InformationFlow")).toEqual([]);
  });
});

it("edits a plant in its XML, and keeps the rest", () => {
  const source = transfer.replace('<Nozzle ID="outlet"/>', "<!-- to the pump -->\n    $&");
  const edited = editPlant(source, (plant) => remove(plant.get("outlet")));
  expect(edited).toBe(source.replace('    <Nozzle ID="outlet"/>\n', "").replace(' FromID="outlet"', ""));
});

/** Removes each item from a fresh copy, and has libxml2 look for what still names it. */
function removeEach(source, every = 1) {
  for (const { id } of readPlant(source)
    .descendants()
    .filter((_, index) => index % every === 0)) {
    const plant = readPlant(source);
    remove(plant.get(id));
    const text = plant.toXml();
    const ids = new Set(select(text, "//@ID"));
    expect(ids.has(id)).toBe(false);
    expect(
      select(text, "//@ItemID | //@FromID | //@ToID").filter((each) => !ids.has(each)),
      id,
    ).toEqual([]);
    expect([...plant.byId.keys()].sort()).toEqual([...readPlant(text).byId.keys()].sort());
  }
}

describe("removing", () => {
  it("joins up the pipe through a valve, and leaves open the one to a pump", () => {
    const plant = readPlant(transfer);
    remove(plant.get("valve"));
    expect(links(plant)).toEqual(["tank pump"]);
    expect(select(plant.toXml(), "//CenterLine/Coordinate/@X")).toEqual(["30", "48", "56", "56", "74"]);
    remove(plant.get("pump"));
    expect(links(plant)).toEqual(["tank segment:end"]);
  });

  it("drops a reference that goes by tag", () => {
    const plant = readPlant(
      transfer.replace('<Nozzle ID="outlet"/>', '<Association Type="is upstream of" TagName="P1"/>$&'),
    );
    remove(plant.get("pump"));
    expect(select(plant.toXml(), "//Association")).toEqual([]);
  });

  it("leaves no reference to any item of a made-up plant", () => removeEach(generate({ seed: 3, size: 2 }).toXml()));
});

describeWithData("DEXPI's reference P&ID as a model", () => {
  it("has a class for each item that is no label or symbol, and a type for each of their attributes", () => {
    const items = readPlant(reference())
      .descendants()
      .filter(({ kind, element }) => element.componentClass && !/label|metaData/.test(kind));
    expect(items.filter((item) => !item.class).map(String)).toEqual([]);
    for (const item of items)
      expect(Object.keys(item.attributes).length, item.id).toBe(
        item.genericAttributes.filter(({ value }) => value !== undefined).length,
      );
  });

  it("has equipment with nozzles and quantities", () => {
    const [exchanger] = readPlant(reference()).find({ class: "PlateHeatExchanger" });
    expect(exchanger.tag).toBe("H1007");
    expect(exchanger.nozzles.map(({ tag }) => tag).sort()).toEqual(["N1", "N2", "N3", "N4"]);
    expect(exchanger.attributes.designHeatFlowRate).toEqual({ value: 313, unit: "Kilowatt" });
  });

  it("has no free point on a tee", () => {
    const plant = readPlant(reference());
    const nozzle = add(plant.equipment[0], "Nozzle");
    for (const tee of plant.find({ class: "PipeTee" }))
      expect(() => connect(tee, nozzle), tee.id).toThrow("already connected");
  });

  it("leaves no reference to an item that is removed", () => removeEach(reference(), 17));
});
