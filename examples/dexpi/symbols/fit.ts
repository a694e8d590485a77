import { bearing, distance, midpoint, type Point } from "../geometry.js";
import type { AnyItem } from "../model/item.js";
import { mainPort } from "../model/points.js";
import type { StandardSymbol } from "./standard.js";

/** Where a symbol goes, and by how much it is enlarged. */
export interface Pose {
  at: Point;
  angle: number;
  scale: Point;
}

/** How far some points reach from a centre, along each axis. */
function spread(points: Point[], centre: Point): Point {
  const along = (axis: "x" | "y"): number =>
    Math.max(0, ...points.map((point) => Math.abs(point[axis] - centre[axis])));
  return { x: along("x"), y: along("y") };
}

/** Fits a symbol to an item's nozzles or connection points, so that it meets its pipes. With none, it stays `natural`. */
export function posesOf(item: AnyItem, { fit, reach }: Omit<StandardSymbol, "figures">, natural: Pose): Pose[] {
  const { at, scale } = natural;
  const offCentre = (all: { at?: Point }[]): Point[] =>
    all.flatMap((each) => (each.at && distance(each.at, at) > 0 ? [each.at] : []));
  const points = offCentre(item.points);
  const outline = [...offCentre(item.children("nozzle")), ...points];

  switch (fit) {
    case "tag":
      return [{ ...natural, at: item.points[0]?.at ?? at }];
    case "arm": {
      const piped = offCentre(item.points.filter(({ type }) => type === "process"));
      const ends = piped.length > 0 ? piped : points.slice(0, 1);
      if (ends.length === 0) return [natural];
      return ends.map((end) => ({
        at,
        angle: bearing(at, end),
        scale: { x: distance(at, end) / reach.x, y: scale.y },
      }));
    }
    case "inline": {
      const [from, to] = [mainPort(item, "in")?.at, mainPort(item, "out")?.at];
      if (!from || !to || distance(from, to) === 0) return [natural];
      const x = distance(from, to) / (2 * reach.x);
      return [{ at: midpoint(from, to), angle: bearing(from, to), scale: { x, y: Math.min(x, 1.25 * scale.y) } }];
    }
    case "disc": {
      if (outline.length === 0) return [natural];
      const radius = Math.min(...outline.map((point) => distance(at, point)));
      // An instrument's bubble may be wider than it is high.
      const width = Math.max(radius, spread(points, at).x);
      return [{ ...natural, scale: { x: width / reach.x, y: radius / reach.y } }];
    }
    case "body": {
      const half = spread(outline, at);
      // A nozzle in the top says little of the width, so a side that would be very thin keeps its natural size.
      const least = Math.max(half.x, half.y) / 4;
      const side = (axis: "x" | "y"): number =>
        half[axis] > least ? half[axis] : Math.max(least, reach[axis] * scale[axis]);
      const [x, y] = [side("x"), side("y")];
      const isLyingVessel = x > 1.5 * y && reach.y >= 2 * reach.x;
      if (isLyingVessel) return [{ at, angle: 90, scale: { x: y / reach.x, y: x / reach.y } }];
      return [{ at, angle: 0, scale: { x: x / reach.x, y: y / reach.y } }];
    }
  }
}
