import { each } from "../list.js";
import type { ClassName } from "../model/classes.js";
import { line, PEN, position, rectangle } from "../model/figures.js";
import type { Elements, Part } from "../proteus/parts.js";

const around = (x: number, y: number) => ({ presentation: PEN, position: position({ x, y }), genericAttributes: [] });
const circle = (radius: number, x = 0, y = 0): Part<"circle"> => ({
  kind: "circle",
  value: { radius, ...around(x, y) },
});
const dot = (radius: number, x = 0, y = 0): Part<"circle"> => ({
  kind: "circle",
  value: { radius, filled: "Solid", ...around(x, y) },
});
const solid = (...numbers: number[]): Part<"shape"> => ({
  kind: "shape",
  value: { ...line(...numbers).value, filled: "Solid" },
});

/** Half an ellipse, which closes a vessel at the top or at the bottom. */
function head(radius: number, y: number): Part<"trimmedCurve"> {
  const ellipse = { primaryAxis: radius, secondaryAxis: 3, ...around(0, y) };
  return { kind: "trimmedCurve", value: { startAngle: y < 0 ? 180 : 0, endAngle: y < 0 ? 360 : 180, ellipse } };
}

/**
 * How a symbol is fitted to an item. A `body` is stretched to its nozzles, and a `disc` enlarged to them. An `inline`
 * symbol spans the two points of its pipe. An `arm` reaches from the origin to each point, and a `tag` hangs on its one.
 */
export type Fit = "body" | "disc" | "inline" | "arm" | "tag";

/** A symbol in millimetres, which reaches `x` and `y` from its origin. */
const symbol = (
  fit: Fit,
  x: number,
  y: number,
  ...figures: Part<"polyLine" | "circle" | "trimmedCurve" | "shape">[]
) => ({
  fit,
  reach: { x, y },
  figures,
});
export type StandardSymbol = ReturnType<typeof symbol>;

const shell = [line(-7, -11, -7, 11), line(7, -11, 7, 11), head(7, 11), head(7, -11)];
const bowTie = line(-3, -1.8, 3, 1.8, 3, -1.8, -3, 1.8, -3, -1.8);
const pointer = (x: number) => line(x, -3.5, x + 21, -3.5, x + 24, 0, x + 21, 3.5, x, 3.5, x, -3.5);

/** The usual symbols of P&IDs, with the flow from left to right. */
export const SYMBOLS = {
  storage: symbol("body", 10, 14, rectangle(-10, -14, 10, 11), head(10, 11)),
  vessel: symbol("body", 7, 14, ...shell),
  drum: symbol("body", 7, 14, ...shell, line(-7, 6, 7, 6, -7, 9, 7, 9, -7, 6)),
  column: symbol("body", 7, 14, ...shell, ...[-8, -4, 0, 4, 8].map((y) => line(-7, y, 7, y))),
  plates: symbol("body", 10, 6, rectangle(-10, -6, 10, 6), line(-10, -6, 10, 6), line(-10, 6, 10, -6)),
  tubes: symbol("body", 12, 4, rectangle(-12, -4, 12, 4), rectangle(-8, -4, 8, 4), rectangle(-8, -1.3, 8, 1.3)),
  heater: symbol("body", 7, 7, rectangle(-7, -7, 7, 7), line(-7, 0, -4, 0, -2, 3.5, 2, -3.5, 4, 0, 7, 0)),
  filter: symbol("body", 6, 9, rectangle(-6, -9, 6, 9), ...[-6, -1.5, 3].map((x) => line(x, 0, x + 3, 0))),
  pump: symbol("disc", 6, 6, circle(6), line(0, 6, 6, 0, 0, -6)),
  compressor: symbol("disc", 6, 6, circle(6), line(-3.6, 4.8, 5.6, 2.1), line(-3.6, -4.8, 5.6, -2.1)),
  exchanger: symbol("disc", 7, 7, circle(7), line(-7, 0, -4, 0, -2, 3.5, 2, -3.5, 4, 0, 7, 0)),
  motor: symbol("disc", 4, 4, circle(4), line(-1.8, -1.8, -1.8, 1.8, 0, -0.5, 1.8, 1.8, 1.8, -1.8)),
  instrument: symbol("disc", 5, 5, circle(5)),

  valve: symbol("inline", 3, 1.8, bowTie),
  globeValve: symbol("inline", 3, 1.8, bowTie, dot(0.7)),
  ballValve: symbol("inline", 3, 1.8, bowTie, circle(1.3)),
  butterflyValve: symbol("inline", 3, 1.8, rectangle(-3, -1.8, 3, 1.8), line(-2, -1.3, 2, 1.3), dot(0.5)),
  checkValve: symbol("inline", 3, 1.8, line(-3, -1.8, -3, 1.8, 3, -1.8, 3, 1.8), dot(0.45, -3, 1.8)),
  reducer: symbol("inline", 2, 1.8, line(-2, -1.8, 2, -0.9, 2, 0.9, -2, 1.8, -2, -1.8)),
  strainer: symbol("inline", 3, 1.8, rectangle(-3, -1.8, 3, 1.8), line(-3, 1.8, 3, -1.8)),
  trap: symbol("inline", 3, 3, circle(3), line(-1.4, 1.4, 1.4, 1.4), line(0, 1.4, 0, -1.6)),
  meter: symbol("inline", 3, 2.5, line(-3, 0, 3, 0), line(-1, -2.5, -1, 2.5), line(1, -2.5, 1, 2.5)),
  flange: symbol("inline", 1, 2, line(-1, 0, 1, 0), line(0, -2, 0, 2)),
  tee: symbol("inline", 2, 2, line(-2, 0, 2, 0), line(0, 0, 0, -2)),
  flowArrow: symbol("inline", 1.5, 1, solid(-1.5, -0.9, 1.5, 0, -1.5, 0.9)),
  insulation: symbol("inline", 4, 1, rectangle(-4, -1, 4, 1), line(-4, -1, -2, 1, 0, -1, 2, 1, 4, -1)),
  slope: symbol("inline", 4, 1, line(-4, 0, 4, 0, -4, 2, -4, 0)),
  propertyBreak: symbol("inline", 1, 5, line(-1, 0, 1, 0), line(0, 0, 0, 5), line(-2, 5, 2, 5)),

  nozzle: symbol("arm", 2, 1.2, line(0, 0, 2, 0), line(2, -1.2, 2, 1.2)),
  branch: symbol("arm", 2, 0, line(0, 0, 2, 0)),
  port: symbol("arm", 3, 1.8, line(0, 0, 3, 1.8, 3, -1.8, 0, 0)),
  diaphragm: symbol("arm", 8, 3, line(0, 0, 6, 0), line(6, -3, 6, 3, 7.3, 2, 8, 0, 7.3, -2, 6, -3)),

  incoming: symbol("tag", 24, 3.5, pointer(-24)),
  outgoing: symbol("tag", 24, 3.5, pointer(0)),

  // These only serve the patterns of generated plants.
  tank: symbol("body", 10, 11, rectangle(-10, -11, 10, 11), head(10, 11)),
  vent: symbol("arm", 4, 2, line(0, 0, 4, 0, 4, -2, 2.5, -2)),
  safetyValve: symbol(
    "inline",
    3,
    4,
    line(0, 0, -1.8, -3, 1.8, -3, 0, 0, -3, 1.8, -3, -1.8, 0, 0),
    line(0, 0, 0, 1.5, 1, 2, -1, 2.8, 1, 3.6, 0, 4),
  ),
  arrow: symbol("inline", 6, 2.5, line(-6, -2.5, 3, -2.5, 6, 0, 3, 2.5, -6, 2.5, -6, -2.5)),
  actuator: symbol("inline", 3, 6, line(0, -6, 0, 0), line(-3, 0, 3, 0), head(3, 0)),
};
export type SymbolName = keyof typeof SYMBOLS;

/** The symbol for a class and its subclasses, or for an element that has no class of DEXPI's. */
export const SYMBOL_NAMES: Partial<Record<string, SymbolName>> = {
  ...each("Tank, Silo", "storage"),
  Vessel: "vessel",
  Separator: "drum",
  ...each("ProcessColumn, TaggedColumnSection", "column"),
  PlateHeatExchanger: "plates",
  TubularHeatExchanger: "tubes",
  HeatExchanger: "exchanger",
  Heater: "heater",
  Filter: "filter",
  Pump: "pump",
  ...each("Compressor, Blower, Fan", "compressor"),
  ...each("Motor, MotorAsComponent", "motor"),
  OperatedValve: "valve",
  GlobeValve: "globeValve",
  BallValve: "ballValve",
  ButterflyValve: "butterflyValve",
  CheckValve: "checkValve",
  ...each(
    `AngleValve, AngleBallValve, AngleGlobeValve, AnglePlugValve, SpringLoadedAngleGlobeSafetyValve,
    SpringLoadedGlobeSafetyValve`,
    "port",
  ),
  SteamTrap: "trap",
  PipeReducer: "reducer",
  ...each("Strainer, ConicalStrainer", "strainer"),
  ...each("InlinePrimaryElement, RestrictionOrifice", "meter"),
  ...each("Flange, BlindFlange, FlangedConnection, LineBlind, PipeFlangeSpacer, PipeFlangeSpade", "flange"),
  PipeTee: "branch",
  ControlledActuator: "diaphragm",
  ...each("FlowInPipeOffPageConnector, FlowInSignalOffPageConnector", "incoming"),
  ...each("FlowOutPipeOffPageConnector, FlowOutSignalOffPageConnector", "outgoing"),
  nozzle: "nozzle",
  ...each("processInstrumentationFunction, processInstrument, processSignalGeneratingFunction", "instrument"),
  pipeFlowArrow: "flowArrow",
  insulationSymbol: "insulation",
  pipeSlopeSymbol: "slope",
  propertyBreak: "propertyBreak",
} satisfies Partial<Record<ClassName | keyof Elements, SymbolName>>;

/** A catalogue of all the symbols. */
export function catalogue(): Elements["shapeCatalogue"] {
  const items = Object.entries(SYMBOLS).map(([componentName, { figures }]) => ({
    kind: "symbol" as const,
    value: { id: `shape-${componentName}`, componentName, items: figures.map((figure) => structuredClone(figure)) },
  }));
  return { name: "Shapes", items };
}
