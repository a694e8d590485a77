import { PEN, position } from "../model/figures.js";
import type { Elements, Part } from "../proteus/parts.js";

type Figure = Part<"polyLine" | "circle" | "trimmedCurve">;

/** A line through points, which are given as x, y, x, y… */
function line(...numbers: number[]): Figure {
  const coordinate = numbers.flatMap((x, index) => (index % 2 === 0 ? [{ x, y: numbers[index + 1] }] : []));
  const numPoints = BigInt(coordinate.length);
  return { kind: "polyLine", value: { numPoints, presentation: PEN, coordinate, genericAttributes: [] } };
}

const around = (x: number, y: number) => ({ presentation: PEN, position: position({ x, y }), genericAttributes: [] });
const circle = (radius: number): Figure => ({ kind: "circle", value: { radius, ...around(0, 0) } });

/** Half an ellipse, which closes a vessel at the top or at the bottom. */
function head(radius: number, y: number): Figure {
  const ellipse = { primaryAxis: radius, secondaryAxis: 3, ...around(0, y) };
  return { kind: "trimmedCurve", value: { startAngle: y < 0 ? 180 : 0, endAngle: y < 0 ? 360 : 180, ellipse } };
}

/** Each shape, in millimetres around its origin, with the flow from left to right. */
const SHAPES = {
  tank: [line(-10, 11, -10, -11, 10, -11, 10, 11), head(10, 11)],
  drum: [line(-7, -11, -7, 11), line(7, -11, 7, 11), head(7, 11), head(7, -11), line(-7, 7, 7, 7)],
  pump: [circle(6), line(0, 6, 6, 0, 0, -6)],
  compressor: [circle(6), line(-3.6, 4.8, 5.6, 2.1), line(-3.6, -4.8, 5.6, -2.1)],
  exchanger: [circle(7), line(-7, 0, -4, 0, -2, 3.5, 2, -3.5, 4, 0, 7, 0)],
  nozzle: [line(0, 0, 2, 0), line(2, -1.2, 2, 1.2)],
  valve: [line(-3, -1.8, 3, 1.8, 3, -1.8, -3, 1.8, -3, -1.8)],
  checkValve: [line(-3, -1.8, -3, 1.8, 3, -1.8, 3, 1.8)],
  meter: [line(-3, 0, 3, 0), line(-1, -2.5, -1, 2.5), line(1, -2.5, 1, 2.5)],
  tee: [line(-2, 0, 2, 0), line(0, 0, 0, -2)],
  arrow: [line(-6, -2.5, 3, -2.5, 6, 0, 3, 2.5, -6, 2.5, -6, -2.5)],
  actuator: [line(0, -6, 0, 0), line(-3, 0, 3, 0), head(3, 0)],
  instrument: [circle(5)],
};

/** A catalogue of these shapes. */
export function catalogue(): Elements["shapeCatalogue"] {
  const items = Object.entries(structuredClone(SHAPES)).map(([componentName, figures]) => ({
    kind: "symbol" as const,
    value: { id: `shape-${componentName}`, componentName, items: figures },
  }));
  return { name: "Shapes", items };
}
