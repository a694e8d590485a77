import { xml } from "xmlzod";
import { placement, type Transform, unitArc } from "./geometry.js";
import { type Figure, type Item, isFigure, itemsOf, type Point, type Presentation } from "./plant.js";
import { type Mark, Svg } from "./svg.js";

type FigureOf<Kind> = Extract<Figure, { kind: Kind }>;

/** Proteus's line types, by number: each has a name, and dashes and gaps in line widths. */
const LINE_TYPES: [name: string, dashes?: number[]][] = [
  ["Solid"],
  ["Dotted", [0, 3]],
  ["Dashed", [6, 5]],
  ["Long Dash", [14, 5]],
  ["Long Dash + Short Dash", [14, 4, 3, 4]],
  ["Short Dash", [3, 4]],
  ["Long Dash + Short Dash + Short Dash", [14, 4, 3, 4, 3, 4]],
  ["Dash + Short Dash", [6, 4, 3, 4]],
];

/** Stand-ins of about Calibri's width, so that labels fit their boxes where the drawing's font is missing. */
const FALLBACK_FONTS = 'Carlito, "Liberation Sans Narrow", "Arial Narrow", sans-serif';

/** Far finer than a pen, even in metres. Adding 0 turns -0 into 0. */
const round = (value: number): number => Number(value.toFixed(6)) + 0;

function colourOf(presentation: Presentation | undefined): string {
  const { r = 0, g = 0, b = 0 } = presentation ?? {};
  return `rgb(${[r, g, b].map((share) => Math.round(share * 255)).join(",")})`;
}

/** Collects marks in page coordinates, so that scaling a shape never scales its pen. */
class Canvas {
  readonly marks: Mark[] = [];
  readonly warnings = new Set<string>();
  readonly min: Point = { x: Infinity, y: Infinity };
  readonly max: Point = { x: -Infinity, y: -Infinity };

  constructor(private readonly shapes: ReadonlyMap<string | undefined, Item>) {}

  /** An item's own parts are placed already. Its shape, from the catalogue, is drawn around the origin. */
  item(item: Item, transform: Transform, within: readonly Item[] = []): void {
    const { componentName, position, scale } = item;
    if (componentName !== undefined && position) {
      const shape = this.shapes.get(componentName);
      const place = placement(position, scale);
      if (!shape) this.warnings.add(`The shape ${JSON.stringify(componentName)} is not in the catalogue`);
      else if (within.includes(shape)) this.warnings.add(`The shape ${JSON.stringify(componentName)} contains itself`);
      else this.parts(shape, (point) => transform(place(point)), [...within, shape]);
    }
    this.parts(item, transform, within);
  }

  private parts({ parts }: Item, transform: Transform, within: readonly Item[]): void {
    for (const part of parts) {
      if (isFigure(part)) this.figure(part, transform);
      else if (part.kind !== "ShapeCatalogue") this.item(part.value, transform, within);
    }
  }

  private figure(figure: Figure, transform: Transform): void {
    switch (figure.kind) {
      case "Line":
      case "PolyLine":
      case "CenterLine":
      case "Shape":
        this.path(figure.value, "L", figure.value.points.map(transform), figure.kind === "Shape");
        break;
      case "Circle":
      case "Ellipse":
        this.arc(figure, 0, 360, transform);
        break;
      case "TrimmedCurve":
        this.arc(figure.value.curve, figure.value.startAngle, figure.value.endAngle, transform);
        break;
      case "Text":
        this.text(figure.value, transform);
        break;
      default:
        this.warnings.add(`<${figure.kind}> is not drawn`);
    }
  }

  private arc({ kind, value }: FigureOf<"Circle" | "Ellipse">, start: number, end: number, transform: Transform): void {
    const [x, y] = kind === "Circle" ? [value.radius, value.radius] : [value.primaryAxis, value.secondaryAxis];
    const points = unitArc(start, end).map(placement(value.position, { x, y }));
    this.path(value, "C", points.map(transform), end - start === 360);
  }

  private path(
    { presentation, filled }: { presentation?: Presentation; filled?: string },
    command: "L" | "C",
    points: Point[],
    closed: boolean,
  ): void {
    if (points.length < 2) return;
    const [first, ...rest] = points.map((point) => this.onPage(point));
    const { lineType = "0", lineWeight = "" } = presentation ?? {};
    const width = Number.parseFloat(lineWeight) || 0.25;
    const [, dashes] = LINE_TYPES.find(([name], index) => lineType === name || lineType === String(index)) ?? [];
    this.marks.push({
      kind: "path",
      value: {
        d: `M${first} ${command}${rest.join(" ")}${closed ? " Z" : ""}`,
        fill: filled ? colourOf(presentation) : "none",
        fillOpacity: filled === "Hatch" ? 0.3 : undefined,
        stroke: colourOf(presentation),
        strokeWidth: width,
        strokeDasharray: dashes?.map((length) => round(length * width)),
      },
    });
  }

  private text(text: FigureOf<"Text">["value"], transform: Transform): void {
    const { position, justification, height, font } = text;
    const content = text.string ?? text.lines.map((line) => line.value ?? line.content).join("\n");
    if (!position) {
      this.warnings.add(`The text ${JSON.stringify(content)} has no position`);
      return;
    }
    const place = placement({ ...position, axis: { z: 1 } });
    const [origin, ahead, above] = [
      { x: 0, y: 0 },
      { x: 1, y: 0 },
      { x: 0, y: 1 },
    ].map((point) => transform(place(point)));
    const angle = text.textAngle + (Math.atan2(ahead.y - origin.y, ahead.x - origin.x) * 180) / Math.PI;
    const size = height * Math.hypot(above.x - origin.x, above.y - origin.y);

    const lines = content.split(/\r\n?|\n/);
    const leading = 1.2 * size;
    // From the top of the first line's capitals to the last baseline.
    const block = 0.7 * size + (lines.length - 1) * leading;
    const below = justification.endsWith("Top") ? block : justification.endsWith("Center") ? block / 2 : 0;
    lines.forEach((line, index) => {
      this.marks.push({
        kind: "text",
        value: {
          transform: `translate(${this.onPage(origin)}) rotate(${round(-angle)})`,
          y: round(below - (lines.length - 1 - index) * leading),
          fill: colourOf(text.presentation),
          fontFamily: font ? `${JSON.stringify(font)}, ${FALLBACK_FONTS}` : FALLBACK_FONTS,
          fontSize: round(size),
          textAnchor: justification.startsWith("Left") ? "start" : justification.startsWith("Right") ? "end" : "middle",
          content: line,
        },
      });
    });
  }

  /** A point as SVG has it, with y downwards. */
  private onPage(point: Point): string {
    for (const axis of ["x", "y"] as const) {
      this.min[axis] = Math.min(this.min[axis], point[axis]);
      this.max[axis] = Math.max(this.max[axis], point[axis]);
    }
    return `${round(point.x)},${round(-point.y)}`;
  }
}

/** The diagram of a plant as SVG, and what had to be left out of it. */
export function draw(plant: Item): { svg: string; warnings: string[] } {
  const top = itemsOf(plant);
  const shapes = top.filter(({ kind }) => kind === "ShapeCatalogue").flatMap(({ value }) => itemsOf(value));
  const canvas = new Canvas(new Map(shapes.map(({ value }) => [value.componentName, value])));
  canvas.item(plant, (point) => point);
  if (canvas.marks.length === 0) throw new Error("The plant has no graphics to draw");

  const drawing = top.find(({ kind }) => kind === "Drawing")?.value;
  const { min, max } = drawing?.extent ?? plant.extent ?? canvas;
  const [x, y, width, height] = [min.x, -max.y, max.x - min.x, max.y - min.y].map(round);
  const paper: Mark = { kind: "rect", value: { x, y, width, height, fill: "white" } };
  const svg = xml.stringify(
    Svg,
    {
      viewBox: [x, y, width, height],
      strokeLinecap: "round",
      strokeLinejoin: "round",
      marks: [paper, ...canvas.marks],
    },
    { indent: 2 },
  );
  return { svg, warnings: [...canvas.warnings] };
}
