import type { Point } from "../geometry.js";
import type { Position, Presentation, Text } from "../proteus/graphics.js";
import type { Part } from "../proteus/parts.js";

// The graphics that are made for new items.

export const PEN: Presentation = { lineType: "0", lineWeight: "0.35", r: 0, g: 0, b: 0 };
export const SIGNAL_PEN: Presentation = { ...PEN, lineType: "2", lineWeight: "0.2" };

/** A position, turned anticlockwise by an angle in degrees. */
export function position({ x, y }: Point, angle = 0): Position {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => Number(of((angle * Math.PI) / 180).toFixed(12)) + 0);
  return { location: { x, y }, axis: { x: 0, y: 0, z: 1 }, reference: { x: cos, y: sin, z: 0 } };
}

/** A pipe or a signal line. With no points it is there, but not drawn. */
export function centerLine(points: Point[], pen: Presentation | undefined): Part<"centerLine"> {
  const coordinate = points.map((point) => ({ ...point }));
  const drawn = { numPoints: BigInt(points.length), ...(pen && { presentation: { ...pen } }), coordinate };
  return { kind: "centerLine", value: { ...drawn, persistentId: [], genericAttributes: [] } };
}

/** The end of a line: a point, and the middle of the item that it sticks out from. */
export interface Terminal {
  at?: Point;
  centre?: Point;
}

export const isUpright = ({ at, centre }: Terminal): boolean =>
  !!at && !!centre && Math.abs(at.y - centre.y) > Math.abs(at.x - centre.x);

/** A path with right angles, which leaves and arrives along the axes of its ends. It does not avoid anything. */
export function route(from: Terminal, to: Terminal): Point[] {
  const [a, b] = [from.at, to.at];
  if (!a || !b) return [];
  if (a.x === b.x || a.y === b.y) return [a, b];
  if (isUpright(from) !== isUpright(to)) return [a, isUpright(from) ? { x: a.x, y: b.y } : { x: b.x, y: a.y }, b];
  const middle = isUpright(from) ? { y: (a.y + b.y) / 2 } : { x: (a.x + b.x) / 2 };
  return [a, { ...a, ...middle }, { ...b, ...middle }, b];
}

/** A line through points, which are given as x, y, x, y… */
export function line(...numbers: number[]): Part<"polyLine"> {
  const coordinate = numbers.flatMap((x, index) => (index % 2 === 0 ? [{ x, y: numbers[index + 1] }] : []));
  const value = { numPoints: BigInt(coordinate.length), presentation: { ...PEN }, coordinate, genericAttributes: [] };
  return { kind: "polyLine", value };
}

export const rectangle = (left: number, bottom: number, right: number, top: number): Part<"polyLine"> =>
  line(left, bottom, right, bottom, right, top, left, top, left, bottom);

/** Words at a point, which is their middle unless they are justified otherwise. */
export function caption(
  string: string,
  at: Point,
  height = 2.8,
  justification: Text["justification"] = "CenterCenter",
): Part<"text"> {
  const items = [{ kind: "position" as const, value: position(at) }];
  const style = { font: "Arial", justification, width: 0, height };
  return { kind: "text", value: { string, ...style, dependantAttributeContents: "ValueAndUnits", items } };
}
