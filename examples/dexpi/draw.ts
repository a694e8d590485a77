import { xml } from "xmlzod";
import { Canvas, FALLBACK_FONTS, round } from "./canvas.js";
import { type Box, boxAround, contains, type Point, sizeOf } from "./geometry.js";
import type { Plant } from "./model/plant.js";
import { type Elements, type ItemKind, isItem, type Part, partsOf, valuesOf } from "./proteus/parts.js";
import { type Mark, Svg } from "./svg.js";

export interface DrawOptions {
  /** Scales the picture to a sheet of A3, and centres it. */
  a3?: boolean;
}

/** A picture, and what had to be left out of it. */
export interface Picture {
  svg: string;
  warnings: string[];
}

/** In millimetres. */
const A3 = { long: 420, short: 297, margin: 10 };
const MARKERS = { process: "rgb(214,39,40)", signal: "rgb(31,119,180)" };

function shapesOf(plant: Plant): Map<string | undefined, Elements[ItemKind]> {
  const shapes = valuesOf(plant.element, "shapeCatalogue").flatMap(partsOf).filter(isItem);
  return new Map(shapes.map(({ value }) => [value.componentName, value]));
}

/** The sheet that shows all of a box, as large as its margin allows. It is upright if the box is. */
function sheetFor(box: Box, margin: number): { box: Box; paper: Point } {
  const { x, y } = sizeOf(box);
  const paper = y > x ? { x: A3.short, y: A3.long } : { x: A3.long, y: A3.short };
  const scale = Math.max(x / (paper.x - 2 * margin), y / (paper.y - 2 * margin));
  const corner = (side: number): Point => ({
    x: (box.min.x + box.max.x + side * paper.x * scale) / 2,
    y: (box.min.y + box.max.y + side * paper.y * scale) / 2,
  });
  return { box: { min: corner(-1), max: corner(1) }, paper };
}

function picture({ marks, warnings }: Canvas, { box, paper }: { box: Box; paper?: Point }): Picture {
  const size = sizeOf(box);
  const [x, y, width, height] = [box.min.x, -box.max.y, size.x, size.y].map(round);
  const background: Mark = { kind: "rect", value: { x, y, width, height, fill: "white" } };
  const svg = xml.stringify(
    Svg,
    {
      ...(paper && { width: `${paper.x}mm`, height: `${paper.y}mm` }),
      viewBox: [x, y, width, height],
      strokeLinecap: "round",
      strokeLinejoin: "round",
      marks: [background, ...marks],
    },
    { indent: 2 },
  );
  return { svg, warnings: [...warnings] };
}

/** The longer side of what is drawn. */
const spanOf = ({ outline }: Canvas): number => Math.max(...Object.values(sizeOf(boxAround(outline)))) || 1;

/** The diagram of a plant as SVG. */
export function draw(plant: Plant, { a3 }: DrawOptions = {}): Picture {
  const canvas = new Canvas(plant, shapesOf(plant));
  canvas.parts(plant.element);
  if (canvas.marks.length === 0) throw new Error("The plant has no graphics to draw");

  const extent = valuesOf(plant.element, "drawing")[0]?.extent ?? plant.element.extent;
  if (!a3) return picture(canvas, { box: extent ?? boxAround(canvas.outline, spanOf(canvas) / 50) });
  // A drawing that keeps to its extent has its own margin.
  if (extent && canvas.outline.every((point) => contains(extent, point))) return picture(canvas, sheetFor(extent, 0));
  return picture(canvas, sheetFor(boxAround(canvas.outline), A3.margin));
}

/** Draws a numbered dot at each connection point. Where two coincide, the later one is a ring around the first. */
function markPoints({ connectionPoints, marks, outline, warnings }: Canvas, radius: number): void {
  const markers: Mark[] = [];
  const places: string[] = [];
  for (const { id, index, type, at } of connectionPoints) {
    if (!at) {
      warnings.add(`The connection point ${JSON.stringify(id)} has no position`);
      continue;
    }
    const [cx, cy] = [round(at.x), round(-at.y)];
    const transform = `translate(${cx},${cy})`;
    const earlier = places.filter((place) => place === transform).length;
    const r = round(radius * (1 + 0.3 * earlier));
    markers.unshift({
      kind: "circle",
      value: { class: "connection-point", cx, cy, r, fill: MARKERS[type], title: id },
    });
    const font = { fontFamily: FALLBACK_FONTS, fontSize: round(1.6 * r), textAnchor: "middle" } as const;
    const number = { transform, y: round(0.55 * r), fill: "white", ...font, content: String(index) };
    if (earlier === 0) markers.push({ kind: "text", value: number });
    places.push(transform);
    outline.push(at);
  }
  marks.push(...markers);
}

/** One item by its ID or tag, or a shape of the catalogue by its name, with a marker at each connection point. */
export function drawComponent(plant: Plant, name: string, { a3 }: DrawOptions = {}): Picture {
  const shapes = shapesOf(plant);
  const canvas = new Canvas(plant, shapes, true);
  const byId = plant.byId.get(name);
  const [item, ...others] = byId ? [byId] : plant.find({ tag: name });
  const shape = shapes.get(name) ?? [...shapes.values()].find(({ id }) => id === name);
  if (others.length > 0) throw new Error(`Several items have the tag ${name}: ${[item, ...others].join(", ")}`);
  if (item) canvas.part({ kind: item.kind, value: item.element } as Part);
  else if (shape) canvas.parts(shape);
  else throw new Error(`There is no item or shape ${JSON.stringify(name)} in the plant`);

  // A label may be far away, as a table of design data at the foot of the sheet is.
  const near = canvas.marks.length > 0 ? boxAround(canvas.outline, spanOf(canvas) / 2) : undefined;
  for (const label of canvas.labels) {
    const alone = new Canvas(plant, shapes);
    alone.part(label);
    if (!near || alone.outline.some((point) => contains(near, point))) canvas.part(label);
  }
  if (canvas.marks.length === 0) throw new Error(`${JSON.stringify(name)} has no graphics to draw`);

  if (canvas.connectionPoints.length === 0) canvas.warnings.add(`${JSON.stringify(name)} has no connection points`);

  const span = spanOf(canvas);
  // Enlarged, a pen could cover all of a small fitting.
  for (const { kind, value } of canvas.marks) {
    if (kind === "path") value.strokeWidth = Math.min(value.strokeWidth, round(span / 40));
  }
  markPoints(canvas, round(span / 45));
  const box = boxAround(canvas.outline, span / 12);
  return picture(canvas, a3 ? sheetFor(box, A3.margin) : { box });
}
