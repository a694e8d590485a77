import { list } from "../list.js";

/** The classes of DEXPI 1.3 that others inherit from, each with its direct subclasses. */
const SUBCLASSES = {
  TaggedPlantItem: list("Equipment, TaggedColumnSection"),
  Equipment: list(`CustomEquipment, Agglomerator, Agitator, Blower, Burner, Centrifuge, Compressor, CoolingTower, Dryer,
    ElectricGenerator, Extruder, Fan, Feeder, Filter, Heater, HeatExchanger, Mill, Mixer, MobileTransportSystem, Motor,
    PackagingSystem, ProcessColumn, Pump, Separator, Sieve, StationaryTransportSystem, Turbine, Vessel, WasteGasEmitter,
    Weigher`),
  Agglomerator: list(`ReciprocatingPressureAgglomerator, RotatingGrowthAgglomerator, RotatingPressureAgglomerator,
    CustomAgglomerator`),
  Blower: list("AxialBlower, CentrifugalBlower, CustomBlower"),
  Centrifuge: list("FilteringCentrifuge, SedimentalCentrifuge, CustomCentrifuge"),
  Compressor: list(`AirEjector, AxialCompressor, CentrifugalCompressor, ReciprocatingCompressor, RotaryCompressor,
    CustomCompressor`),
  CoolingTower: list("DryCoolingTower, SprayCooler, WetCoolingTower, CustomCoolingTower"),
  Dryer: list("ConvectionDryer, HeatedSurfaceDryer, CustomDryer"),
  ElectricGenerator: list("AlternatingCurrentGenerator, DirectCurrentGenerator, CustomElectricGenerator"),
  Extruder: list("ReciprocatingExtruder, RotatingExtruder, CustomExtruder"),
  Fan: list("AxialFan, RadialFan, CustomFan"),
  Filter: list("GasFilter, LiquidFilter, CustomFilter"),
  Heater: list("Boiler, ElectricHeater, Furnace, SteamGenerator, CustomHeater"),
  HeatExchanger: list(`AirCoolingSystem, PlateHeatExchanger, SpiralHeatExchanger, ThinFilmEvaporator,
    TubularHeatExchanger, CustomHeatExchanger`),
  Mill: list("Crusher, Grinder, CustomMill"),
  Mixer: list("Kneader, RotaryMixer, StaticMixer, CustomMixer"),
  MobileTransportSystem: list(`ForkliftTruck, RailWaggon, Ship, TransportableContainer, Truck,
    CustomMobileTransportSystem`),
  Motor: list("AlternatingCurrentMotor, CombustionEngine, DirectCurrentMotor, CustomMotor"),
  Pump: list("CentrifugalPump, EjectorPump, ReciprocatingPump, RotaryPump, CustomPump"),
  Separator: list(`ElectricalSeparator, GravitationalSeparator, MechanicalSeparator, ScrubbingSeparator,
    CustomSeparator`),
  Sieve: list("RevolvingSieve, StationarySieve, VibratingSieve, CustomSieve"),
  StationaryTransportSystem: list("Conveyor, Lift, LoadingUnloadingSystem, CustomStationaryTransportSystem"),
  Turbine: list("GasTurbine, SteamTurbine, CustomTurbine"),
  Vessel: list("PressureVessel, Silo, Tank, CustomVessel"),
  WasteGasEmitter: list("Chimney, Flare, CustomWasteGasEmitter"),
  Weigher: list("BatchWeigher, ContinuousWeigher, CustomWeigher"),
  MotorAsComponent: list(`AlternatingCurrentMotorAsComponent, DirectCurrentMotorAsComponent,
    CombustionEngineAsComponent`),

  PipingComponent: list(`CustomPipingComponent, OperatedValve, CheckValve, SafetyValveOrFitting, PipeFitting,
    InlinePrimaryElement`),
  OperatedValve: list(`AngleBallValve, AngleGlobeValve, AnglePlugValve, AngleValve, BallValve, ButterflyValve,
    GateValve, GlobeValve, NeedleValve, PlugValve, StraightwayValve, CustomOperatedValve`),
  CheckValve: list("GlobeCheckValve, SwingCheckValve, CustomCheckValve"),
  SafetyValveOrFitting: list(`BreatherValve, FlameArrestor, RuptureDisc, SpringLoadedAngleGlobeSafetyValve,
    SpringLoadedGlobeSafetyValve, CustomSafetyValveOrFitting`),
  PipeFitting:
    list(`BlindFlange, ClampedFlangeCoupling, Compensator, ConicalStrainer, Flange, FlangedConnection, Funnel,
    Hose, IlluminatedSightGlass, InLineMixer, LineBlind, Penetration, PipeCoupling, PipeFlangeSpacer, PipeFlangeSpade,
    PipeReducer, PipeTee, RestrictionOrifice, SightGlass, Silencer, SteamTrap, Strainer, VentilationDevice,
    CustomPipeFitting`),
  InlinePrimaryElement: list(`ElectromagneticFlowMeter, FlowMeasuringElement, FlowNozzle, MassFlowMeasuringElement,
    PositiveDisplacementFlowMeter, TurbineFlowMeter, VariableAreaFlowMeter, VenturiTube, VolumeFlowMeasuringElement,
    CustomInlinePrimaryElement`),
  PipeOffPageConnector: list("FlowInPipeOffPageConnector, FlowOutPipeOffPageConnector"),

  ProcessInstrumentationFunction: list("ProcessControlFunction"),
  SignalConveyingFunction: list("MeasuringLineFunction, SignalLineFunction"),
  SignalOffPageConnector: list("FlowInSignalOffPageConnector, FlowOutSignalOffPageConnector"),
};

type Subclasses = typeof SUBCLASSES;
/** A class and all that inherit from it. */
export type Family<Name> = Name | (Name extends keyof Subclasses ? Family<Subclasses[Name][number]> : never);

const SUPERCLASSES = new Map(
  Object.entries<string[]>(SUBCLASSES).flatMap(([base, names]) => names.map((name) => [name, base])),
);

/** A class, and then each that it inherits from. */
export function lineageOf(name: string | undefined): string[] {
  return name === undefined ? [] : [name, ...lineageOf(SUPERCLASSES.get(name))];
}

/** The classes that inherit from one, at any depth. */
function below<Base extends keyof Subclasses>(base: Base) {
  const names = [...SUPERCLASSES.keys()].filter((name) => lineageOf(name).includes(base, 1));
  return names as Family<Subclasses[Base][number]>[];
}

const EQUIPMENT_PARTS = list(`Chamber, Impeller, Displacer, TubeBundle, AgitatorRotor, FilterUnit,
  SubTaggedColumnSection, ColumnPackingsArrangement, ColumnTraysArrangement, MixingElementAssembly, Screw, SprayNozzle,
  GearBox, MotorAsComponent`);

/** DEXPI's classes: by what holds them, then by the element that stands for them. */
export const CLASSES = {
  plant: {
    metaData: list("MetaData"),
    note: list("Note"),
    equipment: [...below("Equipment"), ...list("TaggedColumnSection")],
    pipingNetworkSystem: list("PipingNetworkSystem"),
    processInstrumentationFunction: list("ProcessInstrumentationFunction, ProcessControlFunction"),
    instrumentationLoopFunction: list("InstrumentationLoopFunction"),
    actuatingSystem: list("ActuatingSystem"),
    actuatingElectricalSystem: list("ActuatingElectricalSystem"),
    processSignalGeneratingSystem: list("ProcessSignalGeneratingSystem"),
    plantStructureItem: list(`Enterprise, Site, IndustrialComplex, ProcessPlant, PlantSection, PlantArea, PlantSystem,
      PlantTrain`),
  },
  equipment: { nozzle: list("Nozzle"), equipment: [...EQUIPMENT_PARTS, ...below("MotorAsComponent")] },
  pipingNetworkSystem: { pipingNetworkSegment: list("PipingNetworkSegment") },
  pipingNetworkSegment: {
    pipingComponent: below("PipingComponent"),
    pipeOffPageConnector: below("PipeOffPageConnector"),
    propertyBreak: list("PropertyBreak"),
  },
  processInstrumentationFunction: {
    processSignalGeneratingFunction: list("ProcessSignalGeneratingFunction"),
    actuatingFunction: list("ActuatingFunction"),
    actuatingElectricalFunction: list("ActuatingElectricalFunction"),
    informationFlow: list("SignalConveyingFunction, MeasuringLineFunction, SignalLineFunction"),
    signalOffPageConnector: below("SignalOffPageConnector"),
  },
  actuatingSystem: { actuatingSystemComponent: list("ControlledActuator, OperatedValveReference, Positioner") },
  actuatingElectricalSystem: { actuatingElectricalSystemComponent: list("ElectronicFrequencyConverter") },
  processSignalGeneratingSystem: {
    processSignalGeneratingSystemComponent: list("Transmitter, OfflinePrimaryElement, InlinePrimaryElementReference"),
  },
};

type Table = typeof CLASSES;
type Row = {
  [Parent in keyof Table]: {
    [Kind in keyof Table[Parent]]: { parent: Parent; kind: Kind; classes: Table[Parent][Kind] };
  }[keyof Table[Parent]];
}[keyof Table];
type Names<Rows> = Rows extends { classes: (infer Name extends string)[] } ? Name : never;

/** The name of a class of DEXPI 1.3. */
export type ClassName = Names<Row>;
/** The classes that an element can stand for. */
export type ClassOf<Kind> = Names<Extract<Row, { kind: Kind }>>;
/** The classes that the plant, or an element, can hold. */
export type ClassIn<Parent> = Names<Extract<Row, { parent: Parent }>>;
/** The element that stands for a class. */
export type KindOf<Class extends ClassName> = Kinds[Class];
type Kinds = { [Each in Row as Names<Each>]: Each["kind"] };

type Place = Pick<Row, "parent" | "kind">;

/** Where each class belongs. */
export const PLACES: ReadonlyMap<string | undefined, Place> = new Map(
  Object.entries<Record<string, string[]>>(CLASSES).flatMap(([parent, kinds]) =>
    Object.entries(kinds).flatMap(([kind, names]) => names.map((name) => [name, { parent, kind } as Place])),
  ),
);
