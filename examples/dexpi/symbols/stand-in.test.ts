import { expect, it } from "vitest";
import { describeWithData } from "../../../test/support/data.js";
import { draw, drawComponent } from "../draw.js";
import { add } from "../model/add.js";
import { CLASSES } from "../model/classes.js";
import { Plant } from "../model/plant.js";
import { readPlant } from "../model/read.js";
import { operator, reference, select, transfer } from "../samples.js";

const drawn = (source) => draw(readPlant(source));

/** The least and the greatest x and y of a picture's first path, with y upwards. */
function boundsOf({ svg }) {
  const points = [...select(svg, "//s:path/@d")[0].matchAll(/([-\d.]+),([-\d.]+)/g)];
  const [xs, ys] = [points.map(([, x]) => Number(x)), points.map(([, , y]) => -y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

it("draws a symbol or a labelled box for each shape that has no graphics, and says which", () => {
  const { svg, warnings } = drawn(operator);
  expect(warnings).toEqual([
    'The shape "LIB-01" has no graphics: drew the standard symbol for PressureVessel',
    'The shape "LIB-02" has no graphics: drew the standard symbol for Nozzle',
    'The shape "LIB-03" has no graphics: drew a labelled box for Grinder',
    'The shape "LIB-04" has no graphics: drew the standard symbol for ProcessInstrumentationFunction',
    'The shape "LIB-05" has no graphics: drew the standard symbol for CustomOperatedValve',
    'The shape "LIB-06" has no graphics: drew its words alone',
  ]);
  expect(select(svg, "//s:text")).toEqual([
    "V-201",
    "1. Slope to the mill, no pockets.",
    "M-202",
    "PI",
    "203",
    "HV-204",
  ]);
});

it("fits a symbol to its item's nozzles and points", () => {
  const bounds = (id) => boundsOf(drawComponent(readPlant(operator), id));
  expect(bounds("valve")).toEqual([56, 12.75, 64, 17.25]);
  expect(bounds("gauge")).toEqual([60, 49, 72, 61]);
  expect(bounds("bottom")).toEqual([30, 26, 30, 30]);
  expect(bounds("mill")).toEqual([90, 9, 110, 21]);
  expect(bounds("drum")[0]).toBe(18);
});

it("keeps a tag as text", () => {
  const { svg } = drawn(operator.replace("M-202", "&lt;script>&amp;"));
  expect(select(svg, "//s:text")).toContain("<script>&");
});

it("sizes symbols, words and pens for a plant that is in metres", () => {
  const { svg } = drawn(
    operator
      .replace('Units="mm"', 'Units="m"')
      .replace(/ ([XY])="(\d+)"/g, (_, axis, value) => ` ${axis}="${value / 1000}"`),
  );
  expect([...new Set(select(svg, "//@stroke-width"))].sort()).toEqual(["0.00025", "0.00035"]);
  expect(select(svg, "//s:text[. = 'M-202']/@font-size")).toEqual(["0.0025"]);
});

it("adds nothing to an item that draws itself, but does to one that only draws a detail", () => {
  const withLine = (from, to) => {
    const line = `<Line><Presentation/><Coordinate X="${from}" Y="0"/><Coordinate X="${to}" Y="30"/></Line>`;
    return drawn(transfer.replace('"PUMP"', '"FAN"').replace('<Nozzle ID="suction"/>', `${line}$&`)).warnings;
  };
  expect(withLine(70, 90)).toEqual(['The shape "FAN" is not in the catalogue']);
  expect(withLine(84, 84)).toEqual([expect.stringContaining("drew the standard symbol")]);
});

it("frames a sheet whose border has no graphics", () => {
  const drawing = `<Drawing Name="d" Type="PID"><Presentation/><Extent><Min X="0" Y="0"/><Max X="200" Y="100"/></Extent>
    <Label ID="border" ComponentName="LIB-06"><Position><Location X="0" Y="100"/><Axis X="0" Y="0" Z="1"/>
    <Reference X="1" Y="0" Z="0"/></Position></Label></Drawing>`;
  expect(boundsOf(drawn(operator.replace("<Equipment", `${drawing}$&`)))).toEqual([10, 10, 190, 90]);
});

it("draws every class of equipment and of piping component that has a position", () => {
  const plant = Plant.create();
  const line = add(plant, "PipingNetworkSystem");
  const at = { x: 0, y: 0 };
  const items = [
    ...CLASSES.pipingNetworkSegment.pipingComponent.map((name) => add(add(line, "PipingNetworkSegment"), name, { at })),
    ...CLASSES.plant.equipment.map((name) => add(plant, name, { at })),
  ];
  const told = items.map(({ id, class: name }) => expect.stringMatching(`^"${id}" has no shape: drew .* for ${name}$`));
  expect(draw(plant).warnings).toEqual(told);
});

describeWithData("DEXPI's reference P&ID without its symbols", () => {
  it("has something in the place of each", () => {
    const source = reference().replace(/<ShapeCatalogue.*<\/ShapeCatalogue>/s, "");
    const names = drawn(source).warnings.map(
      (warning) => /^The shape "(.*)" is not in the catalogue: drew /.exec(warning)?.[1],
    );
    expect(new Set(names)).toEqual(new Set(select(source, "//@ComponentName")));
  });
});
