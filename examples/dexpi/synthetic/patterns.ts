import { list } from "../list.js";
import { add } from "../model/add.js";
import { associate, connect, connectSignal, type PipeEnd } from "../model/connect.js";
import type { Equipment, Instrument, Item, ItemOf } from "../model/item.js";
import { FLUIDS, type Fluid } from "./fluids.js";
import type { Site } from "./site.js";

/** What a connector carries. An outlet can only be joined to an inlet for the same. */
export type Medium = "liquid" | "gas";

/** A small piece of plant, with one connector coming in and any number going out. */
export interface Pattern {
  name: string;
  inlet: Medium;
  /** From the top down, so that their pipes do not cross. */
  outlets: Medium[];
  /** For the default rule: the patterns that it makes sense after, and "feed" if it may come first. By default, any. */
  follows?: string[];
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

/** A control valve on the line, with the signal from its controller. */
function controlValve(site: Site, x: number, controller: Instrument, ports = STRAIGHT): Item<"pipingComponent"> {
  const valve = site.component("GlobeValve", "globeValve", x, ports);
  const name = `${controller.attributes.processInstrumentationFunctionCategory}V${site.number}`;
  valve.set({ pipingComponentName: name });
  site.label(valve, name, x - 1, -4, 2.3);

  const system = add(site.plant, "ActuatingSystem");
  add(system, "ControlledActuator", { shape: "diaphragm", at: site.at(x, 0), angle: 90, points: [{ x: 8, y: 0 }] });
  associate(add(system, "OperatedValveReference"), "refers to", valve);
  const action = add(controller, "ActuatingFunction");
  associate(system, "fulfills", action);
  connectSignal(controller, action);
  return valve;
}

/** A pump or a compressor between block valves. Its discharge has a gauge, and a check valve against backflow. */
function isolated(site: Site, machine: Equipment, medium: Medium): ReturnType<Pattern["build"]> {
  const inlet = site.component("GateValve", "valve", -15, STRAIGHT);
  connect(inlet, site.nozzle(machine, -6, 0));

  const discharge = site.shifted(0, 0, medium);
  const nozzle = site.nozzle(machine, 6, 0);
  const check = discharge.component("SwingCheckValve", "checkValve", 18, STRAIGHT);
  const outlet = discharge.component("GateValve", "valve", 28, STRAIGHT);
  connect(nozzle, check);
  connect(check, outlet);
  measure(site.instrument("PI", 11.5, 16), nozzle);
  return { inlet, outlets: [outlet] };
}

const tank: Pattern["build"] = (around) => {
  // It is filled near the top, and drained near the bottom.
  const site = around.shifted(0, 8);
  const vessel = site.equipment("Tank", "T", "tank", 15, { nominalCapacityVolume: site.some(5, 80, "MetreCubed") });
  const [inlet, outlet] = [site.nozzle(vessel, -10, 8), site.nozzle(vessel, 10, -8)];
  add(vessel, "Nozzle", { shape: "vent", at: site.at(0, 14), angle: 90, attributes: { subTagName: "Vent" } });
  measure(site.instrument("LI", 20, 12), site.nozzle(vessel, 10, 0));
  return { inlet, outlets: [outlet] };
};

const pump: Pattern["build"] = (around) => {
  const site = around.shifted(-7, 0);
  const machine = site.equipment("CentrifugalPump", "P", "pump", 10, {
    designVolumeFlowRate: site.some(10, 50, "MetreCubedPerHour"),
    designPressureHead: site.some(10, 60, "Metre"),
  });
  return isolated(site, machine, "liquid");
};

const compressor: Pattern["build"] = (around) => {
  const site = around.shifted(-7, 0);
  const machine = site.equipment("CentrifugalCompressor", "K", "compressor", 10, {
    designShaftPower: site.some(20, 400, "Kilowatt"),
  });
  return isolated(site, machine, "gas");
};

/**
 * An exchanger whose utility comes in above (1) or below (-1), and leaves on the other side. A valve on the upper line
 * holds the temperature of the process outlet.
 */
function exchanger(supply: Fluid, spent: Fluid, side: 1 | -1): Pattern["build"] {
  return (site) => {
    const unit = site.equipment("TubularHeatExchanger", "H", "exchanger", [12, -9], {
      designHeatFlowRate: site.some(50, 900, "Kilowatt"),
    });
    const [inlet, outlet] = [site.nozzle(unit, -7, 0), site.nozzle(unit, 7, 0)];
    const controller = site.instrument("TIC", 15, 30);
    measure(controller, outlet);

    for (const [fluid, way, level] of [
      [supply, "in", side],
      [spent, "out", -side],
    ] as const) {
      const utility = site.shifted(-35, 18 * level, fluid);
      const connector = utility.connector(way, FLUIDS[fluid].name, way === "in" ? 0 : 180);
      const nozzle = site.nozzle(unit, 0, 7 * level, 90 * level);
      const ports = way === "in" ? STRAIGHT : [...STRAIGHT].reverse();
      const [name, shape] =
        fluid === "condensate" ? (["SteamTrap", "trap"] as const) : (["GateValve", "valve"] as const);
      const valve =
        level > 0 ? controlValve(utility, 27, controller, ports) : utility.component(name, shape, 27, ports);
      const stops = way === "in" ? [connector, valve, nozzle] : [nozzle, valve, connector];
      utility.pipe(stops[0], stops[1]);
      utility.pipe(stops[1], stops[2]);
    }
    return { inlet, outlets: [outlet] };
  };
}

const drum: Pattern["build"] = (site) => {
  const vessel = site.equipment("GravitationalSeparator", "S", "drum", [-14, -10], {});
  const designPressure = site.some(6, 40, "Bar");
  add(vessel, "Chamber", { attributes: { upperLimitDesignPressure: designPressure } });
  const inlet = site.nozzle(vessel, -7, 0);
  const outlets = [site.nozzle(vessel, 0, 14, 90), site.nozzle(vessel, 0, -14, 270)];
  measure(site.instrument("LI", 18, -7), site.nozzle(vessel, 7, -7));
  measure(site.instrument("PI", 18, 10), site.nozzle(vessel, 7, 10));

  const relief = site.shifted(-13, 22, "relief");
  const valve = relief.component("SpringLoadedAngleGlobeSafetyValve", "safetyValve", 0, [
    [0, -3],
    [-3, 0],
  ]);
  valve.set({ positionNumber: `PSV${site.number}`, setPressureHigh: designPressure });
  relief.label(valve, `PSV${site.number}`, 0, 6.5, 2.3);
  connect(site.nozzle(vessel, -7, 10), valve);
  relief.pipe(valve, relief.shifted(-23, 0).connector("out", FLUIDS.relief.name, 180));
  return { inlet, outlets };
};

const flowControl: Pattern["build"] = (site) => {
  const meter = site.component("FlowMeasuringElement", "meter", -12, STRAIGHT);
  const controller = site.instrument("FIC", -12, 18);
  measure(controller, meter);
  const valve = controlValve(site, 10, controller);
  connect(meter, valve);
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

const heater = exchanger("steam", "condensate", 1);
const condenser = exchanger("coolingWater", "warmWater", -1);

// A pump draws from a vessel, and what costs pressure comes after a pump. A compressor takes only gas from a drum.
export const PATTERNS: readonly Pattern[] = [
  {
    name: "tank",
    inlet: "liquid",
    outlets: ["liquid"],
    follows: list("feed, heater, flow control, condenser"),
    build: tank,
  },
  { name: "pump", inlet: "liquid", outlets: ["liquid"], follows: list("tank, flash drum"), build: pump },
  { name: "heater", inlet: "liquid", outlets: ["liquid"], follows: list("feed, pump, flow control"), build: heater },
  { name: "flash drum", inlet: "liquid", outlets: ["gas", "liquid"], follows: list("heater"), build: drum },
  {
    name: "flow control",
    inlet: "liquid",
    outlets: ["liquid"],
    follows: list("feed, pump, branch"),
    build: flowControl,
  },
  { name: "branch", inlet: "liquid", outlets: ["liquid", "liquid"], follows: list("pump"), build: branch },
  { name: "compressor", inlet: "gas", outlets: ["gas"], follows: list("flash drum"), build: compressor },
  { name: "condenser", inlet: "gas", outlets: ["liquid"], follows: list("flash drum, compressor"), build: condenser },
];
