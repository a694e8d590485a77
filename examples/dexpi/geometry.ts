import type { Point, Position } from "./plant.js";

/** Takes a point from a shape's own coordinates to those around it. */
export type Transform = (point: Point) => Point;

/** Scales, mirrors (an axis that points into the page flips x), turns to the reference direction, and moves. */
export function placement({ location, axis, reference }: Position, scale: Point = { x: 1, y: 1 }): Transform {
  const angle = Math.atan2(reference.y, reference.x);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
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
