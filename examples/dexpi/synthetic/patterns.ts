import { add } from "../model/add.js";
import { associate, connect, connectSignal, type PipeEnd } from "../model/connect.js";
import type { Instrument, ItemOf } from "../model/item.js";
import type { Site } from "./site.js";

/** What a connector carries. An outlet can only be joined to an inlet for the same. */
export type Medium = "liquid" | "gas";

/** A small piece of plant, with one connector coming in and any number going out. */
export interface Pattern {
  name: string;
  inlet: Medium;
  /** From the top down, so that their pipes do not cross. */
  outlets: Medium[];
  /** Adds its items, and gives those that its connectors are at. */
  build(site: Site): { inlet: PipeEnd; outlets: PipeEnd[] };
}

const STRAIGHT: [number, number][] = [
  [-3, 0],
  [3, 0],
];

function measure(instrument: Instrument, place: ItemOf<"nozzle" | "pipingComponent">): void {
  const sensor = add(instrument, "ProcessSignalGeneratingFunction");
  associate(sensor, "is located in", place);
  connectSignal(sensor, instrument);
}

const tank: Pattern["build"] = (site) => {
  const vessel = site.equipment("Tank", "T", "tank", 15, { nominalCapacityVolume: site.some(5, 80, "MetreCubed") });
  const [inlet, outlet] = [site.nozzle(vessel, -10, 0), site.nozzle(vessel, 10, 0)];
  measure(site.instrument("LI", 22, 21), site.nozzle(vessel, 10, 8));
  return { inlet, outlets: [outlet] };
};

const pump: Pattern["build"] = (site) => {
  const machine = site.equipment("CentrifugalPump", "P", "pump", 10, {
    designVolumeFlowRate: site.some(10, 200, "MetreCubedPerHour"),
    designPressureHead: site.some(10, 60, "Metre"),
  });
  const valve = site.component("GateValve", "valve", -18, STRAIGHT);
  connect(valve, site.nozzle(machine, -6, 0));
  return { inlet: valve, outlets: [site.nozzle(machine, 6, 0)] };
};

const compressor: Pattern["build"] = (site) => {
  const machine = site.equipment("CentrifugalCompressor", "K", "compressor", 10, {
    designShaftPower: site.some(20, 400, "Kilowatt"),
  });
  const valve = site.component("SwingCheckValve", "checkValve", -18, STRAIGHT);
  connect(valve, site.nozzle(machine, -6, 0));
  return { inlet: valve, outlets: [site.nozzle(machine, 6, 0)] };
};

const exchanger: Pattern["build"] = (site) => {
  const unit = site.equipment("TubularHeatExchanger", "H", "exchanger", 11, {
    designHeatFlowRate: site.some(50, 900, "Kilowatt"),
    upperLimitDesignTemperature: site.some(80, 250, "DegreeCelsius"),
  });
  const [inlet, outlet] = [site.nozzle(unit, -7, 0), site.nozzle(unit, 7, 0)];
  measure(site.instrument("TI", 0, 20), site.nozzle(unit, 0, 7, 90));
  return { inlet, outlets: [outlet] };
};

const drum: Pattern["build"] = (site) => {
  const vessel = site.equipment("GravitationalSeparator", "S", "drum", -18, {
    upperLimitDesignPressure: site.some(2, 40, "Bar"),
  });
  return { inlet: site.nozzle(vessel, -7, 0), outlets: [site.nozzle(vessel, 7, 0), site.nozzle(vessel, 0, -14, 270)] };
};

const flowControl: Pattern["build"] = (site) => {
  const meter = site.component("FlowMeasuringElement", "meter", -12, STRAIGHT);
  const valve = site.component("GlobeValve", "valve", 10, STRAIGHT);
  connect(meter, valve);
  const controller = site.instrument("FIC", -12, 18);
  measure(controller, meter);

  const system = add(site.plant, "ActuatingSystem");
  add(system, "ControlledActuator", { shape: "actuator", at: site.at(10, 6), points: [{ x: 0, y: 3 }] });
  associate(add(system, "OperatedValveReference"), "refers to", valve);
  const action = add(controller, "ActuatingFunction");
  associate(system, "fulfills", action);
  connectSignal(controller, action);
  return { inlet: meter, outlets: [valve] };
};

const branch: Pattern["build"] = (site) => {
  const tee = site.component("PipeTee", "tee", 0, [
    [-2, 0],
    [2, 0],
    [0, -2],
  ]);
  return { inlet: tee, outlets: [tee, tee] };
};

export const PATTERNS: readonly Pattern[] = [
  { name: "tank", inlet: "liquid", outlets: ["liquid"], build: tank },
  { name: "pump", inlet: "liquid", outlets: ["liquid"], build: pump },
  { name: "heater", inlet: "liquid", outlets: ["liquid"], build: exchanger },
  { name: "flash drum", inlet: "liquid", outlets: ["gas", "liquid"], build: drum },
  { name: "flow control", inlet: "liquid", outlets: ["liquid"], build: flowControl },
  { name: "branch", inlet: "liquid", outlets: ["liquid", "liquid"], build: branch },
  { name: "compressor", inlet: "gas", outlets: ["gas"], build: compressor },
  { name: "condenser", inlet: "gas", outlets: ["liquid"], build: exchanger },
];
