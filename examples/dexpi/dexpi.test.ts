import { readFileSync } from "node:fs";
import { XmlDocument } from "libxml2-wasm";
import { describe, expect, it } from "vitest";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { draw } from "./draw.js";
import { unitArc } from "./geometry.js";
import { graphOf } from "./graph.js";
import { toGraphMl } from "./graphml.js";
import { readPlant } from "./plant.js";

const NS = { g: "http://graphml.graphdrawing.org/xmlns", s: "http://www.w3.org/2000/svg" };
const transfer = readFileSync(new URL("./transfer.xml", import.meta.url), "utf8");

const plantOf = (content) => readPlant(`<PlantModel>${content}</PlantModel>`);
const select = (text, path) =>
  XmlDocument.fromString(text)
    .find(path, NS)
    .map((node) => node.content);
const links = (plant) => graphOf(plant).edges.map(({ source, target }) => `${source} ${target}`);
const position = (x, y, { z = 1, reference = [1, 0] } = {}) =>
  `<Position><Location X="${x}" Y="${y}"/><Axis X="0" Y="0" Z="${z}"/><Reference X="${reference[0]}" Y="${reference[1]}"/></Position>`;

describe("the graph", () => {
  const segment = (id, content) => `<PipingNetworkSegment ID="${id}">${content}</PipingNetworkSegment>`;

  it("runs from nozzle to nozzle through the components, and is written as GraphML", () => {
    const graphml = toGraphMl(graphOf(readPlant(transfer)));
    expect(select(graphml, "//g:node/@id")).toEqual(["tank", "pump", "valve"]);
    expect(select(graphml, "//g:edge/@source | //g:edge/@target")).toEqual(["tank", "valve", "valve", "pump"]);
    expect(select(graphml, "//g:data[@key = //g:key[@attr.name = 'sourceNozzle']/@id]")).toEqual(["outlet"]);
    expect(select(graphml, "//g:data[@key = //g:key[@attr.name = 'line']/@id]")).toEqual(["101", "101"]);
  });

  it("keeps a pipe that ends in the open", () => {
    expect(links(plantOf(segment("s", '<PipingComponent ID="v"/><CenterLine/>')))).toEqual(["v s:end"]);
  });

  it("has no loop where a segment names its only component at both ends", () => {
    expect(links(plantOf(segment("s", '<PipingComponent ID="v"/><Connection FromID="v" ToID="v"/>')))).toEqual([]);
  });

  it("follows a connection to another segment", () => {
    const first = segment("s1", '<PipingComponent ID="a"/>');
    const second = segment("s2", '<CenterLine/><PipingComponent ID="b"/><Connection FromID="s1"/>');
    expect(links(plantOf(first + second))).toEqual(["a b"]);
  });

  it("refuses a connection to nothing", () => {
    expect(() => graphOf(readPlant(transfer.replace('ToID="suction"', 'ToID="gone"')))).toThrow(/segment.*"gone"/);
    expect(() => toGraphMl({ nodes: [], edges: [{ source: "a", target: "b", kind: "pipe" }] })).toThrow(/"a/);
  });
});

describe("the picture", () => {
  const catalogue = `<ShapeCatalogue><Symbol ComponentName="S"><Line><Presentation LineWeight="0.5" LineType="2" R="1"/>
    <Coordinate X="0" Y="0"/><Coordinate X="2" Y="1"/></Line></Symbol></ShapeCatalogue>`;

  it.each([
    ["moves", position(10, 20), "M10,-20 L12,-21"],
    ["scales", `${position(10, 20)}<Scale X="2" Y="3"/>`, "M10,-20 L14,-23"],
    ["turns", position(10, 20, { reference: [0, 1] }), "M10,-20 L9,-22"],
    ["mirrors", position(10, 20, { z: -1 }), "M10,-20 L8,-21"],
  ])("%s a shape, and not its pen", (_, placed, path) => {
    const { svg } = draw(plantOf(`<Symbol ComponentName="S">${placed}</Symbol>${catalogue}`));
    expect(select(svg, "//s:path/@d")).toEqual([path]);
    expect(select(svg, "//s:path[@stroke-dasharray][@stroke = 'rgb(255,0,0)']/@stroke-width")).toEqual(["0.5"]);
  });

  it("draws an arc anticlockwise through zero degrees", () => {
    const onCurve = unitArc(270, 90).filter((_, index) => index % 3 === 0);
    const near = (x, y) => ({ x: expect.closeTo(x), y: expect.closeTo(y) });
    expect(onCurve).toEqual([near(0, -1), near(1, 0), near(0, 1)]);
  });

  it("keeps text as text, line by line", () => {
    const text = `<Text String="&lt;script>&#10;&amp;" Height="3" TextAngle="90">${position(1, 2)}</Text>`;
    const { svg } = draw(plantOf(text));
    expect(select(svg, "//s:text")).toEqual(["<script>", "&"]);
    expect(select(svg, "//s:text[1]/@transform")).toEqual(["translate(1,-2) rotate(-90)"]);
  });

  it("says what it leaves out", () => {
    const plant = readPlant(transfer.replace('"PUMP"', '"FAN"').replace("</PlantModel>", "<BsplineCurve/>$&"));
    expect(draw(plant).warnings).toEqual(['The shape "FAN" is not in the catalogue', "<BsplineCurve> is not drawn"]);
    expect(() => draw(plantOf(""))).toThrow("no graphics");
  });
});

describeWithData("DEXPI's reference P&ID", () => {
  const XSD = dataPath("real/dexpi/xsd/ProteusPIDSchema 4.1.1 release candidate 1.xsd");
  const reference = () => readFileSync(dataPath("real/dexpi/C01V04-VER.EX01.xml"), "utf8");

  it("goes to JSON and back to XML, with every element, id and text", async () => {
    const schema = (await loadXsd(XSD)).element("PlantModel");
    for (const source of [reference(), transfer]) {
      const model = xml.parse(schema, source);
      const restored = json.parse(schema, json.stringify(schema, model));
      expect(restored).toEqual(model);
      const written = xml.stringify(schema, restored);
      for (const path of ["//*/@ID", "//GenericAttribute/@Value", "//Text/@String"]) {
        expect(select(written, path).sort()).toEqual(select(source, path).sort());
      }
      expect(select(written, "//*").length).toBe(select(source, "//*").length);
    }
  });

  it("is one connected graph, with every piece of equipment, component and segment", () => {
    const { nodes, edges } = graphOf(readPlant(reference()));
    const ids = (path) => select(reference(), `${path}/@ID`);
    expect(nodes.map(({ id }) => id)).toEqual(
      expect.arrayContaining(ids("(/*/Equipment | //PipingNetworkSegment/PipingComponent)")),
    );
    const items = (kind) => [...new Set(edges.filter((edge) => edge.kind === kind).map(({ item }) => item))];
    expect(items("pipe")).toEqual(ids("//PipingNetworkSegment"));
    expect(items("signal")).toEqual(ids("//InformationFlow"));

    const reached = new Set([nodes[0].id]);
    for (const id of reached) {
      for (const { source, target } of edges) if (id === source || id === target) reached.add(source).add(target);
    }
    expect(reached.size).toBe(nodes.length);
  });

  it("is drawn whole, on its A3 sheet", () => {
    const { svg, warnings } = draw(readPlant(reference()));
    expect(warnings).toEqual([]);
    expect(select(svg, "/s:svg/@viewBox")).toEqual(["0 -297 420 297"]);
    expect(select(svg, "//s:text")).toEqual(select(reference(), "//Text/@String"));
  });
});
