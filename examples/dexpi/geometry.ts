import type { Position } from "./proteus/graphics.js";

/** A point in the drawing's units, with y upwards. */
export interface Point {
  x: number;
  y: number;
}

/** Takes a point from a shape's own coordinates to those around it. */
export type Transform = (point: Point) => Point;

/** Scales, mirrors (an axis that points into the page flips x), turns to the reference direction, and moves. */
export function placement({ location, axis, reference }: Position, scale: Point = { x: 1, y: 1 }): Transform {
  const length = Math.hypot(reference.x, reference.y);
  const [cos, sin] = length > 0 ? [reference.x / length, reference.y / length] : [1, 0];
  return (point) => {
    const x = point.x * scale.x * (axis.z < 0 ? -1 : 1);
    const y = point.y * scale.y;
    return { x: location.x + x * cos - y * sin, y: location.y + x * sin + y * cos };
  };
}

/**
 * An arc of the unit circle, anticlockwise between two angles in degrees, as a start point and then three points for
 * each cubic Bézier curve. Unlike SVG's arcs, these can be put through any transform.
 */
export function unitArc(start: number, end: number): Point[] {
  const sweep = (((end - start) % 360) + 360) % 360 || 360;
  const count = Math.ceil(sweep / 90);
  const step = ((sweep / count) * Math.PI) / 180;
  const handle = (4 / 3) * Math.tan(step / 4);
  const at = (index: number, along: number): Point => {
    const angle = (start * Math.PI) / 180 + index * step;
    return { x: Math.cos(angle) - along * Math.sin(angle), y: Math.sin(angle) + along * Math.cos(angle) };
  };

  const points = [at(0, 0)];
  for (let index = 0; index < count; index++) points.push(at(index, handle), at(index + 1, -handle), at(index + 1, 0));
  return points;
}

/** A rectangle with upright sides. */
export interface Box {
  min: Point;
  max: Point;
}

/** The smallest box around some points, grown by a margin. */
export function boxAround(points: Iterable<Point>, margin = 0): Box {
  const box = { min: { x: Infinity, y: Infinity }, max: { x: -Infinity, y: -Infinity } };
  for (const point of points) {
    for (const axis of ["x", "y"] as const) {
      box.min[axis] = Math.min(box.min[axis], point[axis] - margin);
      box.max[axis] = Math.max(box.max[axis], point[axis] + margin);
    }
  }
  return box;
}

export const sizeOf = ({ min, max }: Box): Point => ({ x: max.x - min.x, y: max.y - min.y });

export const contains = ({ min, max }: Box, { x, y }: Point): boolean =>
  min.x <= x && x <= max.x && min.y <= y && y <= max.y;

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const midpoint = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

/** The direction from one point to another, anticlockwise in degrees. */
export const bearing = (from: Point, to: Point): number => (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
