import { describe, expect, it } from "vitest";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { describeWithData } from "../../test/support/data.js";
import { draw, drawComponent } from "./draw.js";
import { conceptGraph, processGraph } from "./fold.js";
import { unitArc } from "./geometry.js";
import { completeGraph, graphOf } from "./graph.js";
import { toGraphMl } from "./graphml.js";
import { readPlant } from "./model/read.js";
import { plantOf, reference, select, transfer, XSD } from "./samples.js";

const links = (plant) => graphOf(plant).edges.map(({ source, target }) => `${source} ${target}`);
const position = (x, y, { z = 1, reference = [1, 0] } = {}) =>
  `<Position><Location X="${x}" Y="${y}"/><Axis X="0" Y="0" Z="${z}"/><Reference X="${reference[0]}" Y="${reference[1]}" Z="0"/></Position>`;

describe("the graph", () => {
  const segment = (id, content) =>
    `<PipingNetworkSystem ID="${id}-line"><PipingNetworkSegment ID="${id}">${content}</PipingNetworkSegment></PipingNetworkSystem>`;

  it("runs from nozzle to nozzle through the components, and is written as GraphML", () => {
    const graphml = toGraphMl(graphOf(readPlant(transfer)));
    expect(select(graphml, "//g:node/@id")).toEqual(["tank", "pump", "valve"]);
    expect(select(graphml, "//g:edge/@source | //g:edge/@target")).toEqual(["tank", "valve", "valve", "pump"]);
    expect(select(graphml, "//g:data[@key = //g:key[@attr.name = 'sourceNozzle']/@id]")).toEqual(["outlet"]);
    expect(select(graphml, "//g:data[@key = //g:key[@attr.name = 'line']/@id]")).toEqual(["101", "101"]);
  });

  it("keeps a pipe that ends in the open", () => {
    expect(links(plantOf(segment("s", '<PipingComponent ID="v"/><CenterLine NumPoints="0"/>')))).toEqual(["v s:end"]);
  });

  it("has no loop where a segment names its only component at both ends", () => {
    expect(links(plantOf(segment("s", '<PipingComponent ID="v"/><Connection FromID="v" ToID="v"/>')))).toEqual([]);
  });

  it("follows a connection to another segment", () => {
    const first = segment("s1", '<PipingComponent ID="a"/>');
    const second = segment("s2", '<CenterLine NumPoints="0"/><PipingComponent ID="b"/><Connection FromID="s1"/>');
    expect(links(plantOf(first + second))).toEqual(["a b"]);
  });

  it("folds components into their segment for the process, and into an edge for the concept", () => {
    const process = processGraph(readPlant(transfer));
    expect(process.nodes.map(({ id, through }) => [id, through])).toEqual([
      ["tank", undefined],
      ["pump", undefined],
      ["segment", ["valve"]],
    ]);
    expect(process.edges).toMatchObject([
      { source: "tank", target: "segment", sourceNozzle: "outlet" },
      { source: "segment", target: "pump", targetNozzle: "suction" },
    ]);
    const concept = conceptGraph(readPlant(transfer));
    expect(concept.nodes.map(({ id }) => id)).toEqual(["tank", "pump"]);
    expect(concept.edges).toMatchObject([{ source: "tank", target: "pump", through: ["valve"], line: "101" }]);
  });

  it("gets out of a ring of pipes", () => {
    const pipe = (id, from, to) =>
      segment(id, `<CenterLine NumPoints="0"/><Connection FromID="${from}" ToID="${to}"/>`);
    const plant = plantOf(
      `<Equipment ID="e"><Nozzle ID="n"/><Nozzle ID="m"/></Equipment>${segment("s", '<PipingComponent ID="a"/><PipingComponent ID="b"/>')}` +
        [pipe("p", "n", "a"), pipe("q", "b", "a"), pipe("r", "b", "m")].join(""),
    );
    expect(conceptGraph(plant).edges).toMatchObject([{ source: "e", target: "e", segments: ["p", "s", "r"] }]);
  });

  it("refuses a connection to nothing", () => {
    expect(() => graphOf(readPlant(transfer.replace('ToID="suction"', 'ToID="gone"')))).toThrow(/segment.*"gone"/);
    expect(() => toGraphMl({ nodes: [], edges: [{ source: "a", target: "b", kind: "pipe" }] })).toThrow(/"a/);
  });
});

describe("the picture", () => {
  const catalogue = `<ShapeCatalogue Name="c"><Symbol ID="shape" ComponentName="S"><Line><Presentation LineWeight="0.5" LineType="2" R="1"/>
    <Coordinate X="0" Y="0"/><Coordinate X="2" Y="1"/></Line></Symbol></ShapeCatalogue>`;

  it.each([
    ["moves", position(10, 20), "M10,-20 L12,-21"],
    ["scales", `${position(10, 20)}<Scale X="2" Y="3"/>`, "M10,-20 L14,-23"],
    ["turns", position(10, 20, { reference: [0, 1] }), "M10,-20 L9,-22"],
    ["mirrors", position(10, 20, { z: -1 }), "M10,-20 L8,-21"],
  ])("%s a shape, and not its pen", (_, placed, path) => {
    const { svg } = draw(plantOf(`<Equipment ID="e" ComponentName="S">${placed}</Equipment>${catalogue}`));
    expect(select(svg, "//s:path/@d")).toEqual([path]);
    expect(select(svg, "//s:path[@stroke-dasharray][@stroke = 'rgb(255,0,0)']/@stroke-width")).toEqual(["0.5"]);
  });

  it("draws an arc anticlockwise through zero degrees", () => {
    const onCurve = unitArc(270, 90).filter((_, index) => index % 3 === 0);
    const near = (x, y) => ({ x: expect.closeTo(x), y: expect.closeTo(y) });
    expect(onCurve).toEqual([near(0, -1), near(1, 0), near(0, 1)]);
  });

  it("keeps text as text, line by line", () => {
    const text = `<Text String="&lt;script>&#10;&amp;" Font="Arial" Width="0" Height="3" TextAngle="90">${position(1, 2)}</Text>`;
    const { svg } = draw(plantOf(text));
    expect(select(svg, "//s:text")).toEqual(["<script>", "&"]);
    expect(select(svg, "//s:text[1]/@transform")).toEqual(["translate(1,-2) rotate(-90)"]);
  });

  it("is centred on A3, inside a margin of 10 mm", () => {
    const line = '<Line><Presentation/><Coordinate X="0" Y="0"/><Coordinate X="800" Y="100"/></Line>';
    const { svg } = draw(plantOf(line), { a3: true });
    expect(select(svg, "/*/@width | /*/@height | /*/@viewBox")).toEqual(["420mm", "297mm", "-20 -347 840 594"]);
  });

  it("shows one item, with the connection points of its shape where it has none", () => {
    const points = `<ConnectionPoints NumPoints="2"><Node ID="origin"/><Node ID="tip">${position(2, 1)}</Node></ConnectionPoints>`;
    const item = (id, x) =>
      `<Equipment ID="${id}" ComponentName="S">${position(x, 20, { reference: [0, 1] })}</Equipment>`;
    const plant = plantOf(item("a", 10) + item("b", 90) + catalogue.replace("</Symbol>", `${points}$&`));
    const markers = (name) => select(drawComponent(plant, name).svg, "//s:circle/@cx | //s:circle/@cy | //s:title");
    expect(select(drawComponent(plant, "a").svg, "//s:path/@d")).toEqual(["M10,-20 L9,-22"]);
    expect(markers("a")).toEqual(["9", "-22", "tip"]);
    expect(markers("S")).toEqual(["2", "-1", "tip"]);
    expect(() => drawComponent(plant, "c")).toThrow('no item or shape "c"');
  });

  it("says what it leaves out", () => {
    const spline = '<BsplineCurve Degree="1" CurveType="BsplineCurve" NumControlPoints="0"/>';
    const plant = readPlant(transfer.replace('"PUMP"', '"FAN"').replace("</PlantModel>", `${spline}$&`));
    expect(draw(plant).warnings).toEqual([
      'The shape "FAN" is not in the catalogue: drew the standard symbol for CentrifugalPump',
      "<BsplineCurve> is not drawn",
    ]);
    expect(() => draw(plantOf(""))).toThrow("no graphics");
  });
});

describeWithData("DEXPI's reference P&ID", () => {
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

  const ids = (path) => select(reference(), `${path}/@ID`).sort();
  const idsOf = ({ nodes }) => nodes.map(({ id }) => id).sort();

  it("has every item and every association in its complete graph", () => {
    const graph = completeGraph(readPlant(reference()));
    expect(idsOf(graph).filter((id) => !id.includes(":"))).toEqual(
      ids("//*[not(self::Node | ancestor::ShapeCatalogue)]"),
    );
    const types = graph.edges.flatMap(({ type }) => type ?? []);
    expect(types.sort()).toEqual(select(reference(), "//Association/@Type").sort());
    expect(select(toGraphMl(graph), "//g:data[@key = 'node.designHeatTransferArea']")).toContain("46.8 MetreSquared");
  });

  it("has only equipment, segments and instruments in its process graph", () => {
    const graph = processGraph(readPlant(reference()));
    expect(idsOf(graph)).toEqual(ids("(/*/Equipment | //PipingNetworkSegment | /*/ProcessInstrumentationFunction)"));
    const after = (id) => graph.edges.filter(({ source }) => source === id).map(({ target }) => target);
    expect(after("PipingNetworkSegment-9")).toEqual(["PipingNetworkSegment-10", "PipingNetworkSegment-11"]);
  });

  it("has the flows of its drawing in its concept graph", () => {
    const { nodes, edges } = conceptGraph(readPlant(reference()));
    const tag = (id) => nodes.find((node) => node.id === id).label;
    const tagged = edges.filter(({ source, target }) => tag(source) && tag(target));
    expect(tagged.map(({ kind, source, target }) => `${kind} ${tag(source)} ${tag(target)}`).sort()).toEqual([
      ...["actuation HS4750.01 T4750", "actuation PICSA4712.02 T4750", "actuation TICSA4750.03 H1008"],
      ...["pipe H1007 T4750", "pipe H1008 T4750", "pipe P4711 H1007", "pipe P4712 H1008", "pipe P4712 T4750"],
      ...["pipe T4750 P4712", "signal P4712 PI4712.01", "signal P4712 PICSA4712.02", "signal T4750 TICSA4750.03"],
    ]);
  });

  it("shows its tank alone, with a marker at each point of its nozzles", () => {
    const { svg } = drawComponent(readPlant(reference()), "T4750");
    expect(select(svg, "//s:circle/s:title").sort()).toEqual(ids("/*/Equipment[@ID = 'Tank-1']//Node[Position]"));
    expect(select(svg, "//s:text")).toContain("T4750");
    expect(select(svg, "//s:text")).not.toContain("Ident");
  });

  it("is drawn whole, on its A3 sheet", () => {
    const { svg, warnings } = draw(readPlant(reference()));
    expect(warnings).toEqual([]);
    expect(select(svg, "/s:svg/@viewBox")).toEqual(["0 -297 420 297"]);
    expect(select(svg, "//s:text")).toEqual(select(reference(), "//Text/@String"));
  });
});
