import { bearing, boxAround, contains, type Point, placement, type Transform, unitArc } from "./geometry.js";
import { position as positionAt } from "./model/figures.js";
import { type ConnectionPoint, pointsOf } from "./model/item.js";
import type { Plant } from "./model/plant.js";
import { xmlName } from "./proteus/document.js";
import { curves, type Presentation, type Text } from "./proteus/graphics.js";
import { type Elements, type Holder, type ItemKind, isItem, type Part, partsOf, valuesOf } from "./proteus/parts.js";
import type { Mark } from "./svg.js";
import { millimetreOf, standInFor } from "./symbols/stand-in.js";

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
export const FALLBACK_FONTS = 'Carlito, "Liberation Sans Narrow", "Arial Narrow", sans-serif';

/** Far finer than a pen, even in metres. Adding 0 turns -0 into 0. */
export const round = (value: number): number => Number(value.toFixed(6)) + 0;

function colourOf(presentation: Presentation | undefined): string {
  const { r = 0, g = 0, b = 0 } = presentation ?? {};
  return `rgb(${[r, g, b].map((share) => Math.round(share * 255)).join(",")})`;
}

/** Collects marks in page coordinates, so that scaling a shape never scales its pen. */
export class Canvas {
  readonly marks: Mark[] = [];
  readonly warnings = new Set<string>();
  /** Points that enclose what is drawn. */
  readonly outline: Point[] = [];
  readonly connectionPoints: ConnectionPoint[] = [];
  /** The labels that were put aside. */
  readonly labels: Part[] = [];

  constructor(
    private readonly plant: Plant,
    private readonly shapes: ReadonlyMap<string | undefined, Holder>,
    /** For an item on its own: leaves out its signals, and puts its labels aside. */
    private readonly alone = false,
  ) {}

  /** Draws the children of an element. `within` has the shapes that are being drawn. */
  parts(holder: Holder, transform: Transform = (point) => point, within: readonly Holder[] = []): void {
    for (const part of partsOf(holder)) {
      if (this.alone && part.kind === "label" && within.length === 0) this.labels.push(part);
      else if (!this.alone || part.kind !== "informationFlow") this.part(part, transform, within);
    }
  }

  part(part: Part, transform: Transform = (point) => point, within: readonly Holder[] = []): void {
    const { kind, value } = part;
    switch (kind) {
      case "line":
      case "polyLine":
      case "centerLine":
      case "shape":
        this.path(value, "L", value.coordinate.map(transform), kind === "shape");
        break;
      case "circle":
      case "ellipse":
        this.arc(value, 0, 360, transform);
        break;
      case "trimmedCurve": {
        const curve = value.circle ?? value.ellipse;
        if (curve) this.arc(curve, value.startAngle, value.endAngle, transform);
        break;
      }
      case "text":
        this.text(value, transform);
        break;
      case "connectionPoints":
        this.connectionPoints.push(
          ...pointsOf(value).map((point) => ({ ...point, at: point.at && transform(point.at) })),
        );
        break;
      case "bsplineCurve":
      case "bsplineSurface":
      case "curveBoundedSurface":
      case "plane":
        this.warnings.add(`<${xmlName(kind)}> is not drawn`);
        return;
      case "shapeCatalogue":
        return;
    }
    if (isItem(part)) this.shape(part.value, transform, within);
    this.parts(value, transform, within);
  }

  /** An item's own parts are placed already. Its shape, from the catalogue, is drawn around the origin. */
  private shape(item: Elements[ItemKind], transform: Transform, within: readonly Holder[]): void {
    const { componentName } = item;
    const [position] = valuesOf(item, "position");
    if (!position) return;
    const name = `The shape ${JSON.stringify(componentName)}`;
    const shape = componentName === undefined ? undefined : this.shapes.get(componentName);
    if (shape && within.includes(shape)) {
      this.warnings.add(`${name} contains itself`);
      return;
    }
    const place = placement(position, valuesOf(item, "scale")[0]);
    const [points, marks] = [this.connectionPoints.length, this.marks.length];
    if (shape) this.parts(shape, (point) => transform(place(point)), [...within, shape]);
    // The item's own points replace those of its shape.
    if (valuesOf(item, "connectionPoints").length > 0) this.connectionPoints.length = points;
    if (this.marks.length > marks) return;

    const standIn = this.showsItself(item, position.location) ? undefined : this.standIn(item.id);
    const fault = componentName && `${name} ${shape ? "has no graphics" : "is not in the catalogue"}`;
    if (standIn) this.warnings.add(`${fault || `${JSON.stringify(item.id)} has no shape`}: drew ${standIn}`);
    else if (fault) this.warnings.add(fault);
  }

  /** Whether an item's own curves are its picture. Beside a shape they may be only a detail, such as a dip pipe. */
  private showsItself(item: Elements[ItemKind], at: Point): boolean {
    const own = new Canvas(this.plant, this.shapes);
    for (const part of partsOf(item)) if (part.kind in curves || part.kind === "symbol") own.part(part);
    return item.componentName === undefined ? own.marks.length > 0 : contains(boxAround(own.outline), at);
  }

  /** Draws something in the place of an item's shape, if it needs that, and says what. */
  private standIn(id: string): string | undefined {
    const item = this.plant.byId.get(id);
    const { parts = [], description } = (item && standInFor(item)) ?? {};
    const first = this.marks.length;
    for (const [part, place] of parts) this.part(part, place);
    for (const { kind, value } of this.marks.slice(first)) {
      if (kind === "path") value.strokeWidth = round(value.strokeWidth * millimetreOf(this.plant));
    }
    return description;
  }

  private arc(curve: Elements["circle" | "ellipse"], start: number, end: number, transform: Transform): void {
    const [x, y] = "radius" in curve ? [curve.radius, curve.radius] : [curve.primaryAxis, curve.secondaryAxis];
    const points = unitArc(start, end).map(placement(curve.position, { x, y }));
    this.path(curve, "C", points.map(transform), end - start === 360);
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
    const width = Number.parseFloat(lineWeight) || round(0.25 * millimetreOf(this.plant));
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

  private text(text: Text, transform: Transform): void {
    const { justification, height, font, textAngle = 0 } = text;
    const [position] = valuesOf(text, "position");
    const strings = valuesOf(text, "string").map((line) => line.value ?? line.content.join(""));
    const content = text.string ?? strings.join("\n");
    if (!position) {
      this.warnings.add(`The text ${JSON.stringify(content)} has no position`);
      return;
    }
    const place = placement({ ...position, axis: { x: 0, y: 0, z: 1 } });
    const [origin, ahead, above] = [
      { x: 0, y: 0 },
      { x: 1, y: 0 },
      { x: 0, y: 1 },
    ].map((point) => transform(place(point)));
    const angle = textAngle + bearing(origin, ahead);
    const size = height * Math.hypot(above.x - origin.x, above.y - origin.y);

    const lines = content.split(/\r\n?|\n/);
    const leading = 1.2 * size;
    // From the top of the first line's capitals to the last baseline.
    const block = 0.7 * size + (lines.length - 1) * leading;
    const below = justification.endsWith("Top") ? block : justification.endsWith("Center") ? block / 2 : 0;
    const behind = justification.startsWith("Left") ? 0 : justification.startsWith("Right") ? 1 : 0.5;

    // The font is the viewer's, so the width is a guess.
    const width = 0.55 * size * Math.max(...lines.map((line) => line.length));
    const turned = placement(positionAt(origin, angle));
    for (const x of [-behind * width, (1 - behind) * width]) {
      this.outline.push(turned({ x, y: -below }), turned({ x, y: block - below }));
    }

    lines.forEach((line, index) => {
      this.marks.push({
        kind: "text",
        value: {
          transform: `translate(${this.onPage(origin)}) rotate(${round(-angle)})`,
          y: round(below - (lines.length - 1 - index) * leading),
          fill: colourOf(valuesOf(text, "presentation")[0]),
          fontFamily: font ? `${JSON.stringify(font)}, ${FALLBACK_FONTS}` : FALLBACK_FONTS,
          fontSize: round(size),
          textAnchor: behind === 0 ? "start" : behind === 1 ? "end" : "middle",
          content: line,
        },
      });
    });
  }

  /** A point as SVG has it, with y downwards. */
  private onPage(point: Point): string {
    this.outline.push(point);
    return `${round(point.x)},${round(-point.y)}`;
  }
}
