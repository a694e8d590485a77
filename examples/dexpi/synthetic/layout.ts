import type { Point } from "../geometry.js";
import { isUpright, type Terminal } from "../model/figures.js";

// Sites are on a grid. The flow runs to the right, a branch drops to a row below all that came before it, and a row
// that is full carries on in a new one. Pipes keep to the lanes between sites, and so cross nothing.

/** The distance between sites, in millimetres. */
export const GRID = { x: 90, y: 68 };

/** From a site's origin: the lane for the pipe that comes to it, and the one above it for a pipe that comes back. */
const LANES = { x: -62, y: 39 };

/** Something that takes a site, with what follows each of its outlets. */
interface Tree {
  outlets: readonly Tree[];
}

export interface Cell<Node> {
  node: Node;
  column: number;
  row: number;
  /** The cell before it, and which outlet of that leads here. */
  from?: { cell: Cell<Node>; outlet: number };
}

/**
 * The columns that must be free where a node goes. The end of a line gets no row to itself, and all but the last branch
 * of a fork must fit to its right.
 */
function roomFor({ outlets }: Tree): number {
  if (outlets.length > 1) return 1 + Math.max(...outlets.slice(0, -1).map(widthOf));
  return outlets[0]?.outlets.length === 0 ? 2 : 1;
}

/** The fewest columns for a node and all that follows it. */
function widthOf(node: Tree): number {
  const last = node.outlets.at(-1);
  return Math.max(roomFor(node), last ? widthOf(last) : 1);
}

/** Gives each node a cell, in the order of the flow. It keeps to a number of columns as far as its branches let it. */
export function arrange<Node extends Tree>(root: Node, columns: number): Cell<Node>[] {
  const cells: Cell<Node>[] = [];
  const pending: Pick<Cell<Node>, "node" | "from">[] = [{ node: root }];
  let row = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, from } = next;
    let column = from ? from.cell.column + 1 : 0;
    // A branch that is still to be drawn will drop through this row, so the row must stay to its right.
    const leftmost = Math.max(0, ...pending.map((each) => (each.from?.cell.column ?? 0) + 1));
    const wraps = column + roomFor(node) > columns && leftmost < column && node.outlets.length > 0;
    if (wraps) column = leftmost;
    if (wraps || (from && from.outlet > 0)) row++;

    const cell = { node, column, row, from };
    cells.push(cell);
    pending.push(...node.outlets.map((each, outlet) => ({ node: each as Node, from: { cell, outlet } })).reverse());
  }
  return cells;
}

/** A point a little out from the end of a pipe, if that points up or down. */
function clearOf(end: Terminal, at: Point): Point {
  return isUpright(end) && end.centre ? { x: at.x, y: at.y + 5 * Math.sign(at.y - end.centre.y) } : at;
}

/** The way from an outlet of the site at `before` to the inlet of the one at `origin`. */
export function laneRoute(before: Point, outlet: number, origin: Point) {
  return (from: Terminal, to: Terminal): Point[] => {
    if (!from.at || !to.at) return [];
    const [start, end] = [clearOf(from, from.at), clearOf(to, to.at)];
    const drops = start.y < from.at.y && origin.y < before.y;
    // Outlets are given from the top down, so a later one must turn sooner.
    const x = drops ? start.x : before.x + GRID.x + LANES.x - outlet;
    const [back, above] = [origin.x + LANES.x, origin.y + LANES.y];
    const lanes =
      origin.x > before.x
        ? [{ x, y: end.y }]
        : [
            { x, y: above },
            { x: back, y: above },
            { x: back, y: end.y },
          ];
    const path = [from.at, start, { x, y: start.y }, ...lanes, end, to.at].filter(
      (point, index, all) => index === 0 || point.x !== all[index - 1].x || point.y !== all[index - 1].y,
    );
    const isCorner = (index: number): boolean => {
      const [a, b] = [path[index - 1], path[index + 1]];
      return !a || !b || (a.x !== b.x && a.y !== b.y);
    };
    return path.filter((_, index) => isCorner(index));
  };
}
